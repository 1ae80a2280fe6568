format_version: 1
name: ten-bus-wams
wams:
  center: "4"
  frames_per_second: 10.0
  link_defaults: {failures_per_km_year: 0.01752, repair_hours_per_km: 0.2088, bits_per_second: 1048576.0, buffer_frames: 5, propagation_us_per_km: 5.0, receiver_delay_us: 5.0}
  links:
    - {id: "3-4", from_node: "3", to_node: "4", length_km: 70.0}
    - {id: "4-5", from_node: "4", to_node: "5", length_km: 40.0}
    - {id: "4-6", from_node: "4", to_node: "6", length_km: 30.0}
    - {id: "4-7", from_node: "4", to_node: "7", length_km: 50.0}
    - {id: "3-5", from_node: "3", to_node: "5", length_km: 50.0}
    - {id: "5-6", from_node: "5", to_node: "6", length_km: 50.0}
    - {id: "6-7", from_node: "6", to_node: "7", length_km: 47.0}
    - {id: "1-7", from_node: "1", to_node: "7", length_km: 150.0}
    - {id: "2-7", from_node: "2", to_node: "7", length_km: 150.0}
    - {id: "7-9", from_node: "7", to_node: "9", length_km: 130.0}
    - {id: "6-8", from_node: "6", to_node: "8", length_km: 145.0}
    - {id: "8-9", from_node: "8", to_node: "9", length_km: 40.0}
    - {id: "1-9", from_node: "1", to_node: "9", length_km: 75.0}
    - {id: "2-9", from_node: "2", to_node: "9", length_km: 75.0}
    - {id: "2-10", from_node: "2", to_node: "10", length_km: 70.0}
  stations:
    - {id: "1", availability: 0.99974, pmus: 2, routes: [{nodes: ["1", "7", "4"]}, {nodes: ["1", "9", "8", "6", "4"]}]}
    - {id: "2", availability: 0.99974, pmus: 2, routes: [{nodes: ["2", "7", "4"]}, {nodes: ["2", "9", "7", "4"]}]}
    - {id: "3", availability: 0.99974, pmus: 6, frames: 2, routes: [{nodes: ["3", "4"]}, {nodes: ["3", "5", "4"]}]}
    - {id: "5", availability: 0.99974, routes: [{nodes: ["5", "4"]}, {nodes: ["5", "6", "4"]}]}
    - {id: "6", availability: 0.99974, pmus: 6, frames: 2, routes: [{nodes: ["6", "4"]}, {nodes: ["6", "5", "4"]}]}
    - {id: "7", availability: 0.99974, routes: [{nodes: ["7", "4"]}, {nodes: ["7", "6", "4"]}]}
    - {id: "8", availability: 0.99974, routes: [{nodes: ["8", "6", "4"]}, {nodes: ["8", "9", "7", "4"]}]}
    - {id: "9", availability: 0.99974, routes: [{nodes: ["9", "7", "4"]}, {nodes: ["9", "8", "6", "4"]}]}
    - {id: "10", availability: 0.99974, routes: [{nodes: ["10", "2", "7", "4"]}]}
  software: {errors_per_100k_lines: 4.0, complexity: 0.01, repair_hours: 2.0}
