# The monitor should not hold a train to the authority of a group that linking rejects.
format: 1
name: Random railway 700957
seed: 700957
max_duration_s: 7200
tracks:
- id: t1
  length_m: 1384
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 140}
  signals: {every_m: 500, direction: both}
  stops:
  - {id: T1, at_m: 208}
- id: t2
  length_m: 102
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 120}
- id: t3
  length_m: 2179
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 120}
  signals:
  - {id: t3d21, at_m: 21, direction: down}
  - {id: t3d2079, at_m: 2079, direction: down}
  stops:
  - {id: T3, at_m: 74}
- id: t4
  length_m: 1421
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 140}
  signals: {every_m: 650, direction: both}
  stops:
  - {id: T4, at_m: 1383}
- id: t5
  length_m: 1485
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 160}
  signals:
  - {id: t5u430, at_m: 430, direction: up}
  - {id: t5u785, at_m: 785, direction: up}
  - {id: t5d57, at_m: 57, direction: down}
  - {id: t5d1303, at_m: 1303, direction: down}
  stops:
  - {id: T5, at_m: 1330}
joins:
- [t2.end, t5.start]
crossings:
- id: X1
  first: [t1.end, t2.start]
  second: [t3.end, t4.start]
  slip: single
  slip_kmh: 30
rolling_stock:
  stock2:
    length_m: 300
    mass_t: 600
    max_speed_kmh: 100
    brakes: {model: lambda, percent: 105, position: freight_g}
    traction: {max_force_kn: 306, max_power_kw: 6120}
    resistance: {a_n: 6000, b_n_per_ms: 50, c_n_per_ms2: 8}
trains:
- id: T1
  stock: stock2
  stops:
  - T1
  - {stop: T4, dwell_s: 79}
  - T3
  depart_s: 0
- id: T2
  stock: stock2
  stops: [T4, T1]
  depart_s: 0
- id: T3
  stock: stock2
  stops: [T4, T1]
  depart_s: 40
faults:
- {kind: displaced_balise, group: 'T4:start#2', by_m: -300, from_s: 81, to_s: 333}
