# V_NVUNFIT holds 296 m after a border from Level NTC. The driver must brake for it before ETCS
# tells of it.
format: 1
name: Level 0 soon after entering etcs
seed: 110
max_duration_s: 3000
tracks:
- id: m
  length_m: 4500
  levels:
  - {from_m: 0, level: ntc}
  - {from_m: 2114, level: '3', rbc: b}
  - {from_m: 2410, level: '0'}
  speeds:
  - {from_m: 0, kmh: 200}
  signals:
  - {id: S631, at_m: 631}
  - {id: S916, at_m: 916}
  stops:
  - {id: A, at_m: 100}
  - {id: M, at_m: 3592}
  - {id: B, at_m: 4400}
rolling_stock:
  s:
    length_m: 100
    mass_t: 200
    max_speed_kmh: 160
    brakes: {model: lambda, percent: 136}
    traction: {max_force_kn: 136, max_power_kw: 2720}
    resistance: {a_n: 2000, b_n_per_ms: 50, c_n_per_ms2: 8}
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
