# A failed level crossing and a slippery rail, each in front of the train.
format: 1
max_duration_s: 400
tracks:
  - id: main
    length_m: 3500
    speeds: [{from_m: 0, kmh: 100}]
    signals: {every_m: 1200}
    stops: [{id: West, at_m: 300}, {id: East, at_m: 3300}]
    level_crossings: [{id: LX1, at_m: 1800}]
    conditions: [{kind: low_adhesion, from_m: 2500, to_m: 3000}]
rolling_stock:
  emu:
    length_m: 150
    mass_t: 280
    max_speed_kmh: 160
    traction: {max_force_kn: 250, max_power_kw: 4000}
    brakes: {model: lambda, percent: 150}
trains:
  - {id: RE1, stock: emu, stops: [West, East]}
faults:
  - {kind: level_crossing_failure, crossing: LX1, from_s: 20}
