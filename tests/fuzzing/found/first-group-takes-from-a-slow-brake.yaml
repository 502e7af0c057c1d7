# The first group takes Q_NVLOCACC off the distance in Staff Responsible. A long train braked in G
# must have left room for both its brakes to build up.
format: 1
name: Random railway 1007421
seed: 1007421
max_duration_s: 7200
tracks:
- id: t1
  length_m: 1491
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 100}
  signals: {every_m: 450, direction: both}
  stops:
  - {id: T1, at_m: 1420}
- id: t2
  length_m: 732
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 100}
- id: t3
  length_m: 732
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 160}
  signals:
  - {id: t3u261, at_m: 261, direction: up}
  - {id: t3d524, at_m: 524, direction: down}
  stops:
  - {id: T3, at_m: 229}
- id: t4
  length_m: 76
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 140}
- id: t5
  length_m: 1684
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 120}
  signals:
  - {id: t5u1186, at_m: 1186, direction: up}
  - {id: t5d31, at_m: 31, direction: down}
  - {id: t5d1397, at_m: 1397, direction: down}
  - {id: t5d1616, at_m: 1616, direction: down}
  stops:
  - {id: T5, at_m: 1558}
joins:
- [t4.end, t5.start]
points:
- {id: P1, toe: t1.start, normal: t2.start, reverse: t3.start, reverse_kmh: 60}
- {id: P2, toe: t4.start, normal: t2.end, reverse: t3.end, reverse_kmh: 60}
rolling_stock:
  stock1:
    length_m: 600
    mass_t: 1200
    max_speed_kmh: 100
    brakes: {model: lambda, percent: 102, position: freight_g}
    traction: {max_force_kn: 653, max_power_kw: 13060}
    resistance: {a_n: 12000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 10
  stock2:
    length_m: 25
    mass_t: 50
    max_speed_kmh: 100
    brakes: {model: lambda, percent: 127}
    traction: {max_force_kn: 48, max_power_kw: 960}
    resistance: {a_n: 500, b_n_per_ms: 50, c_n_per_ms2: 8}
trains:
- id: T1
  stock: stock1
  stops: [T1, T5]
  depart_s: 0
- id: T3
  stock: stock2
  stops:
  - T5
  - {stop: T1, dwell_s: 59}
  - T3
  depart_s: 30
