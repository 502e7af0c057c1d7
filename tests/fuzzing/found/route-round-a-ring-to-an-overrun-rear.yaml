# On a ring, a reckless driver overruns the stop where the train changes ends. No route may be set
# over the rear that stands there, or it would be released as if the train had passed it.
format: 1
name: Random railway 503413
seed: 503413
max_duration_s: 7200
tracks:
- id: t1
  length_m: 702
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 40}
  signals:
  - {id: t1u491, at_m: 491, direction: up}
  stops:
  - {id: T1, at_m: 93}
- id: t2
  length_m: 982
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 100}
  signals: {every_m: 500, direction: both}
  stops:
  - {id: T2, at_m: 346}
- id: t3
  length_m: 694
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 80}
  signals: {every_m: 1250, direction: both}
- id: t4
  length_m: 694
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 160}
  signals:
  - {id: t4u69, at_m: 69, direction: up}
  - {id: t4d420, at_m: 420, direction: down}
  stops:
  - {id: T4, at_m: 457}
- id: t5
  length_m: 129
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 200}
- id: t6
  length_m: 645
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 100}
  signals:
  - {id: t6d524, at_m: 524, direction: down}
  stops:
  - {id: T6, at_m: 128}
joins:
- [t1.start, t2.end]
- [t5.end, t6.end]
- [t6.start, t1.end]
points:
- {id: P1, toe: t2.start, normal: t3.start, reverse: t4.start, reverse_kmh: 80}
- {id: P2, toe: t5.start, normal: t3.end, reverse: t4.end, reverse_kmh: 80}
rolling_stock:
  stock1:
    length_m: 600
    mass_t: 1200
    max_speed_kmh: 100
    brakes: {model: lambda, percent: 80, position: freight_g}
    traction: {max_force_kn: 924, max_power_kw: 18480}
    resistance: {a_n: 12000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 8
trains:
- id: T2
  stock: stock1
  stops:
  - T2
  - {stop: T6, dwell_s: 23}
  - {stop: T1, dwell_s: 29}
  - T2
  depart_s: 0
faults:
- {kind: reckless_driver, train: T2, from_s: 119, to_s: 177}
