# The group of a Level 1 signal does not lie under the antenna of a train that enters there.
format: 1
name: Random railway 701821
seed: 701821
max_duration_s: 7200
tracks:
- id: t1
  length_m: 1337
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 120}
  signals:
  - {id: t1u964, at_m: 964, direction: up}
  - {id: t1d762, at_m: 762, direction: down}
  stops:
  - {id: T1, at_m: 1312}
- id: t2
  length_m: 561
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 80}
  signals:
  - {id: t2u421, at_m: 421, direction: up}
- id: t3
  length_m: 561
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 160}
  signals: {every_m: 1300, direction: up}
- id: t4
  length_m: 7
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 60}
- id: t5
  length_m: 1317
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 100}
  signals: {every_m: 400, direction: up}
  stops:
  - {id: T5, at_m: 1195}
joins:
- [t4.end, t5.start]
points:
- {id: P1, toe: t1.start, normal: t2.start, reverse: t3.start, reverse_kmh: 80}
- {id: P2, toe: t4.start, normal: t2.end, reverse: t3.end, reverse_kmh: 60}
rolling_stock:
  stock1:
    length_m: 300
    mass_t: 600
    max_speed_kmh: 100
    brakes: {model: lambda, percent: 103, position: freight_p}
    traction: {max_force_kn: 581, max_power_kw: 11620}
    resistance: {a_n: 6000, b_n_per_ms: 50, c_n_per_ms2: 8}
trains:
- id: T1
  stock: stock1
  stops: [T1, T5]
  depart_s: 0
- id: T2
  stock: stock1
  stops: [T5, T1]
  depart_s: 68
