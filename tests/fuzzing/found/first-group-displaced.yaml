# The first group of a mission lies 300 m too far on, and no linking checks it. The RBC must not
# place the train by it.
format: 1
name: Random railway 201811
seed: 201811
max_duration_s: 7200
tracks:
- id: t1
  length_m: 2246
  levels:
  - {from_m: 0, level: '3', rbc: north}
  - {from_m: 1649, level: '1'}
  speeds:
  - {from_m: 0, kmh: 120}
  signals: {every_m: 1300, direction: both}
  stops:
  - {id: T1, at_m: 41}
- id: t2
  length_m: 54
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 40}
- id: t3
  length_m: 982
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 140}
  signals:
  - {id: t3u474, at_m: 474, direction: up}
  - {id: t3u680, at_m: 680, direction: up}
  - {id: t3d170, at_m: 170, direction: down}
  stops:
  - {id: T3, at_m: 606}
- id: t4
  length_m: 1718
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 40}
  signals: {every_m: 1300, direction: both}
  stops:
  - {id: T4, at_m: 904}
- id: t5
  length_m: 1529
  levels:
  - {from_m: 0, level: '1'}
  - {from_m: 189, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 140}
  signals:
  - {id: t5u1233, at_m: 1233, direction: up}
  - {id: t5u1240, at_m: 1240, direction: up}
- id: t6
  length_m: 1649
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 140}
  signals:
  - {id: t6u848, at_m: 848, direction: up}
  - {id: t6u1485, at_m: 1485, direction: up}
  - {id: t6d431, at_m: 431, direction: down}
  - {id: t6d838, at_m: 838, direction: down}
  - {id: t6d884, at_m: 884, direction: down}
  stops:
  - {id: T6, at_m: 1167}
joins:
- [t2.end, t4.start]
- [t4.end, t5.start]
- [t5.end, t6.start]
points:
- {id: P1, toe: t1.end, normal: t2.start, reverse: t3.start, reverse_kmh: 40}
national_values: {Q_NVSBTSMPERM: 0}
rolling_stock:
  stock1:
    length_m: 100
    mass_t: 200
    max_speed_kmh: 200
    brakes: {model: lambda, percent: 146}
    traction: {max_force_kn: 112, max_power_kw: 2240}
    resistance: {a_n: 2000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 7
trains:
- id: T1
  stock: stock1
  stops: [T1, T6]
  depart_s: 0
- id: T2
  stock: stock1
  stops:
  - T1
  - {stop: T4, dwell_s: 82}
  - T6
  depart_s: 114
radio: {jitter_ms: 0}
faults:
- {kind: displaced_balise, group: 'T1:start', by_m: 300, from_s: 14, to_s: 385}
