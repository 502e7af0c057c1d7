# An emergency stop that is revoked while the train is still in Trip is revoked again in Post Trip.
format: 1
name: Random railway 46
seed: 46
max_duration_s: 7200
tracks:
- id: t1
  length_m: 1979
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 120}
  signals: {every_m: 1150, direction: both}
  stops:
  - {id: T1, at_m: 515}
- id: t2
  length_m: 95
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 120}
- id: t3
  length_m: 1413
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 60}
  signals:
  - {id: t3u351, at_m: 351, direction: up}
  - {id: t3u1111, at_m: 1111, direction: up}
  stops:
  - {id: T3, at_m: 28}
- id: t4
  length_m: 302
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 100}
  signals: {every_m: 1400, direction: both}
  stops:
  - {id: T4, at_m: 214}
- id: t5
  length_m: 919
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 140}
  signals: {every_m: 800, direction: both}
- id: t6
  length_m: 919
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 160}
  signals:
  - {id: t6u915, at_m: 915, direction: up}
  - {id: t6d278, at_m: 278, direction: down}
  - {id: t6d400, at_m: 400, direction: down}
  stops:
  - {id: T6, at_m: 539}
- id: t7
  length_m: 114
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 40}
- id: t8
  length_m: 1877
  levels:
  - {from_m: 0, level: '1'}
  - {from_m: 283, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 160}
  signals: {every_m: 600, direction: both}
- id: t9
  length_m: 62
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 60}
- id: t10
  length_m: 78
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 100}
- id: t11
  length_m: 1164
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 120}
  signals: {every_m: 1350, direction: both}
  stops:
  - {id: T11, at_m: 98}
- id: t12
  length_m: 1462
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 80}
  stops:
  - {id: T12, at_m: 1397}
- id: t13
  length_m: 2385
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 120}
  signals: {every_m: 900, direction: up}
  stops:
  - {id: T13, at_m: 2359}
joins:
- [t2.end, t4.end]
- [t7.end, t8.end]
- [t9.start, t13.start]
points:
- {id: P1, toe: t1.end, normal: t2.start, reverse: t3.end, reverse_kmh: 80}
- {id: P2, toe: t4.start, normal: t5.end, reverse: t6.start, reverse_kmh: 80}
- {id: P3, toe: t7.start, normal: t5.start, reverse: t6.end, reverse_kmh: 80}
- {id: P4, toe: t8.start, normal: t9.end, reverse: t10.end, reverse_kmh: 60}
- {id: P5, toe: t11.end, normal: t12.start, reverse: t10.start, reverse_kmh: 40}
rolling_stock:
  stock1:
    length_m: 60
    mass_t: 120
    max_speed_kmh: 160
    brakes:
      model: gamma
      emergency:
      - {from_kmh: 0, a_ms2: 1.11, kdry_rst: 0.9, kwet_rst: 1.0}
      - {from_kmh: 100, a_ms2: 0.94, kdry_rst: 0.9, kwet_rst: 0.9}
      service:
      - {from_kmh: 0, a_ms2: 0.86}
      emergency_build_up_s: 1.8
      service_build_up_s: 2.1
    traction: {max_force_kn: 109, max_power_kw: 2180}
    resistance: {a_n: 1200, b_n_per_ms: 50, c_n_per_ms2: 8}
    service_brake_command: false
trains:
- id: T1
  stock: stock1
  stops: [T6, T13]
  depart_s: 0
actions:
- {kind: stop_train, at_s: 45, train: T1, hold_s: 5}
