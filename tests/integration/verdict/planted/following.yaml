# A train draws up behind one that stands at a platform, beyond a descent and a speed limit.
format: 1
max_duration_s: 900
tracks:
  - id: main
    length_m: 6000
    speeds: [{from_m: 0, kmh: 120}, {from_m: 1800, kmh: 60}, {from_m: 2100, kmh: 120}]
    gradients: [{from_m: 0, permille: 0}, {from_m: 1300, permille: -15}, {from_m: 1700, permille: 0}]
    signals: {every_m: 1200}
    stops: [{id: West, at_m: 400}, {id: Halt, at_m: 2620}, {id: East, at_m: 5700}]
rolling_stock:
  emu:
    length_m: 150
    mass_t: 280
    max_speed_kmh: 160
    traction: {max_force_kn: 250, max_power_kw: 4000}
    brakes: {model: lambda, percent: 150}
trains:
  - {id: S1, stock: emu, stops: [West, {stop: Halt, dwell_s: 150}, East]}
  - {id: RE2, stock: emu, depart_s: 60, stops: [West, East]}
