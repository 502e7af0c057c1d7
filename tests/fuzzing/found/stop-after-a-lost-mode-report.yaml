# The report that a train has left Stand By is lost. An emergency stop must reach it all the same.
format: 1
name: Random railway 313948
seed: 313948
max_duration_s: 7200
tracks:
- id: t1
  length_m: 2179
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 120}
  signals:
  - {id: t1d1255, at_m: 1255, direction: down}
  - {id: t1d1442, at_m: 1442, direction: down}
  stops:
  - {id: T1, at_m: 2115}
- id: t2
  length_m: 964
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 140}
  signals:
  - {id: t2u674, at_m: 674, direction: up}
  - {id: t2d727, at_m: 727, direction: down}
  - {id: t2d844, at_m: 844, direction: down}
- id: t3
  length_m: 364
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 100}
  signals: {every_m: 1050, direction: both}
  stops:
  - {id: T3, at_m: 60}
- id: t4
  length_m: 6
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 60}
- id: t5
  length_m: 2458
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 200}
  signals: {every_m: 700, direction: both}
  stops:
  - {id: T5, at_m: 2402}
- id: t6
  length_m: 566
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 200}
  stops:
  - {id: T6, at_m: 308}
- id: t7
  length_m: 1468
  levels:
  - {from_m: 0, level: '3', rbc: north}
  - {from_m: 792, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 40}
  signals: {every_m: 850, direction: both}
  stops:
  - {id: T7, at_m: 562}
- id: t8
  length_m: 989
  levels:
  - {from_m: 0, level: '2', rbc: north}
  - {from_m: 469, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 140}
  signals: {every_m: 1000, direction: up}
  stops:
  - {id: T8, at_m: 963}
joins:
- [t1.start, t2.start]
- [t2.end, t3.start]
- [t4.end, t6.end]
- [t6.start, t7.start]
- [t7.end, t8.start]
points:
- {id: P1, toe: t4.start, normal: t3.end, reverse: t5.start, reverse_kmh: 60}
rolling_stock:
  stock2:
    length_m: 100
    mass_t: 200
    max_speed_kmh: 120
    brakes: {model: lambda, percent: 140}
    traction: {max_force_kn: 75, max_power_kw: 1500}
    resistance: {a_n: 2000, b_n_per_ms: 50, c_n_per_ms2: 8}
trains:
- id: T1
  stock: stock2
  stops:
  - T5
  - {stop: T6, dwell_s: 3}
  - T1
  depart_s: 0
radio: {loss: 0.05, euroradio: true}
faults:
- {kind: train_stall, train: T1, from_s: 12, to_s: 99}
- {kind: corrupt_frame, part: message, towards: rbc, train: T1, from_s: 55, to_s: 118}
actions:
- {kind: stop_train, at_s: 132, train: T1, hold_s: 60}
