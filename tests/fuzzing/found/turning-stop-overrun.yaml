# A reckless driver overruns the stop where the train changes ends, and a signal of the other
# direction. The train must be brought back.
format: 1
name: Random railway 100699
seed: 100699
max_duration_s: 7200
tracks:
- id: t1
  length_m: 4706
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 200}
  signals:
  - {id: t1u1058, at_m: 1058, direction: up}
  - {id: t1u1470, at_m: 1470, direction: up}
  - {id: t1u1681, at_m: 1681, direction: up}
  - {id: t1u1964, at_m: 1964, direction: up}
  - {id: t1u3090, at_m: 3090, direction: up}
  - {id: t1d1221, at_m: 1221, direction: down}
  - {id: t1d2247, at_m: 2247, direction: down}
  - {id: t1d3342, at_m: 3342, direction: down}
  - {id: t1d4052, at_m: 4052, direction: down}
  - {id: t1d4467, at_m: 4467, direction: down}
  stops:
  - {id: T1, at_m: 4414}
- id: t2
  length_m: 59
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 160}
- id: t3
  length_m: 2724
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 140}
  signals: {every_m: 1300, direction: up}
  stops:
  - {id: T3, at_m: 2645}
- id: t4
  length_m: 2744
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 200}
  signals: {every_m: 600, direction: both}
  stops:
  - {id: T4, at_m: 2715}
joins:
- [t2.end, t4.start]
points:
- {id: P1, toe: t1.start, normal: t2.start, reverse: t3.start, reverse_kmh: 60}
engineering: {hybrid_level_3: true}
rolling_stock:
  stock2:
    length_m: 100
    mass_t: 200
    max_speed_kmh: 120
    brakes: {model: lambda, percent: 196}
    traction: {max_force_kn: 115, max_power_kw: 2300}
    resistance: {a_n: 2000, b_n_per_ms: 50, c_n_per_ms2: 8}
    integrity_monitoring: false
trains:
- id: T1
  stock: stock2
  stops:
  - T3
  - {stop: T1, dwell_s: 15}
  - T4
  depart_s: 0
faults:
- {kind: reckless_driver, train: T1, from_s: 210, to_s: 323}
