# The level changes to 3 within a Level 1 group that orders a stop. The train is right to ignore
# it.
format: 1
name: Random railway 315415
seed: 315415
max_duration_s: 7200
tracks:
- id: t1
  length_m: 1011
  levels:
  - {from_m: 0, level: '1'}
  - {from_m: 688, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 200}
  signals: {every_m: 350, direction: both}
  stops:
  - {id: T1, at_m: 505}
- id: t2
  length_m: 1011
  levels:
  - {from_m: 0, level: '1'}
  - {from_m: 688, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 200}
  signals: {every_m: 850, direction: both}
  stops:
  - {id: T2, at_m: 505}
- id: t3
  length_m: 48
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 100}
- id: t4
  length_m: 104
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 120}
- id: t5
  length_m: 99
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 200}
- id: t6
  length_m: 75
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 40}
- id: t7
  length_m: 57
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 60}
- id: t8
  length_m: 45
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 200}
- id: t9
  length_m: 996
  levels:
  - {from_m: 0, level: '3', rbc: south}
  - {from_m: 555, level: ntc}
  speeds:
  - {from_m: 0, kmh: 160}
  signals: {every_m: 600, direction: both}
  stops:
  - {id: T9, at_m: 114}
- id: t10
  length_m: 996
  levels:
  - {from_m: 0, level: '3', rbc: south}
  - {from_m: 555, level: ntc}
  speeds:
  - {from_m: 0, kmh: 160}
  signals: {every_m: 800, direction: both}
  stops:
  - {id: T10, at_m: 114}
joins:
- [t8.start, t9.start]
- [t6.end, t10.start]
points:
- {id: P1, toe: t1.end, normal: t3.start, reverse: t4.end, reverse_kmh: 40}
- {id: P2, toe: t5.start, normal: t2.end, reverse: t4.start, reverse_kmh: 80}
- {id: P3, toe: t5.end, normal: t6.start, reverse: t7.start, reverse_kmh: 80}
- {id: P4, toe: t8.end, normal: t3.end, reverse: t7.end, reverse_kmh: 60}
rolling_stock:
  stock2:
    length_m: 400
    mass_t: 800
    max_speed_kmh: 160
    brakes:
      model: gamma
      emergency:
      - {from_kmh: 0, a_ms2: 1.38, kdry_rst: 0.8, kwet_rst: 0.9}
      - {from_kmh: 100, a_ms2: 1.17, kdry_rst: 0.8, kwet_rst: 0.8}
      service:
      - {from_kmh: 0, a_ms2: 0.84}
      emergency_build_up_s: 2.3
      service_build_up_s: 3.4
    traction: {max_force_kn: 555, max_power_kw: 11100}
    resistance: {a_n: 8000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 7
trains:
- id: T1
  stock: stock2
  stops: [T9, T2]
  depart_s: 0
  baseline: 3.6.0
- id: T3
  stock: stock2
  stops: [T1, T9]
  depart_s: 61
faults:
- {kind: leu_failure, signal: t1-2, from_s: 82, to_s: 226}
