# T2 finds no first group, and its distance in Staff Responsible ends with its rear on the points
# that T1 needs. Its driver must use the permission to draw up to the signal.
format: 1
name: Random railway 315318
seed: 315318
max_duration_s: 7200
tracks:
- id: t1
  length_m: 1154
  levels:
  - {from_m: 0, level: '3', rbc: north}
  - {from_m: 562, level: '2', rbc: south}
  speeds:
  - {from_m: 0, kmh: 80}
  signals: {every_m: 1000, direction: both}
  stops:
  - {id: T1, at_m: 62}
- id: t2
  length_m: 673
  levels:
  - {from_m: 0, level: '2', rbc: south}
  speeds:
  - {from_m: 0, kmh: 40}
  signals:
  - {id: t2u79, at_m: 79, direction: up}
- id: t3
  length_m: 673
  levels:
  - {from_m: 0, level: '2', rbc: south}
  speeds:
  - {from_m: 0, kmh: 140}
  signals: {every_m: 500, direction: both}
  stops:
  - {id: T3, at_m: 325}
- id: t4
  length_m: 145
  levels:
  - {from_m: 0, level: '2', rbc: south}
  speeds:
  - {from_m: 0, kmh: 100}
- id: t5
  length_m: 2386
  levels:
  - {from_m: 0, level: '2', rbc: south}
  speeds:
  - {from_m: 0, kmh: 100}
  signals: {every_m: 1250, direction: up}
  stops:
  - {id: T5, at_m: 1819}
joins:
- [t4.start, t5.start]
points:
- {id: P1, toe: t1.end, normal: t2.start, reverse: t3.end, reverse_kmh: 60}
- {id: P2, toe: t4.end, normal: t2.end, reverse: t3.start, reverse_kmh: 80}
engineering: {overlap_m: 30}
rolling_stock:
  stock1:
    length_m: 400
    mass_t: 800
    max_speed_kmh: 120
    brakes: {model: lambda, percent: 127}
    traction: {max_force_kn: 297, max_power_kw: 5940}
    resistance: {a_n: 8000, b_n_per_ms: 50, c_n_per_ms2: 8}
trains:
- id: T1
  stock: stock1
  stops:
  - T3
  - {stop: T1, dwell_s: 59}
  - T5
  depart_s: 0
- id: T2
  stock: stock1
  stops:
  - T3
  - {stop: T1, dwell_s: 59}
  - T5
  depart_s: 14
faults:
- {kind: displaced_balise, group: 'T3:start', by_m: 100, from_s: 49, to_s: 284}
