# A Level 1 signal on a border into Level 3 stays at stop. A train with an authority from the RBC
# goes past it.
format: 1
name: Random railway 501790
seed: 501790
max_duration_s: 7200
tracks:
- id: t1
  length_m: 1124
  levels:
  - {from_m: 0, level: '1'}
  - {from_m: 1026, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 120}
  signals: {every_m: 1050, direction: up}
  stops:
  - {id: T1, at_m: 27}
- id: t2
  length_m: 932
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 60}
  signals: {every_m: 400, direction: both}
- id: t3
  length_m: 932
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 120}
  signals:
  - {id: t3u305, at_m: 305, direction: up}
  - {id: t3u746, at_m: 746, direction: up}
  stops:
  - {id: T3, at_m: 158}
- id: t4
  length_m: 50
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 80}
- id: t5
  length_m: 1439
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 100}
  signals: {every_m: 750, direction: up}
  stops:
  - {id: T5, at_m: 434}
- id: t6
  length_m: 766
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 160}
  signals:
  - {id: t6d602, at_m: 602, direction: down}
- id: t7
  length_m: 766
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 80}
  signals:
  - {id: t7d501, at_m: 501, direction: down}
  stops:
  - {id: T7, at_m: 364}
- id: t8
  length_m: 102
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 120}
- id: t9
  length_m: 1626
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 120}
  signals:
  - {id: t9u1586, at_m: 1586, direction: up}
  - {id: t9d1279, at_m: 1279, direction: down}
  stops:
  - {id: T9, at_m: 1529}
joins:
- [t4.start, t5.end]
- [t8.end, t9.start]
points:
- {id: P1, toe: t1.end, normal: t2.end, reverse: t3.start, reverse_kmh: 40}
- {id: P2, toe: t4.end, normal: t2.start, reverse: t3.end, reverse_kmh: 40}
- {id: P3, toe: t5.start, normal: t6.start, reverse: t7.start, reverse_kmh: 40}
- {id: P4, toe: t8.start, normal: t6.end, reverse: t7.end, reverse_kmh: 40}
rolling_stock:
  stock1:
    length_m: 300
    mass_t: 600
    max_speed_kmh: 80
    brakes: {model: lambda, percent: 81, position: freight_p}
    traction: {max_force_kn: 402, max_power_kw: 8040}
    resistance: {a_n: 6000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 4
    integrity_monitoring: false
    service_brake_command: false
trains:
- id: T1
  stock: stock1
  stops:
  - T1
  - {stop: T3, dwell_s: 59}
  - T9
  depart_s: 0
