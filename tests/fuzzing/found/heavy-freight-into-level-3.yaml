# A long train braked in G accelerates towards a border into Level 3, with a signal at stop far
# beyond. It must not be braked there.
format: 1
name: Random railway 300804
seed: 300804
max_duration_s: 7200
tracks:
- id: t1
  length_m: 1523
  levels:
  - {from_m: 0, level: '3', rbc: south}
  - {from_m: 1014, level: ntc}
  speeds:
  - {from_m: 0, kmh: 80}
  signals:
  - {id: t1u153, at_m: 153, direction: up}
  - {id: t1u501, at_m: 501, direction: up}
  - {id: t1d231, at_m: 231, direction: down}
  - {id: t1d1427, at_m: 1427, direction: down}
  stops:
  - {id: T1, at_m: 1029}
- id: t2
  length_m: 20
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 120}
- id: t3
  length_m: 1304
  levels:
  - {from_m: 0, level: ntc}
  speeds:
  - {from_m: 0, kmh: 100}
  signals: {every_m: 1450, direction: both}
  stops:
  - {id: T3, at_m: 850}
- id: t4
  length_m: 1458
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 40}
  signals:
  - {id: t4u628, at_m: 628, direction: up}
  - {id: t4u1273, at_m: 1273, direction: up}
- id: t5
  length_m: 134
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 80}
- id: t6
  length_m: 67
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 80}
- id: t7
  length_m: 2162
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 140}
  signals:
  - {id: t7u1796, at_m: 1796, direction: up}
  - {id: t7u1957, at_m: 1957, direction: up}
  - {id: t7d21, at_m: 21, direction: down}
  - {id: t7d133, at_m: 133, direction: down}
  - {id: t7d1821, at_m: 1821, direction: down}
  stops:
  - {id: T7, at_m: 215}
- id: t8
  length_m: 1675
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 140}
  signals: {every_m: 750, direction: both}
  stops:
  - {id: T8, at_m: 1246}
- id: t9
  length_m: 2148
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 100}
  signals:
  - {id: t9u312, at_m: 312, direction: up}
  - {id: t9u1767, at_m: 1767, direction: up}
- id: t10
  length_m: 19
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 80}
- id: t11
  length_m: 1972
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 60}
  signals: {every_m: 1100, direction: both}
  stops:
  - {id: T11, at_m: 1492}
- id: t12
  length_m: 2292
  levels:
  - {from_m: 0, level: '3', rbc: south}
  - {from_m: 905, level: ntc}
  speeds:
  - {from_m: 0, kmh: 200}
  signals: {every_m: 400, direction: both}
  stops:
  - {id: T12, at_m: 2120}
joins:
- [t2.end, t4.start]
- [t5.start, t9.end]
- [t10.end, t12.start]
points:
- {id: P1, toe: t2.start, normal: t1.start, reverse: t3.start, reverse_kmh: 40}
- {id: P2, toe: t4.end, normal: t5.end, reverse: t6.end, reverse_kmh: 40}
- {id: P3, toe: t7.end, normal: t8.start, reverse: t6.start, reverse_kmh: 60}
- {id: P4, toe: t9.start, normal: t10.start, reverse: t11.start, reverse_kmh: 40}
rolling_stock:
  stock3:
    length_m: 600
    mass_t: 1200
    max_speed_kmh: 100
    brakes: {model: lambda, percent: 75, position: freight_g}
    traction: {max_force_kn: 826, max_power_kw: 16520}
    resistance: {a_n: 12000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 5
trains:
- id: T1
  stock: stock3
  stops: [T12, T1]
  depart_s: 0
- id: T2
  stock: stock3
  stops: [T12, T1]
  depart_s: 16
