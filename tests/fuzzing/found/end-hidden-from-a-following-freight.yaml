# A speed target hides an end of authority over 1 km ahead. Full power must not bring its curve
# down on a train braked in G.
format: 1
name: Random railway 1000925
seed: 1000925
max_duration_s: 7200
tracks:
- id: t1
  length_m: 1394
  levels: &id001
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - &id002 {from_m: 0, kmh: 140}
  gradients: &id003
  - {from_m: 0, permille: -13.4}
  - {from_m: 672, permille: 5.8}
  signals: {every_m: 450, direction: up}
  stops:
  - {id: T1, at_m: 786}
- id: t2
  length_m: 1394
  levels: *id001
  speeds:
  - *id002
  gradients: *id003
  signals: {every_m: 900, direction: down}
  stops:
  - {id: T2, at_m: 786}
- id: t3
  length_m: 46
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 120}
  gradients:
  - {from_m: 0, permille: -4.8}
- id: t4
  length_m: 96
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 100}
  gradients:
  - {from_m: 0, permille: 9.5}
- id: t5
  length_m: 65
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 200}
  gradients:
  - {from_m: 0, permille: 12.0}
- id: t6
  length_m: 101
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 100}
  gradients:
  - {from_m: 0, permille: 0.9}
- id: t7
  length_m: 64
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 160}
  gradients:
  - {from_m: 0, permille: -8.3}
- id: t8
  length_m: 143
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 40}
  gradients:
  - {from_m: 0, permille: 6.0}
- id: t9
  length_m: 1199
  levels: &id004
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - &id005 {from_m: 0, kmh: 200}
  gradients: &id006
  - {from_m: 0, permille: 12.1}
  signals: {every_m: 700, direction: down}
  stops:
  - {id: T9, at_m: 273}
  direction: down
- id: t10
  length_m: 1199
  levels: *id004
  speeds:
  - *id005
  gradients: *id006
  signals: {every_m: 900, direction: up}
  stops:
  - {id: T10, at_m: 273}
- id: t11
  length_m: 113
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 120}
  gradients:
  - {from_m: 0, permille: 3.1}
- id: t12
  length_m: 91
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 80}
  gradients:
  - {from_m: 0, permille: 12.0}
- id: t13
  length_m: 68
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 160}
  gradients:
  - {from_m: 0, permille: 12.2}
- id: t14
  length_m: 1176
  levels: &id007
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - &id008 {from_m: 0, kmh: 100}
  gradients: &id009
  - {from_m: 0, permille: -7.3}
  - {from_m: 1004, permille: 7.6}
  - {from_m: 1055, permille: 1.6}
  signals: {every_m: 750, direction: up}
  stops:
  - {id: T14, at_m: 472}
- id: t15
  length_m: 1176
  levels: *id007
  speeds:
  - *id008
  gradients: *id009
  signals: {every_m: 700, direction: down}
  stops:
  - {id: T15, at_m: 472}
joins:
- [t8.end, t9.end]
- [t6.end, t10.end]
- [t13.end, t14.start]
- [t11.end, t15.start]
points:
- {id: P1, toe: t1.end, normal: t3.start, reverse: t4.end, reverse_kmh: 60}
- {id: P2, toe: t5.end, normal: t2.end, reverse: t4.start, reverse_kmh: 60}
- {id: P3, toe: t5.start, normal: t6.start, reverse: t7.start, reverse_kmh: 60}
- {id: P4, toe: t8.start, normal: t3.end, reverse: t7.end, reverse_kmh: 40}
- {id: P5, toe: t10.start, normal: t11.start, reverse: t12.end, reverse_kmh: 40}
- {id: P6, toe: t13.start, normal: t9.start, reverse: t12.start, reverse_kmh: 80}
rolling_stock:
  stock1:
    length_m: 300
    mass_t: 600
    max_speed_kmh: 120
    brakes: {model: lambda, percent: 71, position: freight_g}
    traction: {max_force_kn: 525, max_power_kw: 10500}
    resistance: {a_n: 6000, b_n_per_ms: 50, c_n_per_ms2: 8}
trains:
- id: T2
  stock: stock1
  stops: [T1, T15]
  depart_s: 0
- id: T3
  stock: stock1
  stops: [T1, T15]
  depart_s: 5
