# A reckless driver leaves a stop early, and runs through the last one before the dwell would have
# ended. That stop counts as missed, and is not looked for on the ring's next lap.
format: 1
name: Random railway 1015073
seed: 1015073
max_duration_s: 7200
tracks:
- id: t1
  length_m: 927
  levels:
  - {from_m: 0, level: '3', rbc: north}
  - {from_m: 525, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 80}
  signals:
  - {id: t1u114, at_m: 114, direction: up}
  - {id: t1u836, at_m: 836, direction: up}
  - {id: t1d211, at_m: 211, direction: down}
  - {id: t1d346, at_m: 346, direction: down}
  stops:
  - {id: T1, at_m: 331}
- id: t2
  length_m: 566
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 100}
  signals: {every_m: 450, direction: both}
  stops:
  - {id: T2, at_m: 105}
- id: t3
  length_m: 132
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 60}
- id: t4
  length_m: 2512
  levels:
  - {from_m: 0, level: '3', rbc: south}
  - {from_m: 761, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 120}
  signals:
  - {id: t4d1081, at_m: 1081, direction: down}
  - {id: t4d2461, at_m: 2461, direction: down}
  stops:
  - {id: T4, at_m: 2001}
- id: t5
  length_m: 972
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 140}
  signals:
  - {id: t5u1, at_m: 1, direction: up}
  - {id: t5u731, at_m: 731, direction: up}
  stops:
  - {id: T5, at_m: 663}
joins:
- [t1.end, t2.end]
- [t3.start, t5.start]
- [t5.end, t1.start]
points:
- {id: P1, toe: t3.end, normal: t2.start, reverse: t4.start, reverse_kmh: 40}
engineering: {hybrid_level_3: true}
rolling_stock:
  stock1:
    length_m: 400
    mass_t: 800
    max_speed_kmh: 80
    brakes: {model: lambda, percent: 96, position: freight_p}
    traction: {max_force_kn: 671, max_power_kw: 13420}
    resistance: {a_n: 8000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 7
trains:
- id: T1
  stock: stock1
  stops:
  - T2
  - {stop: T5, dwell_s: 90}
  - T1
  depart_s: 0
faults:
- {kind: reckless_driver, train: T1, from_s: 194, to_s: 339}
actions:
- {kind: stop_train, at_s: 99, train: T1, hold_s: 5}
