# A train crosses a short area of another RBC, and is handed back to the first.
format: 1
name: Random railway 154
seed: 154
max_duration_s: 7200
tracks:
- id: t1
  length_m: 1765
  levels:
  - {from_m: 0, level: '2', rbc: south}
  speeds:
  - {from_m: 0, kmh: 200}
  signals: {every_m: 650, direction: both}
  stops:
  - {id: T1, at_m: 1717}
- id: t2
  length_m: 716
  levels:
  - {from_m: 0, level: '2', rbc: north}
  - {from_m: 244, level: '2', rbc: south}
  speeds:
  - {from_m: 0, kmh: 160}
  signals: {every_m: 750, direction: both}
  stops:
  - {id: T2, at_m: 352}
- id: t3
  length_m: 716
  levels:
  - {from_m: 0, level: '2', rbc: south}
  speeds:
  - {from_m: 0, kmh: 100}
  signals: {every_m: 1100, direction: up}
- id: t4
  length_m: 21
  levels:
  - {from_m: 0, level: '2', rbc: south}
  speeds:
  - {from_m: 0, kmh: 120}
- id: t5
  length_m: 996
  levels:
  - {from_m: 0, level: '2', rbc: south}
  speeds:
  - {from_m: 0, kmh: 140}
  signals:
  - {id: t5u942, at_m: 942, direction: up}
- id: t6
  length_m: 66
  levels:
  - {from_m: 0, level: '2', rbc: south}
  speeds:
  - {from_m: 0, kmh: 100}
- id: t7
  length_m: 1541
  levels:
  - {from_m: 0, level: '2', rbc: north}
  - {from_m: 89, level: '2', rbc: south}
  speeds:
  - {from_m: 0, kmh: 100}
  signals:
  - {id: t7u335, at_m: 335, direction: up}
  - {id: t7u1507, at_m: 1507, direction: up}
  - {id: t7d1095, at_m: 1095, direction: down}
  stops:
  - {id: T7, at_m: 153}
- id: t8
  length_m: 1249
  levels:
  - {from_m: 0, level: '2', rbc: south}
  speeds:
  - {from_m: 0, kmh: 160}
  signals:
  - {id: t8d477, at_m: 477, direction: down}
  - {id: t8d688, at_m: 688, direction: down}
  stops:
  - {id: T8, at_m: 750}
- id: t9
  length_m: 2404
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 100}
  signals: {every_m: 1200, direction: both}
- id: t10
  length_m: 1771
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 40}
  signals:
  - {id: t10d1224, at_m: 1224, direction: down}
  stops:
  - {id: T10, at_m: 1583}
joins:
- [t4.end, t5.start]
- [t6.end, t8.start]
- [t8.end, t9.end]
- [t9.start, t10.start]
points:
- {id: P1, toe: t1.start, normal: t2.end, reverse: t3.start, reverse_kmh: 80}
- {id: P2, toe: t4.start, normal: t2.start, reverse: t3.end, reverse_kmh: 60}
- {id: P3, toe: t6.start, normal: t5.end, reverse: t7.end, reverse_kmh: 40}
rolling_stock:
  stock1:
    length_m: 200
    mass_t: 400
    max_speed_kmh: 160
    brakes:
      model: gamma
      emergency:
      - {from_kmh: 0, a_ms2: 1.22, kdry_rst: 0.8, kwet_rst: 0.8}
      - {from_kmh: 100, a_ms2: 1.04, kdry_rst: 0.9, kwet_rst: 0.8}
      service:
      - {from_kmh: 0, a_ms2: 0.87}
      emergency_build_up_s: 1.8
      service_build_up_s: 3.1
    traction: {max_force_kn: 302, max_power_kw: 6040}
    resistance: {a_n: 4000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 6
trains:
- id: T1
  stock: stock1
  stops: [T1, T10]
  depart_s: 0
