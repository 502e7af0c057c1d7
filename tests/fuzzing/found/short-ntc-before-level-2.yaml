# Level NTC lasts 201 m between Levels 0 and 2. The session must be ordered before it.
format: 1
name: Random railway 304542
seed: 304542
max_duration_s: 7200
tracks:
- id: t1
  length_m: 1222
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 100}
  signals: {every_m: 1350, direction: up}
  stops:
  - {id: T1, at_m: 54}
- id: t2
  length_m: 114
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 160}
- id: t3
  length_m: 1428
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 120}
  - {from_m: 750, kmh: 60}
  - {from_m: 1207, kmh: 120}
  signals:
  - {id: t3u121, at_m: 121, direction: up}
  - {id: t3u1078, at_m: 1078, direction: up}
  - {id: t3d496, at_m: 496, direction: down}
  - {id: t3d1379, at_m: 1379, direction: down}
  stops:
  - {id: T3, at_m: 1251}
- id: t4
  length_m: 915
  levels:
  - {from_m: 0, level: ntc}
  - {from_m: 201, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 60}
  signals: {every_m: 750, direction: both}
- id: t5
  length_m: 2552
  levels:
  - {from_m: 0, level: '0'}
  speeds:
  - {from_m: 0, kmh: 160}
  - {from_m: 1878, kmh: 60}
  signals: {every_m: 1450, direction: both}
  stops:
  - {id: T5, at_m: 396}
- id: t6
  length_m: 1695
  levels:
  - {from_m: 0, level: '0'}
  speeds:
  - {from_m: 0, kmh: 80}
  - {from_m: 188, kmh: 100}
  - {from_m: 1219, kmh: 160}
  signals:
  - {id: t6u198, at_m: 198, direction: up}
  - {id: t6u877, at_m: 877, direction: up}
  - {id: t6u1444, at_m: 1444, direction: up}
  - {id: t6d466, at_m: 466, direction: down}
  stops:
  - {id: T6, at_m: 587}
- id: t7
  length_m: 598
  levels:
  - {from_m: 0, level: '0'}
  speeds:
  - {from_m: 0, kmh: 100}
  - {from_m: 231, kmh: 120}
  signals: {every_m: 500, direction: both}
- id: t8
  length_m: 598
  levels:
  - {from_m: 0, level: '0'}
  speeds:
  - {from_m: 0, kmh: 40}
  signals:
  - {id: t8u151, at_m: 151, direction: up}
- id: t9
  length_m: 109
  levels:
  - {from_m: 0, level: '0'}
  speeds:
  - {from_m: 0, kmh: 100}
- id: t10
  length_m: 1186
  levels:
  - {from_m: 0, level: '0'}
  speeds:
  - {from_m: 0, kmh: 100}
  - {from_m: 1113, kmh: 160}
  signals:
  - {id: t10u58, at_m: 58, direction: up}
  - {id: t10u799, at_m: 799, direction: up}
  stops:
  - {id: T10, at_m: 788}
joins:
- [t2.end, t4.end]
- [t4.start, t5.end]
- [t5.start, t6.start]
- [t9.start, t10.start]
points:
- {id: P1, toe: t2.start, normal: t1.end, reverse: t3.start, reverse_kmh: 80}
- {id: P2, toe: t6.end, normal: t7.end, reverse: t8.start, reverse_kmh: 60}
- {id: P3, toe: t9.end, normal: t7.start, reverse: t8.end, reverse_kmh: 60}
latency: {radio_ms: 1000}
rolling_stock:
  stock1:
    length_m: 150
    mass_t: 300
    max_speed_kmh: 120
    brakes: {model: lambda, percent: 111}
    traction: {max_force_kn: 240, max_power_kw: 4800}
    resistance: {a_n: 3000, b_n_per_ms: 50, c_n_per_ms2: 8}
trains:
- id: T2
  stock: stock1
  stops: [T1, T5]
  depart_s: 36
- id: T4
  stock: stock1
  stops:
  - T1
  - {stop: T10, dwell_s: 53}
  - T3
  depart_s: 36
  baseline: 3.6.0
