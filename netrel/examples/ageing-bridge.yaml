# A bridge network whose links age by different laws, for lifetime.
name: ageing bridge
network:
  links:
    - {id: a, from_node: s, to_node: x, lifetime: {weibull: {shape: 2.5, scale: 30}}}
    - {id: b, from_node: s, to_node: y, failures_per_year: 0.04}
    - {id: c, from_node: x, to_node: t, lifetime: {lognormal: {mu: 3.2, sigma: 0.5}}}
    - {id: d, from_node: y, to_node: t, lifetime: {gamma: {shape: 3, scale: 9}}}
    - {id: e, from_node: x, to_node: y, lifetime: {exponential: {rate: 0.1}}}
  sources: [s]
  targets: [t]
