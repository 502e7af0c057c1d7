# Under SRS 3.6.0 nothing warns a long freight train of the end of its distance in SR before it
# accelerates. It must not be braked.
format: 1
name: Random railway 300180
seed: 300180
max_duration_s: 7200
tracks:
- id: t1
  length_m: 2064
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 140}
  signals:
  - {id: t1u1550, at_m: 1550, direction: up}
  - {id: t1d394, at_m: 394, direction: down}
  - {id: t1d559, at_m: 559, direction: down}
  stops:
  - {id: T1, at_m: 1595}
- id: t2
  length_m: 865
  levels:
  - {from_m: 0, level: '3', rbc: north}
  - {from_m: 337, level: '1'}
  speeds:
  - {from_m: 0, kmh: 120}
  signals:
  - {id: t2u567, at_m: 567, direction: up}
  - {id: t2d447, at_m: 447, direction: down}
  stops:
  - {id: T2, at_m: 591}
- id: t3
  length_m: 865
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 60}
  signals:
  - {id: t3u339, at_m: 339, direction: up}
  stops:
  - {id: T3, at_m: 98}
- id: t4
  length_m: 143
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 120}
- id: t5
  length_m: 1441
  levels:
  - {from_m: 0, level: '1'}
  - {from_m: 229, level: '3', rbc: central}
  speeds:
  - {from_m: 0, kmh: 160}
  signals: {every_m: 500, direction: both}
- id: t6
  length_m: 80
  levels:
  - {from_m: 0, level: '3', rbc: central}
  speeds:
  - {from_m: 0, kmh: 80}
- id: t7
  length_m: 2211
  levels:
  - {from_m: 0, level: '3', rbc: central}
  speeds:
  - {from_m: 0, kmh: 100}
  signals: {every_m: 1250, direction: both}
  stops:
  - {id: T7, at_m: 92}
- id: t8
  length_m: 1757
  levels:
  - {from_m: 0, level: '3', rbc: central}
  speeds:
  - {from_m: 0, kmh: 120}
  signals:
  - {id: t8d566, at_m: 566, direction: down}
  stops:
  - {id: T8, at_m: 58}
- id: t9
  length_m: 2437
  levels:
  - {from_m: 0, level: '3', rbc: central}
  speeds:
  - {from_m: 0, kmh: 40}
  signals: {every_m: 1250, direction: both}
  stops:
  - {id: T9, at_m: 62}
joins:
- [t4.end, t5.start]
- [t6.end, t9.end]
points:
- {id: P1, toe: t1.start, normal: t2.end, reverse: t3.end, reverse_kmh: 80}
- {id: P2, toe: t4.start, normal: t2.start, reverse: t3.start, reverse_kmh: 80}
crossings:
- id: X1
  first: [t5.end, t6.start]
  second: [t7.end, t8.end]
  slip: single
  slip_kmh: 30
rolling_stock:
  stock1:
    length_m: 600
    mass_t: 1200
    max_speed_kmh: 80
    brakes: {model: lambda, percent: 98, position: freight_g}
    traction: {max_force_kn: 665, max_power_kw: 13300}
    resistance: {a_n: 12000, b_n_per_ms: 50, c_n_per_ms2: 8}
    integrity_monitoring: false
trains:
- id: T2
  stock: stock1
  stops:
  - T7
  - {stop: T8, dwell_s: 43}
  - T3
  depart_s: 119
  baseline: 3.6.0
