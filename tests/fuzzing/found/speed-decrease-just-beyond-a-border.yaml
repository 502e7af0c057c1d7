# A train from Level NTC is below the ETCS curve for a speed decrease just beyond the border.
format: 1
name: Random railway 23
seed: 23
max_duration_s: 7200
tracks:
- id: t1
  length_m: 929
  levels:
  - {from_m: 0, level: '2', rbc: south}
  speeds:
  - {from_m: 0, kmh: 140}
  - {from_m: 466, kmh: 40}
  - {from_m: 924, kmh: 100}
  signals: {every_m: 1150, direction: up}
  stops:
  - {id: T1, at_m: 467}
- id: t2
  length_m: 895
  levels:
  - {from_m: 0, level: '2', rbc: south}
  - {from_m: 337, level: ntc}
  speeds:
  - {from_m: 0, kmh: 120}
  - {from_m: 322, kmh: 200}
  - {from_m: 587, kmh: 100}
  signals: {every_m: 650, direction: both}
- id: t3
  length_m: 1661
  levels:
  - {from_m: 0, level: ntc}
  speeds:
  - {from_m: 0, kmh: 120}
  - {from_m: 169, kmh: 160}
  - {from_m: 235, kmh: 100}
  signals: {every_m: 1300, direction: up}
  stops:
  - {id: T3, at_m: 510}
joins:
- [t1.end, t2.start]
- [t2.end, t3.end]
engineering: {overlap_m: 200, hybrid_level_3: true}
latency: {rbc_ms: 1000}
rolling_stock:
  stock2:
    length_m: 200
    mass_t: 400
    max_speed_kmh: 120
    brakes: {model: lambda, percent: 159}
    traction: {max_force_kn: 336, max_power_kw: 6720}
    resistance: {a_n: 4000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 7
trains:
- id: T2
  stock: stock2
  stops:
  - T1
  - {stop: T3, dwell_s: 40}
  - T1
  depart_s: 119
