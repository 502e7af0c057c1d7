# A heavy train begins its mission 12 m before a Level 1 signal at stop, with a short overlap. A
# reckless driver must be stopped short of the danger point.
format: 1
name: Random railway 331257
seed: 331257
max_duration_s: 7200
tracks:
- id: t1
  length_m: 558
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 160}
  signals: {every_m: 950, direction: both}
  stops:
  - {id: T1, at_m: 202}
- id: t2
  length_m: 558
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 160}
  signals: {every_m: 500, direction: both}
  stops:
  - {id: T2, at_m: 321}
- id: t3
  length_m: 558
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 120}
  signals:
  - {id: t3u370, at_m: 370, direction: up}
  - {id: t3d97, at_m: 97, direction: down}
  stops:
  - {id: T3, at_m: 274}
- id: t4
  length_m: 558
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 120}
  signals:
  - {id: t4u409, at_m: 409, direction: up}
  stops:
  - {id: T4, at_m: 302}
- id: t5
  length_m: 57
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 80}
- id: t6
  length_m: 26
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 80}
- id: t7
  length_m: 19
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 60}
- id: t8
  length_m: 1336
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 60}
  signals: {every_m: 1250, direction: both}
  stops:
  - {id: T8, at_m: 1258}
- id: t9
  length_m: 57
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 100}
- id: t10
  length_m: 44
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 40}
- id: t11
  length_m: 54
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 200}
- id: t12
  length_m: 1279
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 160}
  signals:
  - {id: t12u83, at_m: 83, direction: up}
  - {id: t12u750, at_m: 750, direction: up}
  - {id: t12d1092, at_m: 1092, direction: down}
  stops:
  - {id: T12, at_m: 928}
- id: t13
  length_m: 991
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 40}
  signals:
  - {id: t13u493, at_m: 493, direction: up}
  - {id: t13d53, at_m: 53, direction: down}
  stops:
  - {id: T13, at_m: 951}
joins:
- [t7.end, t8.start]
points:
- {id: P1, toe: t5.start, normal: t2.start, reverse: t1.start, reverse_kmh: 80}
- {id: P2, toe: t6.start, normal: t3.start, reverse: t5.end, reverse_kmh: 60}
- {id: P3, toe: t7.start, normal: t4.start, reverse: t6.end, reverse_kmh: 80}
- {id: P4, toe: t9.start, normal: t2.end, reverse: t1.end, reverse_kmh: 80}
- {id: P5, toe: t10.start, normal: t3.end, reverse: t9.end, reverse_kmh: 60}
- {id: P6, toe: t11.end, normal: t4.end, reverse: t10.end, reverse_kmh: 40}
- {id: P7, toe: t11.start, normal: t12.start, reverse: t13.start, reverse_kmh: 40}
engineering: {overlap_m: 30}
rolling_stock:
  stock3:
    length_m: 300
    mass_t: 600
    max_speed_kmh: 120
    brakes: {model: lambda, percent: 85, position: freight_p}
    traction: {max_force_kn: 218, max_power_kw: 4360}
    resistance: {a_n: 6000, b_n_per_ms: 50, c_n_per_ms2: 8}
  stock2:
    length_m: 400
    mass_t: 800
    max_speed_kmh: 80
    brakes: {model: lambda, percent: 75, position: freight_g}
    traction: {max_force_kn: 705, max_power_kw: 14100}
    resistance: {a_n: 8000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 3
trains:
- id: T1
  stock: stock3
  stops: [T3, T12]
  depart_s: 0
- id: T2
  stock: stock3
  stops: [T3, T12]
  depart_s: 0
- id: T4
  stock: stock2
  stops: [T8, T3]
  depart_s: 4
faults:
- {kind: reckless_driver, train: T4, from_s: 77, to_s: 168}
