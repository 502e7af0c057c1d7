# A unit fails with a transition to Level NTC announced, and its driver isolates it.
# It must not brake for want of an acknowledgement beyond the border, so the train arrives.
format: 1
name: Random railway 2955
seed: 2955
max_duration_s: 7200
tracks:
- id: t1
  length_m: 2000
  levels:
  - {from_m: 0, level: '2', rbc: north}
  - {from_m: 799, level: ntc}
  speeds:
  - {from_m: 0, kmh: 60}
  signals: {every_m: 800, direction: up}
  stops:
  - {id: A, at_m: 591}
  - {id: B, at_m: 1400}
rolling_stock:
  stock1:
    length_m: 400
    mass_t: 800
    max_speed_kmh: 120
    brakes: {model: lambda, percent: 196}
    traction: {max_force_kn: 470, max_power_kw: 9400}
    resistance: {a_n: 8000, b_n_per_ms: 50, c_n_per_ms2: 8}
trains:
- id: T4
  stock: stock1
  stops: [A, B]
  depart_s: 8
faults:
- {kind: onboard_failure, train: T4, from_s: 35, to_s: 113, isolate_after_s: 21}
