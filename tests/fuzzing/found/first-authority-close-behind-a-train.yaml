# A train sets off in SR just behind another. An authority that ends 2 m ahead must not be sent to
# it.
format: 1
name: Random railway 303323
seed: 303323
max_duration_s: 7200
tracks:
- id: t1
  length_m: 693
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 80}
  signals:
  - {id: t1u378, at_m: 378, direction: up}
  - {id: t1d492, at_m: 492, direction: down}
  stops:
  - {id: T1, at_m: 563}
- id: t2
  length_m: 598
  levels:
  - {from_m: 0, level: '3', rbc: north}
  - {from_m: 150, level: ntc}
  speeds:
  - {from_m: 0, kmh: 100}
  signals:
  - {id: t2u90, at_m: 90, direction: up}
  - {id: t2d200, at_m: 200, direction: down}
  stops:
  - {id: T2, at_m: 82}
- id: t3
  length_m: 954
  levels:
  - {from_m: 0, level: ntc}
  speeds:
  - {from_m: 0, kmh: 200}
  signals:
  - {id: t3d647, at_m: 647, direction: down}
  stops:
  - {id: T3, at_m: 616}
joins:
- [t1.start, t2.start]
- [t2.end, t3.start]
- [t3.end, t1.end]
rolling_stock:
  stock1:
    length_m: 200
    mass_t: 400
    max_speed_kmh: 160
    brakes: {model: lambda, percent: 128}
    traction: {max_force_kn: 257, max_power_kw: 5140}
    resistance: {a_n: 4000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 8
    integrity_monitoring: false
trains:
- id: T1
  stock: stock1
  stops:
  - T3
  - {stop: T1, dwell_s: 2}
  - T2
  depart_s: 0
- id: T2
  stock: stock1
  stops:
  - T2
  - {stop: T3, dwell_s: 37}
  - T1
  depart_s: 0
- id: T3
  stock: stock1
  stops:
  - T2
  - {stop: T3, dwell_s: 2}
  - T1
  depart_s: 0
