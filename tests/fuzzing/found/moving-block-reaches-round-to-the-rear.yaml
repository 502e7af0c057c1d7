# Round a short ring, a marker board divides moving block, so that the next route of a long train
# does not lead onto its own rear.
format: 1
name: Random railway 300133
seed: 300133
max_duration_s: 7200
tracks:
- id: t1
  length_m: 623
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 160}
  signals:
  - {id: t1u250, at_m: 250, direction: up}
  - {id: t1d3, at_m: 3, direction: down}
  stops:
  - {id: T1, at_m: 311}
- id: t2
  length_m: 820
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 80}
  signals: {every_m: 450, direction: both}
  stops:
  - {id: T2, at_m: 712}
- id: t3
  length_m: 833
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 160}
  signals:
  - {id: t3u147, at_m: 147, direction: up}
  - {id: t3u662, at_m: 662, direction: up}
  - {id: t3d91, at_m: 91, direction: down}
  - {id: t3d480, at_m: 480, direction: down}
  stops:
  - {id: T3, at_m: 739}
joins:
- [t1.end, t2.start]
- [t2.end, t3.start]
- [t3.end, t1.start]
rolling_stock:
  stock2:
    length_m: 600
    mass_t: 1200
    max_speed_kmh: 80
    brakes: {model: lambda, percent: 95, position: freight_p}
    traction: {max_force_kn: 907, max_power_kw: 18140}
    resistance: {a_n: 12000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 4
trains:
- id: T3
  stock: stock2
  stops:
  - T3
  - {stop: T1, dwell_s: 1}
  - T2
  depart_s: 58
  baseline: 3.6.0
