# Under SRS 3.6.0 a train below its release speed gets no indication for its end of authority. The
# driver must stop by the planning area.
format: 1
name: Random railway 100785
seed: 100785
max_duration_s: 7200
tracks:
- id: t1
  length_m: 1292
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 40}
  signals: {every_m: 550, direction: up}
  stops:
  - {id: T1, at_m: 865}
- id: t2
  length_m: 1292
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 40}
  signals: {every_m: 750, direction: down}
  stops:
  - {id: T2, at_m: 865}
- id: t3
  length_m: 82
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 80}
- id: t4
  length_m: 65
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 80}
- id: t5
  length_m: 115
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 80}
- id: t6
  length_m: 52
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 140}
- id: t7
  length_m: 91
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 100}
- id: t8
  length_m: 109
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 40}
- id: t9
  length_m: 1166
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 60}
  signals: {every_m: 450, direction: up}
  stops:
  - {id: T9, at_m: 363}
- id: t10
  length_m: 1166
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 60}
  signals: {every_m: 1000, direction: down}
  stops:
  - {id: T10, at_m: 363}
- id: t11
  length_m: 110
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 200}
- id: t12
  length_m: 111
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 200}
- id: t13
  length_m: 122
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 140}
- id: t14
  length_m: 90
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 200}
- id: t15
  length_m: 117
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 140}
- id: t16
  length_m: 37
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 120}
- id: t17
  length_m: 958
  levels:
  - {from_m: 0, level: '2', rbc: north}
  - {from_m: 163, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 120}
  signals: {every_m: 750, direction: up}
  stops:
  - {id: T17, at_m: 155}
  direction: up
- id: t18
  length_m: 958
  levels:
  - {from_m: 0, level: '2', rbc: north}
  - {from_m: 163, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 120}
  signals: {every_m: 400, direction: down}
  stops:
  - {id: T18, at_m: 155}
joins:
- [t8.end, t9.start]
- [t6.start, t10.start]
- [t14.end, t17.start]
- [t16.end, t18.start]
points:
- {id: P1, toe: t1.end, normal: t3.start, reverse: t4.start, reverse_kmh: 80}
- {id: P2, toe: t5.start, normal: t2.end, reverse: t4.end, reverse_kmh: 80}
- {id: P3, toe: t5.end, normal: t6.end, reverse: t7.end, reverse_kmh: 40}
- {id: P4, toe: t8.start, normal: t3.end, reverse: t7.start, reverse_kmh: 80}
- {id: P5, toe: t10.end, normal: t11.end, reverse: t12.start, reverse_kmh: 60}
- {id: P6, toe: t13.start, normal: t9.end, reverse: t12.end, reverse_kmh: 80}
- {id: P7, toe: t13.end, normal: t14.start, reverse: t15.start, reverse_kmh: 80}
- {id: P8, toe: t16.start, normal: t11.start, reverse: t15.end, reverse_kmh: 40}
national_values: {Q_NVSBTSMPERM: 0}
rolling_stock:
  stock2:
    length_m: 200
    mass_t: 400
    max_speed_kmh: 100
    brakes: {model: lambda, percent: 116}
    traction: {max_force_kn: 386, max_power_kw: 7720}
    resistance: {a_n: 4000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 9
trains:
- id: T2
  stock: stock2
  stops: [T18, T2]
  depart_s: 118
  baseline: 3.6.0
- id: T3
  stock: stock2
  stops: [T18, T2]
  depart_s: 118
- id: T4
  stock: stock2
  stops: [T18, T2]
  depart_s: 168
  baseline: 3.6.0
