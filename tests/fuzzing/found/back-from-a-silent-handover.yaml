# A train passes an RBC border with no session, so no message 222 comes. Back in the first area,
# it must be handed over to the same neighbour again.
format: 1
name: Random railway 200818
seed: 200818
max_duration_s: 7200
tracks:
- id: t1
  length_m: 2325
  levels:
  - {from_m: 0, level: '3', rbc: south}
  - {from_m: 501, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 140}
  signals:
  - {id: t1u1294, at_m: 1294, direction: up}
  - {id: t1u1497, at_m: 1497, direction: up}
  - {id: t1u1940, at_m: 1940, direction: up}
  - {id: t1d745, at_m: 745, direction: down}
  - {id: t1d1061, at_m: 1061, direction: down}
  stops:
  - {id: T1, at_m: 2197}
- id: t2
  length_m: 3405
  levels:
  - {from_m: 0, level: '3', rbc: south}
  - {from_m: 1489, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 120}
  signals: {every_m: 800, direction: both}
  stops:
  - {id: T2, at_m: 1804}
- id: t3
  length_m: 1349
  levels:
  - {from_m: 0, level: '3', rbc: north}
  - {from_m: 315, level: '2', rbc: south}
  speeds:
  - {from_m: 0, kmh: 140}
  stops:
  - {id: T3, at_m: 1223}
joins:
- [t1.start, t2.start]
- [t2.end, t3.start]
engineering: {hybrid_level_3: true}
rolling_stock:
  stock1:
    length_m: 25
    mass_t: 50
    max_speed_kmh: 160
    brakes:
      model: gamma
      emergency:
      - {from_kmh: 0, a_ms2: 1.38, kdry_rst: 0.9, kwet_rst: 1.0}
      - {from_kmh: 100, a_ms2: 1.18, kdry_rst: 0.9, kwet_rst: 0.8}
      service:
      - {from_kmh: 0, a_ms2: 1.05}
      emergency_build_up_s: 1.7
      service_build_up_s: 2.8
    traction: {max_force_kn: 30, max_power_kw: 600}
    resistance: {a_n: 500, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 7
    service_brake_command: false
trains:
- id: T3
  stock: stock1
  stops:
  - T3
  - {stop: T2, dwell_s: 8}
  - T1
  depart_s: 5
  baseline: 3.6.0
radio: {loss: 0.15, euroradio: true}
