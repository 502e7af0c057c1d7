# A train waits before a non-stopping area, until a reckless driver has it tripped. The area no longer
# holds it then, so the driver asks the signaller for permission and the train arrives.
format: 1
name: Random railway 1004871
seed: 1004871
max_duration_s: 7200
tracks:
- id: t1
  length_m: 1973
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 100}
  signals:
  - {id: t1u1630, at_m: 1630, direction: up}
  - {id: t1d278, at_m: 278, direction: down, limit_of_authority_kmh: 40}
  stops:
  - {id: T1, at_m: 1672}
  conditions:
  - {kind: no_regenerative_brake, from_m: 960, to_m: 1160}
  - kind: route_suitability
    from_m: 340
    to_m: 370
    max_axle_load: E5
    loading_gauges: [G1]
- id: t2
  length_m: 1777
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 140}
  signals:
  - {id: t2u72, at_m: 72, direction: up, limit_of_authority_kmh: 40}
  stops:
  - {id: T2, at_m: 1504}
  conditions:
  - {kind: no_magnetic_shoe_brake, from_m: 1660, to_m: 1777}
  - {kind: reversing, from_m: 1020, to_m: 1050, direction: down}
  - {kind: tunnel_stopping_area, from_m: 260, to_m: 290}
- id: t3
  length_m: 1853
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 100}
  signals: {every_m: 950, direction: up}
  stops:
  - {id: T3, at_m: 93}
  conditions:
  - {kind: non_stopping_area, from_m: 760, to_m: 960}
joins:
- [t1.start, t2.start]
- [t2.end, t3.end]
rolling_stock:
  stock1:
    length_m: 400
    mass_t: 800
    max_speed_kmh: 100
    brakes: {model: lambda, percent: 101, position: freight_g}
    traction: {max_force_kn: 350, max_power_kw: 7000}
    resistance: {a_n: 8000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 10
    service_brake_command: false
trains:
- id: T1
  stock: stock1
  stops: [T3, T1]
  depart_s: 0
  baseline: 3.6.0
faults:
- {kind: reckless_driver, train: T1, from_s: 126, to_s: 244}
- {kind: detection_failure, section: t2/2, from_s: 32, to_s: 401}
- {kind: leu_failure, signal: t3-1, from_s: 0, to_s: 299}
