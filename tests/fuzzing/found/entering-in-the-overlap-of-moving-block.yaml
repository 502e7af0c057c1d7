# A train that is to start in the overlap at the end of moving block must be admitted before another
# is routed up to it.
format: 1
name: Random railway 20618
seed: 20618
max_duration_s: 7200
tracks:
- id: t1
  length_m: 1341
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 200}
  - {from_m: 442, kmh: 100}
  - {from_m: 1077, kmh: 80}
  signals: {every_m: 1150, direction: up}
  stops:
  - {id: T1, at_m: 498}
- id: t2
  length_m: 635
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 120}
  - {from_m: 183, kmh: 160}
  signals: {every_m: 1050, direction: up}
- id: t3
  length_m: 635
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 200}
  signals: {every_m: 800, direction: both}
  stops:
  - {id: T3, at_m: 127}
- id: t4
  length_m: 45
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 60}
- id: t5
  length_m: 1173
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 100}
  - {from_m: 872, kmh: 80}
  stops:
  - {id: T5, at_m: 1074}
joins:
- [t4.end, t5.start]
points:
- {id: P1, toe: t1.end, normal: t2.start, reverse: t3.start, reverse_kmh: 40}
- {id: P2, toe: t4.start, normal: t2.end, reverse: t3.end, reverse_kmh: 80}
engineering: {throw_s: 15, hybrid_level_3: true}
rolling_stock:
  stock2:
    length_m: 200
    mass_t: 400
    max_speed_kmh: 120
    brakes: {model: lambda, percent: 141}
    traction: {max_force_kn: 142, max_power_kw: 2840}
    resistance: {a_n: 4000, b_n_per_ms: 50, c_n_per_ms2: 8}
  stock1:
    length_m: 600
    mass_t: 1200
    max_speed_kmh: 80
    brakes: {model: lambda, percent: 100, position: freight_p}
    traction: {max_force_kn: 668, max_power_kw: 13360}
    resistance: {a_n: 12000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 3
trains:
- id: T1
  stock: stock2
  stops: [T5, T3]
  depart_s: 0
- id: T2
  stock: stock1
  stops:
  - T3
  - {stop: T1, dwell_s: 27}
  - T5
  depart_s: 0
actions:
- {kind: cancel_route, at_s: 48, signal: t1-1, hold_s: 37}
