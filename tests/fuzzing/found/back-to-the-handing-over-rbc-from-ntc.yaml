# A balise group orders a session that is still open from a handover. That RBC must supervise the
# train again.
format: 1
name: Back to the handing over rbc from ntc
seed: 2019
max_duration_s: 3000
tracks:
- id: m
  length_m: 3500
  levels:
  - {from_m: 0, level: '3', rbc: a}
  - {from_m: 1748, level: '3', rbc: b}
  - {from_m: 1778, level: ntc}
  - {from_m: 1990, level: '2', rbc: a}
  speeds:
  - {from_m: 0, kmh: 80}
  - {from_m: 1731, kmh: 40}
  signals:
  - {id: S1781, at_m: 1781}
  - {id: S2282, at_m: 2282}
  - {id: S2605, at_m: 2605}
  stops:
  - {id: A, at_m: 1663}
  - {id: M, at_m: 2411}
  - {id: B, at_m: 3400}
rolling_stock:
  s:
    length_m: 400
    mass_t: 800
    max_speed_kmh: 120
    brakes: {model: lambda, percent: 71, position: freight_g}
    traction: {max_force_kn: 610, max_power_kw: 12200}
    resistance: {a_n: 8000, b_n_per_ms: 50, c_n_per_ms2: 8}
trains:
- id: T2
  stock: s
  stops: [A, B]
  depart_s: 0
