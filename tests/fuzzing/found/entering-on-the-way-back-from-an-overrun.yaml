# T1 overruns the stop where it changes ends by 988 m. T3, which is to start there, must get no route
# until T1 has come back and passed.
format: 1
name: Random railway 3002013
seed: 3002013
max_duration_s: 7200
tracks:
- id: t1
  length_m: 553
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 100}
  signals: {every_m: 800, direction: both}
  stops:
  - {id: T1, at_m: 177}
- id: t2
  length_m: 554
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 100}
  signals:
  - {id: t2u309, at_m: 309, direction: up}
  stops:
  - {id: T2, at_m: 281}
- id: t3
  length_m: 877
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 120}
  signals:
  - {id: t3d841, at_m: 841, direction: down}
  stops:
  - {id: T3, at_m: 380}
joins:
- [t1.end, t2.start]
- [t2.end, t3.start]
- [t3.end, t1.start]
rolling_stock:
  stock1:
    length_m: 200
    mass_t: 400
    max_speed_kmh: 120
    brakes: {model: lambda, percent: 96, position: freight_g}
    traction: {max_force_kn: 274, max_power_kw: 5480}
    resistance: {a_n: 4000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 8
  stock2:
    length_m: 150
    mass_t: 300
    max_speed_kmh: 200
    brakes: {model: lambda, percent: 188}
    traction: {max_force_kn: 269, max_power_kw: 5380}
    resistance: {a_n: 3000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 4
    integrity_monitoring: false
trains:
- id: T1
  stock: stock1
  stops:
  - T3
  - {stop: T1, dwell_s: 9}
  - {stop: T2, dwell_s: 28}
  - T3
  depart_s: 0
- id: T2
  stock: stock1
  stops:
  - T3
  - {stop: T2, dwell_s: 3}
  - T1
  depart_s: 23
- id: T3
  stock: stock2
  stops:
  - T2
  - {stop: T3, dwell_s: 25}
  - {stop: T1, dwell_s: 25}
  - T2
  depart_s: 124
faults:
- {kind: reckless_driver, train: T1, from_s: 229, to_s: 359}
actions:
- {kind: stop_train, at_s: 105, train: T1, hold_s: 77}
