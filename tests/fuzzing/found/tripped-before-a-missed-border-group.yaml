# T1 is tripped before an RBC border whose group it misses, so it stays with the RBC that has
# handed it over. No authority reaches it, and it must go on by permission.
format: 1
name: Random railway 1008806
seed: 1008806
max_duration_s: 7200
tracks:
- id: t1
  length_m: 2275
  levels:
  - {from_m: 0, level: '1'}
  - {from_m: 214, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 80}
  - {from_m: 477, kmh: 200}
  - {from_m: 1893, kmh: 120}
  gradients:
  - {from_m: 0, permille: -6.6}
  - {from_m: 180, permille: -4.6}
  - {from_m: 1786, permille: 11.3}
  signals:
  - {id: t1u1215, at_m: 1215, direction: up}
  - {id: t1u1748, at_m: 1748, direction: up}
  - {id: t1u1770, at_m: 1770, direction: up}
  stops:
  - {id: T1, at_m: 41}
- id: t2
  length_m: 3337
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 80}
  - {from_m: 2108, kmh: 60}
  - {from_m: 2764, kmh: 80}
  gradients:
  - {from_m: 0, permille: -3.0}
  - {from_m: 1610, permille: -3.5}
  - {from_m: 2688, permille: -16.8}
  signals: {every_m: 950, direction: both}
  stops:
  - {id: T2, at_m: 2190}
- id: t3
  length_m: 1375
  levels:
  - {from_m: 0, level: '2', rbc: north}
  - {from_m: 376, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 100}
  gradients:
  - {from_m: 0, permille: 0.4}
  - {from_m: 131, permille: -3.1}
  - {from_m: 225, permille: 13.1}
  - {from_m: 1120, permille: 7.2}
  signals:
  - {id: t3u219, at_m: 219, direction: up}
  - {id: t3d401, at_m: 401, direction: down}
- id: t4
  length_m: 88
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 60}
  gradients:
  - {from_m: 0, permille: 0.3}
- id: t5
  length_m: 2542
  levels:
  - {from_m: 0, level: '3', rbc: south}
  - {from_m: 1169, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 120}
  - {from_m: 371, kmh: 120}
  gradients:
  - {from_m: 0, permille: -7.4}
  - {from_m: 339, permille: 2.3}
  - {from_m: 1360, permille: -11.6}
  - {from_m: 1533, permille: 7.1}
  signals: {every_m: 1350, direction: both}
  stops:
  - {id: T5, at_m: 172}
- id: t6
  length_m: 1803
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 140}
  gradients:
  - {from_m: 0, permille: 0.8}
  signals: {every_m: 900, direction: both}
- id: t7
  length_m: 25
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 120}
  gradients:
  - {from_m: 0, permille: 6.3}
- id: t8
  length_m: 2311
  levels:
  - {from_m: 0, level: '1'}
  - {from_m: 590, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 120}
  - {from_m: 1361, kmh: 120}
  gradients:
  - {from_m: 0, permille: -5.5}
  signals: {every_m: 450, direction: both}
  stops:
  - {id: T8, at_m: 283}
- id: t9
  length_m: 2425
  levels:
  - {from_m: 0, level: '2', rbc: north}
  - {from_m: 1178, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 100}
  gradients:
  - {from_m: 0, permille: -4.6}
  - {from_m: 203, permille: 8.6}
  - {from_m: 664, permille: 4.5}
  - {from_m: 1496, permille: -4.9}
  signals: {every_m: 1150, direction: both}
  stops:
  - {id: T9, at_m: 1989}
- id: t10
  length_m: 2466
  levels:
  - {from_m: 0, level: '1'}
  - {from_m: 2080, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 80}
  - {from_m: 735, kmh: 100}
  - {from_m: 1431, kmh: 120}
  gradients:
  - {from_m: 0, permille: 16.6}
  - {from_m: 1558, permille: -5.9}
  signals: {every_m: 450, direction: both}
  stops:
  - {id: T10, at_m: 295}
joins:
- [t1.end, t2.start]
- [t2.end, t3.end]
- [t4.end, t6.start]
- [t7.start, t10.end]
points:
- {id: P1, toe: t4.start, normal: t3.start, reverse: t5.end, reverse_kmh: 40}
crossings:
- id: X1
  first: [t6.end, t7.end]
  second: [t8.end, t9.start]
  slip: single
  slip_kmh: 40
rolling_stock:
  stock1:
    length_m: 60
    mass_t: 120
    max_speed_kmh: 200
    brakes: {model: lambda, percent: 152}
    traction: {max_force_kn: 90, max_power_kw: 1800}
    resistance: {a_n: 1200, b_n_per_ms: 50, c_n_per_ms2: 8}
trains:
- id: T1
  stock: stock1
  stops: [T9, T5]
  depart_s: 0
faults:
- {kind: missing_balise, group: 't9:1178:border', from_s: 38, to_s: 321}
actions:
- {kind: stop_train, at_s: 65, train: T1, hold_s: 47}
