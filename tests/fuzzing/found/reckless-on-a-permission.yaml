# A driver with permission to run to a signal turns reckless. The distance entered for SR must
# stop the train short of the danger point.
format: 1
name: Random railway 330171
seed: 330171
max_duration_s: 7200
tracks:
- id: t1
  length_m: 2249
  levels:
  - {from_m: 0, level: '3', rbc: north}
  - {from_m: 926, level: '1'}
  speeds:
  - {from_m: 0, kmh: 120}
  signals:
  - {id: t1d1532, at_m: 1532, direction: down}
  stops:
  - {id: T1, at_m: 2000}
- id: t2
  length_m: 779
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 140}
  signals: {every_m: 1000, direction: both}
  stops:
  - {id: T2, at_m: 117}
- id: t3
  length_m: 779
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 80}
  signals: {every_m: 650, direction: both}
  stops:
  - {id: T3, at_m: 439}
- id: t4
  length_m: 141
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 140}
- id: t5
  length_m: 1946
  levels:
  - {from_m: 0, level: '1'}
  - {from_m: 282, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 60}
  signals: {every_m: 1250, direction: up}
- id: t6
  length_m: 897
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 160}
  signals: {every_m: 400, direction: both}
  stops:
  - {id: T6, at_m: 187}
- id: t7
  length_m: 897
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 80}
  signals:
  - {id: t7u457, at_m: 457, direction: up}
  stops:
  - {id: T7, at_m: 488}
- id: t8
  length_m: 105
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 60}
- id: t9
  length_m: 2427
  levels:
  - {from_m: 0, level: '3', rbc: north}
  - {from_m: 799, level: '1'}
  speeds:
  - {from_m: 0, kmh: 160}
  signals:
  - {id: t9u1499, at_m: 1499, direction: up}
  - {id: t9u1537, at_m: 1537, direction: up}
  - {id: t9d149, at_m: 149, direction: down}
  - {id: t9d364, at_m: 364, direction: down}
  - {id: t9d2032, at_m: 2032, direction: down}
  stops:
  - {id: T9, at_m: 36}
joins:
- [t4.start, t5.end]
- [t8.end, t9.end]
points:
- {id: P1, toe: t1.start, normal: t2.start, reverse: t3.end, reverse_kmh: 80}
- {id: P2, toe: t4.end, normal: t2.end, reverse: t3.start, reverse_kmh: 80}
- {id: P3, toe: t5.start, normal: t6.end, reverse: t7.start, reverse_kmh: 60}
- {id: P4, toe: t8.start, normal: t6.start, reverse: t7.end, reverse_kmh: 60}
rolling_stock:
  stock2:
    length_m: 60
    mass_t: 120
    max_speed_kmh: 100
    brakes:
      model: gamma
      emergency:
      - {from_kmh: 0, a_ms2: 1.39, kdry_rst: 0.9, kwet_rst: 0.9}
      - {from_kmh: 100, a_ms2: 1.18, kdry_rst: 1.0, kwet_rst: 1.0}
      service:
      - {from_kmh: 0, a_ms2: 0.87}
      emergency_build_up_s: 2.0
      service_build_up_s: 2.2
    traction: {max_force_kn: 109, max_power_kw: 2180}
    resistance: {a_n: 1200, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 11
  stock1:
    length_m: 150
    mass_t: 300
    max_speed_kmh: 200
    brakes: {model: lambda, percent: 107}
    traction: {max_force_kn: 295, max_power_kw: 5900}
    resistance: {a_n: 3000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 12
trains:
- id: T1
  stock: stock2
  stops:
  - T9
  - {stop: T6, dwell_s: 35}
  - T1
  depart_s: 0
- id: T3
  stock: stock1
  stops: [T1, T9]
  depart_s: 58
faults:
- {kind: reckless_driver, train: T1, from_s: 177, to_s: 255}
- {kind: reckless_driver, train: T1, from_s: 291, to_s: 434}
