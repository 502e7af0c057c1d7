# A train that is to start across the end of moving block does not trap the one behind it.
format: 1
name: Random railway 700678
seed: 700678
max_duration_s: 7200
tracks:
- id: t1
  length_m: 1000
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 60}
  signals:
  - {id: t1d481, at_m: 481, direction: down}
  - {id: t1d651, at_m: 651, direction: down}
  stops:
  - {id: T1, at_m: 966}
- id: t2
  length_m: 795
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 140}
- id: t3
  length_m: 795
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 200}
  signals: {every_m: 450, direction: both}
  stops:
  - {id: T3, at_m: 631}
- id: t4
  length_m: 138
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 200}
- id: t5
  length_m: 1532
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 200}
  signals: {every_m: 1050, direction: both}
- id: t6
  length_m: 749
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 100}
  signals: {every_m: 1400, direction: both}
  stops:
  - {id: T6, at_m: 520}
- id: t7
  length_m: 749
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 120}
  signals:
  - {id: t7d455, at_m: 455, direction: down}
  stops:
  - {id: T7, at_m: 283}
- id: t8
  length_m: 6
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 120}
- id: t9
  length_m: 1781
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 40}
  signals:
  - {id: t9u548, at_m: 548, direction: up}
  - {id: t9d774, at_m: 774, direction: down}
  stops:
  - {id: T9, at_m: 1716}
joins:
- [t4.start, t5.end]
- [t8.end, t9.start]
points:
- {id: P1, toe: t1.start, normal: t2.end, reverse: t3.start, reverse_kmh: 60}
- {id: P2, toe: t4.end, normal: t2.start, reverse: t3.end, reverse_kmh: 40}
- {id: P3, toe: t5.start, normal: t6.start, reverse: t7.start, reverse_kmh: 80}
- {id: P4, toe: t8.start, normal: t6.end, reverse: t7.end, reverse_kmh: 60}
engineering: {overlap_m: 30}
rolling_stock:
  stock2:
    length_m: 200
    mass_t: 400
    max_speed_kmh: 200
    brakes: {model: lambda, percent: 167}
    traction: {max_force_kn: 179, max_power_kw: 3580}
    resistance: {a_n: 4000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 6
    service_brake_command: false
  stock3:
    length_m: 400
    mass_t: 800
    max_speed_kmh: 200
    brakes: {model: lambda, percent: 177}
    traction: {max_force_kn: 622, max_power_kw: 12440}
    resistance: {a_n: 8000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 10
trains:
- id: T1
  stock: stock2
  stops: [T1, T9]
  depart_s: 0
- id: T3
  stock: stock3
  stops: [T7, T9]
  depart_s: 22
