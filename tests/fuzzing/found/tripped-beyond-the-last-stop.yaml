# A train that is tripped beyond its last stop ends its mission there.
format: 1
name: Random railway 995
seed: 995
max_duration_s: 7200
tracks:
- id: t1
  length_m: 2542
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 100}
  - {from_m: 469, kmh: 100}
  - {from_m: 890, kmh: 120}
  signals:
  - {id: t1u2463, at_m: 2463, direction: up}
  - {id: t1d648, at_m: 648, direction: down}
  stops:
  - {id: T1, at_m: 2244}
- id: t2
  length_m: 66
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 60}
- id: t3
  length_m: 2295
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 40}
  - {from_m: 736, kmh: 140}
  signals:
  - {id: t3u990, at_m: 990, direction: up}
  stops:
  - {id: T3, at_m: 2232}
- id: t4
  length_m: 1083
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 200}
  - {from_m: 641, kmh: 120}
  - {from_m: 769, kmh: 40}
  signals:
  - {id: t4d504, at_m: 504, direction: down}
  stops:
  - {id: T4, at_m: 1013}
- id: t5
  length_m: 325
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 140}
  signals:
  - {id: t5u165, at_m: 165, direction: up}
- id: t6
  length_m: 760
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 200}
- id: t7
  length_m: 760
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 120}
  signals: {every_m: 1400, direction: both}
- id: t8
  length_m: 39
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 40}
- id: t9
  length_m: 599
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 200}
  signals:
  - {id: t9u160, at_m: 160, direction: up}
  - {id: t9d239, at_m: 239, direction: down}
- id: t10
  length_m: 2065
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 100}
  - {from_m: 20, kmh: 200}
  - {from_m: 1088, kmh: 160}
  signals:
  - {id: t10u626, at_m: 626, direction: up}
  - {id: t10d1436, at_m: 1436, direction: down}
  stops:
  - {id: T10, at_m: 428}
- id: t11
  length_m: 1300
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 40}
  - {from_m: 375, kmh: 200}
  - {from_m: 1088, kmh: 120}
  signals:
  - {id: t11u1166, at_m: 1166, direction: up}
  - {id: t11d377, at_m: 377, direction: down}
  stops:
  - {id: T11, at_m: 1012}
joins:
- [t2.end, t5.start]
- [t8.end, t9.start]
- [t9.end, t10.end]
- [t10.start, t11.start]
points:
- {id: P1, toe: t5.end, normal: t6.start, reverse: t7.start, reverse_kmh: 60}
- {id: P2, toe: t8.start, normal: t6.end, reverse: t7.end, reverse_kmh: 60}
crossings:
- id: X1
  first: [t1.start, t2.start]
  second: [t3.start, t4.start]
  slip: none
rolling_stock:
  stock1:
    length_m: 400
    mass_t: 800
    max_speed_kmh: 160
    brakes: {model: lambda, percent: 156}
    traction: {max_force_kn: 717, max_power_kw: 14340}
    resistance: {a_n: 8000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 4
trains:
- id: T1
  stock: stock1
  stops: [T10, T1]
  depart_s: 0
- id: T2
  stock: stock1
  stops: [T10, T11]
  depart_s: 0
faults:
- {kind: reckless_driver, train: T1, from_s: 146, to_s: 271}
- {kind: reckless_driver, train: T2, from_s: 229, to_s: 280}
actions:
- {kind: cancel_route, at_s: 296, signal: t10d1436, hold_s: 95}
