# Points that reach their lie in the instant when a train enters over them have not moved under it.
format: 1
name: Random railway 113
seed: 113
max_duration_s: 7200
tracks:
- id: t1
  length_m: 1306
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 100}
  signals: {every_m: 750, direction: both}
  stops:
  - {id: T1, at_m: 1234}
- id: t2
  length_m: 603
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 40}
  signals: {every_m: 1150, direction: up}
- id: t3
  length_m: 603
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 160}
  stops:
  - {id: T3, at_m: 112}
- id: t4
  length_m: 123
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 80}
- id: t5
  length_m: 1382
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 40}
  signals:
  - {id: t5u1164, at_m: 1164, direction: up}
  - {id: t5d343, at_m: 343, direction: down}
  - {id: t5d900, at_m: 900, direction: down}
  stops:
  - {id: T5, at_m: 1325}
joins:
- [t4.end, t5.start]
points:
- {id: P1, toe: t1.start, normal: t2.end, reverse: t3.start, reverse_kmh: 80}
- {id: P2, toe: t4.start, normal: t2.start, reverse: t3.end, reverse_kmh: 80}
rolling_stock:
  stock1:
    length_m: 200
    mass_t: 400
    max_speed_kmh: 120
    brakes: {model: lambda, percent: 109, position: freight_g}
    traction: {max_force_kn: 177, max_power_kw: 3540}
    resistance: {a_n: 4000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 11
trains:
- id: T1
  stock: stock1
  stops: [T3, T5]
  depart_s: 0
