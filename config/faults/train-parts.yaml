# The first train comes apart in hybrid Level 3. The sub-sections behind its front become unknown,
# so the second train gets an authority On Sight, and its driver stops short of the vehicles. Once
# they are cleared away it sweeps the rest, and the third follows it in Full Supervision.
format: 1
name: A train comes apart
max_duration_s: 1800
strict: true

tracks:
  - id: main
    length_m: 5000
    speeds: [{from_m: 0, kmh: 120}]
    levels: [{from_m: 0, level: 3, rbc: central}]
    signals: {every_m: 2000}
    stops: [{id: West, at_m: 500}, {id: East, at_m: 4700}]

engineering: {hybrid_level_3: true}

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
  - {id: RE1, stock: emu, depart_s: 0, stops: [West, East]}
  - {id: RE2, stock: emu, depart_s: 60, stops: [West, East]}
  - {id: RE3, stock: emu, depart_s: 120, stops: [West, East]}

faults:
  - {kind: train_parts, train: RE1, from_s: 100, to_s: 400, rear_m: 80}

expect:
  - {train: RE1, arrives_by_s: 260, trips: 0}
  - {train: RE2, arrives_by_s: 700, trips: 0}
  - {train: RE3, arrives_by_s: 780, trips: 0}
