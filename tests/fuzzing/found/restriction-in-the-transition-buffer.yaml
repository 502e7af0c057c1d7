# The monitor should not hold a train to a restriction that waits in the transition buffer.
format: 1
name: Random railway 802682
seed: 802682
max_duration_s: 7200
tracks:
- id: t1
  length_m: 1499
  levels:
  - {from_m: 0, level: '3', rbc: south}
  - {from_m: 1011, level: '1'}
  speeds:
  - {from_m: 0, kmh: 100}
  signals: {every_m: 850, direction: both}
  stops:
  - {id: T1, at_m: 1233}
- id: t2
  length_m: 75
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 140}
- id: t3
  length_m: 2333
  levels:
  - {from_m: 0, level: '1'}
  - {from_m: 1317, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 200}
  signals:
  - {id: t3d162, at_m: 162, direction: down}
  - {id: t3d1579, at_m: 1579, direction: down}
  - {id: t3d1857, at_m: 1857, direction: down}
  stops:
  - {id: T3, at_m: 28}
- id: t4
  length_m: 1500
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 200}
  signals: {every_m: 450, direction: both}
  stops:
  - {id: T4, at_m: 341}
points:
- {id: P1, toe: t2.start, normal: t1.start, reverse: t3.end, reverse_kmh: 60}
- {id: P2, toe: t2.end, normal: t4.end, reverse: t4.start, reverse_kmh: 80}
rolling_stock:
  stock1:
    length_m: 60
    mass_t: 120
    max_speed_kmh: 100
    brakes:
      model: gamma
      emergency:
      - {from_kmh: 0, a_ms2: 1.13, kdry_rst: 1.0, kwet_rst: 0.9}
      - {from_kmh: 100, a_ms2: 0.96, kdry_rst: 0.9, kwet_rst: 0.8}
      service:
      - {from_kmh: 0, a_ms2: 0.86}
      emergency_build_up_s: 2.6
      service_build_up_s: 3.2
    traction: {max_force_kn: 89, max_power_kw: 1780}
    resistance: {a_n: 1200, b_n_per_ms: 50, c_n_per_ms2: 8}
    integrity_monitoring: false
  stock2:
    length_m: 25
    mass_t: 50
    max_speed_kmh: 200
    brakes: {model: lambda, percent: 101}
    traction: {max_force_kn: 28, max_power_kw: 560}
    resistance: {a_n: 500, b_n_per_ms: 50, c_n_per_ms2: 8}
trains:
- id: T1
  stock: stock1
  stops:
  - T3
  - {stop: T1, dwell_s: 86}
  - T4
  depart_s: 0
- id: T3
  stock: stock2
  stops:
  - T3
  - {stop: T1, dwell_s: 1}
  - T3
  depart_s: 45
actions:
- {kind: impose_tsr, at_s: 166, id: TSR2, kmh: 40, track: t3, from_m: 1203, to_m: 1781}
