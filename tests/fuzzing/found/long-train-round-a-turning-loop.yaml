# A turning loop gets a signal at which a long train is clear of the junction.
format: 1
name: Random railway 700160
seed: 700160
max_duration_s: 7200
tracks:
- id: t1
  length_m: 972
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 80}
  signals: {every_m: 950, direction: both}
  stops:
  - {id: T1, at_m: 947}
- id: t2
  length_m: 110
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 120}
- id: t3
  length_m: 2248
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 100}
  signals:
  - {id: t3u1093, at_m: 1093, direction: up}
  - {id: t3u1621, at_m: 1621, direction: up}
  - {id: t3u2012, at_m: 2012, direction: up}
  - {id: t3d526, at_m: 526, direction: down}
  - {id: t3d547, at_m: 547, direction: down}
  - {id: t3d2155, at_m: 2155, direction: down}
  stops:
  - {id: T3, at_m: 1944}
- id: t4
  length_m: 1500
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 120}
  signals:
  - {id: t4u323, at_m: 323, direction: up}
  - {id: t4u506, at_m: 506, direction: up}
  - {id: t4d1371, at_m: 1371, direction: down}
  - {id: t4d1420, at_m: 1420, direction: down}
  stops:
  - {id: T4, at_m: 214}
points:
- {id: P1, toe: t2.end, normal: t1.start, reverse: t3.start, reverse_kmh: 60}
- {id: P2, toe: t2.start, normal: t4.start, reverse: t4.end, reverse_kmh: 80}
rolling_stock:
  stock1:
    length_m: 600
    mass_t: 1200
    max_speed_kmh: 80
    brakes: {model: lambda, percent: 97, position: freight_g}
    traction: {max_force_kn: 977, max_power_kw: 19540}
    resistance: {a_n: 12000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 9
trains:
- id: T2
  stock: stock1
  stops:
  - T1
  - {stop: T3, dwell_s: 40}
  - T1
  depart_s: 75
