# A group lies 20 m wrong, which linking accepts. A follower in moving block must stay clear all
# the same.
format: 1
name: Random railway 200611
seed: 200611
max_duration_s: 7200
tracks:
- id: t1
  length_m: 1074
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 120}
  gradients:
  - {from_m: 0, permille: -5.1}
  signals: {every_m: 450, direction: both}
  stops:
  - {id: T1, at_m: 657}
- id: t2
  length_m: 120
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 80}
  gradients:
  - {from_m: 0, permille: -1.0}
- id: t3
  length_m: 2514
  levels:
  - {from_m: 0, level: '3', rbc: south}
  - {from_m: 1438, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 80}
  gradients:
  - {from_m: 0, permille: -1.7}
  - {from_m: 1966, permille: 8.5}
  stops:
  - {id: T3, at_m: 2419}
- id: t4
  length_m: 1600
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 200}
  gradients:
  - {from_m: 0, permille: -13.2}
  - {from_m: 1061, permille: -10.5}
  - {from_m: 1390, permille: -6.8}
  signals:
  - {id: t4u1569, at_m: 1569, direction: up}
  - {id: t4d1061, at_m: 1061, direction: down}
  - {id: t4d1391, at_m: 1391, direction: down}
  stops:
  - {id: T4, at_m: 1164}
joins:
- [t2.start, t4.start]
points:
- {id: P1, toe: t2.end, normal: t1.start, reverse: t3.start, reverse_kmh: 40}
engineering: {overlap_m: 50}
rolling_stock:
  stock1:
    length_m: 400
    mass_t: 800
    max_speed_kmh: 100
    brakes:
      model: gamma
      emergency:
      - {from_kmh: 0, a_ms2: 1.24, kdry_rst: 0.8, kwet_rst: 0.8}
      - {from_kmh: 100, a_ms2: 1.05, kdry_rst: 0.9, kwet_rst: 1.0}
      service:
      - {from_kmh: 0, a_ms2: 0.79}
      emergency_build_up_s: 3.0
      service_build_up_s: 2.4
    traction: {max_force_kn: 517, max_power_kw: 10340}
    resistance: {a_n: 8000, b_n_per_ms: 50, c_n_per_ms2: 8}
  stock2:
    length_m: 25
    mass_t: 50
    max_speed_kmh: 200
    brakes: {model: lambda, percent: 126}
    traction: {max_force_kn: 45, max_power_kw: 900}
    resistance: {a_n: 500, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 8
trains:
- id: T1
  stock: stock1
  stops: [T4, T3]
  depart_s: 0
- id: T2
  stock: stock2
  stops: [T4, T3]
  depart_s: 11
radio: {connection_s: 17}
faults:
- {kind: displaced_balise, group: 't2@40:sr', by_m: 20, from_s: 85, to_s: 449}
