# A train takes a displaced group as its reference, and finds each true one short of its window.
# The RBC must place it anew before it overruns a signal.
format: 1
name: Random railway 7000622
seed: 7000622
max_duration_s: 7200
tracks:
- id: t1
  length_m: 1602
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 120}
  signals:
  - {id: t1u60, at_m: 60, direction: up}
  - {id: t1u1487, at_m: 1487, direction: up}
  - {id: t1d295, at_m: 295, direction: down}
  stops:
  - {id: T1, at_m: 1135}
- id: t2
  length_m: 122
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 40}
- id: t3
  length_m: 1548
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 80}
  signals:
  - {id: t3u880, at_m: 880, direction: up}
  - {id: t3d1090, at_m: 1090, direction: down}
  - {id: t3d1273, at_m: 1273, direction: down}
  stops:
  - {id: T3, at_m: 69}
- id: t4
  length_m: 2139
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 80}
  signals: {every_m: 600, direction: up}
  stops:
  - {id: T4, at_m: 543}
- id: t5
  length_m: 815
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 160}
  signals:
  - {id: t5u752, at_m: 752, direction: up}
  - {id: t5d65, at_m: 65, direction: down}
  stops:
  - {id: T5, at_m: 352}
- id: t6
  length_m: 815
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 120}
  signals:
  - {id: t6u35, at_m: 35, direction: up}
  - {id: t6u405, at_m: 405, direction: up}
  - {id: t6d32, at_m: 32, direction: down}
  - {id: t6d160, at_m: 160, direction: down}
- id: t7
  length_m: 10
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 100}
- id: t8
  length_m: 2237
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 120}
  signals:
  - {id: t8u2206, at_m: 2206, direction: up}
  - {id: t8d611, at_m: 611, direction: down}
  - {id: t8d744, at_m: 744, direction: down}
  - {id: t8d1588, at_m: 1588, direction: down}
- id: t9
  length_m: 84
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 80}
- id: t10
  length_m: 1619
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 40}
  signals: {every_m: 1250, direction: both}
  stops:
  - {id: T10, at_m: 1537}
- id: t11
  length_m: 2084
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 100}
  signals: {every_m: 850, direction: both}
  stops:
  - {id: T11, at_m: 1920}
joins:
- [t2.end, t4.start]
- [t7.start, t8.start]
- [t9.end, t11.start]
points:
- {id: P1, toe: t1.start, normal: t2.start, reverse: t3.end, reverse_kmh: 40}
- {id: P2, toe: t4.end, normal: t5.start, reverse: t6.start, reverse_kmh: 80}
- {id: P3, toe: t7.end, normal: t5.end, reverse: t6.end, reverse_kmh: 60}
- {id: P4, toe: t8.end, normal: t9.start, reverse: t10.start, reverse_kmh: 80}
rolling_stock:
  stock1:
    length_m: 200
    mass_t: 400
    max_speed_kmh: 200
    brakes: {model: lambda, percent: 188}
    traction: {max_force_kn: 147, max_power_kw: 2940}
    resistance: {a_n: 4000, b_n_per_ms: 50, c_n_per_ms2: 8}
trains:
- id: T1
  stock: stock1
  stops:
  - T11
  - {stop: T1, dwell_s: 13}
  - T11
  depart_s: 0
  baseline: 3.6.0
- id: T2
  stock: stock1
  stops:
  - T4
  - {stop: T1, dwell_s: 4}
  - T4
  depart_s: 99
faults:
- {kind: displaced_balise, group: 't8u2206:sr', by_m: 100, from_s: 0, to_s: 900}
- {kind: displaced_balise, group: 't8:1165', by_m: -100, from_s: 0, to_s: 900}
