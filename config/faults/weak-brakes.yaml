# The second train has far less brake force than its ETCS was told, and runs into the first.
# This run fails on purpose: the safety monitor reports it, and the exit status is 1.
format: 1
name: Weak brakes
max_duration_s: 1800
strict: true

tracks:
  - id: main
    length_m: 6000
    speeds: [{from_m: 0, kmh: 120}]
    levels: [{from_m: 0, level: 3, rbc: central}]
    stops: [{id: West, at_m: 500}, {id: Halt, at_m: 3500}, {id: East, at_m: 5700}]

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
  - {id: RE1, stock: emu, depart_s: 0, stops: [West, {stop: Halt, dwell_s: 180}, East]}
  - {id: RE2, stock: emu, depart_s: 60, stops: [West, East]}

faults:
  - {kind: weak_brakes, train: RE2, to_s: 260, factor: 0.2}

expect:
  - {train: RE2, trips: 1}
