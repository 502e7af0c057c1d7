# A train that starts close before a border into Level 2 should not be tripped there.
format: 1
name: Random railway 801327
seed: 801327
max_duration_s: 7200
tracks:
- id: t1
  length_m: 1215
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 60}
  signals: {every_m: 1400, direction: both}
  stops:
  - {id: T1, at_m: 1183}
- id: t2
  length_m: 71
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 120}
- id: t3
  length_m: 1462
  levels:
  - {from_m: 0, level: ntc}
  - {from_m: 978, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 40}
  signals: {every_m: 450, direction: both}
  stops:
  - {id: T3, at_m: 67}
- id: t4
  length_m: 1800
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 120}
  signals:
  - {id: t4u221, at_m: 221, direction: up}
  - {id: t4u1371, at_m: 1371, direction: up}
  - {id: t4d402, at_m: 402, direction: down}
- id: t5
  length_m: 105
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 200}
- id: t6
  length_m: 1834
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 100}
  signals:
  - {id: t6u1212, at_m: 1212, direction: up}
  - {id: t6d1342, at_m: 1342, direction: down}
  stops:
  - {id: T6, at_m: 1431}
- id: t7
  length_m: 945
  levels:
  - {from_m: 0, level: '2', rbc: north}
  - {from_m: 633, level: ntc}
  speeds:
  - {from_m: 0, kmh: 100}
  signals: {every_m: 1300, direction: both}
  stops:
  - {id: T7, at_m: 848}
- id: t8
  length_m: 1164
  levels:
  - {from_m: 0, level: '2', rbc: north}
  - {from_m: 558, level: '0'}
  speeds:
  - {from_m: 0, kmh: 60}
  signals: {every_m: 950, direction: both}
  stops:
  - {id: T8, at_m: 587}
joins:
- [t2.end, t4.start]
- [t5.end, t8.start]
points:
- {id: P1, toe: t1.start, normal: t2.start, reverse: t3.end, reverse_kmh: 40}
crossings:
- id: X1
  first: [t4.end, t5.start]
  second: [t6.start, t7.start]
  slip: single
  slip_kmh: 60
rolling_stock:
  stock1:
    length_m: 150
    mass_t: 300
    max_speed_kmh: 200
    brakes: {model: lambda, percent: 128}
    traction: {max_force_kn: 294, max_power_kw: 5880}
    resistance: {a_n: 3000, b_n_per_ms: 50, c_n_per_ms2: 8}
trains:
- id: T2
  stock: stock1
  stops: [T8, T1]
  depart_s: 72
