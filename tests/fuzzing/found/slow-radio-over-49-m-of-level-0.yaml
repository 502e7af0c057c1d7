# The train loses its authority in Level 0. The driver must give the same RBC time to send another.
tracks:
- id: m
  length_m: 2359
  levels:
  - {from_m: 0, level: '2', rbc: b}
  - {from_m: 2042, level: '0'}
  - {from_m: 2091, level: '3', rbc: b}
  speeds:
  - {from_m: 0, kmh: 120}
  signals:
  - {id: S1473, at_m: 1473}
  stops:
  - {id: A, at_m: 300}
- id: n
  length_m: 2500
  levels:
  - {from_m: 0, level: '3', rbc: b}
  - {from_m: 393, level: '1'}
  speeds:
  - {from_m: 0, kmh: 120}
  signals:
  - {id: nS, at_m: 612}
  stops:
  - {id: B, at_m: 2400}
- id: v
  length_m: 2500
  levels:
  - {from_m: 0, level: '3', rbc: b}
  - {from_m: 139, level: '2', rbc: b}
  speeds:
  - {from_m: 0, kmh: 120}
  signals:
  - {id: vS, at_m: 160}
  stops:
  - {id: M, at_m: 2400}
points:
- {id: P, toe: m.end, normal: n.start, reverse: v.start, reverse_kmh: 80}
national_values: {}
engineering: {hybrid_level_3: true, overlap_m: 100}
latency: {}
radio: {connection_s: 7, jitter_ms: 1500, bit_rate_bps: 2400, euroradio: false}
format: 1
name: Slow radio over 49 m of Level 0
seed: 11246
max_duration_s: 3000
rolling_stock:
  s:
    length_m: 400
    mass_t: 800
    max_speed_kmh: 80
    brakes: {model: lambda, percent: 76, position: freight_g}
    traction: {max_force_kn: 291, max_power_kw: 5820}
    resistance: {a_n: 8000, b_n_per_ms: 50, c_n_per_ms2: 8}
trains:
- id: T1
  stock: s
  stops: [A, B]
  depart_s: 0
- id: T2
  stock: s
  stops: [A, M]
  depart_s: 1
