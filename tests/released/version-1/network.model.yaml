format_version: 1
name: substation
network:
  links:
    - {id: north-line, from_node: grid, to_node: hv1, failures_per_year: 0.3, repair_hours: 10.0}
    - {id: south-line, from_node: grid, to_node: hv2, failures_per_year: 0.4, repair_hours: 10.0}
    - {id: coupler, from_node: hv1, to_node: hv2, failures_per_year: 0.01, repair_hours: 24.0}
    - {id: new-transformer, from_node: hv2, to_node: town, failures_per_year: 0.015, repair_hours: 700.0}
    - {id: old-transformer, from_node: hv1, to_node: town, markov: {states: [{id: sound, up: true}, {id: moist, up: true}, {id: gassing, up: true}, {id: failed, up: false}], transitions: [{from_state: sound, to_state: moist, rate: 0.1}, {from_state: moist, to_state: sound, rate: 0.2}, {from_state: moist, to_state: gassing, rate: 0.25}, {from_state: gassing, to_state: failed, rate: 0.5}, {from_state: failed, to_state: sound, rate: 3.0}], initial: moist}}
  sources: [grid]
  targets: [town]
