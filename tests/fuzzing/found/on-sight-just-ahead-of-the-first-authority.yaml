# In hybrid Level 3, a train that has changed ends must sweep from 14 m ahead. Its first authority
# must not brake it for that.
format: 1
name: Random railway 1002288
seed: 1002288
max_duration_s: 7200
tracks:
- id: t1
  length_m: 1753
  levels:
  - {from_m: 0, level: '2', rbc: north}
  - {from_m: 1058, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 120}
  signals:
  - {id: t1u142, at_m: 142, direction: up}
  - {id: t1u782, at_m: 782, direction: up}
  - {id: t1u920, at_m: 920, direction: up}
  - {id: t1d1355, at_m: 1355, direction: down}
  stops:
  - {id: T1, at_m: 1666}
- id: t2
  length_m: 147
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 80}
- id: t3
  length_m: 1599
  levels:
  - {from_m: 0, level: '3', rbc: north}
  - {from_m: 1488, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 100}
  signals:
  - {id: t3d932, at_m: 932, direction: down}
  - {id: t3d1335, at_m: 1335, direction: down}
  stops:
  - {id: T3, at_m: 60}
- id: t4
  length_m: 2112
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 160}
  signals: {every_m: 900, direction: both}
  stops:
  - {id: T4, at_m: 1208}
- id: t5
  length_m: 147
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 140}
- id: t6
  length_m: 1467
  levels:
  - {from_m: 0, level: '2', rbc: north}
  - {from_m: 181, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 80}
  signals: {every_m: 550, direction: up}
  stops:
  - {id: T6, at_m: 1414}
- id: t7
  length_m: 1863
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 80}
  signals: {every_m: 1350, direction: both}
  stops:
  - {id: T7, at_m: 1512}
- id: t8
  length_m: 1614
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 40}
  signals: {every_m: 550, direction: up}
  stops:
  - {id: T8, at_m: 1309}
joins:
- [t2.end, t4.end]
- [t5.end, t8.start]
points:
- {id: P1, toe: t1.start, normal: t2.start, reverse: t3.end, reverse_kmh: 60}
crossings:
- id: X1
  first: [t4.start, t5.start]
  second: [t6.start, t7.start]
  slip: single
  slip_kmh: 60
engineering: {hybrid_level_3: true}
rolling_stock:
  stock3:
    length_m: 25
    mass_t: 50
    max_speed_kmh: 120
    brakes: {model: lambda, percent: 168}
    traction: {max_force_kn: 49, max_power_kw: 980}
    resistance: {a_n: 500, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 3
    integrity_monitoring: false
trains:
- id: T1
  stock: stock3
  stops:
  - T8
  - {stop: T1, dwell_s: 80}
  - T7
  depart_s: 0
