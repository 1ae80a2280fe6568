format_version: 1
name: pumping-station
blocks:
  components:
    - {id: pump1, availability: 0.95, capacity: 40.0}
    - {id: pump2, availability: 0.95, capacity: 40.0}
    - {id: pump3, availability: 0.9, capacity: 30.0}
    - {id: main, levels: [{capacity: 0.0, probability: 0.002}, {capacity: 70.0, probability: 0.048}, {capacity: 100.0, probability: 0.95}]}
  structure:
    series:
      - {parallel: [{component: pump1}, {component: pump2}, {component: pump3}]}
      - {component: main}
