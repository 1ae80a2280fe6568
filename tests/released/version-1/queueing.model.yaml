format_version: 1
name: assembly
time_unit: hours
queueing:
  nodes:
    - {id: order, service_time: 0.25}
    - {id: cut, service_time: 0.5, capacity: 12}
    - {id: weld, service_time: 1.5, capacity: 24}
    - {id: paint, service: {gamma: {shape: 4.0, scale: 0.5}}, capacity: 28}
    - {id: lace, service_time: 1.25, capacity: 20}
    - {id: true-wheels, service: {lognormal: {mu: 0.8, sigma: 0.4}}, capacity: 36}
    - {id: pick-parts, service_time: 1.0}
    - {id: assemble, service_time: 1.0, capacity: 16}
    - {id: ship, service_time: 0.5}
    - {id: invoice, service_time: 0.25}
  arcs:
    - {from_node: order, to_node: cut}
    - {from_node: order, to_node: lace}
    - {from_node: order, to_node: pick-parts}
    - {from_node: cut, to_node: weld}
    - {from_node: weld, to_node: paint}
    - {from_node: paint, to_node: assemble, delay: 0.5}
    - {from_node: lace, to_node: true-wheels}
    - {from_node: true-wheels, to_node: assemble}
    - {from_node: pick-parts, to_node: assemble}
    - {from_node: assemble, to_node: ship}
    - {from_node: assemble, to_node: invoice}
  arrivals:
    points:
      - {time: 0.0, rate: 4.0}
      - {time: 4.0, rate: 12.0}
      - {time: 8.0, rate: 6.0}
      - {time: 10.0, rate: 0.0}
    interpolation: linear
