# The RBC's answer to a request for Shunting is lost, and it repeats its acceptance of the train.
# That settles no other request, so the unit asks again and the move is made.
format: 1
name: Random railway 1011596
seed: 1011596
max_duration_s: 7200
tracks:
- id: t1
  length_m: 1213
  levels:
  - {from_m: 0, level: '3', rbc: south}
  - {from_m: 607, level: '2', rbc: south}
  speeds:
  - {from_m: 0, kmh: 100}
  signals: {every_m: 650, direction: both}
  stops:
  - {id: T1, at_m: 24}
  conditions:
  - {kind: sound_horn, from_m: 240, to_m: 270}
- id: t2
  length_m: 2666
  levels:
  - {from_m: 0, level: '2', rbc: south}
  speeds:
  - {from_m: 0, kmh: 80}
  signals:
  - {id: t2u1701, at_m: 1701, direction: up}
  - {id: t2u2434, at_m: 2434, direction: up}
  - {id: t2u2508, at_m: 2508, direction: up}
  - {id: t2d771, at_m: 771, direction: down}
  - {id: t2d1782, at_m: 1782, direction: down}
  conditions:
  - {kind: air_tightness, from_m: 300, to_m: 1200}
  - {kind: sound_horn, from_m: 920, to_m: 950}
  - {kind: platform, from_m: 2280, to_m: 2310, side: both}
  - {kind: radio_hole, from_m: 2060, to_m: 2666}
  - kind: route_suitability
    from_m: 440
    to_m: 1340
    max_axle_load: E5
    loading_gauges: [G1]
- id: t3
  length_m: 1546
  levels:
  - {from_m: 0, level: '3', rbc: north}
  - {from_m: 605, level: '2', rbc: south}
  speeds:
  - {from_m: 0, kmh: 140}
  signals: {every_m: 950, direction: both}
  conditions:
  - {kind: platform, from_m: 760, to_m: 1546, side: both}
  - kind: route_suitability
    from_m: 560
    to_m: 760
    max_axle_load: E5
    loading_gauges: [G1]
- id: t4
  length_m: 1010
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 80}
  signals: {every_m: 1400, direction: up}
  stops:
  - {id: T4, at_m: 232}
  conditions:
  - {kind: shunting_area, id: Yard, from_m: 72, to_m: 1010}
- id: t5
  length_m: 1726
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 60}
  signals:
  - {id: t5u392, at_m: 392, direction: up}
  - {id: t5u1527, at_m: 1527, direction: up}
  - {id: t5u1540, at_m: 1540, direction: up}
  - {id: t5d1168, at_m: 1168, direction: down}
  - {id: t5d1212, at_m: 1212, direction: down}
  stops:
  - {id: T5, at_m: 63}
  conditions:
  - {kind: shunting_area, id: Yard, from_m: 3, to_m: 1726}
joins:
- [t1.end, t2.start]
- [t2.end, t3.end]
- [t3.start, t4.start]
- [t4.end, t5.end]
rolling_stock:
  stock1:
    length_m: 100
    mass_t: 200
    max_speed_kmh: 120
    brakes: {model: lambda, percent: 104}
    traction: {max_force_kn: 103, max_power_kw: 2060}
    resistance: {a_n: 2000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 12
trains:
- id: T1
  stock: stock1
  stops:
  - {stop: T4, shunts: true}
  - T5
  depart_s: 0
  baseline: 3.6.0
- id: T2
  stock: stock1
  stops: [T5, T1]
  depart_s: 32
  baseline: 3.6.0
radio: {loss: 0.15, euroradio: true}
