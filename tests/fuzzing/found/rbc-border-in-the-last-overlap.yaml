# An RBC border lies in the overlap beyond the last stop of T3, so its authority ends short of the
# stop. Its driver must get permission to run up to it.
format: 1
name: Random railway 503595
seed: 503595
max_duration_s: 7200
tracks:
- id: t1
  length_m: 928
  levels:
  - {from_m: 0, level: '3', rbc: central}
  - {from_m: 257, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 140}
  - {from_m: 522, kmh: 120}
  gradients:
  - {from_m: 0, permille: 7.8}
  signals: {every_m: 700, direction: both}
  stops:
  - {id: T1, at_m: 293}
- id: t2
  length_m: 928
  levels:
  - {from_m: 0, level: '3', rbc: central}
  - {from_m: 257, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 140}
  - {from_m: 522, kmh: 120}
  gradients:
  - {from_m: 0, permille: 7.8}
  signals: {every_m: 350, direction: both}
  stops:
  - {id: T2, at_m: 293}
- id: t3
  length_m: 103
  levels:
  - {from_m: 0, level: '3', rbc: central}
  speeds:
  - {from_m: 0, kmh: 40}
  gradients:
  - {from_m: 0, permille: 3.0}
- id: t4
  length_m: 80
  levels:
  - {from_m: 0, level: '3', rbc: central}
  speeds:
  - {from_m: 0, kmh: 100}
  gradients:
  - {from_m: 0, permille: 7.6}
- id: t5
  length_m: 98
  levels:
  - {from_m: 0, level: '3', rbc: central}
  speeds:
  - {from_m: 0, kmh: 100}
  gradients:
  - {from_m: 0, permille: -3.7}
- id: t6
  length_m: 52
  levels:
  - {from_m: 0, level: '3', rbc: central}
  speeds:
  - {from_m: 0, kmh: 200}
  gradients:
  - {from_m: 0, permille: -4.0}
- id: t7
  length_m: 42
  levels:
  - {from_m: 0, level: '3', rbc: central}
  speeds:
  - {from_m: 0, kmh: 100}
  gradients:
  - {from_m: 0, permille: -12.3}
- id: t8
  length_m: 144
  levels:
  - {from_m: 0, level: '3', rbc: central}
  speeds:
  - {from_m: 0, kmh: 100}
  gradients:
  - {from_m: 0, permille: -19.4}
- id: t9
  length_m: 754
  levels:
  - {from_m: 0, level: '3', rbc: central}
  - {from_m: 655, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 40}
  - {from_m: 739, kmh: 80}
  gradients:
  - {from_m: 0, permille: -3.3}
  - {from_m: 417, permille: 0.4}
  signals: {every_m: 650, direction: both}
  stops:
  - {id: T9, at_m: 615}
- id: t10
  length_m: 754
  levels:
  - {from_m: 0, level: '3', rbc: central}
  - {from_m: 655, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 40}
  - {from_m: 739, kmh: 80}
  gradients:
  - {from_m: 0, permille: -3.3}
  - {from_m: 417, permille: 0.4}
  signals: {every_m: 550, direction: both}
  stops:
  - {id: T10, at_m: 615}
joins:
- [t6.start, t9.start]
- [t8.start, t10.start]
points:
- {id: P1, toe: t2.start, normal: t3.start, reverse: t4.end, reverse_kmh: 80}
- {id: P2, toe: t5.start, normal: t1.start, reverse: t4.start, reverse_kmh: 60}
- {id: P3, toe: t5.end, normal: t6.end, reverse: t7.start, reverse_kmh: 40}
- {id: P4, toe: t8.end, normal: t3.end, reverse: t7.end, reverse_kmh: 80}
engineering: {overlap_m: 30, hybrid_level_3: true}
rolling_stock:
  stock1:
    length_m: 150
    mass_t: 300
    max_speed_kmh: 160
    brakes:
      model: gamma
      emergency:
      - {from_kmh: 0, a_ms2: 1.04, kdry_rst: 0.9, kwet_rst: 1.0}
      - {from_kmh: 100, a_ms2: 0.88, kdry_rst: 0.8, kwet_rst: 0.8}
      service:
      - {from_kmh: 0, a_ms2: 0.75}
      emergency_build_up_s: 2.6
      service_build_up_s: 3.1
    traction: {max_force_kn: 128, max_power_kw: 2560}
    resistance: {a_n: 3000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 9
trains:
- id: T1
  stock: stock1
  stops: [T9, T2]
  depart_s: 0
- id: T3
  stock: stock1
  stops: [T1, T9]
  depart_s: 1
