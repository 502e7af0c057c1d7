# A block takes longer than the section timer, so the speed at a limit of authority times out close
# to its signal. The driver has slowed for that, and ETCS does not brake.
format: 1
name: Random railway 1006406
seed: 1006406
max_duration_s: 7200
tracks:
- id: t1
  length_m: 1145
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 160}
  gradients:
  - {from_m: 0, permille: -12.0}
  signals: {every_m: 1300, direction: up}
  stops:
  - {id: T1, at_m: 1112}
- id: t2
  length_m: 80
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 100}
  gradients:
  - {from_m: 0, permille: -5.1}
- id: t3
  length_m: 2316
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 120}
  gradients:
  - {from_m: 0, permille: -6.1}
  - {from_m: 2184, permille: 3.1}
  signals:
  - {id: t3d1253, at_m: 1253, direction: down}
  - {id: t3d2080, at_m: 2080, direction: down}
  stops:
  - {id: T3, at_m: 1910}
- id: t4
  length_m: 1754
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 120}
  gradients:
  - {from_m: 0, permille: 13.3}
  - {from_m: 227, permille: 4.7}
  - {from_m: 892, permille: -12.7}
  signals:
  - {id: t4d16, at_m: 16, direction: down}
  - {id: t4d1739, at_m: 1739, direction: down}
- id: t5
  length_m: 1059
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 140}
  gradients:
  - {from_m: 0, permille: 5.3}
  - {from_m: 110, permille: -2.4}
  - {from_m: 231, permille: 10.2}
  signals:
  - {id: t5u298, at_m: 298, direction: up, limit_of_authority_kmh: 40}
  - {id: t5d873, at_m: 873, direction: down}
  stops:
  - {id: T5, at_m: 878}
- id: t6
  length_m: 1683
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 120}
  gradients:
  - {from_m: 0, permille: -1.5}
  - {from_m: 914, permille: -17.5}
  - {from_m: 952, permille: -6.3}
  signals: {every_m: 450, direction: up}
  stops:
  - {id: T6, at_m: 449}
- id: t7
  length_m: 67
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 100}
  gradients:
  - {from_m: 0, permille: 3.6}
- id: t8
  length_m: 2173
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 120}
  gradients:
  - {from_m: 0, permille: 1.8}
  - {from_m: 920, permille: -11.3}
  signals:
  - {id: t8u73, at_m: 73, direction: up, limit_of_authority_kmh: 40}
  - {id: t8u446, at_m: 446, direction: up, signalled_kmh: 60}
  - {id: t8u1362, at_m: 1362, direction: up, limit_of_authority_kmh: 40}
  - {id: t8d967, at_m: 967, direction: down}
  - {id: t8d977, at_m: 977, direction: down}
  stops:
  - {id: T8, at_m: 1987}
- id: t9
  length_m: 1118
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 120}
  gradients:
  - {from_m: 0, permille: 3.5}
  - {from_m: 680, permille: 2.3}
  signals:
  - {id: t9u192, at_m: 192, direction: up}
  - {id: t9d178, at_m: 178, direction: down}
  - {id: t9d823, at_m: 823, direction: down}
  stops:
  - {id: T9, at_m: 98}
- id: t10
  length_m: 1655
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 200}
  gradients:
  - {from_m: 0, permille: -10.8}
  - {from_m: 621, permille: -11.5}
  - {from_m: 655, permille: -9.3}
  signals: {every_m: 750, direction: both}
  stops:
  - {id: T10, at_m: 1602}
joins:
- [t2.start, t4.start]
- [t4.end, t5.end]
- [t5.start, t6.start]
- [t7.start, t10.start]
points:
- {id: P1, toe: t2.end, normal: t1.start, reverse: t3.start, reverse_kmh: 60}
crossings:
- id: X1
  first: [t6.end, t7.end]
  second: [t8.start, t9.end]
  slip: single
  slip_kmh: 60
engineering: {section_timer_s: 120}
rolling_stock:
  stock3:
    length_m: 200
    mass_t: 400
    max_speed_kmh: 100
    brakes: {model: lambda, percent: 164}
    traction: {max_force_kn: 153, max_power_kw: 3060}
    resistance: {a_n: 4000, b_n_per_ms: 50, c_n_per_ms2: 8}
    integrity_monitoring: false
  stock2:
    length_m: 200
    mass_t: 400
    max_speed_kmh: 200
    brakes:
      model: gamma
      emergency:
      - {from_kmh: 0, a_ms2: 1.35, kdry_rst: 0.8, kwet_rst: 0.9}
      - {from_kmh: 100, a_ms2: 1.14, kdry_rst: 0.8, kwet_rst: 0.8}
      service:
      - {from_kmh: 0, a_ms2: 0.9}
      emergency_build_up_s: 2.6
      service_build_up_s: 3.9
    traction: {max_force_kn: 299, max_power_kw: 5980}
    resistance: {a_n: 4000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 7
trains:
- id: T1
  stock: stock3
  stops:
  - T10
  - {stop: T3, dwell_s: 4}
  - T10
  depart_s: 0
- id: T3
  stock: stock2
  stops: [T1, T10]
  depart_s: 88
