# A Level 1 signal at stop stands 51 m beyond a border from Level 3. The train must stand short of
# its balise group.
format: 1
name: Random railway 302057
seed: 302057
max_duration_s: 7200
tracks:
- id: t1
  length_m: 697
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 120}
  signals:
  - {id: t1d241, at_m: 241, direction: down}
  stops:
  - {id: T1, at_m: 596}
- id: t2
  length_m: 697
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 160}
  stops:
  - {id: T2, at_m: 380}
- id: t3
  length_m: 697
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 100}
  signals: {every_m: 800, direction: both}
  stops:
  - {id: T3, at_m: 505}
- id: t4
  length_m: 697
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 160}
  signals: {every_m: 550, direction: both}
  stops:
  - {id: T4, at_m: 245}
- id: t5
  length_m: 697
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 100}
  signals: {every_m: 900, direction: both}
  stops:
  - {id: T5, at_m: 254}
- id: t6
  length_m: 697
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 160}
  signals: {every_m: 1100, direction: up}
  stops:
  - {id: T6, at_m: 530}
- id: t7
  length_m: 697
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 100}
  signals: {every_m: 400, direction: both}
  stops:
  - {id: T7, at_m: 542}
- id: t8
  length_m: 697
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 120}
  signals: {every_m: 850, direction: both}
  stops:
  - {id: T8, at_m: 446}
- id: t9
  length_m: 697
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 100}
  stops:
  - {id: T9, at_m: 534}
- id: t10
  length_m: 41
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 120}
- id: t11
  length_m: 57
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 120}
- id: t12
  length_m: 56
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 40}
- id: t13
  length_m: 60
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 160}
- id: t14
  length_m: 42
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 60}
- id: t15
  length_m: 19
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 100}
- id: t16
  length_m: 35
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 80}
- id: t17
  length_m: 54
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 160}
- id: t18
  length_m: 1378
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 120}
  signals: {every_m: 1350, direction: both}
  stops:
  - {id: T18, at_m: 254}
- id: t19
  length_m: 36
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 140}
- id: t20
  length_m: 19
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 200}
- id: t21
  length_m: 17
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 100}
- id: t22
  length_m: 34
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 200}
- id: t23
  length_m: 33
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 120}
- id: t24
  length_m: 26
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 100}
- id: t25
  length_m: 40
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 80}
- id: t26
  length_m: 50
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 100}
- id: t27
  length_m: 1275
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 60}
  signals: {every_m: 550, direction: up}
  stops:
  - {id: T27, at_m: 1238}
joins:
- [t17.start, t18.end]
- [t26.end, t27.start]
points:
- {id: P1, toe: t10.end, normal: t2.start, reverse: t1.start, reverse_kmh: 40}
- {id: P2, toe: t11.start, normal: t3.end, reverse: t10.start, reverse_kmh: 60}
- {id: P3, toe: t12.start, normal: t4.end, reverse: t11.end, reverse_kmh: 40}
- {id: P4, toe: t13.start, normal: t5.end, reverse: t12.end, reverse_kmh: 40}
- {id: P5, toe: t14.start, normal: t6.end, reverse: t13.end, reverse_kmh: 80}
- {id: P6, toe: t15.end, normal: t7.end, reverse: t14.end, reverse_kmh: 40}
- {id: P7, toe: t16.start, normal: t8.start, reverse: t15.start, reverse_kmh: 40}
- {id: P8, toe: t17.end, normal: t9.end, reverse: t16.end, reverse_kmh: 80}
- {id: P9, toe: t19.start, normal: t2.end, reverse: t1.end, reverse_kmh: 40}
- {id: P10, toe: t20.start, normal: t3.start, reverse: t19.end, reverse_kmh: 80}
- {id: P11, toe: t21.start, normal: t4.start, reverse: t20.end, reverse_kmh: 60}
- {id: P12, toe: t22.start, normal: t5.start, reverse: t21.end, reverse_kmh: 40}
- {id: P13, toe: t23.start, normal: t6.start, reverse: t22.end, reverse_kmh: 80}
- {id: P14, toe: t24.start, normal: t7.start, reverse: t23.end, reverse_kmh: 80}
- {id: P15, toe: t25.end, normal: t8.end, reverse: t24.end, reverse_kmh: 40}
- {id: P16, toe: t26.start, normal: t9.start, reverse: t25.start, reverse_kmh: 40}
rolling_stock:
  stock2:
    length_m: 60
    mass_t: 120
    max_speed_kmh: 120
    brakes:
      model: gamma
      emergency:
      - {from_kmh: 0, a_ms2: 1.25, kdry_rst: 0.9, kwet_rst: 1.0}
      - {from_kmh: 100, a_ms2: 1.06, kdry_rst: 0.8, kwet_rst: 1.0}
      service:
      - {from_kmh: 0, a_ms2: 0.88}
      emergency_build_up_s: 2.6
      service_build_up_s: 3.4
    traction: {max_force_kn: 107, max_power_kw: 2140}
    resistance: {a_n: 1200, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 9
  stock1:
    length_m: 200
    mass_t: 400
    max_speed_kmh: 120
    brakes: {model: lambda, percent: 192}
    traction: {max_force_kn: 234, max_power_kw: 4680}
    resistance: {a_n: 4000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 7
trains:
- id: T1
  stock: stock2
  stops: [T27, T3]
  depart_s: 0
- id: T2
  stock: stock2
  stops: [T18, T8]
  depart_s: 19
- id: T3
  stock: stock1
  stops: [T8, T27]
  depart_s: 19
