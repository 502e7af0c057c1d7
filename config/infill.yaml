# A train follows a stopping one in Level 1. Infill groups tell it early that a signal has cleared.
# Take infill_m away to see what they gain.
format: 1
name: Level 1 with infill
max_duration_s: 1800
strict: true

tracks:
  - id: main
    length_m: 6000
    speeds: [{from_m: 0, kmh: 120}]
    levels: [{from_m: 0, level: 1}]
    signals: {every_m: 1200}
    stops: [{id: West, at_m: 500}, {id: Halt, at_m: 3500}, {id: East, at_m: 5700}]

engineering: {infill_m: [250, 550], release_kmh: 20}

rolling_stock:
  emu:
    length_m: 150
    mass_t: 280
    max_speed_kmh: 160
    traction: {max_force_kn: 250, max_power_kw: 4000}
    resistance: {a_n: 2400, b_n_per_ms: 40, c_n_per_ms2: 6}
    brakes: {model: lambda, percent: 150, position: passenger_p}

trains:
  - {id: S1, stock: emu, depart_s: 0, stops: [West, {stop: Halt, dwell_s: 30}, East]}
  - {id: RE2, stock: emu, depart_s: 90, stops: [West, East]}

expect:
  - {train: S1, arrives_by_s: 540, trips: 0}
  - {train: RE2, arrives_by_s: 660, trips: 0}
