# A train that changes ends keeps its track: none is admitted on top of it.
format: 1
name: Random railway 5
seed: 5
max_duration_s: 7200
tracks:
- id: t1
  length_m: 2329
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 40}
  - {from_m: 1922, kmh: 80}
  signals:
  - {id: t1u417, at_m: 417, direction: up}
  - {id: t1u1021, at_m: 1021, direction: up}
  - {id: t1u2227, at_m: 2227, direction: up}
  stops:
  - {id: T1, at_m: 191}
- id: t2
  length_m: 15
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 140}
- id: t3
  length_m: 2215
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 80}
  signals:
  - {id: t3u744, at_m: 744, direction: up}
  - {id: t3d1569, at_m: 1569, direction: down}
  stops:
  - {id: T3, at_m: 49}
- id: t4
  length_m: 1412
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 120}
  - {from_m: 627, kmh: 60}
  signals: {every_m: 650, direction: both}
  stops:
  - {id: T4, at_m: 76}
joins:
- [t2.end, t4.end]
points:
- {id: P1, toe: t1.end, normal: t2.start, reverse: t3.end, reverse_kmh: 60}
national_values: {Q_NVEMRRLS: 1}
engineering: {position_report_s: 1, hybrid_level_3: true}
rolling_stock:
  stock2:
    length_m: 200
    mass_t: 400
    max_speed_kmh: 120
    brakes: {model: lambda, percent: 85, position: freight_g}
    traction: {max_force_kn: 220, max_power_kw: 4400}
    resistance: {a_n: 4000, b_n_per_ms: 50, c_n_per_ms2: 8}
trains:
- id: T1
  stock: stock2
  stops:
  - T1
  - {stop: T4, dwell_s: 38}
  - T1
  depart_s: 0
- id: T2
  stock: stock2
  stops: [T4, T1]
  depart_s: 27
- id: T3
  stock: stock2
  stops: [T4, T1]
  depart_s: 45
- id: T4
  stock: stock2
  stops:
  - T4
  - {stop: T1, dwell_s: 74}
  - T3
  depart_s: 63
faults:
- {kind: train_stall, train: T4, from_s: 55, to_s: 140}
- {kind: points_failure, points: P1, from_s: 41, to_s: 429}
- {kind: missing_balise, group: 't4-1:approach', balise: 1, from_s: 55, to_s: 270}
actions:
- {kind: impose_tsr, at_s: 194, id: TSR1, kmh: 60, track: t3, from_m: 1232, to_m: 1750}
- {kind: revoke_tsr, at_s: 400, id: TSR1}
- {kind: impose_tsr, at_s: 128, id: TSR2, kmh: 60, track: t4, from_m: 629, to_m: 1142}
- {kind: revoke_tsr, at_s: 350, id: TSR2}
