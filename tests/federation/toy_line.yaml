# For toy cores, which use only its names and times: A is there from 0 to 90 s, B joins at 60 s.
format: 1
name: Toys
max_duration_s: 600
tracks:
  - id: main
    length_m: 20000
    speeds: [{from_m: 0, kmh: 120}]
    levels: [{from_m: 0, level: 2, rbc: west}, {from_m: 10000, level: 2, rbc: east}]
    signals: {every_m: 2000}
    stops: [{id: West, at_m: 1000}, {id: East, at_m: 19000}]
rolling_stock:
  emu:
    length_m: 200
    mass_t: 400
    max_speed_kmh: 160
    traction: {max_force_kn: 300, max_power_kw: 6000}
    resistance: {a_n: 3000, b_n_per_ms: 60, c_n_per_ms2: 7}
    brakes: {model: lambda, percent: 160, position: passenger_p}
trains:
  - {id: A, stock: emu, depart_s: 0, stops: [West, East]}
  - {id: B, stock: emu, depart_s: 60, stops: [West, East]}
  - {id: C, stock: emu, depart_s: 0, stops: [West, East], repeat: {count: 3, every_s: 10}}
