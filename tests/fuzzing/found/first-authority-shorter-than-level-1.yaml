# The RBC's area is 88 m long. Its first authority must wait for the next RBC's offer, and not
# replace the longer one of Level 1.
format: 1
name: First authority shorter than level 1
seed: 111
max_duration_s: 3000
tracks:
- id: m
  length_m: 3500
  levels:
  - {from_m: 0, level: '3', rbc: a}
  - {from_m: 1823, level: '1'}
  - {from_m: 2076, level: '3', rbc: b}
  - {from_m: 2164, level: '3', rbc: a}
  speeds:
  - {from_m: 0, kmh: 200}
  signals:
  - {id: S1278, at_m: 1278}
  - {id: S1809, at_m: 1809}
  - {id: S2629, at_m: 2629}
  - {id: S2655, at_m: 2655}
  stops:
  - {id: A, at_m: 100}
  - {id: M, at_m: 3134}
  - {id: B, at_m: 3400}
  gradients:
  - {from_m: 0, permille: 10.7}
  - {from_m: 407, permille: -3.5}
  - {from_m: 1388, permille: 10.2}
  - {from_m: 1885, permille: 0.0}
rolling_stock:
  s:
    length_m: 200
    mass_t: 400
    max_speed_kmh: 100
    brakes:
      model: gamma
      emergency:
      - {from_kmh: 0, a_ms2: 1.11, kdry_rst: 1.0, kwet_rst: 1.0}
      - {from_kmh: 100, a_ms2: 0.94, kdry_rst: 1.0, kwet_rst: 0.9}
      service:
      - {from_kmh: 0, a_ms2: 0.83}
      emergency_build_up_s: 2.0
      service_build_up_s: 3.0
    traction: {max_force_kn: 322, max_power_kw: 6440}
    resistance: {a_n: 4000, b_n_per_ms: 50, c_n_per_ms2: 8}
trains:
- id: T1
  stock: s
  stops: [M, B]
  depart_s: 100
- id: T2
  stock: s
  stops: [A, B]
  depart_s: 1
