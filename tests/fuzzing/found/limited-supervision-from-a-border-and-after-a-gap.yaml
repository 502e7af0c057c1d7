# A train comes from Level NTC into an area of Limited Supervision, and another follows after 60 m.
# The driver is down to each ceiling in time, and the gap is closed. ETCS never brakes.
format: 1
name: Random railway 1006139
seed: 1006139
max_duration_s: 7200
tracks:
- id: t1
  length_m: 2175
  levels:
  - {from_m: 0, level: '2', rbc: central}
  - {from_m: 1111, level: ntc}
  speeds:
  - {from_m: 0, kmh: 200}
  signals: {every_m: 1150, direction: both}
  stops:
  - {id: T1, at_m: 299}
  conditions:
  - {kind: limited_supervision, from_m: 440, to_m: 640, kmh: 80}
  - {kind: limited_supervision, from_m: 700, to_m: 1600, kmh: 40}
  - {kind: low_adhesion, from_m: 900, to_m: 1800, direction: down}
- id: t2
  length_m: 462
  levels:
  - {from_m: 0, level: ntc}
  speeds:
  - {from_m: 0, kmh: 140}
  signals:
  - {id: t2u426, at_m: 426, direction: up}
  - {id: t2d398, at_m: 398, direction: down}
  stops:
  - {id: T2, at_m: 244}
- id: t3
  length_m: 462
  levels:
  - {from_m: 0, level: ntc}
  speeds:
  - {from_m: 0, kmh: 200}
  signals:
  - {id: t3u126, at_m: 126, direction: up}
  - {id: t3d99, at_m: 99, direction: down}
  stops:
  - {id: T3, at_m: 101}
  conditions:
  - {kind: sound_horn, from_m: 320, to_m: 462}
- id: t4
  length_m: 79
  levels:
  - {from_m: 0, level: ntc}
  speeds:
  - {from_m: 0, kmh: 200}
- id: t5
  length_m: 2163
  levels:
  - {from_m: 0, level: ntc}
  - {from_m: 1614, level: '0'}
  speeds:
  - {from_m: 0, kmh: 160}
  signals:
  - {id: t5u199, at_m: 199, direction: up}
  - {id: t5d378, at_m: 378, direction: down}
  - {id: t5d572, at_m: 572, direction: down}
  - {id: t5d1021, at_m: 1021, direction: down}
- id: t6
  length_m: 138
  levels:
  - {from_m: 0, level: '0'}
  speeds:
  - {from_m: 0, kmh: 200}
- id: t7
  length_m: 2189
  levels:
  - {from_m: 0, level: '0'}
  speeds:
  - {from_m: 0, kmh: 160}
  signals:
  - {id: t7u1223, at_m: 1223, direction: up}
  - {id: t7u1385, at_m: 1385, direction: up}
  - {id: t7u2048, at_m: 2048, direction: up}
  - {id: t7d11, at_m: 11, direction: down}
  - {id: t7d460, at_m: 460, direction: down}
  - {id: t7d1832, at_m: 1832, direction: down}
  stops:
  - {id: T7, at_m: 2109}
  conditions:
  - {kind: big_metal_mass, from_m: 300, to_m: 500, direction: up}
  - {kind: non_stopping_area, from_m: 1020, to_m: 1050, direction: down}
- id: t8
  length_m: 548
  levels:
  - {from_m: 0, level: '0'}
  speeds:
  - {from_m: 0, kmh: 140}
  signals:
  - {id: t8d313, at_m: 313, direction: down}
  conditions:
  - {kind: limited_supervision, from_m: 200, to_m: 400, kmh: 80}
- id: t9
  length_m: 937
  levels:
  - {from_m: 0, level: '0'}
  speeds:
  - {from_m: 0, kmh: 200}
  signals:
  - {id: t9u151, at_m: 151, direction: up}
  - {id: t9u347, at_m: 347, direction: up}
  - {id: t9d588, at_m: 588, direction: down}
  - {id: t9d597, at_m: 597, direction: down}
  conditions:
  - {kind: sound_horn, from_m: 700, to_m: 937}
- id: t10
  length_m: 937
  levels:
  - {from_m: 0, level: '0'}
  speeds:
  - {from_m: 0, kmh: 140}
  signals: {every_m: 650, direction: up}
  stops:
  - {id: T10, at_m: 584}
  conditions:
  - {kind: no_eddy_current_emergency_brake, from_m: 500, to_m: 530}
- id: t11
  length_m: 39
  levels:
  - {from_m: 0, level: '0'}
  speeds:
  - {from_m: 0, kmh: 200}
- id: t12
  length_m: 2059
  levels:
  - {from_m: 0, level: '0'}
  speeds:
  - {from_m: 0, kmh: 200}
  signals:
  - {id: t12u1132, at_m: 1132, direction: up}
  - {id: t12d230, at_m: 230, direction: down}
  stops:
  - {id: T12, at_m: 1963}
  conditions:
  - {kind: big_metal_mass, from_m: 1280, to_m: 2059}
  - {kind: reversing, from_m: 1340, to_m: 1370}
joins:
- [t4.end, t5.start]
- [t6.end, t8.end]
- [t11.end, t12.start]
points:
- {id: P1, toe: t1.end, normal: t2.start, reverse: t3.start, reverse_kmh: 60}
- {id: P2, toe: t4.start, normal: t2.end, reverse: t3.end, reverse_kmh: 60}
- {id: P3, toe: t6.start, normal: t5.end, reverse: t7.start, reverse_kmh: 40}
- {id: P4, toe: t8.start, normal: t9.start, reverse: t10.start, reverse_kmh: 80}
- {id: P5, toe: t11.start, normal: t9.end, reverse: t10.end, reverse_kmh: 60}
rolling_stock:
  stock1:
    length_m: 150
    mass_t: 300
    max_speed_kmh: 200
    brakes:
      model: gamma
      emergency:
      - {from_kmh: 0, a_ms2: 1.19, kdry_rst: 0.9, kwet_rst: 0.8}
      - {from_kmh: 100, a_ms2: 1.01, kdry_rst: 0.8, kwet_rst: 1.0}
      service:
      - {from_kmh: 0, a_ms2: 0.79}
      emergency_build_up_s: 2.5
      service_build_up_s: 3.1
    traction: {max_force_kn: 294, max_power_kw: 5880}
    resistance: {a_n: 3000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 10
trains:
- id: T2
  stock: stock1
  stops:
  - T12
  - {stop: T1, dwell_s: 19}
  - T12
  depart_s: 34
