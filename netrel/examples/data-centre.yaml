# A block diagram: a service behind a router, with two feeds, two of three servers, and a switch that two blocks share.
name: data-centre
blocks:
  components:
    - {id: router, failures_per_year: 0.2, repair_hours: 4}
    - {id: mains, failures_per_year: 1.5, repair_hours: 3}
    - {id: generator, failures_per_year: 4, repair_hours: 24}
    - {id: switch, failures_per_year: 0.1, repair_hours: 8}
    - {id: server1, failures_per_year: 2, repair_hours: 12}
    - {id: server2, failures_per_year: 2, repair_hours: 12}
    - {id: server3, failures_per_year: 2, repair_hours: 12}
  structure:
    series:
      - router
      - parallel: [mains, generator]
      - at_least: 2
        of: [server1, {series: [switch, server2]}, {series: [switch, server3]}]
