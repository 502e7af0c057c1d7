# A train is to shunt from an announced radio hole. With Euroradio each call takes two minutes to
# fail. The driver must do without SH, and move by Override, before the run is given up as stuck.
format: 1
name: Random railway 3352
seed: 3352
max_duration_s: 7200
tracks:
- id: t1
  length_m: 2461
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 100}
  signals: {every_m: 750, direction: both}
  stops:
  - {id: T1, at_m: 431}
  - {id: T4, at_m: 2000}
  conditions:
  - {kind: radio_hole, from_m: 300, to_m: 1200}
  - {kind: shunting_area, id: Yard, from_m: 0, to_m: 2461}
radio: {euroradio: true}
rolling_stock:
  stock1:
    length_m: 400
    mass_t: 800
    max_speed_kmh: 160
    brakes: {model: lambda, percent: 109}
    traction: {max_force_kn: 339, max_power_kw: 6780}
    resistance: {a_n: 8000, b_n_per_ms: 50, c_n_per_ms2: 8}
trains:
- id: T2
  stock: stock1
  stops:
  - {stop: T1, shunts: true}
  - T4
