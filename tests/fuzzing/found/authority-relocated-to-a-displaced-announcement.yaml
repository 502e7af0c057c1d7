# A train in Level NTC reads a displaced announcement, and measures the authority that it holds from
# it. It must accept the next group, so that it keeps to the speed over the slip.
format: 1
name: Random railway 1014691
seed: 1014691
max_duration_s: 7200
tracks:
- id: t1
  length_m: 1204
  levels:
  - {from_m: 0, level: '0'}
  - {from_m: 362, level: ntc}
  speeds:
  - {from_m: 0, kmh: 140}
  signals:
  - {id: t1u473, at_m: 473, direction: up}
  - {id: t1d657, at_m: 657, direction: down}
  - {id: t1d945, at_m: 945, direction: down}
  stops:
  - {id: T1, at_m: 94}
- id: t2
  length_m: 1572
  levels:
  - {from_m: 0, level: ntc}
  speeds:
  - {from_m: 0, kmh: 100}
  signals: {every_m: 650, direction: both}
  stops:
  - {id: T2, at_m: 612}
- id: t3
  length_m: 765
  levels:
  - {from_m: 0, level: ntc}
  - {from_m: 682, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 200}
  signals:
  - {id: t3d210, at_m: 210, direction: down}
  stops:
  - {id: T3, at_m: 567}
- id: t4
  length_m: 26
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 140}
- id: t5
  length_m: 2333
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 100}
  signals:
  - {id: t5u229, at_m: 229, direction: up}
  - {id: t5d568, at_m: 568, direction: down}
  - {id: t5d1585, at_m: 1585, direction: down}
  - {id: t5d2309, at_m: 2309, direction: down}
  stops:
  - {id: T5, at_m: 85}
- id: t6
  length_m: 1390
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 200}
  signals: {every_m: 700, direction: both}
  stops:
  - {id: T6, at_m: 148}
- id: t7
  length_m: 1772
  levels:
  - {from_m: 0, level: '2', rbc: north}
  - {from_m: 965, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 100}
  signals: {every_m: 800, direction: both}
  stops:
  - {id: T7, at_m: 87}
joins:
- [t1.end, t2.end]
- [t2.start, t3.start]
- [t4.end, t7.end]
crossings:
- id: X1
  first: [t3.end, t4.start]
  second: [t5.end, t6.end]
  slip: single
  slip_kmh: 40
national_values: {Q_NVSBTSMPERM: 0}
rolling_stock:
  stock1:
    length_m: 400
    mass_t: 800
    max_speed_kmh: 80
    brakes: {model: lambda, percent: 67, position: freight_p}
    traction: {max_force_kn: 625, max_power_kw: 12500}
    resistance: {a_n: 8000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 8
    integrity_monitoring: false
trains:
- id: T1
  stock: stock1
  stops: [T1, T6]
  depart_s: 0
- id: T2
  stock: stock1
  stops: [T5, T6]
  depart_s: 34
faults:
- {kind: displaced_balise, group: 't3:682:border:announcement', by_m: 300, from_s: 50, to_s: 217}
