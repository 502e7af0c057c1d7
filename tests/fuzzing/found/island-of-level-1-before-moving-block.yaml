# Balises give no authority into moving block. Up to the island, the RBC must give none either.
format: 1
name: Island of level 1 before moving block
seed: 1184
max_duration_s: 3000
tracks:
- id: m
  length_m: 2081
  levels:
  - {from_m: 0, level: '3', rbc: a}
  - {from_m: 1672, level: '1'}
  - {from_m: 1744, level: '3', rbc: a}
  speeds:
  - {from_m: 0, kmh: 200}
  signals:
  - {id: S1801, at_m: 1801}
  stops:
  - {id: A, at_m: 300}
  gradients:
  - {from_m: 0, permille: 5.0}
  - {from_m: 918, permille: 2.0}
  - {from_m: 1203, permille: -6.1}
  - {from_m: 1292, permille: -4.5}
- id: n
  length_m: 2500
  levels:
  - {from_m: 0, level: '3', rbc: a}
  speeds:
  - {from_m: 0, kmh: 120}
  signals:
  - {id: nS, at_m: 244}
  stops:
  - {id: B, at_m: 2400}
- id: v
  length_m: 2500
  levels:
  - {from_m: 0, level: '3', rbc: a}
  - {from_m: 287, level: '2', rbc: b}
  speeds:
  - {from_m: 0, kmh: 120}
  signals:
  - {id: vS, at_m: 71}
  stops:
  - {id: M, at_m: 2400}
points:
- {id: P, toe: m.end, normal: n.start, reverse: v.start, reverse_kmh: 80}
rolling_stock:
  s:
    length_m: 150
    mass_t: 300
    max_speed_kmh: 100
    brakes:
      model: gamma
      emergency:
      - {from_kmh: 0, a_ms2: 1.3, kdry_rst: 0.8, kwet_rst: 0.9}
      - {from_kmh: 100, a_ms2: 1.11, kdry_rst: 0.8, kwet_rst: 1.0}
      service:
      - {from_kmh: 0, a_ms2: 1.03}
      emergency_build_up_s: 2.1
      service_build_up_s: 3.7
    traction: {max_force_kn: 205, max_power_kw: 4100}
    resistance: {a_n: 3000, b_n_per_ms: 50, c_n_per_ms2: 8}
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
