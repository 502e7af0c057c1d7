# S2 is due to enter at Halt just as IC1 holds an authority through it, so it waits.
# The "waiting" events of the recording say why.
format: 1
name: Waiting to enter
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
  - {id: IC1, stock: emu, depart_s: 0, stops: [West, East]}
  - {id: S2, stock: emu, depart_s: 80, stops: [Halt, East]}

expect:
  - {train: IC1, arrives_by_s: 300, trips: 0, service_brakes: 0}
  - {train: S2, arrives_by_s: 360, trips: 0, service_brakes: 0}
