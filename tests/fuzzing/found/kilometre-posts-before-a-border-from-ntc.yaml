# A train in Level NTC passes three groups on a track with kilometre posts. They must not push the
# RBC's authority out of its transition buffer (SUBSET-026 4.8.5.3), so it is not tripped.
format: 1
name: Random railway 1008059
seed: 1008059
max_duration_s: 7200
tracks:
- id: t1
  length_m: 3134
  levels:
  - {from_m: 0, level: '2', rbc: south}
  - {from_m: 497, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 160}
  - {from_m: 138, kmh: 160}
  - {from_m: 1123, kmh: 160}
  signals: {every_m: 850, direction: both}
  stops:
  - {id: T1, at_m: 3082}
  conditions:
  - {kind: no_magnetic_shoe_brake, from_m: 2020, to_m: 2220}
  - kind: route_suitability
    from_m: 1520
    to_m: 2420
    max_axle_load: E5
    loading_gauges: [G1]
  - {kind: powerless_section, from_m: 1040, to_m: 1070, lower_pantograph: true, rescue_s: 30}
- id: t2
  length_m: 979
  levels:
  - {from_m: 0, level: '2', rbc: south}
  - {from_m: 134, level: '0'}
  speeds:
  - {from_m: 0, kmh: 140}
  - {from_m: 189, kmh: 160}
  - {from_m: 247, kmh: 140}
  signals: {every_m: 1450, direction: both}
- id: t3
  length_m: 2478
  levels:
  - {from_m: 0, level: '2', rbc: south}
  speeds:
  - {from_m: 0, kmh: 140}
  - {from_m: 711, kmh: 200}
  - {from_m: 1573, kmh: 200}
  signals:
  - {id: t3u1788, at_m: 1788, direction: up}
  - {id: t3d819, at_m: 819, direction: down}
  - {id: t3d985, at_m: 985, direction: down}
  - {id: t3d1882, at_m: 1882, direction: down}
  - {id: t3d2203, at_m: 2203, direction: down}
- id: t4
  length_m: 2206
  levels:
  - {from_m: 0, level: ntc}
  speeds:
  - {from_m: 0, kmh: 200}
  - {from_m: 628, kmh: 140}
  - {from_m: 1189, kmh: 140}
  signals:
  - {id: t4u2172, at_m: 2172, direction: up}
  - {id: t4u2192, at_m: 2192, direction: up, limit_of_authority_kmh: 40}
  kilometre_posts:
  - {at_m: 920, km: 148}
  - {at_m: 1600, km: 97}
- id: t5
  length_m: 3896
  levels:
  - {from_m: 0, level: ntc}
  speeds:
  - {from_m: 0, kmh: 160}
  - {from_m: 1001, kmh: 200}
  - {from_m: 3317, kmh: 160}
  signals: {every_m: 1300, direction: both}
  stops:
  - {id: T5, at_m: 3668}
  conditions:
  - {kind: powerless_section, from_m: 1400, to_m: 1430, lower_pantograph: true, rescue_s: 30}
  - {kind: big_metal_mass, from_m: 1740, to_m: 2640}
  - {kind: change_of_traction, from_m: 1640, to_m: 2540, before: ac_25kv, after: dc_3kv, rescue_s: 30}
  - {kind: limited_supervision, from_m: 340, to_m: 1240, kmh: 40}
joins:
- [t1.start, t2.start]
- [t2.end, t3.start]
- [t3.end, t4.end]
- [t4.start, t5.start]
rolling_stock:
  stock2:
    length_m: 600
    mass_t: 1200
    max_speed_kmh: 80
    brakes: {model: lambda, percent: 106, position: freight_p}
    traction: {max_force_kn: 621, max_power_kw: 12420}
    resistance: {a_n: 12000, b_n_per_ms: 50, c_n_per_ms2: 8}
trains:
- id: T2
  stock: stock2
  stops:
  - T1
  - {stop: T5, dwell_s: 8}
  - T1
  depart_s: 0
