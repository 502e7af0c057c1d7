# After the restart T1 is ambiguous, so T2 cannot enter its section. T2 must wait clear of P5,
# which T1 needs to leave the loop.
format: 1
name: Random railway 1012226
seed: 1012226
max_duration_s: 7200
tracks:
- id: t1
  length_m: 1229
  levels:
  - {from_m: 0, level: '3', rbc: south}
  - {from_m: 413, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 100}
  signals: {every_m: 450, direction: both}
  stops:
  - {id: T1, at_m: 53}
- id: t2
  length_m: 456
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 80}
  signals:
  - {id: t2u328, at_m: 328, direction: up}
  - {id: t2d145, at_m: 145, direction: down}
  stops:
  - {id: T2, at_m: 224}
- id: t3
  length_m: 456
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 160}
  signals:
  - {id: t3u361, at_m: 361, direction: up}
  - {id: t3d126, at_m: 126, direction: down}
  stops:
  - {id: T3, at_m: 206}
- id: t4
  length_m: 147
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 80}
- id: t5
  length_m: 2392
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 120}
  signals: {every_m: 650, direction: both}
- id: t6
  length_m: 85
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 40}
- id: t7
  length_m: 106
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 100}
- id: t8
  length_m: 981
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 100}
  signals: {every_m: 600, direction: both}
  stops:
  - {id: T8, at_m: 913}
- id: t9
  length_m: 2013
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 60}
  stops:
  - {id: T9, at_m: 97}
- id: t10
  length_m: 1500
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 120}
  signals:
  - {id: t10d20, at_m: 20, direction: down}
  - {id: t10d358, at_m: 358, direction: down}
  stops:
  - {id: T10, at_m: 951}
joins:
- [t4.end, t5.start]
points:
- {id: P1, toe: t1.end, normal: t2.end, reverse: t3.end, reverse_kmh: 80}
- {id: P2, toe: t4.start, normal: t2.start, reverse: t3.start, reverse_kmh: 80}
- {id: P3, toe: t5.end, normal: t6.end, reverse: t7.start, reverse_kmh: 40}
- {id: P4, toe: t8.start, normal: t9.end, reverse: t7.end, reverse_kmh: 60}
- {id: P5, toe: t6.start, normal: t10.start, reverse: t10.end, reverse_kmh: 80}
engineering: {hybrid_level_3: true}
rolling_stock:
  stock1:
    length_m: 400
    mass_t: 800
    max_speed_kmh: 100
    brakes:
      model: gamma
      emergency:
      - {from_kmh: 0, a_ms2: 1.17, kdry_rst: 0.9, kwet_rst: 1.0}
      - {from_kmh: 100, a_ms2: 0.99, kdry_rst: 0.8, kwet_rst: 1.0}
      service:
      - {from_kmh: 0, a_ms2: 0.74}
      emergency_build_up_s: 3.0
      service_build_up_s: 2.7
    traction: {max_force_kn: 756, max_power_kw: 15120}
    resistance: {a_n: 8000, b_n_per_ms: 50, c_n_per_ms2: 8}
trains:
- id: T1
  stock: stock1
  stops: [T10, T1]
  depart_s: 0
- id: T2
  stock: stock1
  stops:
  - T3
  - {stop: T10, dwell_s: 20}
  - T3
  depart_s: 8
radio: {loss: 0.15}
faults:
- {kind: rbc_restart, rbc: north, from_s: 44, to_s: 111}
