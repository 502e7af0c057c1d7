# In moving block too, a train that ETCS holds short of its last stop gets leave to override.
format: 1
name: Random railway 700776
seed: 700776
max_duration_s: 7200
tracks:
- id: t1
  length_m: 2274
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 100}
  signals: {every_m: 850, direction: both}
  stops:
  - {id: T1, at_m: 41}
- id: t2
  length_m: 1040
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 140}
  - {from_m: 541, kmh: 80}
  signals:
  - {id: t2u52, at_m: 52, direction: up}
  - {id: t2u910, at_m: 910, direction: up}
- id: t3
  length_m: 2396
  levels:
  - {from_m: 0, level: '3', rbc: south}
  - {from_m: 597, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 60}
  - {from_m: 278, kmh: 100}
  signals:
  - {id: t3u282, at_m: 282, direction: up}
  - {id: t3u1532, at_m: 1532, direction: up}
  - {id: t3u1725, at_m: 1725, direction: up}
  - {id: t3d50, at_m: 50, direction: down}
  - {id: t3d1435, at_m: 1435, direction: down}
  stops:
  - {id: T3, at_m: 2351}
joins:
- [t1.end, t2.end]
- [t2.start, t3.start]
rolling_stock:
  stock1:
    length_m: 200
    mass_t: 400
    max_speed_kmh: 200
    brakes:
      model: gamma
      emergency:
      - {from_kmh: 0, a_ms2: 1.38, kdry_rst: 0.9, kwet_rst: 0.8}
      - {from_kmh: 100, a_ms2: 1.17, kdry_rst: 0.8, kwet_rst: 1.0}
      service:
      - {from_kmh: 0, a_ms2: 0.92}
      emergency_build_up_s: 2.8
      service_build_up_s: 4.0
    traction: {max_force_kn: 201, max_power_kw: 4020}
    resistance: {a_n: 4000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 5
trains:
- id: T1
  stock: stock1
  stops: [T3, T1]
  depart_s: 0
faults:
- {kind: corrupt_balise, group: 't2:673', balise: 1, from_s: 86, to_s: 470}
- {kind: corrupt_balise, group: 't1:1371', balise: 0, from_s: 78, to_s: 255}
