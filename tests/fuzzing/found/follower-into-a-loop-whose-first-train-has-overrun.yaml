# T2 is tripped with its front in the overlap of the turning loop's exit signal, and can leave only
# once T1 is off the single line. T1 must be let into the loop's moving block behind it.
format: 1
name: Random railway 1012314
seed: 1012314
max_duration_s: 7200
tracks:
- id: t1
  length_m: 2439
  levels:
  - {from_m: 0, level: '3', rbc: south}
  - {from_m: 644, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 40}
  signals: {every_m: 850, direction: both}
  stops:
  - {id: T1, at_m: 1892}
- id: t2
  length_m: 70
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 80}
- id: t3
  length_m: 1841
  levels:
  - {from_m: 0, level: '3', rbc: south}
  - {from_m: 138, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 60}
  signals:
  - {id: t3u1189, at_m: 1189, direction: up}
  - {id: t3d103, at_m: 103, direction: down}
  - {id: t3d1305, at_m: 1305, direction: down}
  stops:
  - {id: T3, at_m: 1623}
- id: t4
  length_m: 1209
  levels:
  - {from_m: 0, level: '3', rbc: north}
  - {from_m: 310, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 60}
  stops:
  - {id: T4, at_m: 944}
- id: t5
  length_m: 92
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 160}
- id: t6
  length_m: 1131
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 200}
  signals: {every_m: 550, direction: up}
  stops:
  - {id: T6, at_m: 1071}
- id: t7
  length_m: 1973
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 140}
  signals:
  - {id: t7d788, at_m: 788, direction: down}
  - {id: t7d1078, at_m: 1078, direction: down}
  - {id: t7d1425, at_m: 1425, direction: down}
  stops:
  - {id: T7, at_m: 67}
- id: t8
  length_m: 1500
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 160}
  signals:
  - {id: t8u1316, at_m: 1316, direction: up}
  stops:
  - {id: T8, at_m: 194}
joins:
- [t2.end, t4.end]
points:
- {id: P1, toe: t2.start, normal: t1.start, reverse: t3.start, reverse_kmh: 40}
- {id: P2, toe: t5.end, normal: t8.end, reverse: t8.start, reverse_kmh: 40}
crossings:
- id: X1
  first: [t4.start, t5.start]
  second: [t6.start, t7.end]
  slip: none
rolling_stock:
  stock2:
    length_m: 100
    mass_t: 200
    max_speed_kmh: 200
    brakes:
      model: gamma
      emergency:
      - {from_kmh: 0, a_ms2: 1.31, kdry_rst: 1.0, kwet_rst: 1.0}
      - {from_kmh: 100, a_ms2: 1.12, kdry_rst: 0.9, kwet_rst: 1.0}
      service:
      - {from_kmh: 0, a_ms2: 0.79}
      emergency_build_up_s: 2.1
      service_build_up_s: 3.0
    traction: {max_force_kn: 95, max_power_kw: 1900}
    resistance: {a_n: 2000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 5
trains:
- id: T1
  stock: stock2
  stops: [T3, T1]
  depart_s: 0
- id: T2
  stock: stock2
  stops:
  - T8
  - {stop: T3, dwell_s: 19}
  - T8
  depart_s: 38
  baseline: 3.6.0
faults:
- {kind: reckless_driver, train: T2, from_s: 154, to_s: 250}
- {kind: points_failure, points: P1, from_s: 0, to_s: 282}
