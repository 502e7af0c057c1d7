# A train that cannot reach its RBC where it begins sets off by override.
format: 1
name: Random railway 142
seed: 142
max_duration_s: 7200
tracks:
- id: t1
  length_m: 1508
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 100}
  - {from_m: 424, kmh: 80}
  - {from_m: 1239, kmh: 200}
  gradients:
  - {from_m: 0, permille: 0.8}
  - {from_m: 674, permille: -14.4}
  - {from_m: 1067, permille: -5.9}
  signals: {every_m: 1150, direction: up}
  stops:
  - {id: T1, at_m: 485}
- id: t2
  length_m: 142
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 120}
  gradients:
  - {from_m: 0, permille: 8.7}
- id: t3
  length_m: 1755
  levels:
  - {from_m: 0, level: '3', rbc: south}
  - {from_m: 484, level: '2', rbc: south}
  speeds:
  - {from_m: 0, kmh: 100}
  gradients:
  - {from_m: 0, permille: 18.9}
  signals:
  - {id: t3u466, at_m: 466, direction: up}
  - {id: t3d259, at_m: 259, direction: down}
  - {id: t3d272, at_m: 272, direction: down}
  stops:
  - {id: T3, at_m: 1709}
- id: t4
  length_m: 909
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 120}
  - {from_m: 848, kmh: 200}
  gradients:
  - {from_m: 0, permille: -0.2}
  - {from_m: 77, permille: 9.7}
  - {from_m: 744, permille: 8.4}
  signals:
  - {id: t4d624, at_m: 624, direction: down}
  - {id: t4d786, at_m: 786, direction: down}
  stops:
  - {id: T4, at_m: 839}
joins:
- [t2.end, t4.start]
points:
- {id: P1, toe: t2.start, normal: t1.end, reverse: t3.start, reverse_kmh: 40}
engineering: {overlap_m: 200, position_report_s: 10}
rolling_stock:
  stock2:
    length_m: 60
    mass_t: 120
    max_speed_kmh: 200
    brakes:
      model: gamma
      emergency:
      - {from_kmh: 0, a_ms2: 1.05, kdry_rst: 1.0, kwet_rst: 0.8}
      - {from_kmh: 100, a_ms2: 0.89, kdry_rst: 1.0, kwet_rst: 1.0}
      service:
      - {from_kmh: 0, a_ms2: 0.68}
      emergency_build_up_s: 1.9
      service_build_up_s: 3.1
    traction: {max_force_kn: 117, max_power_kw: 2340}
    resistance: {a_n: 1200, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 4
trains:
- id: T1
  stock: stock2
  stops:
  - T1
  - {stop: T4, dwell_s: 88}
  - T3
  depart_s: 0
radio:
  loss: 0.05
  holes:
  - {track: t1, from_m: 248, to_m: 508}
