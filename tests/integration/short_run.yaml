# Two trains on a short Level 2 line: a real run that takes little time.
format: 1
name: Short run
max_duration_s: 900
tracks:
  - id: main
    length_m: 5000
    speeds: [{from_m: 0, kmh: 120}]
    levels: [{from_m: 0, level: 2}]
    signals: {every_m: 1000}
    stops: [{id: West, at_m: 950}, {id: East, at_m: 3950}]
rolling_stock:
  emu:
    length_m: 100
    mass_t: 200
    max_speed_kmh: 160
    traction: {max_force_kn: 200, max_power_kw: 4000}
    resistance: {a_n: 2000, b_n_per_ms: 40, c_n_per_ms2: 6}
    brakes: {model: lambda, percent: 160, position: passenger_p}
trains:
  - {id: A, stock: emu, depart_s: 0, stops: [West, East]}
  - {id: B, stock: emu, depart_s: 60, stops: [West, East]}
expect:
  - {train: A, arrives_by_s: 300}
