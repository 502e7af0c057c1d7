# More groups lie before a Level 1 signal than linking has room for. The release speed must not
# drop as the train draws up.
format: 1
name: Random railway 201341
seed: 201341
max_duration_s: 7200
tracks:
- id: t1
  length_m: 2194
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 40}
  signals:
  - {id: t1u946, at_m: 946, direction: up}
  - {id: t1d2073, at_m: 2073, direction: down}
  stops:
  - {id: T1, at_m: 1785}
- id: t2
  length_m: 591
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 120}
  signals:
  - {id: t2u458, at_m: 458, direction: up}
  - {id: t2d139, at_m: 139, direction: down}
  stops:
  - {id: T2, at_m: 475}
- id: t3
  length_m: 591
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 60}
  signals: {every_m: 1400, direction: both}
  stops:
  - {id: T3, at_m: 146}
- id: t4
  length_m: 15
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 120}
- id: t5
  length_m: 1517
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 120}
  - {from_m: 782, kmh: 100}
  - {from_m: 1386, kmh: 120}
  signals: {every_m: 1350, direction: up}
  stops:
  - {id: T5, at_m: 499}
- id: t6
  length_m: 589
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 160}
  signals: {every_m: 650, direction: both}
  stops:
  - {id: T6, at_m: 66}
- id: t7
  length_m: 589
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 80}
  signals:
  - {id: t7u422, at_m: 422, direction: up}
  - {id: t7d263, at_m: 263, direction: down}
- id: t8
  length_m: 75
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 60}
- id: t9
  length_m: 1358
  levels:
  - {from_m: 0, level: '1'}
  - {from_m: 94, level: '2', rbc: south}
  speeds:
  - {from_m: 0, kmh: 140}
  - {from_m: 488, kmh: 100}
  - {from_m: 983, kmh: 200}
  signals: {every_m: 1100, direction: both}
  stops:
  - {id: T9, at_m: 1103}
joins:
- [t4.start, t5.start]
- [t8.end, t9.start]
points:
- {id: P1, toe: t1.start, normal: t2.start, reverse: t3.start, reverse_kmh: 40}
- {id: P2, toe: t4.end, normal: t2.end, reverse: t3.end, reverse_kmh: 40}
- {id: P3, toe: t5.end, normal: t6.start, reverse: t7.start, reverse_kmh: 80}
- {id: P4, toe: t8.start, normal: t6.end, reverse: t7.end, reverse_kmh: 60}
rolling_stock:
  stock2:
    length_m: 200
    mass_t: 400
    max_speed_kmh: 80
    brakes: {model: lambda, percent: 95, position: freight_g}
    traction: {max_force_kn: 279, max_power_kw: 5580}
    resistance: {a_n: 4000, b_n_per_ms: 50, c_n_per_ms2: 8}
trains:
- id: T1
  stock: stock2
  stops: [T1, T2]
  depart_s: 0
- id: T2
  stock: stock2
  stops:
  - T9
  - {stop: T2, dwell_s: 42}
  - T1
  depart_s: 109
  baseline: 3.6.0
