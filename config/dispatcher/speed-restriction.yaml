# A temporary speed restriction slows the first train. It is revoked before the second gets there.
format: 1
name: A temporary speed restriction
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
  - {id: RE2, stock: emu, depart_s: 180, stops: [West, East]}

actions:
  - {kind: impose_tsr, at_s: 30, id: works, track: main, from_m: 3000, to_m: 3400, kmh: 40}
  - {kind: revoke_tsr, at_s: 230, id: works}

expect:
  - {train: RE1, arrives_by_s: 360, trips: 0, service_brakes: 0}
  - {train: RE2, arrives_by_s: 480, trips: 0, service_brakes: 0}
