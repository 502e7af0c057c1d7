# T2 is refused a route whose overlap T1 may stand in, as long as T1 queues behind T3 in moving block.
# When T3 leaves the queue, T2 must get the route, although T1 has been given no new one.
format: 1
name: Random railway 5623
seed: 5623
max_duration_s: 7200
tracks:
- id: t1
  length_m: 542
  levels:
  - {from_m: 0, level: '2', rbc: central}
  - {from_m: 251, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 120}
  signals: {every_m: 1250, direction: up}
  stops:
  - {id: T1, at_m: 352}
- id: t2
  length_m: 517
  levels:
  - {from_m: 0, level: '3', rbc: north}
  - {from_m: 125, level: '3', rbc: central}
  speeds:
  - {from_m: 0, kmh: 80}
  signals: {every_m: 1150, direction: up}
  stops:
  - {id: T2, at_m: 325}
- id: t3
  length_m: 1003
  levels:
  - {from_m: 0, level: '3', rbc: central}
  speeds:
  - {from_m: 0, kmh: 100}
  signals:
  - {id: t3d433, at_m: 433, direction: down}
  - {id: t3d517, at_m: 517, direction: down}
  stops:
  - {id: T3, at_m: 735}
joins:
- [t1.end, t2.start]
- [t2.end, t3.start]
- [t3.end, t1.start]
engineering: {hybrid_level_3: true}
rolling_stock:
  stock2:
    length_m: 25
    mass_t: 50
    max_speed_kmh: 160
    brakes:
      model: gamma
      emergency:
      - {from_kmh: 0, a_ms2: 1.35, kdry_rst: 0.9, kwet_rst: 1.0}
      - {from_kmh: 100, a_ms2: 1.15, kdry_rst: 1.0, kwet_rst: 0.8}
      service:
      - {from_kmh: 0, a_ms2: 1.05}
      emergency_build_up_s: 1.8
      service_build_up_s: 2.2
    traction: {max_force_kn: 42, max_power_kw: 840}
    resistance: {a_n: 500, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 7
trains:
- id: T1
  stock: stock2
  stops:
  - T1
  - {stop: T2, dwell_s: 24}
  - {stop: T3, dwell_s: 23}
  - T1
  depart_s: 0
- id: T2
  stock: stock2
  stops:
  - T3
  - {stop: T1, dwell_s: 34}
  - {stop: T2, dwell_s: 6}
  - T3
  depart_s: 0
- id: T3
  stock: stock2
  stops:
  - T2
  - {stop: T3, dwell_s: 65}
  - T1
  depart_s: 29
