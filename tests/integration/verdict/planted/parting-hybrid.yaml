# A train comes apart in hybrid Level 3, and its front leaves the network.
format: 1
max_duration_s: 700
tracks:
  - id: main
    length_m: 3500
    speeds: [{from_m: 0, kmh: 120}]
    levels: [{from_m: 0, level: 3}]
    stops: [{id: West, at_m: 400}, {id: East, at_m: 3200}]
engineering: {hybrid_level_3: true}
rolling_stock:
  emu:
    length_m: 150
    mass_t: 280
    max_speed_kmh: 160
    traction: {max_force_kn: 250, max_power_kw: 4000}
    brakes: {model: lambda, percent: 150}
trains:
  - {id: S1, stock: emu, stops: [West, East]}
  - {id: S2, stock: emu, depart_s: 60, stops: [West, East]}
faults:
  - {kind: train_parts, train: S1, from_s: 90, to_s: 220, rear_m: 80}
