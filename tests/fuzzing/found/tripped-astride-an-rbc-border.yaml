# A train that is tripped and stops just over an RBC border gets going again.
format: 1
name: Random railway 497
seed: 497
max_duration_s: 7200
tracks:
- id: t1
  length_m: 2002
  levels:
  - {from_m: 0, level: '2', rbc: north}
  - {from_m: 678, level: '2', rbc: south}
  speeds:
  - {from_m: 0, kmh: 60}
  gradients:
  - {from_m: 0, permille: -10.5}
  - {from_m: 1072, permille: 12.6}
  signals:
  - {id: t1u1232, at_m: 1232, direction: up}
  - {id: t1u1630, at_m: 1630, direction: up}
  stops:
  - {id: T1, at_m: 1922}
- id: t2
  length_m: 2808
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 40}
  gradients:
  - {from_m: 0, permille: 0.9}
  signals:
  - {id: t2u161, at_m: 161, direction: up}
  - {id: t2u2276, at_m: 2276, direction: up}
  - {id: t2u2518, at_m: 2518, direction: up}
  - {id: t2d1598, at_m: 1598, direction: down}
  - {id: t2d2416, at_m: 2416, direction: down}
  stops:
  - {id: T2, at_m: 1186}
- id: t3
  length_m: 1248
  levels:
  - {from_m: 0, level: '2', rbc: north}
  - {from_m: 128, level: '2', rbc: south}
  speeds:
  - {from_m: 0, kmh: 60}
  gradients:
  - {from_m: 0, permille: 8.8}
  - {from_m: 1019, permille: 10.6}
  signals:
  - {id: t3u772, at_m: 772, direction: up}
  - {id: t3u898, at_m: 898, direction: up}
  stops:
  - {id: T3, at_m: 1206}
joins:
- [t1.start, t2.start]
- [t2.end, t3.start]
latency: {detection_ms: 1000}
rolling_stock:
  stock1:
    length_m: 100
    mass_t: 200
    max_speed_kmh: 200
    brakes:
      model: gamma
      emergency:
      - {from_kmh: 0, a_ms2: 0.99, kdry_rst: 0.8, kwet_rst: 0.9}
      - {from_kmh: 100, a_ms2: 0.84, kdry_rst: 0.9, kwet_rst: 1.0}
      service:
      - {from_kmh: 0, a_ms2: 0.68}
      emergency_build_up_s: 2.8
      service_build_up_s: 2.8
    traction: {max_force_kn: 127, max_power_kw: 2540}
    resistance: {a_n: 2000, b_n_per_ms: 50, c_n_per_ms2: 8}
    service_brake_command: false
trains:
- id: T1
  stock: stock1
  stops:
  - T1
  - {stop: T3, dwell_s: 50}
  - T2
  depart_s: 0
- id: T4
  stock: stock1
  stops: [T3, T1]
  depart_s: 85
actions:
- {kind: stop_train, at_s: 94, train: T1, hold_s: 55}
