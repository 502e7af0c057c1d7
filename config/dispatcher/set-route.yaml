# The signaller works one signal by hand.
format: 1
name: A route set by hand
max_duration_s: 1800
strict: true

tracks:
  - id: main
    length_m: 6000
    speeds: [{from_m: 0, kmh: 120}]
    levels: [{from_m: 0, level: 2, rbc: central}]
    signals: {every_m: 1200}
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

actions:
  - {kind: automatic_route_setting, at_s: 0, signal: main-2, enabled: false}
  - {kind: set_route, at_s: 180, signal: main-2, to_signal: main-3}

expect:
  - {train: RE1, arrives_by_s: 420, trips: 0}
