name: Ring Süd
network:
  links:
    - id: north
      from_node: 007
      to_node: NO
      availability: 0.999
    - {id: 1.10, from_node: NO, to_node: Süd, failures_per_year: 1.5, repair_hours: 12, in_service: false}
  sources: [007]
