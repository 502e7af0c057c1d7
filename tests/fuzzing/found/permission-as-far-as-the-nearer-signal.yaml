# T3 misses its first group. T2 stands in its second route, and round the ring waits behind it.
# So T3 must get permission for the first route alone.
format: 1
name: Random railway 312283
seed: 312283
max_duration_s: 7200
tracks:
- id: t1
  length_m: 538
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 120}
  signals: {every_m: 850, direction: both}
  stops:
  - {id: T1, at_m: 81}
- id: t2
  length_m: 612
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 80}
  signals:
  - {id: t2u11, at_m: 11, direction: up}
  stops:
  - {id: T2, at_m: 182}
- id: t3
  length_m: 131
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 120}
- id: t4
  length_m: 1624
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 100}
  signals:
  - {id: t4u616, at_m: 616, direction: up}
  - {id: t4u924, at_m: 924, direction: up}
  - {id: t4d489, at_m: 489, direction: down}
  - {id: t4d825, at_m: 825, direction: down}
  - {id: t4d1287, at_m: 1287, direction: down}
  stops:
  - {id: T4, at_m: 1582}
- id: t5
  length_m: 753
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 140}
  signals: {every_m: 900, direction: both}
  stops:
  - {id: T5, at_m: 438}
joins:
- [t1.start, t2.end]
- [t3.end, t5.start]
- [t5.end, t1.end]
points:
- {id: P1, toe: t3.start, normal: t2.start, reverse: t4.start, reverse_kmh: 40}
rolling_stock:
  stock2:
    length_m: 200
    mass_t: 400
    max_speed_kmh: 200
    brakes:
      model: gamma
      emergency:
      - {from_kmh: 0, a_ms2: 1.16, kdry_rst: 0.8, kwet_rst: 1.0}
      - {from_kmh: 100, a_ms2: 0.99, kdry_rst: 0.9, kwet_rst: 0.8}
      service:
      - {from_kmh: 0, a_ms2: 0.72}
      emergency_build_up_s: 2.3
      service_build_up_s: 2.6
    traction: {max_force_kn: 336, max_power_kw: 6720}
    resistance: {a_n: 4000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 6
trains:
- id: T2
  stock: stock2
  stops:
  - T2
  - {stop: T5, dwell_s: 13}
  - {stop: T1, dwell_s: 4}
  - T2
  depart_s: 0
- id: T3
  stock: stock2
  stops:
  - T2
  - {stop: T5, dwell_s: 10}
  - T1
  depart_s: 110
faults:
- {kind: missing_balise, group: 'T2:start', from_s: 51, to_s: 430}
