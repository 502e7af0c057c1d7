# The points at both ends of the loop cannot be moved. The trains cross once they are repaired.
format: 1
name: Failed points
max_duration_s: 1800
strict: true

tracks:
  - id: west
    length_m: 2500
    speeds: [{from_m: 0, kmh: 120}]
    levels: [{from_m: 0, level: 2}]
    signals: [{id: A, at_m: 2200}]
    stops: [{id: West, at_m: 400}]
  - id: through
    length_m: 700
    speeds: [{from_m: 0, kmh: 120}]
    levels: [{from_m: 0, level: 2}]
    signals: [{id: N1, at_m: 550}, {id: M1, at_m: 150, direction: down}]
  - id: loop
    length_m: 700
    speeds: [{from_m: 0, kmh: 60}]
    levels: [{from_m: 0, level: 2}]
    signals: [{id: N2, at_m: 550}, {id: M2, at_m: 150, direction: down}]
  - id: east
    length_m: 2500
    speeds: [{from_m: 0, kmh: 120}]
    levels: [{from_m: 0, level: 2}]
    signals: [{id: F, at_m: 300, direction: down}]
    stops: [{id: East, at_m: 2100}]

points:
  - {id: P1, toe: west.end, normal: through.start, reverse: loop.start, reverse_kmh: 60}
  - {id: P2, toe: east.start, normal: through.end, reverse: loop.end, reverse_kmh: 60}

national_values: {T_NVCONTACT: 60, M_NVCONTACT: service_brake}

rolling_stock:
  emu:
    length_m: 150
    mass_t: 280
    max_speed_kmh: 160
    traction: {max_force_kn: 250, max_power_kw: 4000}
    resistance: {a_n: 2400, b_n_per_ms: 40, c_n_per_ms2: 6}
    brakes: {model: lambda, percent: 150, position: passenger_p}

trains:
  - {id: Up, stock: emu, depart_s: 0, stops: [West, East]}
  - {id: Down, stock: emu, depart_s: 0, stops: [East, West]}

faults:
  - {kind: points_failure, points: P1, to_s: 240}
  - {kind: points_failure, points: P2, to_s: 240}

expect:
  - {train: Up, arrives_by_s: 540, trips: 0}
  - {train: Down, arrives_by_s: 480, trips: 0}
