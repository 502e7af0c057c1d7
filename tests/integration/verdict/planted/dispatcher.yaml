# A cancelled route, a restriction and an emergency stop, each in front of the train.
format: 1
max_duration_s: 900
tracks:
  - id: main
    length_m: 9000
    speeds: [{from_m: 0, kmh: 120}]
    signals: {every_m: 1200}
    stops: [{id: West, at_m: 400}, {id: East, at_m: 8700}]
rolling_stock:
  emu:
    length_m: 150
    mass_t: 280
    max_speed_kmh: 160
    traction: {max_force_kn: 250, max_power_kw: 4000}
    brakes: {model: lambda, percent: 150}
trains:
  - {id: RE1, stock: emu, stops: [West, East]}
actions:
  - {kind: cancel_route, at_s: 26, signal: main-2, hold_s: 110}
  - {kind: impose_tsr, at_s: 30, id: works, track: main, from_m: 2700, to_m: 3000, kmh: 40}
  - {kind: stop_train, at_s: 260, train: RE1, hold_s: 90}
