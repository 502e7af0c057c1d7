# A train turns to the accepting RBC, misses the border's group, and is stopped by the dispatcher.
# The accepting RBC must revoke the stop.
format: 1
name: Random railway 7000301
seed: 7000301
max_duration_s: 7200
tracks:
- id: t1
  length_m: 2590
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 100}
  signals:
  - {id: t1u75, at_m: 75, direction: up}
  - {id: t1u337, at_m: 337, direction: up}
  - {id: t1u549, at_m: 549, direction: up}
  - {id: t1u1712, at_m: 1712, direction: up}
  - {id: t1d984, at_m: 984, direction: down}
  - {id: t1d1535, at_m: 1535, direction: down}
  - {id: t1d2267, at_m: 2267, direction: down}
  stops:
  - {id: T1, at_m: 447}
- id: t2
  length_m: 1463
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 100}
  - {from_m: 119, kmh: 120}
  - {from_m: 1158, kmh: 60}
  signals:
  - {id: t2d658, at_m: 658, direction: down}
  - {id: t2d1293, at_m: 1293, direction: down}
- id: t3
  length_m: 1234
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 80}
  - {from_m: 47, kmh: 100}
  - {from_m: 631, kmh: 120}
  signals: {every_m: 1200, direction: both}
  stops:
  - {id: T3, at_m: 431}
- id: t4
  length_m: 34
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 140}
- id: t5
  length_m: 1315
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 140}
  - {from_m: 504, kmh: 100}
  signals:
  - {id: t5d850, at_m: 850, direction: down}
  stops:
  - {id: T5, at_m: 384}
- id: t6
  length_m: 1695
  levels:
  - {from_m: 0, level: '3', rbc: central}
  - {from_m: 1603, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 120}
  - {from_m: 157, kmh: 120}
  signals:
  - {id: t6u301, at_m: 301, direction: up}
  stops:
  - {id: T6, at_m: 48}
- id: t7
  length_m: 2043
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 160}
  signals:
  - {id: t7d890, at_m: 890, direction: down}
- id: t8
  length_m: 679
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 140}
  - {from_m: 412, kmh: 40}
  signals:
  - {id: t8u580, at_m: 580, direction: up}
  - {id: t8d226, at_m: 226, direction: down}
- id: t9
  length_m: 679
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 100}
  - {from_m: 625, kmh: 80}
  signals: {every_m: 600, direction: both}
  stops:
  - {id: T9, at_m: 523}
- id: t10
  length_m: 85
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 200}
- id: t11
  length_m: 1778
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 140}
  signals:
  - {id: t11u651, at_m: 651, direction: up}
  - {id: t11d652, at_m: 652, direction: down}
  - {id: t11d1177, at_m: 1177, direction: down}
  - {id: t11d1759, at_m: 1759, direction: down}
  stops:
  - {id: T11, at_m: 1758}
joins:
- [t1.end, t2.start]
- [t2.end, t3.start]
- [t4.start, t7.start]
- [t10.start, t11.start]
points:
- {id: P1, toe: t7.end, normal: t8.start, reverse: t9.end, reverse_kmh: 80}
- {id: P2, toe: t10.end, normal: t8.end, reverse: t9.start, reverse_kmh: 40}
crossings:
- id: X1
  first: [t3.end, t4.end]
  second: [t5.end, t6.end]
  slip: none
engineering: {system_version: '2.1'}
rolling_stock:
  stock1:
    length_m: 200
    mass_t: 400
    max_speed_kmh: 80
    brakes: {model: lambda, percent: 99, position: freight_p}
    traction: {max_force_kn: 173, max_power_kw: 3460}
    resistance: {a_n: 4000, b_n_per_ms: 50, c_n_per_ms2: 8}
trains:
- id: T1
  stock: stock1
  stops: [T11, T1]
  depart_s: 0
  baseline: 3.6.0
- id: T2
  stock: stock1
  stops:
  - T9
  - {stop: T1, dwell_s: 35}
  - T3
  depart_s: 8
  baseline: 3.6.0
radio: {loss: 0.15}
faults:
- {kind: corrupt_balise, group: 't10:0:border', from_s: 0, to_s: 900}
- {kind: radio_outage, from_s: 86, to_s: 288}
actions:
- {kind: stop_train, train: T1, at_s: 316, hold_s: 60}
- {kind: stop_train, train: T2, at_s: 387, hold_s: 60}
