# A train is tripped with its overlap timer running, and the overlap is released while it stands.
# It drops the overlap of its next authority at once (SUBSET-026 3.8.4.4.4), so that is no violation.
format: 1
name: Random railway 1002796
seed: 1002796
max_duration_s: 7200
tracks:
- id: t1
  length_m: 1664
  levels:
  - {from_m: 0, level: '2', rbc: south}
  speeds:
  - {from_m: 0, kmh: 160}
  signals:
  - {id: t1u463, at_m: 463, direction: up}
  - {id: t1u1500, at_m: 1500, direction: up}
  stops:
  - {id: T1, at_m: 1583}
- id: t2
  length_m: 121
  levels:
  - {from_m: 0, level: '2', rbc: south}
  speeds:
  - {from_m: 0, kmh: 100}
- id: t3
  length_m: 1032
  levels:
  - {from_m: 0, level: '2', rbc: south}
  - {from_m: 242, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 160}
  signals:
  - {id: t3u625, at_m: 625, direction: up}
  - {id: t3u908, at_m: 908, direction: up}
  - {id: t3d912, at_m: 912, direction: down}
  stops:
  - {id: T3, at_m: 996}
- id: t4
  length_m: 1409
  levels:
  - {from_m: 0, level: '2', rbc: south}
  - {from_m: 1175, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 140}
  signals:
  - {id: t4u939, at_m: 939, direction: up}
  stops:
  - {id: T4, at_m: 858}
- id: t5
  length_m: 1500
  levels:
  - {from_m: 0, level: '2', rbc: south}
  speeds:
  - {from_m: 0, kmh: 200}
  signals:
  - {id: t5u346, at_m: 346, direction: up}
  - {id: t5u968, at_m: 968, direction: up}
  - {id: t5d346, at_m: 346, direction: down}
  stops:
  - {id: T5, at_m: 205}
points:
- {id: P1, toe: t2.end, normal: t5.end, reverse: t5.start, reverse_kmh: 80}
crossings:
- id: X1
  first: [t1.start, t2.start]
  second: [t3.start, t4.start]
  slip: double
  slip_kmh: 40
engineering: {overlap_timer_s: auto}
rolling_stock:
  stock2:
    length_m: 100
    mass_t: 200
    max_speed_kmh: 100
    brakes:
      model: gamma
      emergency:
      - {from_kmh: 0, a_ms2: 1.29, kdry_rst: 1.0, kwet_rst: 1.0}
      - {from_kmh: 100, a_ms2: 1.1, kdry_rst: 0.8, kwet_rst: 0.8}
      service:
      - {from_kmh: 0, a_ms2: 0.99}
      emergency_build_up_s: 2.0
      service_build_up_s: 3.8
    traction: {max_force_kn: 125, max_power_kw: 2500}
    resistance: {a_n: 2000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 7
trains:
- id: T1
  stock: stock2
  stops: [T1, T5]
  depart_s: 0
- id: T2
  stock: stock2
  stops: [T1, T4]
  depart_s: 85
actions:
- {kind: stop_train, at_s: 261, train: T2, hold_s: 100}
