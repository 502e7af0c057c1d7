# A signal at stop stands 42 m inside Level 1. The train must not wait with half the border's group
# read, and then be braked by an authority that is out of date.
tracks:
- id: m
  length_m: 7000
  levels:
  - {from_m: 0, level: '0'}
  - {from_m: 2172, level: '1'}
  speeds:
  - {from_m: 0, kmh: 80}
  signals:
  - {id: S2086, at_m: 2086}
  - {id: S2214, at_m: 2214}
  stops:
  - {id: A, at_m: 1779}
  - {id: M, at_m: 2475}
  - {id: B, at_m: 6900}
national_values: {V_NVSTFF: 30}
engineering: {overlap_m: 30, position_report_s: 10}
latency: {}
format: 1
name: Waiting within the group of a border
seed: 12033
max_duration_s: 3000
rolling_stock:
  s:
    length_m: 600
    mass_t: 1200
    max_speed_kmh: 80
    brakes: {model: lambda, percent: 98, position: freight_g}
    traction: {max_force_kn: 1145, max_power_kw: 22900}
    resistance: {a_n: 12000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 10
trains:
- id: T1
  stock: s
  stops: [M, B]
  depart_s: 0
- id: T2
  stock: s
  stops: [A, B]
  depart_s: 1
