# A block diagram with capacities: three pumps feed a main that silts up.
name: pumping-station
blocks:
  components:
    - {id: pump1, capacity: 40, availability: 0.95}
    - {id: pump2, capacity: 40, availability: 0.95}
    - {id: pump3, capacity: 30, availability: 0.9}
    - id: main
      levels:
        - {capacity: 0, probability: 0.002}
        - {capacity: 70, probability: 0.048}
        - {capacity: 100, probability: 0.95}
  structure:
    series: [{parallel: [pump1, pump2, pump3]}, main]
