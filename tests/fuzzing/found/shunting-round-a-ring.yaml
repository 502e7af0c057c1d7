# A move in SH goes round a ring, back to its own track. It must wait for the loop within its area,
# and not be routed over the one outside.
format: 1
name: Random railway 1011503
seed: 1011503
max_duration_s: 7200
tracks:
- id: t1
  length_m: 664
  levels:
  - {from_m: 0, level: '2', rbc: central}
  speeds:
  - {from_m: 0, kmh: 60}
  signals: {every_m: 1300, direction: both}
  stops:
  - {id: T1, at_m: 149}
  conditions:
  - {kind: shunting_area, id: Yard, from_m: 0, to_m: 664}
- id: t2
  length_m: 548
  levels:
  - {from_m: 0, level: '2', rbc: central}
  - {from_m: 368, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 160}
  signals:
  - {id: t2u104, at_m: 104, direction: up}
  stops:
  - {id: T2, at_m: 317}
  conditions:
  - {kind: shunting_area, id: Yard, from_m: 0, to_m: 548}
- id: t3
  length_m: 540
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 80}
  signals:
  - {id: t3u433, at_m: 433, direction: up}
  - {id: t3d58, at_m: 58, direction: down}
  stops:
  - {id: T3, at_m: 135}
  conditions:
  - {kind: shunting_area, id: Yard, from_m: 0, to_m: 540}
- id: t4
  length_m: 540
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 160}
  signals:
  - {id: t4d66, at_m: 66, direction: down}
  stops:
  - {id: T4, at_m: 315}
- id: t5
  length_m: 141
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 120}
  conditions:
  - {kind: shunting_area, id: Yard, from_m: 0, to_m: 141}
- id: t6
  length_m: 678
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 200}
  stops:
  - {id: T6, at_m: 541}
  conditions:
  - {kind: shunting_area, id: Yard, from_m: 0, to_m: 678}
joins:
- [t1.end, t2.start]
- [t5.start, t6.start]
- [t6.end, t1.start]
points:
- {id: P1, toe: t2.end, normal: t3.start, reverse: t4.end, reverse_kmh: 40}
- {id: P2, toe: t5.end, normal: t3.end, reverse: t4.start, reverse_kmh: 60}
rolling_stock:
  stock1:
    length_m: 200
    mass_t: 400
    max_speed_kmh: 160
    brakes:
      model: gamma
      emergency:
      - {from_kmh: 0, a_ms2: 1.36, kdry_rst: 0.8, kwet_rst: 1.0}
      - {from_kmh: 100, a_ms2: 1.16, kdry_rst: 1.0, kwet_rst: 1.0}
      service:
      - {from_kmh: 0, a_ms2: 0.84}
      emergency_build_up_s: 2.5
      service_build_up_s: 3.3
    traction: {max_force_kn: 269, max_power_kw: 5380}
    resistance: {a_n: 4000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 11
trains:
- id: T1
  stock: stock1
  stops:
  - T1
  - {stop: T2, dwell_s: 32}
  - T6
  depart_s: 0
  baseline: 3.6.0
- id: T3
  stock: stock1
  stops:
  - {stop: T1, shunts: true}
  - {stop: T2, dwell_s: 20}
  - {stop: T6, dwell_s: 23}
  - T1
  depart_s: 30
