# The first authority after Level NTC is of Level 1, and ends before moving block, although the
# marker board there is clear. The driver must be ready for that.
tracks:
- id: m
  length_m: 2497
  levels:
  - {from_m: 0, level: '1'}
  - {from_m: 1704, level: ntc}
  - {from_m: 2124, level: '1'}
  - {from_m: 2324, level: '3', rbc: b}
  speeds:
  - {from_m: 0, kmh: 160}
  signals:
  - {id: S1922, at_m: 1922}
  - {id: S2449, at_m: 2449}
  - {id: S2495, at_m: 2495}
  stops:
  - {id: A, at_m: 300}
- id: n
  length_m: 2500
  levels:
  - {from_m: 0, level: '3', rbc: b}
  speeds:
  - {from_m: 0, kmh: 120}
  signals: []
  stops:
  - {id: B, at_m: 2400}
- id: v
  length_m: 2500
  levels:
  - {from_m: 0, level: '3', rbc: b}
  speeds:
  - {from_m: 0, kmh: 120}
  signals: []
  stops:
  - {id: M, at_m: 2400}
points:
- {id: P, toe: m.end, normal: n.start, reverse: v.start, reverse_kmh: 80}
format: 1
name: Level 1 ends at a clear marker board
seed: 3012
max_duration_s: 3000
rolling_stock:
  s:
    length_m: 25
    mass_t: 50
    max_speed_kmh: 120
    brakes:
      model: gamma
      emergency:
      - {from_kmh: 0, a_ms2: 1.04, kdry_rst: 0.8, kwet_rst: 0.9}
      - {from_kmh: 100, a_ms2: 0.89, kdry_rst: 0.8, kwet_rst: 0.8}
      service:
      - {from_kmh: 0, a_ms2: 0.71}
      emergency_build_up_s: 2.9
      service_build_up_s: 2.5
    traction: {max_force_kn: 49, max_power_kw: 980}
    resistance: {a_n: 500, b_n_per_ms: 50, c_n_per_ms2: 8}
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
