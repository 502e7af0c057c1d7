# The first train's unit fails for good. Its driver isolates it, and goes on at 40 km/h by the
# signaller's permission. The second train's unit fails for a minute, and is restarted.
format: 1
name: On-board units fail
max_duration_s: 1800
strict: true

tracks:
  - id: main
    length_m: 5000
    speeds: [{from_m: 0, kmh: 120}]
    levels: [{from_m: 0, level: 2, rbc: central}]
    signals: {every_m: 1000}
    stops: [{id: West, at_m: 500}, {id: East, at_m: 4700}]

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
  - {kind: onboard_failure, train: RE1, from_s: 100, isolate_after_s: 60}
  - {kind: onboard_failure, train: RE2, from_s: 150, to_s: 210}

expect:
  - {train: RE1, after: {mode: SF}, then: {speed_below_kmh: 1}, within_s: 40}
  - {train: RE1, after: {mode: IS}, never: {speed_above_kmh: 40}}
  - {train: RE2, after: {mode: NP}, then: {mode: FS}}
  - {train: RE2, trips: 0}
