# A train that the dispatcher stops before it has train data can still start.
format: 1
name: Random railway 63
seed: 63
max_duration_s: 7200
tracks:
- id: t1
  length_m: 2022
  levels:
  - {from_m: 0, level: '3', rbc: south}
  - {from_m: 715, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 100}
  signals:
  - {id: t1u672, at_m: 672, direction: up}
  - {id: t1d560, at_m: 560, direction: down}
  stops:
  - {id: T1, at_m: 2000}
- id: t2
  length_m: 86
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 120}
- id: t3
  length_m: 1480
  levels:
  - {from_m: 0, level: '3', rbc: south}
  - {from_m: 1199, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 200}
  signals: {every_m: 450, direction: both}
  stops:
  - {id: T3, at_m: 1454}
- id: t4
  length_m: 1875
  levels:
  - {from_m: 0, level: '3', rbc: south}
  - {from_m: 1539, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 40}
  signals: {every_m: 600, direction: both}
  stops:
  - {id: T4, at_m: 1340}
joins:
- [t2.end, t4.start]
points:
- {id: P1, toe: t1.start, normal: t2.start, reverse: t3.start, reverse_kmh: 40}
rolling_stock:
  stock2:
    length_m: 150
    mass_t: 300
    max_speed_kmh: 100
    brakes:
      model: gamma
      emergency:
      - {from_kmh: 0, a_ms2: 1.36, kdry_rst: 1.0, kwet_rst: 0.9}
      - {from_kmh: 100, a_ms2: 1.15, kdry_rst: 0.9, kwet_rst: 0.8}
      service:
      - {from_kmh: 0, a_ms2: 0.93}
      emergency_build_up_s: 1.1
      service_build_up_s: 3.1
    traction: {max_force_kn: 257, max_power_kw: 5140}
    resistance: {a_n: 3000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 8
trains:
- id: T1
  stock: stock2
  stops: [T1, T4]
  depart_s: 0
actions:
- {kind: stop_train, at_s: 3, train: T1, hold_s: 16}
