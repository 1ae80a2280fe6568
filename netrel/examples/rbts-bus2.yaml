# Bus 2 of the Roy Billinton Test System: four 11 kV feeders with fuses, switches and two ties.
# Figures from Allan, Billinton, Sjarief, Goel and So, IEEE Transactions on Power Systems 6(2), 1991, by way of a public
# transcription: overhead lines, and transformers that are repaired, not replaced (case A).
name: RBTS Bus 2
feeder:
  sources: [bus2]
  switching_hours: 1
  branch_defaults: {failures_per_km_year: 0.065, repair_hours: 5}
  branches:
    # Feeder 1
    - {id: S1, from_node: bus2, to_node: F1a, length_km: 0.75, from_device: breaker}
    - {id: S2, from_node: F1a, to_node: H1, length_km: 0.6, from_device: fuse}
    - {id: T1, from_node: H1, to_node: LP1, failures_per_year: 0.015, repair_hours: 200, type: transformer}
    - {id: S3, from_node: F1a, to_node: H2, length_km: 0.8, from_device: fuse}
    - {id: T2, from_node: H2, to_node: LP2, failures_per_year: 0.015, repair_hours: 200, type: transformer}
    - {id: S4, from_node: F1a, to_node: F1b, length_km: 0.75, from_device: switch}
    - {id: S5, from_node: F1b, to_node: H3, length_km: 0.8, from_device: fuse}
    - {id: T3, from_node: H3, to_node: LP3, failures_per_year: 0.015, repair_hours: 200, type: transformer}
    - {id: S6, from_node: F1b, to_node: H4, length_km: 0.6, from_device: fuse}
    - {id: T4, from_node: H4, to_node: LP4, failures_per_year: 0.015, repair_hours: 200, type: transformer}
    - {id: S7, from_node: F1b, to_node: F1c, length_km: 0.75, from_device: switch}
    - {id: S8, from_node: F1c, to_node: H5, length_km: 0.8, from_device: fuse}
    - {id: T5, from_node: H5, to_node: LP5, failures_per_year: 0.015, repair_hours: 200, type: transformer}
    - {id: S9, from_node: F1c, to_node: H6, length_km: 0.75, from_device: fuse}
    - {id: T6, from_node: H6, to_node: LP6, failures_per_year: 0.015, repair_hours: 200, type: transformer}
    - {id: S10, from_node: F1c, to_node: F1d, length_km: 0.6, from_device: switch}
    - {id: S11, from_node: F1d, to_node: H7, length_km: 0.8, from_device: fuse}
    - {id: T7, from_node: H7, to_node: LP7, failures_per_year: 0.015, repair_hours: 200, type: transformer}
    # Feeder 2
    - {id: S12, from_node: bus2, to_node: F2a, length_km: 0.75, from_device: breaker}
    - {id: S13, from_node: F2a, to_node: LP8, length_km: 0.8, from_device: fuse}
    - {id: S14, from_node: F2a, to_node: F2b, length_km: 0.6, from_device: switch}
    - {id: S15, from_node: F2b, to_node: LP9, length_km: 0.8, from_device: fuse}
    # Feeder 3
    - {id: S16, from_node: bus2, to_node: F3a, length_km: 0.75, from_device: breaker}
    - {id: S17, from_node: F3a, to_node: H10, length_km: 0.6, from_device: fuse}
    - {id: T10, from_node: H10, to_node: LP10, failures_per_year: 0.015, repair_hours: 200, type: transformer}
    - {id: S18, from_node: F3a, to_node: F3b, length_km: 0.8, from_device: switch}
    - {id: S19, from_node: F3b, to_node: H11, length_km: 0.75, from_device: fuse}
    - {id: T11, from_node: H11, to_node: LP11, failures_per_year: 0.015, repair_hours: 200, type: transformer}
    - {id: S20, from_node: F3b, to_node: H12, length_km: 0.8, from_device: fuse}
    - {id: T12, from_node: H12, to_node: LP12, failures_per_year: 0.015, repair_hours: 200, type: transformer}
    - {id: S21, from_node: F3b, to_node: F3c, length_km: 0.6, from_device: switch}
    - {id: S22, from_node: F3c, to_node: H13, length_km: 0.75, from_device: fuse}
    - {id: T13, from_node: H13, to_node: LP13, failures_per_year: 0.015, repair_hours: 200, type: transformer}
    - {id: S23, from_node: F3c, to_node: H14, length_km: 0.8, from_device: fuse}
    - {id: T14, from_node: H14, to_node: LP14, failures_per_year: 0.015, repair_hours: 200, type: transformer}
    - {id: S24, from_node: F3c, to_node: F3d, length_km: 0.75, from_device: switch}
    - {id: S25, from_node: F3d, to_node: H15, length_km: 0.6, from_device: fuse}
    - {id: T15, from_node: H15, to_node: LP15, failures_per_year: 0.015, repair_hours: 200, type: transformer}
    # Feeder 4
    - {id: S26, from_node: bus2, to_node: F4a, length_km: 0.8, from_device: breaker}
    - {id: S27, from_node: F4a, to_node: H16, length_km: 0.75, from_device: fuse}
    - {id: T16, from_node: H16, to_node: LP16, failures_per_year: 0.015, repair_hours: 200, type: transformer}
    - {id: S28, from_node: F4a, to_node: H17, length_km: 0.6, from_device: fuse}
    - {id: T17, from_node: H17, to_node: LP17, failures_per_year: 0.015, repair_hours: 200, type: transformer}
    - {id: S29, from_node: F4a, to_node: F4b, length_km: 0.75, from_device: switch}
    - {id: S30, from_node: F4b, to_node: H18, length_km: 0.6, from_device: fuse}
    - {id: T18, from_node: H18, to_node: LP18, failures_per_year: 0.015, repair_hours: 200, type: transformer}
    - {id: S31, from_node: F4b, to_node: H19, length_km: 0.8, from_device: fuse}
    - {id: T19, from_node: H19, to_node: LP19, failures_per_year: 0.015, repair_hours: 200, type: transformer}
    - {id: S32, from_node: F4b, to_node: F4c, length_km: 0.75, from_device: switch}
    - {id: S33, from_node: F4c, to_node: H20, length_km: 0.8, from_device: fuse}
    - {id: T20, from_node: H20, to_node: LP20, failures_per_year: 0.015, repair_hours: 200, type: transformer}
    - {id: S34, from_node: F4c, to_node: F4d, length_km: 0.6, from_device: switch}
    - {id: S35, from_node: F4d, to_node: H21, length_km: 0.75, from_device: fuse}
    - {id: T21, from_node: H21, to_node: LP21, failures_per_year: 0.015, repair_hours: 200, type: transformer}
    - {id: S36, from_node: F4d, to_node: H22, length_km: 0.8, from_device: fuse}
    - {id: T22, from_node: H22, to_node: LP22, failures_per_year: 0.015, repair_hours: 200, type: transformer}
    # Ties
    - {id: tie1-2, from_node: F1d, to_node: F2b, normally_open: true, from_device: switch}
    - {id: tie3-4, from_node: F3d, to_node: F4d, normally_open: true, from_device: switch}
  loads:
    - {id: LP1, node: LP1, customers: 210, average_kw: 535}
    - {id: LP2, node: LP2, customers: 210, average_kw: 535}
    - {id: LP3, node: LP3, customers: 210, average_kw: 535}
    - {id: LP4, node: LP4, customers: 1, average_kw: 566}
    - {id: LP5, node: LP5, customers: 1, average_kw: 566}
    - {id: LP6, node: LP6, customers: 10, average_kw: 454}
    - {id: LP7, node: LP7, customers: 10, average_kw: 454}
    - {id: LP8, node: LP8, customers: 1, average_kw: 1000}
    - {id: LP9, node: LP9, customers: 1, average_kw: 1150}
    - {id: LP10, node: LP10, customers: 210, average_kw: 535}
    - {id: LP11, node: LP11, customers: 210, average_kw: 535}
    - {id: LP12, node: LP12, customers: 200, average_kw: 450}
    - {id: LP13, node: LP13, customers: 1, average_kw: 566}
    - {id: LP14, node: LP14, customers: 1, average_kw: 566}
    - {id: LP15, node: LP15, customers: 10, average_kw: 454}
    - {id: LP16, node: LP16, customers: 10, average_kw: 454}
    - {id: LP17, node: LP17, customers: 200, average_kw: 450}
    - {id: LP18, node: LP18, customers: 200, average_kw: 450}
    - {id: LP19, node: LP19, customers: 200, average_kw: 450}
    - {id: LP20, node: LP20, customers: 1, average_kw: 566}
    - {id: LP21, node: LP21, customers: 1, average_kw: 566}
    - {id: LP22, node: LP22, customers: 10, average_kw: 454}
