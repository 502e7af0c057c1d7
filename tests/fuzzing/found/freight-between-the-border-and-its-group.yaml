# A train braked in G is still in Level 0 just beyond the border. It must not gain speed there
# towards a signal at stop.
format: 1
name: Freight between the border and its group
seed: 1181
max_duration_s: 3000
tracks:
- id: m
  length_m: 4500
  levels:
  - {from_m: 0, level: '0'}
  - {from_m: 1590, level: '1'}
  speeds:
  - {from_m: 0, kmh: 160}
  signals:
  - {id: S1571, at_m: 1571}
  - {id: S1723, at_m: 1723}
  stops:
  - {id: A, at_m: 600}
  - {id: M, at_m: 2848}
  - {id: B, at_m: 4400}
rolling_stock:
  s:
    length_m: 400
    mass_t: 800
    max_speed_kmh: 80
    brakes: {model: lambda, percent: 91, position: freight_g}
    traction: {max_force_kn: 555, max_power_kw: 11100}
    resistance: {a_n: 8000, b_n_per_ms: 50, c_n_per_ms2: 8}
trains:
- id: T1
  stock: s
  stops:
  - A
  - {stop: M, dwell_s: 150}
  - B
  depart_s: 0
- id: T2
  stock: s
  stops: [A, B]
  depart_s: 1
