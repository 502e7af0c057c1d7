# A long train braked in G sets off 400 m before a signal at stop. Its first authority must not
# brake it.
format: 1
name: Random railway 301188
seed: 301188
max_duration_s: 7200
tracks:
- id: t1
  length_m: 2244
  levels:
  - {from_m: 0, level: '0'}
  speeds:
  - {from_m: 0, kmh: 120}
  signals: {every_m: 1300, direction: both}
  stops:
  - {id: T1, at_m: 2191}
- id: t2
  length_m: 74
  levels:
  - {from_m: 0, level: '0'}
  speeds:
  - {from_m: 0, kmh: 120}
- id: t3
  length_m: 942
  levels:
  - {from_m: 0, level: '0'}
  - {from_m: 504, level: '1'}
  speeds:
  - {from_m: 0, kmh: 40}
  signals: {every_m: 700, direction: up}
  stops:
  - {id: T3, at_m: 901}
- id: t4
  length_m: 1619
  levels:
  - {from_m: 0, level: '0'}
  speeds:
  - {from_m: 0, kmh: 80}
  signals:
  - {id: t4u518, at_m: 518, direction: up}
  stops:
  - {id: T4, at_m: 1146}
- id: t5
  length_m: 869
  levels:
  - {from_m: 0, level: '0'}
  - {from_m: 144, level: '2', rbc: south}
  speeds:
  - {from_m: 0, kmh: 100}
  signals:
  - {id: t5u245, at_m: 245, direction: up}
  - {id: t5u435, at_m: 435, direction: up}
  stops:
  - {id: T5, at_m: 269}
- id: t6
  length_m: 104
  levels:
  - {from_m: 0, level: '2', rbc: south}
  speeds:
  - {from_m: 0, kmh: 60}
- id: t7
  length_m: 1233
  levels:
  - {from_m: 0, level: '1'}
  - {from_m: 972, level: '2', rbc: south}
  speeds:
  - {from_m: 0, kmh: 120}
  signals:
  - {id: t7u415, at_m: 415, direction: up}
  - {id: t7d453, at_m: 453, direction: down}
  stops:
  - {id: T7, at_m: 84}
- id: t8
  length_m: 1500
  levels:
  - {from_m: 0, level: '2', rbc: south}
  speeds:
  - {from_m: 0, kmh: 60}
  signals: {every_m: 550, direction: up}
  stops:
  - {id: T8, at_m: 864}
joins:
- [t2.end, t5.start]
points:
- {id: P1, toe: t6.start, normal: t5.end, reverse: t7.end, reverse_kmh: 60}
- {id: P2, toe: t6.end, normal: t8.start, reverse: t8.end, reverse_kmh: 60}
crossings:
- id: X1
  first: [t1.start, t2.start]
  second: [t3.start, t4.start]
  slip: double
  slip_kmh: 60
rolling_stock:
  stock1:
    length_m: 200
    mass_t: 400
    max_speed_kmh: 100
    brakes:
      model: gamma
      emergency:
      - {from_kmh: 0, a_ms2: 1.13, kdry_rst: 0.9, kwet_rst: 0.8}
      - {from_kmh: 100, a_ms2: 0.96, kdry_rst: 0.8, kwet_rst: 0.9}
      service:
      - {from_kmh: 0, a_ms2: 0.81}
      emergency_build_up_s: 1.3
      service_build_up_s: 3.7
    traction: {max_force_kn: 381, max_power_kw: 7620}
    resistance: {a_n: 4000, b_n_per_ms: 50, c_n_per_ms2: 8}
  stock2:
    length_m: 600
    mass_t: 1200
    max_speed_kmh: 100
    brakes: {model: lambda, percent: 74, position: freight_g}
    traction: {max_force_kn: 1124, max_power_kw: 22480}
    resistance: {a_n: 12000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 9
trains:
- id: T1
  stock: stock1
  stops: [T1, T8]
  depart_s: 0
- id: T2
  stock: stock2
  stops:
  - T7
  - {stop: T8, dwell_s: 36}
  - T7
  depart_s: 29
