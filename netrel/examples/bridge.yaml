# The five-link bridge: the smallest network that is neither series nor parallel.
name: bridge
network:
  links:
    - {id: a, from_node: s, to_node: x}
    - {id: b, from_node: s, to_node: y}
    - {id: c, from_node: x, to_node: t}
    - {id: d, from_node: y, to_node: t}
    - {id: e, from_node: x, to_node: y}
  link_defaults: {availability: 0.9}
  sources: [s]
  targets: [t]
