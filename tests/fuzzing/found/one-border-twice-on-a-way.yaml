# Round a ring, a train's way passes the same RBC border twice. The accepting RBC must make its
# offer for the first passing only.
format: 1
name: Random railway 1005843
seed: 1005843
max_duration_s: 7200
tracks:
- id: t1
  length_m: 620
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 200}
  signals: {every_m: 850, direction: both}
  stops:
  - {id: T1, at_m: 292}
- id: t2
  length_m: 676
  levels:
  - {from_m: 0, level: '3', rbc: south}
  - {from_m: 607, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 100}
  signals:
  - {id: t2d275, at_m: 275, direction: down}
  stops:
  - {id: T2, at_m: 544}
- id: t3
  length_m: 947
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 140}
  signals:
  - {id: t3d133, at_m: 133, direction: down}
  - {id: t3d276, at_m: 276, direction: down}
  stops:
  - {id: T3, at_m: 393}
joins:
- [t1.start, t2.start]
- [t2.end, t3.start]
- [t3.end, t1.end]
rolling_stock:
  stock1:
    length_m: 60
    mass_t: 120
    max_speed_kmh: 120
    brakes:
      model: gamma
      emergency:
      - {from_kmh: 0, a_ms2: 1.23, kdry_rst: 1.0, kwet_rst: 0.8}
      - {from_kmh: 100, a_ms2: 1.05, kdry_rst: 0.8, kwet_rst: 0.8}
      service:
      - {from_kmh: 0, a_ms2: 0.91}
      emergency_build_up_s: 2.1
      service_build_up_s: 3.1
    traction: {max_force_kn: 104, max_power_kw: 2080}
    resistance: {a_n: 1200, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 3
  stock2:
    length_m: 150
    mass_t: 300
    max_speed_kmh: 100
    brakes: {model: lambda, percent: 158}
    traction: {max_force_kn: 134, max_power_kw: 2680}
    resistance: {a_n: 3000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 5
trains:
- id: T1
  stock: stock1
  stops:
  - T1
  - {stop: T2, dwell_s: 11}
  - T3
  depart_s: 0
  baseline: 3.6.0
- id: T3
  stock: stock2
  stops:
  - T2
  - {stop: T3, dwell_s: 3}
  - {stop: T1, dwell_s: 39}
  - T2
  depart_s: 41
  baseline: 3.6.0
radio:
  holes:
  - {track: t1, from_m: 511, to_m: 620}
