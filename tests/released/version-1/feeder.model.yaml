format_version: 1
name: eight-node feeder
feeder:
  sources: ["1"]
  branches:
    - {id: "1", from_node: "1", to_node: "2", failures_per_year: 0.4, repair_hours: 10.0, from_device: {kind: breaker}}
    - {id: "2", from_node: "2", to_node: "3", failures_per_year: 0.2, repair_hours: 9.0, from_device: {kind: breaker}}
    - {id: "3", from_node: "3", to_node: "4", failures_per_year: 0.3, repair_hours: 12.0, from_device: {kind: breaker}}
    - {id: "4", from_node: "2", to_node: "5", failures_per_year: 0.5, repair_hours: 20.0, from_device: {kind: breaker}}
    - {id: "5", from_node: "5", to_node: "6", failures_per_year: 0.2, repair_hours: 15.0, from_device: {kind: breaker}}
    - {id: "6", from_node: "3", to_node: "7", failures_per_year: 0.1, repair_hours: 8.0, from_device: {kind: breaker}}
    - {id: "7", from_node: "7", to_node: "8", failures_per_year: 0.1, repair_hours: 12.0, from_device: {kind: breaker}}
  loads:
    - {id: "2", node: "2", customers: 1000}
    - {id: "3", node: "3", customers: 800}
    - {id: "4", node: "4", customers: 600}
    - {id: "5", node: "5", customers: 800}
    - {id: "6", node: "6", customers: 500}
    - {id: "7", node: "7", customers: 400}
    - {id: "8", node: "8", customers: 300}
