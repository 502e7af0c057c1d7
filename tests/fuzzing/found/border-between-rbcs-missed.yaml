# A train runs over an RBC border without radio, and misses the border's group. The RBC that it
# has left must send it to the next, so that an emergency stop reaches it.
format: 1
name: Random railway 7000362
seed: 7000362
max_duration_s: 7200
tracks:
- id: t1
  length_m: 2414
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 100}
  signals:
  - {id: t1u477, at_m: 477, direction: up}
  - {id: t1u844, at_m: 844, direction: up}
  - {id: t1u1738, at_m: 1738, direction: up}
  - {id: t1u1784, at_m: 1784, direction: up}
  - {id: t1d18, at_m: 18, direction: down}
  - {id: t1d1287, at_m: 1287, direction: down}
  stops:
  - {id: T1, at_m: 337}
- id: t2
  length_m: 2985
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 140}
  signals: {every_m: 900, direction: both}
  stops:
  - {id: T2, at_m: 1203}
- id: t3
  length_m: 1254
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 200}
  signals:
  - {id: t3d638, at_m: 638, direction: down}
- id: t4
  length_m: 23
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 40}
- id: t5
  length_m: 2175
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 120}
  signals: {every_m: 500, direction: both}
  stops:
  - {id: T5, at_m: 1760}
- id: t6
  length_m: 1184
  levels:
  - {from_m: 0, level: '3', rbc: north}
  - {from_m: 294, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 200}
  signals: {every_m: 900, direction: up}
  stops:
  - {id: T6, at_m: 509}
- id: t7
  length_m: 949
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 120}
  signals:
  - {id: t7d303, at_m: 303, direction: down}
  - {id: t7d361, at_m: 361, direction: down}
  stops:
  - {id: T7, at_m: 591}
- id: t8
  length_m: 1658
  levels:
  - {from_m: 0, level: '3', rbc: south}
  - {from_m: 568, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 120}
  signals:
  - {id: t8u931, at_m: 931, direction: up}
  - {id: t8d176, at_m: 176, direction: down}
  - {id: t8d519, at_m: 519, direction: down}
  - {id: t8d1396, at_m: 1396, direction: down}
  stops:
  - {id: T8, at_m: 1449}
- id: t9
  length_m: 1230
  levels:
  - {from_m: 0, level: '3', rbc: north}
  - {from_m: 846, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 140}
  stops:
  - {id: T9, at_m: 1147}
joins:
- [t1.end, t2.start]
- [t2.end, t3.start]
- [t4.start, t7.start]
- [t7.end, t8.start]
- [t8.end, t9.start]
crossings:
- id: X1
  first: [t3.end, t4.end]
  second: [t5.start, t6.end]
  slip: double
  slip_kmh: 30
engineering: {overlap_m: 30, hybrid_level_3: true}
latency: {radio_ms: 300}
rolling_stock:
  stock2:
    length_m: 400
    mass_t: 800
    max_speed_kmh: 120
    brakes: {model: lambda, percent: 89, position: freight_p}
    traction: {max_force_kn: 675, max_power_kw: 13500}
    resistance: {a_n: 8000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 3
    integrity_monitoring: false
  stock1:
    length_m: 100
    mass_t: 200
    max_speed_kmh: 200
    brakes: {model: lambda, percent: 136}
    traction: {max_force_kn: 83, max_power_kw: 1660}
    resistance: {a_n: 2000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 7
trains:
- id: T1
  stock: stock2
  stops: [T9, T2]
  depart_s: 0
- id: T3
  stock: stock1
  stops:
  - T7
  - {stop: T5, dwell_s: 33}
  - T7
  depart_s: 33
faults:
- {kind: corrupt_balise, group: 't9:846:border', from_s: 0, to_s: 900}
- {kind: radio_outage, from_s: 13, to_s: 254}
actions:
- {kind: stop_train, train: T1, at_s: 383, hold_s: 60}
