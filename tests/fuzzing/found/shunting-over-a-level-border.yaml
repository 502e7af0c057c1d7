# A move in SH passes a border, so the level changes when Shunting ends (SUBSET-026 4.4.8.1.5).
# The driver acknowledges that before closing the desk, so ETCS does not brake.
format: 1
name: Random railway 1006178
seed: 1006178
max_duration_s: 7200
tracks:
- id: t1
  length_m: 1376
  levels:
  - {from_m: 0, level: ntc}
  speeds:
  - {from_m: 0, kmh: 120}
  signals: {every_m: 1450, direction: up}
  stops:
  - {id: T1, at_m: 1240}
  conditions:
  - {kind: tunnel_stopping_area, from_m: 400, to_m: 430}
  - {kind: no_eddy_current_service_brake, from_m: 140, to_m: 170}
  - {kind: big_metal_mass, from_m: 1000, to_m: 1376}
- id: t2
  length_m: 625
  levels:
  - {from_m: 0, level: ntc}
  speeds:
  - {from_m: 0, kmh: 60}
  signals: {every_m: 550, direction: both}
  conditions:
  - {kind: powerless_section, from_m: 440, to_m: 625, lower_pantograph: false, rescue_s: 30}
  - {kind: non_stopping_area, from_m: 380, to_m: 625}
- id: t3
  length_m: 625
  levels:
  - {from_m: 0, level: ntc}
  speeds:
  - {from_m: 0, kmh: 100}
  signals: {every_m: 1350, direction: both}
  stops:
  - {id: T3, at_m: 201}
  conditions:
  - {kind: big_metal_mass, from_m: 100, to_m: 625}
  - kind: route_suitability
    from_m: 180
    to_m: 380
    max_axle_load: E5
    loading_gauges: [G1]
- id: t4
  length_m: 82
  levels:
  - {from_m: 0, level: ntc}
  speeds:
  - {from_m: 0, kmh: 120}
- id: t5
  length_m: 1096
  levels:
  - {from_m: 0, level: ntc}
  speeds:
  - {from_m: 0, kmh: 40}
  signals:
  - {id: t5d911, at_m: 911, direction: down}
  stops:
  - {id: T5, at_m: 597}
  conditions:
  - {kind: change_of_traction, from_m: 260, to_m: 290, before: ac_25kv, after: dc_3kv, rescue_s: 30}
- id: t6
  length_m: 125
  levels:
  - {from_m: 0, level: ntc}
  speeds:
  - {from_m: 0, kmh: 60}
  conditions:
  - {kind: shunting_area, id: Yard, from_m: 0, to_m: 125}
- id: t7
  length_m: 1283
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 100}
  signals:
  - {id: t7u881, at_m: 881, direction: up}
  - {id: t7d767, at_m: 767, direction: down, signalled_kmh: 60}
  - {id: t7d1246, at_m: 1246, direction: down, limit_of_authority_kmh: 40}
  stops:
  - {id: T7, at_m: 1017}
  conditions:
  - {kind: non_stopping_area, from_m: 360, to_m: 560, direction: down}
  - {kind: sound_horn, from_m: 520, to_m: 720}
  - {kind: no_magnetic_shoe_brake, from_m: 1120, to_m: 1283}
  - {kind: shunting_area, id: Yard, from_m: 0, to_m: 1283}
- id: t8
  length_m: 1727
  levels:
  - {from_m: 0, level: '0'}
  - {from_m: 1313, level: ntc}
  speeds:
  - {from_m: 0, kmh: 120}
  signals: {every_m: 550, direction: up}
  stops:
  - {id: T8, at_m: 38}
  conditions:
  - {kind: non_stopping_area, from_m: 80, to_m: 280}
  - {kind: shunting_area, id: Yard, from_m: 0, to_m: 1727}
joins:
- [t4.start, t5.start]
- [t6.end, t8.end]
points:
- {id: P1, toe: t1.start, normal: t2.end, reverse: t3.start, reverse_kmh: 60}
- {id: P2, toe: t4.end, normal: t2.start, reverse: t3.end, reverse_kmh: 40}
- {id: P3, toe: t6.start, normal: t5.end, reverse: t7.start, reverse_kmh: 80}
rolling_stock:
  stock1:
    length_m: 400
    mass_t: 800
    max_speed_kmh: 120
    brakes: {model: lambda, percent: 105}
    traction: {max_force_kn: 429, max_power_kw: 8580}
    resistance: {a_n: 8000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 9
trains:
- id: T3
  stock: stock1
  stops:
  - {stop: T7, shunts: true}
  - {stop: T8, dwell_s: 46}
  - T1
  depart_s: 0
  baseline: 3.6.0
