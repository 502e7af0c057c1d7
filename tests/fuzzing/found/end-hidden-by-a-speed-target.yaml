# A freight train accelerates below a speed target that hides its end of authority. It must not be
# braked.
format: 1
name: Random railway 301136
seed: 301136
max_duration_s: 7200
tracks:
- id: t1
  length_m: 1347
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 100}
  - {from_m: 813, kmh: 40}
  - {from_m: 882, kmh: 160}
  gradients:
  - {from_m: 0, permille: 1.9}
  - {from_m: 19, permille: -5.9}
  - {from_m: 912, permille: 13.9}
  signals: {every_m: 1100, direction: up}
  stops:
  - {id: T1, at_m: 1286}
- id: t2
  length_m: 1125
  levels:
  - {from_m: 0, level: '2', rbc: north}
  - {from_m: 396, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 200}
  - {from_m: 678, kmh: 60}
  gradients:
  - {from_m: 0, permille: 3.3}
  - {from_m: 122, permille: 8.4}
  - {from_m: 609, permille: 15.5}
  signals: {every_m: 1050, direction: both}
  stops:
  - {id: T2, at_m: 668}
- id: t3
  length_m: 636
  levels:
  - {from_m: 0, level: '3', rbc: south}
  - {from_m: 149, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 80}
  gradients:
  - {from_m: 0, permille: -11.9}
  - {from_m: 558, permille: 13.1}
  signals: {every_m: 500, direction: up}
  stops:
  - {id: T3, at_m: 158}
- id: t4
  length_m: 125
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 160}
  gradients:
  - {from_m: 0, permille: 1.1}
- id: t5
  length_m: 1383
  levels:
  - {from_m: 0, level: '3', rbc: south}
  - {from_m: 867, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 80}
  - {from_m: 220, kmh: 100}
  - {from_m: 869, kmh: 40}
  gradients:
  - {from_m: 0, permille: 15.0}
  - {from_m: 1298, permille: 7.7}
  signals:
  - {id: t5u1148, at_m: 1148, direction: up}
  - {id: t5u1209, at_m: 1209, direction: up}
  stops:
  - {id: T5, at_m: 1336}
- id: t6
  length_m: 934
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 60}
  - {from_m: 814, kmh: 100}
  - {from_m: 892, kmh: 60}
  gradients:
  - {from_m: 0, permille: 14.6}
  signals: {every_m: 700, direction: both}
  stops:
  - {id: T6, at_m: 912}
- id: t7
  length_m: 2138
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 60}
  - {from_m: 229, kmh: 80}
  - {from_m: 1628, kmh: 60}
  gradients:
  - {from_m: 0, permille: 15.0}
  - {from_m: 1011, permille: 1.0}
  signals: {every_m: 1000, direction: both}
  stops:
  - {id: T7, at_m: 1725}
joins:
- [t1.start, t2.end]
- [t2.start, t3.end]
- [t4.end, t7.start]
crossings:
- id: X1
  first: [t3.start, t4.start]
  second: [t5.start, t6.start]
  slip: single
  slip_kmh: 40
engineering: {hybrid_level_3: true}
rolling_stock:
  stock1:
    length_m: 300
    mass_t: 600
    max_speed_kmh: 80
    brakes: {model: lambda, percent: 81, position: freight_g}
    traction: {max_force_kn: 518, max_power_kw: 10360}
    resistance: {a_n: 6000, b_n_per_ms: 50, c_n_per_ms2: 8}
trains:
- id: T1
  stock: stock1
  stops:
  - T1
  - {stop: T3, dwell_s: 44}
  - T7
  depart_s: 0
- id: T2
  stock: stock1
  stops:
  - T1
  - {stop: T2, dwell_s: 89}
  - T7
  depart_s: 97
- id: T3
  stock: stock1
  stops:
  - T1
  - {stop: T7, dwell_s: 35}
  - T1
  depart_s: 97
radio: {euroradio: true}
