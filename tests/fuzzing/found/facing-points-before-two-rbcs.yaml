# Only beyond the points is the train told which of two RBCs to call. The driver must give that
# call time.
format: 1
name: Facing points before two rbcs
seed: 1002
max_duration_s: 3000
tracks:
- id: m
  length_m: 2042
  levels:
  - {from_m: 0, level: ntc}
  speeds:
  - {from_m: 0, kmh: 200}
  signals:
  - {id: S1631, at_m: 1631}
  stops:
  - {id: A, at_m: 300}
- id: n
  length_m: 2500
  levels:
  - {from_m: 0, level: ntc}
  - {from_m: 187, level: '3', rbc: b}
  speeds:
  - {from_m: 0, kmh: 120}
  signals: []
  stops:
  - {id: B, at_m: 2400}
- id: v
  length_m: 2500
  levels:
  - {from_m: 0, level: ntc}
  - {from_m: 121, level: '3', rbc: a}
  speeds:
  - {from_m: 0, kmh: 120}
  signals:
  - {id: vS, at_m: 647}
  stops:
  - {id: M, at_m: 2400}
points:
- {id: P, toe: m.end, normal: n.start, reverse: v.start, reverse_kmh: 80}
rolling_stock:
  s:
    length_m: 200
    mass_t: 400
    max_speed_kmh: 120
    brakes:
      model: gamma
      emergency:
      - {from_kmh: 0, a_ms2: 1.25, kdry_rst: 0.8, kwet_rst: 0.8}
      - {from_kmh: 100, a_ms2: 1.06, kdry_rst: 0.9, kwet_rst: 1.0}
      service:
      - {from_kmh: 0, a_ms2: 0.77}
      emergency_build_up_s: 1.1
      service_build_up_s: 2.6
    traction: {max_force_kn: 295, max_power_kw: 5900}
    resistance: {a_n: 4000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 10
    integrity_monitoring: false
trains:
- id: T1
  stock: s
  stops: [A, B]
  depart_s: 0
- id: T2
  stock: s
  stops: [A, M]
  depart_s: 1
