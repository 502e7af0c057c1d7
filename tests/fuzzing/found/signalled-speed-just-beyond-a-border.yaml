# A Level 1 signal shows 40 km/h, 200 m beyond a border. The RBC must slow the train for it.
format: 1
name: Signalled speed just beyond a border
seed: 110
max_duration_s: 3000
tracks:
- id: m
  length_m: 4000
  levels:
  - {from_m: 0, level: '2'}
  - {from_m: 2000, level: '1'}
  speeds:
  - {from_m: 0, kmh: 120}
  signals:
  - {id: S1, at_m: 2200, signalled_kmh: 40}
  stops:
  - {id: A, at_m: 300}
  - {id: B, at_m: 3800}
rolling_stock:
  s:
    length_m: 100
    mass_t: 200
    max_speed_kmh: 160
    brakes: {model: lambda, percent: 136}
    traction: {max_force_kn: 136, max_power_kw: 2720}
    resistance: {a_n: 2000, b_n_per_ms: 50, c_n_per_ms2: 8}
trains:
- id: T2
  stock: s
  stops: [A, B]
  depart_s: 1
