# A train with no session runs into an RBC's area on its Level 1 authority. The RBC must not give
# up a route that this covers.
format: 1
name: Random railway 501208
seed: 501208
max_duration_s: 7200
tracks:
- id: t1
  length_m: 1991
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 120}
  - {from_m: 396, kmh: 120}
  - {from_m: 1353, kmh: 140}
  signals:
  - {id: t1u1473, at_m: 1473, direction: up}
  - {id: t1d946, at_m: 946, direction: down}
  stops:
  - {id: T1, at_m: 1929}
- id: t2
  length_m: 9
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 100}
- id: t3
  length_m: 2321
  levels:
  - {from_m: 0, level: '3', rbc: north}
  - {from_m: 2042, level: '1'}
  speeds:
  - {from_m: 0, kmh: 80}
  - {from_m: 1183, kmh: 40}
  - {from_m: 2076, kmh: 200}
  signals:
  - {id: t3u1161, at_m: 1161, direction: up}
  - {id: t3u1277, at_m: 1277, direction: up}
  - {id: t3u1309, at_m: 1309, direction: up}
  - {id: t3d1556, at_m: 1556, direction: down}
  - {id: t3d1580, at_m: 1580, direction: down}
  - {id: t3d2210, at_m: 2210, direction: down}
  stops:
  - {id: T3, at_m: 2198}
- id: t4
  length_m: 1310
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 100}
  - {from_m: 98, kmh: 100}
  signals:
  - {id: t4u426, at_m: 426, direction: up}
  - {id: t4d1271, at_m: 1271, direction: down}
  stops:
  - {id: T4, at_m: 24}
- id: t5
  length_m: 2414
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 100}
  signals: {every_m: 800, direction: both}
  stops:
  - {id: T5, at_m: 2121}
joins:
- [t2.start, t5.start]
crossings:
- id: X1
  first: [t1.start, t2.end]
  second: [t3.start, t4.end]
  slip: double
  slip_kmh: 30
rolling_stock:
  stock3:
    length_m: 100
    mass_t: 200
    max_speed_kmh: 100
    brakes: {model: lambda, percent: 174}
    traction: {max_force_kn: 170, max_power_kw: 3400}
    resistance: {a_n: 2000, b_n_per_ms: 50, c_n_per_ms2: 8}
trains:
- id: T1
  stock: stock3
  stops: [T3, T4]
  depart_s: 0
radio: {euroradio: true}
faults:
- {kind: wrong_key, train: T1, from_s: 0, to_s: 101}
actions:
- {kind: cancel_route, at_s: 51, signal: t3d1556, hold_s: 89}
