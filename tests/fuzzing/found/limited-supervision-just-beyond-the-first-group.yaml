# An area of Limited Supervision begins 38 m beyond the group that gives a train its first authority.
# It is made to begin at that group, so its start does not brake the train.
format: 1
name: Random railway 1006032
seed: 1006032
max_duration_s: 7200
tracks:
- id: t1
  length_m: 1368
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 120}
  signals: {every_m: 1100, direction: up}
  stops:
  - {id: T1, at_m: 1078}
  conditions:
  - {kind: shunting_area, id: Yard, from_m: 0, to_m: 1238}
- id: t2
  length_m: 455
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 200}
  signals:
  - {id: t2d318, at_m: 318, direction: down, limit_of_authority_kmh: 40}
  stops:
  - {id: T2, at_m: 393}
- id: t3
  length_m: 455
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 140}
  signals:
  - {id: t3u287, at_m: 287, direction: up}
  stops:
  - {id: T3, at_m: 120}
  conditions:
  - {kind: shunting_area, id: Yard, from_m: 0, to_m: 455}
- id: t4
  length_m: 8
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 100}
  conditions:
  - {kind: shunting_area, id: Yard, from_m: 0, to_m: 8}
- id: t5
  length_m: 2027
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 40}
  signals:
  - {id: t5u1364, at_m: 1364, direction: up}
  - {id: t5u1574, at_m: 1574, direction: up}
  - {id: t5d112, at_m: 112, direction: down}
  - {id: t5d593, at_m: 593, direction: down, limit_of_authority_kmh: 40}
  - {id: t5d1760, at_m: 1760, direction: down}
  stops:
  - {id: T5, at_m: 442}
  conditions:
  - {kind: limited_supervision, from_m: 500, to_m: 1400, kmh: 80}
  - {kind: air_tightness, from_m: 1820, to_m: 2020}
  - {kind: sound_horn, from_m: 1340, to_m: 1540}
  - {kind: powerless_section, from_m: 740, to_m: 770, direction: up, lower_pantograph: false, rescue_s: 30}
  - {kind: shunting_area, id: Yard, from_m: 382, to_m: 2027}
joins:
- [t4.start, t5.end]
points:
- {id: P1, toe: t1.start, normal: t2.start, reverse: t3.start, reverse_kmh: 80}
- {id: P2, toe: t4.end, normal: t2.end, reverse: t3.end, reverse_kmh: 80}
rolling_stock:
  stock3:
    length_m: 150
    mass_t: 300
    max_speed_kmh: 100
    brakes: {model: lambda, percent: 100}
    traction: {max_force_kn: 275, max_power_kw: 5500}
    resistance: {a_n: 3000, b_n_per_ms: 50, c_n_per_ms2: 8}
    integrity_monitoring: false
trains:
- id: T3
  stock: stock3
  stops:
  - T5
  - {stop: T3, dwell_s: 9}
  - T1
  depart_s: 51
  baseline: 3.6.0
