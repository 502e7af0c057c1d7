# A train whose confidence interval keeps it from its stop gets leave to override.
format: 1
name: Random railway 700117
seed: 700117
max_duration_s: 7200
tracks:
- id: t1
  length_m: 1657
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 200}
  signals:
  - {id: t1u63, at_m: 63, direction: up}
  stops:
  - {id: T1, at_m: 74}
- id: t2
  length_m: 68
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 200}
- id: t3
  length_m: 1471
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 100}
  signals:
  - {id: t3d862, at_m: 862, direction: down}
  - {id: t3d1372, at_m: 1372, direction: down}
  stops:
  - {id: T3, at_m: 1450}
- id: t4
  length_m: 912
  levels:
  - {from_m: 0, level: ntc}
  speeds:
  - {from_m: 0, kmh: 40}
  signals: {every_m: 550, direction: up}
  stops:
  - {id: T4, at_m: 99}
joins:
- [t2.end, t4.end]
points:
- {id: P1, toe: t1.end, normal: t2.start, reverse: t3.start, reverse_kmh: 40}
rolling_stock:
  stock1:
    length_m: 100
    mass_t: 200
    max_speed_kmh: 100
    brakes:
      model: gamma
      emergency:
      - {from_kmh: 0, a_ms2: 1.35, kdry_rst: 0.8, kwet_rst: 1.0}
      - {from_kmh: 100, a_ms2: 1.15, kdry_rst: 0.9, kwet_rst: 0.8}
      service:
      - {from_kmh: 0, a_ms2: 1.03}
      emergency_build_up_s: 1.7
      service_build_up_s: 2.1
    traction: {max_force_kn: 198, max_power_kw: 3960}
    resistance: {a_n: 2000, b_n_per_ms: 50, c_n_per_ms2: 8}
trains:
- id: T1
  stock: stock1
  stops: [T1, T3]
  depart_s: 0
faults:
- {kind: missing_balise, group: 't1@1527:approach', balise: 0, from_s: 1, to_s: 381}
