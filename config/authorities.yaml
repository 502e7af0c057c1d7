# Level 1 authorities with timers and speeds. S1 is held at A and gives up its overlap, which the
# interlocking then releases. A shows 60 km/h for the loop, with an authority 200 m short of N2
# until a group in the loop repositions the train. B is a limit of authority.
format: 1
name: Authorities with timers and speeds
max_duration_s: 1800
strict: true

tracks:
  - id: west
    length_m: 2500
    speeds: [{from_m: 0, kmh: 120}]
    levels: [{from_m: 0, level: 1}]
    signals: [{id: W, at_m: 1000}, {id: A, at_m: 2200, repositioning: true}]
    stops: [{id: West, at_m: 400}]
  - id: through
    length_m: 800
    speeds: [{from_m: 0, kmh: 120}]
    levels: [{from_m: 0, level: 1}]
    signals: [{id: N1, at_m: 420}]
  - id: loop
    length_m: 800
    speeds: [{from_m: 0, kmh: 80}]
    levels: [{from_m: 0, level: 1}]
    signals: [{id: N2, at_m: 620}]
    stops: [{id: Halt, at_m: 560}]
  - id: east
    length_m: 2500
    speeds: [{from_m: 0, kmh: 120}]
    levels: [{from_m: 0, level: 1}]
    signals: [{id: B, at_m: 1000, limit_of_authority_kmh: 40}]
    stops: [{id: East, at_m: 2200}]

points:
  - {id: P1, toe: west.end, normal: through.start, reverse: loop.start, reverse_kmh: 60}
  - {id: P2, toe: east.start, normal: through.end, reverse: loop.end, reverse_kmh: 60}

engineering: {overlap_timer_s: auto, section_timer_s: 180, signalled_speeds: true}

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

actions:
  - {kind: cancel_route, at_s: 0, signal: A, hold_s: 240}

expect:
  - {train: S1, arrives_by_s: 600, trips: 0, service_brakes: 0}
