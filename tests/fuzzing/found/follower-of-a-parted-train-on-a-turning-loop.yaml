# A follower holds the points that a parted train needs to leave a turning loop. Once the rear is
# cleared away the front confirms its integrity, so the follower moves up and both arrive.
format: 1
name: Random railway 1004714
seed: 1004714
max_duration_s: 7200
tracks:
- id: t1
  length_m: 1738
  levels:
  - {from_m: 0, level: '3', rbc: south}
  - {from_m: 1074, level: '3', rbc: central}
  speeds:
  - {from_m: 0, kmh: 120}
  signals: {every_m: 950, direction: up}
  stops:
  - {id: T1, at_m: 63}
- id: t2
  length_m: 109
  levels:
  - {from_m: 0, level: '3', rbc: central}
  speeds:
  - {from_m: 0, kmh: 100}
- id: t3
  length_m: 1396
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 120}
  signals:
  - {id: t3d810, at_m: 810, direction: down}
  stops:
  - {id: T3, at_m: 1338}
- id: t4
  length_m: 1232
  levels:
  - {from_m: 0, level: '3', rbc: central}
  - {from_m: 1104, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 200}
  stops:
  - {id: T4, at_m: 1169}
- id: t5
  length_m: 1212
  levels:
  - {from_m: 0, level: '3', rbc: central}
  - {from_m: 411, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 120}
  signals: {every_m: 400, direction: up}
  stops:
  - {id: T5, at_m: 600}
- id: t6
  length_m: 102
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 40}
- id: t7
  length_m: 2030
  levels:
  - {from_m: 0, level: '3', rbc: north}
  - {from_m: 1715, level: '3', rbc: central}
  speeds:
  - {from_m: 0, kmh: 120}
  signals:
  - {id: t7d1902, at_m: 1902, direction: down}
  stops:
  - {id: T7, at_m: 1998}
- id: t8
  length_m: 1463
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 60}
  signals: {every_m: 950, direction: up}
  stops:
  - {id: T8, at_m: 1366}
- id: t9
  length_m: 1500
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 140}
  signals: {every_m: 1450, direction: both}
  stops:
  - {id: T9, at_m: 758}
joins:
- [t2.end, t5.start]
points:
- {id: P1, toe: t6.start, normal: t9.start, reverse: t9.end, reverse_kmh: 40}
crossings:
- id: X1
  first: [t1.end, t2.start]
  second: [t3.start, t4.start]
  slip: double
  slip_kmh: 40
- id: X2
  first: [t5.end, t6.end]
  second: [t7.start, t8.start]
  slip: single
  slip_kmh: 60
rolling_stock:
  stock3:
    length_m: 400
    mass_t: 800
    max_speed_kmh: 100
    brakes: {model: lambda, percent: 107, position: freight_p}
    traction: {max_force_kn: 619, max_power_kw: 12380}
    resistance: {a_n: 8000, b_n_per_ms: 50, c_n_per_ms2: 8}
  stock2:
    length_m: 400
    mass_t: 800
    max_speed_kmh: 160
    brakes: {model: lambda, percent: 173}
    traction: {max_force_kn: 642, max_power_kw: 12840}
    resistance: {a_n: 8000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 7
trains:
- id: T3
  stock: stock2
  stops:
  - T3
  - {stop: T9, dwell_s: 47}
  - T1
  depart_s: 93
  baseline: 3.6.0
- id: T4
  stock: stock3
  stops: [T9, T1]
  depart_s: 134
  baseline: 3.6.0
radio: {jitter_ms: 1500}
faults:
- {kind: train_parts, train: T4, rear_m: 197, from_s: 71, to_s: 153}
