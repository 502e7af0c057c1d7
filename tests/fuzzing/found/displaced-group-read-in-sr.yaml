# A train in SR takes a displaced group as its reference, and then rejects every true one. It must
# be placed anew, and arrive.
format: 1
name: Random railway 310747
seed: 310747
max_duration_s: 7200
tracks:
- id: t1
  length_m: 646
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 40}
  gradients:
  - {from_m: 0, permille: 11.5}
  - {from_m: 53, permille: 1.1}
  signals: {every_m: 500, direction: up}
  stops:
  - {id: T1, at_m: 127}
- id: t2
  length_m: 646
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 40}
  gradients:
  - {from_m: 0, permille: 1.0}
  - {from_m: 56, permille: -1.6}
  signals:
  - {id: t2u175, at_m: 175, direction: up}
  - {id: t2d351, at_m: 351, direction: down}
  stops:
  - {id: T2, at_m: 210}
- id: t3
  length_m: 646
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 200}
  gradients:
  - {from_m: 0, permille: 10.0}
  stops:
  - {id: T3, at_m: 125}
- id: t4
  length_m: 646
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 60}
  gradients:
  - {from_m: 0, permille: 0.8}
  - {from_m: 122, permille: -8.1}
  stops:
  - {id: T4, at_m: 211}
- id: t5
  length_m: 646
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 160}
  gradients:
  - {from_m: 0, permille: -8.9}
  signals: {every_m: 1150, direction: both}
  stops:
  - {id: T5, at_m: 198}
- id: t6
  length_m: 46
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 80}
  gradients:
  - {from_m: 0, permille: 15.6}
- id: t7
  length_m: 47
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 200}
  gradients:
  - {from_m: 0, permille: 4.7}
- id: t8
  length_m: 34
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 120}
  gradients:
  - {from_m: 0, permille: 9.2}
- id: t9
  length_m: 46
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 100}
  gradients:
  - {from_m: 0, permille: 6.6}
- id: t10
  length_m: 1395
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 140}
  gradients:
  - {from_m: 0, permille: 4.6}
  signals: {every_m: 1000, direction: both}
  stops:
  - {id: T10, at_m: 873}
joins:
- [t9.end, t10.start]
points:
- {id: P1, toe: t6.end, normal: t2.start, reverse: t1.end, reverse_kmh: 80}
- {id: P2, toe: t7.start, normal: t3.start, reverse: t6.start, reverse_kmh: 40}
- {id: P3, toe: t8.end, normal: t4.end, reverse: t7.end, reverse_kmh: 80}
- {id: P4, toe: t9.start, normal: t5.start, reverse: t8.start, reverse_kmh: 60}
rolling_stock:
  stock1:
    length_m: 200
    mass_t: 400
    max_speed_kmh: 200
    brakes: {model: lambda, percent: 198}
    traction: {max_force_kn: 370, max_power_kw: 7400}
    resistance: {a_n: 4000, b_n_per_ms: 50, c_n_per_ms2: 8}
trains:
- id: T2
  stock: stock1
  stops: [T1, T10]
  depart_s: 44
- id: T3
  stock: stock1
  stops: [T4, T10]
  depart_s: 100
faults:
- {kind: displaced_balise, group: 't4@516:sr#3', by_m: -300, from_s: 16, to_s: 351}
