# A train takes its authority from a group that lies 20 m out of its place. That group has told it of
# the non-stopping area ahead, so the trackside is not at fault.
format: 1
name: Random railway 1006671
seed: 1006671
max_duration_s: 7200
tracks:
- id: t1
  length_m: 1937
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 100}
  signals: {every_m: 1050, direction: up}
  stops:
  - {id: T1, at_m: 414}
- id: t2
  length_m: 2409
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 60}
  signals:
  - {id: t2u993, at_m: 993, direction: up, limit_of_authority_kmh: 40}
  - {id: t2d1546, at_m: 1546, direction: down}
  - {id: t2d2170, at_m: 2170, direction: down}
  conditions:
  - {kind: radio_hole, from_m: 920, to_m: 1120}
  - {kind: non_stopping_area, from_m: 1200, to_m: 1230}
- id: t3
  length_m: 1431
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 40}
  signals:
  - {id: t3u259, at_m: 259, direction: up}
  stops:
  - {id: T3, at_m: 1037}
  conditions:
  - {kind: change_of_traction, from_m: 1360, to_m: 1431, before: ac_25kv, after: dc_3kv, rescue_s: 30}
joins:
- [t1.end, t2.end]
- [t2.start, t3.start]
engineering:
  infill_m: [150]
rolling_stock:
  stock2:
    length_m: 200
    mass_t: 400
    max_speed_kmh: 200
    brakes:
      model: gamma
      emergency:
      - {from_kmh: 0, a_ms2: 1.37, kdry_rst: 1.0, kwet_rst: 0.8}
      - {from_kmh: 100, a_ms2: 1.17, kdry_rst: 1.0, kwet_rst: 0.8}
      service:
      - {from_kmh: 0, a_ms2: 0.99}
      emergency_build_up_s: 2.3
      service_build_up_s: 3.8
    traction: {max_force_kn: 187, max_power_kw: 3740}
    resistance: {a_n: 4000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 11
trains:
- id: T1
  stock: stock2
  stops: [T3, T1]
  depart_s: 0
faults:
- {kind: corrupt_balise, group: 't3:92', from_s: 34, to_s: 259}
- {kind: displaced_balise, group: t2u993, by_m: 20, from_s: 5, to_s: 378}
- {kind: missing_balise, group: 't2u993:infill', from_s: 61, to_s: 385}
