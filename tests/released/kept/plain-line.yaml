# A line that the RBC in own_rbc/ can work. The second train has to wait for the first.
format: 1
max_duration_s: 600
tracks:
  - id: main
    length_m: 3500
    speeds: [{from_m: 0, kmh: 120}, {from_m: 2000, kmh: 80}]
    signals: {every_m: 800}
    stops: [{id: A, at_m: 600}, {id: B, at_m: 3100}]
rolling_stock:
  emu:
    length_m: 100
    mass_t: 200
    max_speed_kmh: 160
    traction: {max_force_kn: 250, max_power_kw: 4000}
    brakes: {model: lambda, percent: 150}
trains: [{id: T, stock: emu, stops: [A, B], repeat: {count: 2, every_s: 40}}]
