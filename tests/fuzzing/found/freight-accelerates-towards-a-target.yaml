# A train with no service brake command accelerates towards a target without an emergency brake.
format: 1
name: Random railway 118
seed: 118
max_duration_s: 7200
tracks:
- id: t1
  length_m: 1400
  levels:
  - {from_m: 0, level: '3', rbc: south}
  - {from_m: 708, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 200}
  signals: {every_m: 1350, direction: up}
  stops:
  - {id: T1, at_m: 889}
- id: t2
  length_m: 71
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 100}
- id: t3
  length_m: 1181
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 80}
  stops:
  - {id: T3, at_m: 165}
- id: t4
  length_m: 2241
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 80}
  signals: {every_m: 1000, direction: up}
  stops:
  - {id: T4, at_m: 216}
joins:
- [t2.start, t4.end]
points:
- {id: P1, toe: t2.end, normal: t1.start, reverse: t3.end, reverse_kmh: 80}
rolling_stock:
  stock2:
    length_m: 200
    mass_t: 400
    max_speed_kmh: 100
    brakes: {model: lambda, percent: 74, position: freight_g}
    traction: {max_force_kn: 361, max_power_kw: 7220}
    resistance: {a_n: 4000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 11
trains:
- id: T1
  stock: stock2
  stops: [T1, T4]
  depart_s: 0
