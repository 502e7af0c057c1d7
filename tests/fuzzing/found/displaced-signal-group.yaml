# The monitor should not hold a train to the stop order of a group that linking rejects.
format: 1
name: Random railway 801771
seed: 801771
max_duration_s: 7200
tracks:
- id: t1
  length_m: 2503
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 200}
  signals:
  - {id: t1u1891, at_m: 1891, direction: up}
  - {id: t1u2479, at_m: 2479, direction: up}
  - {id: t1d2436, at_m: 2436, direction: down}
  stops:
  - {id: T1, at_m: 2457}
- id: t2
  length_m: 680
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 80}
  signals:
  - {id: t2u416, at_m: 416, direction: up}
  - {id: t2d477, at_m: 477, direction: down}
- id: t3
  length_m: 680
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 140}
  signals:
  - {id: t3d357, at_m: 357, direction: down}
- id: t4
  length_m: 41
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 80}
- id: t5
  length_m: 1979
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 40}
  signals: {every_m: 550, direction: both}
- id: t6
  length_m: 142
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 200}
- id: t7
  length_m: 95
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 80}
- id: t8
  length_m: 1433
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 100}
  signals:
  - {id: t8d311, at_m: 311, direction: down}
  - {id: t8d1285, at_m: 1285, direction: down}
  stops:
  - {id: T8, at_m: 1371}
- id: t9
  length_m: 2556
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 160}
  signals:
  - {id: t9u478, at_m: 478, direction: up}
  - {id: t9u602, at_m: 602, direction: up}
  - {id: t9u720, at_m: 720, direction: up}
  - {id: t9d209, at_m: 209, direction: down}
  - {id: t9d282, at_m: 282, direction: down}
  - {id: t9d609, at_m: 609, direction: down}
  - {id: t9d2107, at_m: 2107, direction: down}
  stops:
  - {id: T9, at_m: 2530}
- id: t10
  length_m: 1500
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 200}
  signals:
  - {id: t10u104, at_m: 104, direction: up}
  - {id: t10u1373, at_m: 1373, direction: up}
  - {id: t10d315, at_m: 315, direction: down}
  - {id: t10d1113, at_m: 1113, direction: down}
  stops:
  - {id: T10, at_m: 468}
joins:
- [t4.end, t5.end]
points:
- {id: P1, toe: t1.start, normal: t2.start, reverse: t3.start, reverse_kmh: 40}
- {id: P2, toe: t4.start, normal: t2.end, reverse: t3.end, reverse_kmh: 60}
- {id: P3, toe: t5.start, normal: t6.start, reverse: t7.end, reverse_kmh: 40}
- {id: P4, toe: t8.start, normal: t9.start, reverse: t7.start, reverse_kmh: 40}
- {id: P5, toe: t6.end, normal: t10.end, reverse: t10.start, reverse_kmh: 40}
rolling_stock:
  stock2:
    length_m: 400
    mass_t: 800
    max_speed_kmh: 100
    brakes: {model: lambda, percent: 142}
    traction: {max_force_kn: 747, max_power_kw: 14940}
    resistance: {a_n: 8000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 8
    integrity_monitoring: false
trains:
- id: T1
  stock: stock2
  stops: [T10, T1]
  depart_s: 0
- id: T2
  stock: stock2
  stops: [T1, T10]
  depart_s: 0
faults:
- {kind: displaced_balise, group: t10d315, by_m: -300, from_s: 29, to_s: 427}
