# An authority leads over more than the 30 groups that linking can hold. The RBC must renew the
# linking, or the first group beyond it widens the confidence interval and brakes the train.
format: 1
name: Random railway 601238
seed: 601238
max_duration_s: 7200
tracks:
- id: t1
  length_m: 1338
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 100}
  - {from_m: 1334, kmh: 120}
  gradients:
  - {from_m: 0, permille: -0.0}
  - {from_m: 622, permille: -2.3}
  - {from_m: 1070, permille: -0.6}
  signals: {every_m: 1450, direction: up}
  stops:
  - {id: T1, at_m: 1318}
- id: t2
  length_m: 79
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 200}
  gradients:
  - {from_m: 0, permille: -11.8}
- id: t3
  length_m: 1392
  levels:
  - {from_m: 0, level: ntc}
  - {from_m: 874, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 200}
  - {from_m: 251, kmh: 140}
  - {from_m: 385, kmh: 80}
  gradients:
  - {from_m: 0, permille: -5.7}
  signals:
  - {id: t3u93, at_m: 93, direction: up}
  - {id: t3u1317, at_m: 1317, direction: up}
  - {id: t3d45, at_m: 45, direction: down}
  - {id: t3d578, at_m: 578, direction: down}
  stops:
  - {id: T3, at_m: 54}
- id: t4
  length_m: 1419
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 140}
  gradients:
  - {from_m: 0, permille: 8.7}
  signals:
  - {id: t4u1114, at_m: 1114, direction: up}
  - {id: t4d1269, at_m: 1269, direction: down}
  stops:
  - {id: T4, at_m: 1382}
- id: t5
  length_m: 1259
  levels:
  - {from_m: 0, level: '3', rbc: north}
  - {from_m: 627, level: '0'}
  speeds:
  - {from_m: 0, kmh: 120}
  - {from_m: 204, kmh: 40}
  - {from_m: 803, kmh: 60}
  gradients:
  - {from_m: 0, permille: -4.0}
  signals:
  - {id: t5d889, at_m: 889, direction: down}
  stops:
  - {id: T5, at_m: 668}
joins:
- [t2.end, t5.start]
crossings:
- id: X1
  first: [t1.start, t2.start]
  second: [t3.end, t4.start]
  slip: none
engineering: {overlap_m: 30}
rolling_stock:
  stock1:
    length_m: 400
    mass_t: 800
    max_speed_kmh: 80
    brakes: {model: lambda, percent: 86, position: freight_p}
    traction: {max_force_kn: 627, max_power_kw: 12540}
    resistance: {a_n: 8000, b_n_per_ms: 50, c_n_per_ms2: 8}
    integrity_monitoring: false
trains:
- id: T1
  stock: stock1
  stops: [T5, T1]
  depart_s: 0
- id: T2
  stock: stock1
  stops:
  - T3
  - {stop: T4, dwell_s: 11}
  - T3
  depart_s: 44
