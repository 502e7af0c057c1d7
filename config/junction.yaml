# Two lines cross at a double slip, and a branch joins one of them. The file gives no signals:
# those that guard the junctions are engineered.
format: 1
name: A slip and a junction
max_duration_s: 1800
strict: true

tracks:
  - id: west
    length_m: 1500
    speeds: [{from_m: 0, kmh: 100}]
    levels: [{from_m: 0, level: 2}]
    stops: [{id: West, at_m: 300}]
  - id: north
    length_m: 1500
    speeds: [{from_m: 0, kmh: 100}]
    levels: [{from_m: 0, level: 2}]
    stops: [{id: North, at_m: 300}]
  - id: link
    length_m: 900
    speeds: [{from_m: 0, kmh: 100}]
    levels: [{from_m: 0, level: 2}]
  - id: south
    length_m: 1500
    speeds: [{from_m: 0, kmh: 100}]
    levels: [{from_m: 0, level: 2}]
    stops: [{id: South, at_m: 1200}]
  - id: branch
    length_m: 1500
    speeds: [{from_m: 0, kmh: 60}]
    levels: [{from_m: 0, level: 2}]
    stops: [{id: Quarry, at_m: 300}]
  - id: east
    length_m: 1500
    speeds: [{from_m: 0, kmh: 100}]
    levels: [{from_m: 0, level: 2}]
    stops: [{id: East, at_m: 1200}]

crossings:
  - id: X
    first: [west.end, link.start]
    second: [north.end, south.start]
    slip: double
    slip_kmh: 40
points:
  - {id: P, toe: east.start, normal: link.end, reverse: branch.end, reverse_kmh: 60, throw_s: 10}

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
  - {id: A, stock: emu, depart_s: 0, stops: [West, East]}
  - {id: B, stock: emu, depart_s: 0, stops: [North, South]}
  - {id: C, stock: emu, depart_s: 30, stops: [Quarry, East]}
  - {id: D, stock: emu, depart_s: 120, stops: [West, South]}

expect:
  - {train: A, arrives_by_s: 240, trips: 0}
  - {train: B, arrives_by_s: 240, trips: 0}
  - {train: C, arrives_by_s: 360, trips: 0}
  - {train: D, arrives_by_s: 420, trips: 0}
