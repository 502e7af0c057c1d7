# A driver whose calls take long to fail enters the train data before overriding.
format: 1
name: Random railway 701715
seed: 701715
max_duration_s: 7200
tracks:
- id: t1
  length_m: 2523
  levels:
  - {from_m: 0, level: '2', rbc: south}
  speeds:
  - {from_m: 0, kmh: 120}
  signals: {every_m: 700, direction: up}
  stops:
  - {id: T1, at_m: 2495}
- id: t2
  length_m: 734
  levels:
  - {from_m: 0, level: '2', rbc: south}
  speeds:
  - {from_m: 0, kmh: 120}
  signals: {every_m: 400, direction: up}
- id: t3
  length_m: 734
  levels:
  - {from_m: 0, level: '2', rbc: south}
  speeds:
  - {from_m: 0, kmh: 140}
  signals:
  - {id: t3d456, at_m: 456, direction: down}
  stops:
  - {id: T3, at_m: 99}
- id: t4
  length_m: 104
  levels:
  - {from_m: 0, level: '2', rbc: south}
  speeds:
  - {from_m: 0, kmh: 200}
- id: t5
  length_m: 2519
  levels:
  - {from_m: 0, level: '3', rbc: south}
  - {from_m: 2206, level: '2', rbc: south}
  speeds:
  - {from_m: 0, kmh: 160}
  signals:
  - {id: t5u183, at_m: 183, direction: up}
  stops:
  - {id: T5, at_m: 47}
joins:
- [t4.end, t5.end]
points:
- {id: P1, toe: t1.start, normal: t2.start, reverse: t3.start, reverse_kmh: 40}
- {id: P2, toe: t4.start, normal: t2.end, reverse: t3.end, reverse_kmh: 80}
rolling_stock:
  stock2:
    length_m: 100
    mass_t: 200
    max_speed_kmh: 160
    brakes:
      model: gamma
      emergency:
      - {from_kmh: 0, a_ms2: 1.17, kdry_rst: 1.0, kwet_rst: 0.9}
      - {from_kmh: 100, a_ms2: 0.99, kdry_rst: 0.9, kwet_rst: 0.9}
      service:
      - {from_kmh: 0, a_ms2: 0.82}
      emergency_build_up_s: 1.7
      service_build_up_s: 2.3
    traction: {max_force_kn: 83, max_power_kw: 1660}
    resistance: {a_n: 2000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 10
    integrity_monitoring: false
trains:
- id: T1
  stock: stock2
  stops:
  - T1
  - {stop: T3, dwell_s: 62}
  - T5
  depart_s: 0
radio:
  connection_s: 18
  holes:
  - {track: t1, from_m: 2482, to_m: 2503}
