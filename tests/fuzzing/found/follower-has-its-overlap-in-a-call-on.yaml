# A train in moving block behind a portion does not keep that from being called on to its host.
engineering: {position_report_s: 1, system_version: '2.1'}
format: 1
joins:
- [t4.end, t5.end]
- [t8.end, t9.start]
max_duration_s: 7200
name: A follower waits at the signal behind a portion
points:
- {id: P1, normal: t2.start, reverse: t3.start, reverse_kmh: 60, toe: t1.start}
- {id: P2, normal: t2.end, reverse: t3.end, reverse_kmh: 80, toe: t4.start}
- {id: P3, normal: t6.start, reverse: t7.end, reverse_kmh: 80, toe: t5.start}
- {id: P4, normal: t6.end, reverse: t7.start, reverse_kmh: 40, toe: t8.start}
rolling_stock:
  stock1:
    brakes: {model: lambda, percent: 144}
    length_m: 200
    mass_t: 400
    max_speed_kmh: 160
    resistance: {a_n: 4000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 8
    traction: {max_force_kn: 381, max_power_kw: 7620}
seed: 282
tracks:
- id: t1
  length_m: 2555
  levels:
  - {from_m: 0, level: '3', rbc: south}
  - {from_m: 859, level: '1'}
  signals: {direction: both, every_m: 850}
  speeds:
  - {from_m: 0, kmh: 140}
  - {from_m: 2445, kmh: 200}
  - {from_m: 2537, kmh: 140}
  stops:
  - {at_m: 2093, id: T1}
- id: t2
  length_m: 598
  levels:
  - {from_m: 0, level: '3', rbc: south}
  signals: {direction: up, every_m: 1350}
  speeds:
  - {from_m: 0, kmh: 100}
- id: t3
  length_m: 598
  levels:
  - {from_m: 0, level: '3', rbc: south}
  signals: {direction: both, every_m: 800}
  speeds:
  - {from_m: 0, kmh: 100}
  - {from_m: 238, kmh: 140}
  stops:
  - {at_m: 273, id: T3}
- id: t4
  length_m: 51
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 160}
- id: t5
  length_m: 575
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 120}
  - {from_m: 97, kmh: 140}
- id: t6
  length_m: 639
  levels:
  - {from_m: 0, level: '3', rbc: south}
  signals:
  - {at_m: 396, direction: down, id: t6d396}
  speeds:
  - {from_m: 0, kmh: 160}
- id: t7
  length_m: 639
  levels:
  - {from_m: 0, level: '3', rbc: south}
  signals: {direction: both, every_m: 650}
  speeds:
  - {from_m: 0, kmh: 140}
  - {from_m: 551, kmh: 60}
  stops:
  - {at_m: 434, id: T7}
- id: t8
  length_m: 137
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 200}
- id: t9
  length_m: 1995
  levels:
  - {from_m: 0, level: '3', rbc: south}
  signals: {direction: both, every_m: 1350}
  speeds:
  - {from_m: 0, kmh: 160}
  - {from_m: 1640, kmh: 160}
  stops:
  - {at_m: 1954, id: T9}
trains:
- depart_s: 40
  id: T1
  stock: stock1
  stops:
  - T9
  - {dwell_s: 9, joined_by: T2, stop: T7}
  - T1
- depart_s: 72
  id: T2
  stock: stock1
  stops: [T9, T7]
- depart_s: 75
  id: T4
  stock: stock1
  stops: [T9, T1]
