# The wheels of the first train slip, so it believes itself further on than it is.
# The next balise group corrects it.
format: 1
name: Odometer slip
max_duration_s: 1800
strict: true

tracks:
  - id: main
    length_m: 6000
    speeds: [{from_m: 0, kmh: 120}]
    levels: [{from_m: 0, level: 3, rbc: central}]
    stops: [{id: West, at_m: 500}, {id: East, at_m: 5700}]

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

faults:
  - {kind: odometer_slip, train: RE1, from_s: 40, to_s: 50, percent: 10}

expect:
  - {train: RE1, arrives_by_s: 300, trips: 0}
  - {train: RE2, arrives_by_s: 360, trips: 0}
