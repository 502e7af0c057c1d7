# The train can call the second RBC only once it has left the first. The driver must give that call
# time.
format: 1
name: Short level 0 between two rbcs
seed: 20
max_duration_s: 3000
tracks:
- id: m
  length_m: 7000
  levels:
  - {from_m: 0, level: '2', rbc: a}
  - {from_m: 1654, level: '0'}
  - {from_m: 1750, level: '3', rbc: b}
  speeds:
  - {from_m: 0, kmh: 120}
  - {from_m: 1758, kmh: 60}
  signals: []
  stops:
  - {id: A, at_m: 600}
  - {id: M, at_m: 3039}
  - {id: B, at_m: 6900}
rolling_stock:
  s:
    length_m: 25
    mass_t: 50
    max_speed_kmh: 200
    brakes: {model: lambda, percent: 154}
    traction: {max_force_kn: 31, max_power_kw: 620}
    resistance: {a_n: 500, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 6
    integrity_monitoring: false
    service_brake_command: false
trains:
- id: T2
  stock: s
  stops: [A, B]
  depart_s: 0
