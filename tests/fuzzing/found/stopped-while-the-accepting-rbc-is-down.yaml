# A train that is stopped beyond a border whose accepting RBC is down leaves Post Trip.
format: 1
name: Random railway 800998
seed: 800998
max_duration_s: 7200
tracks:
- id: t1
  length_m: 1932
  levels:
  - {from_m: 0, level: '2', rbc: central}
  - {from_m: 1787, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 60}
  signals:
  - {id: t1u745, at_m: 745, direction: up}
  - {id: t1d1117, at_m: 1117, direction: down}
  - {id: t1d1748, at_m: 1748, direction: down}
  stops:
  - {id: T1, at_m: 1869}
- id: t2
  length_m: 147
  levels:
  - {from_m: 0, level: '2', rbc: central}
  speeds:
  - {from_m: 0, kmh: 120}
- id: t3
  length_m: 68
  levels:
  - {from_m: 0, level: '2', rbc: central}
  speeds:
  - {from_m: 0, kmh: 160}
- id: t4
  length_m: 1428
  levels:
  - {from_m: 0, level: '2', rbc: central}
  speeds:
  - {from_m: 0, kmh: 80}
  signals:
  - {id: t4u931, at_m: 931, direction: up}
  - {id: t4d1037, at_m: 1037, direction: down}
  stops:
  - {id: T4, at_m: 546}
- id: t5
  length_m: 2477
  levels:
  - {from_m: 0, level: '2', rbc: central}
  - {from_m: 2101, level: '2', rbc: south}
  speeds:
  - {from_m: 0, kmh: 80}
  signals: {every_m: 1400, direction: up}
  stops:
  - {id: T5, at_m: 2130}
- id: t6
  length_m: 2456
  levels:
  - {from_m: 0, level: '2', rbc: central}
  - {from_m: 1624, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 80}
  signals:
  - {id: t6u696, at_m: 696, direction: up}
  - {id: t6d234, at_m: 234, direction: down}
  - {id: t6d263, at_m: 263, direction: down}
  stops:
  - {id: T6, at_m: 2090}
joins:
- [t2.end, t6.start]
points:
- {id: P1, toe: t1.start, normal: t2.start, reverse: t3.start, reverse_kmh: 60}
- {id: P2, toe: t4.end, normal: t5.start, reverse: t3.end, reverse_kmh: 40}
rolling_stock:
  stock1:
    length_m: 600
    mass_t: 1200
    max_speed_kmh: 100
    brakes: {model: lambda, percent: 99, position: freight_p}
    traction: {max_force_kn: 876, max_power_kw: 17520}
    resistance: {a_n: 12000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 11
trains:
- id: T2
  stock: stock1
  stops:
  - T1
  - {stop: T6, dwell_s: 36}
  - T1
  depart_s: 0
faults:
- {kind: rbc_restart, rbc: north, from_s: 287, to_s: 391}
- {kind: rbc_restart, rbc: north, from_s: 163, to_s: 288}
actions:
- {kind: stop_train, at_s: 295, train: T2, hold_s: 47}
