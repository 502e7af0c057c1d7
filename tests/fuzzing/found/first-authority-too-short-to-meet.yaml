# A failed LEU just beyond a border from Level 0 trips a train at speed, under a clear signal.
# That is no violation.
format: 1
name: Random railway 360112
seed: 360112
max_duration_s: 7200
tracks:
- id: t1
  length_m: 1861
  levels:
  - {from_m: 0, level: '0'}
  - {from_m: 1693, level: '1'}
  speeds:
  - {from_m: 0, kmh: 120}
  signals:
  - {id: t1u546, at_m: 546, direction: up}
  - {id: t1u1779, at_m: 1779, direction: up}
  stops:
  - {id: T1, at_m: 29}
- id: t2
  length_m: 43
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 120}
- id: t3
  length_m: 2572
  levels:
  - {from_m: 0, level: '1'}
  - {from_m: 911, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 40}
  signals:
  - {id: t3u462, at_m: 462, direction: up}
  - {id: t3u1065, at_m: 1065, direction: up}
  - {id: t3u2392, at_m: 2392, direction: up}
  - {id: t3u2532, at_m: 2532, direction: up}
  - {id: t3d1029, at_m: 1029, direction: down}
  - {id: t3d1092, at_m: 1092, direction: down}
  - {id: t3d1589, at_m: 1589, direction: down}
  stops:
  - {id: T3, at_m: 2507}
- id: t4
  length_m: 2173
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 120}
  signals: {every_m: 1300, direction: both}
  stops:
  - {id: T4, at_m: 1593}
joins:
- [t2.start, t4.start]
points:
- {id: P1, toe: t2.end, normal: t1.end, reverse: t3.start, reverse_kmh: 80}
rolling_stock:
  stock1:
    length_m: 150
    mass_t: 300
    max_speed_kmh: 200
    brakes: {model: lambda, percent: 187}
    traction: {max_force_kn: 173, max_power_kw: 3460}
    resistance: {a_n: 3000, b_n_per_ms: 50, c_n_per_ms2: 8}
trains:
- id: T1
  stock: stock1
  stops:
  - T1
  - {stop: T4, dwell_s: 85}
  - T3
  depart_s: 0
faults:
- {kind: leu_failure, signal: t1u1779, from_s: 39, to_s: 290}
