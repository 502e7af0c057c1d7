# A train is tripped beyond the stop where it changes ends, and its unit fails and is restarted.
# It is at that stop without leave to go on, so it changes ends and arrives.
format: 1
name: Random railway 1012089
seed: 1012089
max_duration_s: 7200
tracks:
- id: t1
  length_m: 1949
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 140}
  signals:
  - {id: t1u1847, at_m: 1847, direction: up}
  - {id: t1d157, at_m: 157, direction: down}
  - {id: t1d1068, at_m: 1068, direction: down}
  - {id: t1d1388, at_m: 1388, direction: down}
  stops:
  - {id: T1, at_m: 1434}
- id: t2
  length_m: 44
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 140}
- id: t3
  length_m: 96
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 160}
- id: t4
  length_m: 3098
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 200}
  signals: {every_m: 600, direction: up}
  stops:
  - {id: T4, at_m: 2749}
- id: t5
  length_m: 4575
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 200}
  signals:
  - {id: t5d3866, at_m: 3866, direction: down}
  stops:
  - {id: T5, at_m: 4541}
- id: t6
  length_m: 3757
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 200}
  signals: {every_m: 450, direction: up}
  stops:
  - {id: T6, at_m: 3234}
joins:
- [t2.start, t6.start]
points:
- {id: P1, toe: t1.start, normal: t2.end, reverse: t3.start, reverse_kmh: 80}
- {id: P2, toe: t4.start, normal: t5.start, reverse: t3.end, reverse_kmh: 80}
rolling_stock:
  stock3:
    length_m: 60
    mass_t: 120
    max_speed_kmh: 160
    brakes:
      model: gamma
      emergency:
      - {from_kmh: 0, a_ms2: 1.31, kdry_rst: 0.8, kwet_rst: 1.0}
      - {from_kmh: 100, a_ms2: 1.11, kdry_rst: 0.9, kwet_rst: 0.8}
      service:
      - {from_kmh: 0, a_ms2: 0.85}
      emergency_build_up_s: 1.4
      service_build_up_s: 2.9
    traction: {max_force_kn: 80, max_power_kw: 1600}
    resistance: {a_n: 1200, b_n_per_ms: 50, c_n_per_ms2: 8}
  stock1:
    length_m: 25
    mass_t: 50
    max_speed_kmh: 160
    brakes:
      model: gamma
      emergency:
      - {from_kmh: 0, a_ms2: 1.19, kdry_rst: 1.0, kwet_rst: 1.0}
      - {from_kmh: 100, a_ms2: 1.01, kdry_rst: 0.8, kwet_rst: 0.9}
      service:
      - {from_kmh: 0, a_ms2: 0.82}
      emergency_build_up_s: 2.4
      service_build_up_s: 3.6
    traction: {max_force_kn: 48, max_power_kw: 960}
    resistance: {a_n: 500, b_n_per_ms: 50, c_n_per_ms2: 8}
    integrity_monitoring: false
trains:
- id: T1
  stock: stock3
  stops:
  - T1
  - {stop: T4, dwell_s: 6}
  - T5
  depart_s: 0
  baseline: 3.6.0
- id: T3
  stock: stock1
  stops: [T5, T4]
  depart_s: 126
  baseline: 3.6.0
faults:
- {kind: onboard_failure, train: T1, from_s: 295, to_s: 320}
- {kind: reckless_driver, train: T1, from_s: 220, to_s: 361}
