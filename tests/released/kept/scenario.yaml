# From Level 1 into Level 2, over a junction, and on to a second RBC in Level 3 or into a branch.
format: 1
name: A junction in three levels
seed: 7
max_duration_s: 900

tracks:
  - id: approach
    length_m: 3600
    speeds: [{from_m: 0, kmh: 120}, {from_m: 2800, kmh: 100}]
    gradients: [{from_m: 0, permille: 0}, {from_m: 1000, permille: -6}, {from_m: 2000, permille: 3}]
    levels: [{from_m: 0, level: 1}, {from_m: 1600, level: 2, rbc: west}]
    signals: [{id: S1, at_m: 600}, {id: S2, at_m: 1600}, {id: S3, at_m: 2500}, {id: S4, at_m: 3300}]
    stops: [{id: West, at_m: 500}, {id: Halt, at_m: 2400}]
  - id: main
    length_m: 3000
    speeds: [{from_m: 0, kmh: 120}]
    levels: [{from_m: 0, level: 2, rbc: west}, {from_m: 1000, level: 3, rbc: east}]
    signals: {every_m: 1000}
    stops: [{id: East, at_m: 2600}]
  - id: branch
    length_m: 1000
    speeds: [{from_m: 0, kmh: 60}]
    levels: [{from_m: 0, level: 2, rbc: west}]
    stops: [{id: Quarry, at_m: 700}]

points:
  - {id: P1, toe: approach.end, normal: main.start, reverse: branch.start, reverse_kmh: 60, throw_s: 8}

national_values: {T_NVCONTACT: 40, M_NVCONTACT: service_brake}
latency: {radio_ms: 400}

rolling_stock:
  emu:
    length_m: 100
    mass_t: 200
    max_speed_kmh: 160
    rotating_mass_percent: 6
    traction: {max_force_kn: 250, max_power_kw: 4000}
    resistance: {a_n: 2400, b_n_per_ms: 40, c_n_per_ms2: 6}
    brakes: {model: lambda, percent: 150, position: passenger_p}

trains:
  - {id: IC, stock: emu, nid_engine: 4711, stops: [West, East]}
  - {id: RB, stock: emu, depart_s: 00:01:00, stops: [West, {stop: Halt, dwell_s: 15}, Quarry]}

faults:
  - {kind: radio_outage, train: IC, from_s: 125, to_s: 131}
  - {kind: odometer_slip, train: IC, from_s: 20, to_s: 30, percent: 2}
  - {kind: train_stall, train: RB, from_s: 95, to_s: 105}
  - {kind: points_failure, points: P1, from_s: 170, to_s: 190}

actions:
  - {kind: impose_tsr, at_s: 10, id: works, track: approach, from_m: 2900, to_m: 3100, kmh: 60}
  - {kind: revoke_tsr, at_s: 170, id: works}
  - {kind: cancel_route, at_s: 2, signal: S4, hold_s: 30}
  - {kind: stop_train, at_s: 200, train: IC, hold_s: 20}

expect:
  - {train: IC, arrives_by_s: 480, trips: 1}
  - {train: RB, arrives_by_s: 480, trips: 0, emergency_brakes: 0, service_brakes: 0}
