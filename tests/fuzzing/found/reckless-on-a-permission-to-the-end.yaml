# A driver with permission to run to the end of the line turns reckless just before it. The
# distance entered for SR must stop the train.
format: 1
name: Random railway 502727
seed: 502727
max_duration_s: 7200
tracks:
- id: t1
  length_m: 477
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 100}
  gradients:
  - {from_m: 0, permille: -7.0}
  - {from_m: 328, permille: -7.7}
  signals:
  - {id: t1u208, at_m: 208, direction: up}
  stops:
  - {id: T1, at_m: 54}
- id: t2
  length_m: 477
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 120}
  gradients:
  - {from_m: 0, permille: -7.0}
  signals: {every_m: 750, direction: both}
  stops:
  - {id: T2, at_m: 122}
- id: t3
  length_m: 477
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 120}
  gradients:
  - {from_m: 0, permille: 11.8}
  - {from_m: 452, permille: -9.6}
  signals: {every_m: 1200, direction: both}
  stops:
  - {id: T3, at_m: 389}
- id: t4
  length_m: 477
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 160}
  gradients:
  - {from_m: 0, permille: -10.2}
  signals:
  - {id: t4u163, at_m: 163, direction: up}
  - {id: t4d340, at_m: 340, direction: down}
  stops:
  - {id: T4, at_m: 105}
- id: t5
  length_m: 477
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 60}
  gradients:
  - {from_m: 0, permille: -8.6}
  - {from_m: 312, permille: 0.2}
  signals: {every_m: 400, direction: both}
  stops:
  - {id: T5, at_m: 262}
- id: t6
  length_m: 477
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 100}
  gradients:
  - {from_m: 0, permille: 2.6}
  signals:
  - {id: t6u286, at_m: 286, direction: up}
  - {id: t6d33, at_m: 33, direction: down}
  stops:
  - {id: T6, at_m: 184}
- id: t7
  length_m: 477
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 40}
  gradients:
  - {from_m: 0, permille: -6.1}
  signals:
  - {id: t7d59, at_m: 59, direction: down}
  stops:
  - {id: T7, at_m: 112}
- id: t8
  length_m: 477
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 40}
  gradients:
  - {from_m: 0, permille: -12.0}
  signals:
  - {id: t8d112, at_m: 112, direction: down}
  stops:
  - {id: T8, at_m: 413}
- id: t9
  length_m: 56
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 120}
  gradients:
  - {from_m: 0, permille: 11.7}
- id: t10
  length_m: 55
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 80}
  gradients:
  - {from_m: 0, permille: 5.8}
- id: t11
  length_m: 24
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 200}
  gradients:
  - {from_m: 0, permille: -6.4}
- id: t12
  length_m: 17
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 140}
  gradients:
  - {from_m: 0, permille: -3.7}
- id: t13
  length_m: 58
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 200}
  gradients:
  - {from_m: 0, permille: -1.1}
- id: t14
  length_m: 38
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 80}
  gradients:
  - {from_m: 0, permille: 4.6}
- id: t15
  length_m: 59
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 160}
  gradients:
  - {from_m: 0, permille: 3.9}
- id: t16
  length_m: 1069
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 120}
  gradients:
  - {from_m: 0, permille: 11.5}
  - {from_m: 985, permille: 7.5}
  signals: {every_m: 1450, direction: both}
  stops:
  - {id: T16, at_m: 28}
joins:
- [t15.end, t16.end]
points:
- {id: P1, toe: t9.end, normal: t2.end, reverse: t1.start, reverse_kmh: 60}
- {id: P2, toe: t10.start, normal: t3.end, reverse: t9.start, reverse_kmh: 80}
- {id: P3, toe: t11.start, normal: t4.start, reverse: t10.end, reverse_kmh: 80}
- {id: P4, toe: t12.start, normal: t5.start, reverse: t11.end, reverse_kmh: 40}
- {id: P5, toe: t13.end, normal: t6.start, reverse: t12.end, reverse_kmh: 80}
- {id: P6, toe: t14.end, normal: t7.end, reverse: t13.start, reverse_kmh: 40}
- {id: P7, toe: t15.start, normal: t8.start, reverse: t14.start, reverse_kmh: 60}
engineering: {throw_s: 15}
rolling_stock:
  stock1:
    length_m: 60
    mass_t: 120
    max_speed_kmh: 200
    brakes: {model: lambda, percent: 110}
    traction: {max_force_kn: 92, max_power_kw: 1840}
    resistance: {a_n: 1200, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 12
trains:
- id: T1
  stock: stock1
  stops: [T1, T16]
  depart_s: 0
- id: T2
  stock: stock1
  stops: [T7, T16]
  depart_s: 0
faults:
- {kind: reckless_driver, train: T1, from_s: 297, to_s: 396}
- {kind: corrupt_balise, group: 't16:end:sr#4', from_s: 7, to_s: 397}
actions:
- {kind: stop_train, at_s: 167, train: T1, hold_s: 62}
