format: 1
name: Test track
max_duration_s: 600
strict: true

tracks:
  - id: main
    length_m: 3200
    speeds: [{from_m: 0, kmh: 100}]
    levels: [{from_m: 0, level: 2, rbc: west}, {from_m: 2400, level: 2, rbc: east}]
    signals: {every_m: 800}
    stops: [{id: West, at_m: 400}, {id: East, at_m: 3000}]

rolling_stock:
  emu:
    length_m: 100
    mass_t: 200
    max_speed_kmh: 160
    traction: {max_force_kn: 220, max_power_kw: 3500}
    brakes: {model: lambda, percent: 150, position: passenger_p}

trains:
  - {id: T1, stock: emu, stops: [West, East]}
