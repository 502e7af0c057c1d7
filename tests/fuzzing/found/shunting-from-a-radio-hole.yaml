# A train changes ends in an announced radio hole, and is to shunt from there. No RBC can authorise
# that, so the driver enters the train data, and makes the move by permission and Override.
format: 1
name: Random railway 2292
seed: 2292
max_duration_s: 7200
tracks:
- id: t1
  length_m: 2000
  levels:
  - {from_m: 0, level: '2', rbc: south}
  speeds:
  - {from_m: 0, kmh: 120}
  stops:
  - {id: T3, at_m: 300}
  - {id: T1, at_m: 700}
  - {id: T6, at_m: 1840}
  conditions:
  - {kind: radio_hole, from_m: 1460, to_m: 2000}
  - {kind: shunting_area, id: Yard, from_m: 600, to_m: 1900}
rolling_stock:
  stock1:
    length_m: 100
    mass_t: 200
    max_speed_kmh: 160
    brakes: {model: lambda, percent: 150, position: passenger_p}
    traction: {max_force_kn: 95, max_power_kw: 1900}
    resistance: {a_n: 2000, b_n_per_ms: 50, c_n_per_ms2: 8}
trains:
- id: T1
  stock: stock1
  stops:
  - T3
  - {stop: T6, dwell_s: 0, shunts: true}
  - T1
