# A train whose odometer has run ahead gets leave to override, and reaches its stop.
format: 1
name: Random railway 701278
seed: 701278
max_duration_s: 7200
tracks:
- id: t1
  length_m: 1772
  levels:
  - {from_m: 0, level: '2', rbc: central}
  speeds:
  - {from_m: 0, kmh: 160}
  signals: {every_m: 1300, direction: up}
  stops:
  - {id: T1, at_m: 1679}
- id: t2
  length_m: 854
  levels:
  - {from_m: 0, level: '2', rbc: central}
  speeds:
  - {from_m: 0, kmh: 40}
  signals:
  - {id: t2u853, at_m: 853, direction: up}
- id: t3
  length_m: 854
  levels:
  - {from_m: 0, level: '2', rbc: central}
  speeds:
  - {from_m: 0, kmh: 160}
  signals: {every_m: 750, direction: up}
  stops:
  - {id: T3, at_m: 604}
- id: t4
  length_m: 86
  levels:
  - {from_m: 0, level: '2', rbc: central}
  speeds:
  - {from_m: 0, kmh: 140}
- id: t5
  length_m: 1564
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 60}
  signals: {every_m: 950, direction: both}
  stops:
  - {id: T5, at_m: 23}
joins:
- [t4.start, t5.end]
points:
- {id: P1, toe: t1.start, normal: t2.start, reverse: t3.start, reverse_kmh: 40}
- {id: P2, toe: t4.end, normal: t2.end, reverse: t3.end, reverse_kmh: 40}
rolling_stock:
  stock2:
    length_m: 200
    mass_t: 400
    max_speed_kmh: 100
    brakes:
      model: gamma
      emergency:
      - {from_kmh: 0, a_ms2: 1.25, kdry_rst: 0.9, kwet_rst: 0.9}
      - {from_kmh: 100, a_ms2: 1.06, kdry_rst: 1.0, kwet_rst: 0.9}
      service:
      - {from_kmh: 0, a_ms2: 0.93}
      emergency_build_up_s: 1.3
      service_build_up_s: 3.6
    traction: {max_force_kn: 225, max_power_kw: 4500}
    resistance: {a_n: 4000, b_n_per_ms: 50, c_n_per_ms2: 8}
trains:
- id: T1
  stock: stock2
  stops: [T1, T5]
  depart_s: 0
faults:
- {kind: odometer_slip, train: T1, percent: 29, from_s: 261, to_s: 304}
