# A train is driven by actions alone: Start of Mission, power, and the brake for its stop.
format: 1
name: Driven by hand
max_duration_s: 1800
strict: true

tracks:
  - id: main
    length_m: 2000
    speeds: [{from_m: 0, kmh: 120}]
    levels: [{from_m: 0, level: 2, rbc: central}]
    signals: {every_m: 1200}
    stops: [{id: West, at_m: 500}, {id: East, at_m: 900}]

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
  - {id: RE1, stock: emu, stops: [West, East], driver: manual}

actions:
  - {kind: enter, train: RE1, at_s: 5, driver_id: "47", level: 2, rbc_id: own}
  - {kind: enter, train: RE1, at_s: 20, train_data: {}, running_number: 815}
  - {kind: press, train: RE1, at_s: 25, button: start}
  - {kind: press, train: RE1, at_s: 30, button: acknowledge}
  - {kind: drive, train: RE1, at_s: 31, direction: forward, handle: 0.3}
  - {kind: drive, train: RE1, when: {train: RE1, speed_above_kmh: 25}, handle: 0}
  - {kind: ask_signaller, train: RE1, when: {train: RE1, passes_m: 700}}   # needless here
  - {kind: drive, train: RE1, when: {train: RE1, passes_m: 854}, handle: -1}
  - {kind: end_run, at_s: 300}   # should it never arrive

expect:
  - {train: RE1, arrives_by_s: 150, trips: 0, missed_stops: 0}
