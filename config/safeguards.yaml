# A Level 2 line with what guards it against failures: duplicated balises, so that losing one of
# them costs nothing; "stop if in SR" at every marker board, in unlinked groups; a list of balises
# for S2's start; and for RE1, which comes from Level 0, a radio network and fallback levels.
format: 1
name: Safeguards
max_duration_s: 1800
strict: true

tracks:
  - id: main
    length_m: 7000
    speeds: [{from_m: 0, kmh: 100}]
    levels: [{from_m: 0, level: 0}, {from_m: 2700, level: 2, rbc: central}]
    signals: {every_m: 1200}
    stops: [{id: West, at_m: 300}, {id: Halt, at_m: 5200}, {id: East, at_m: 6700}]

national_values: {T_NVCONTACT: 40, M_NVCONTACT: service_brake}
engineering:
  overlap_timer_s: auto
  duplicate_balises: true
  stop_if_in_sr: true
  unlinked_groups: [stop_if_in_sr]
  list_balises_in_sr: true
  radio_network: 26210
  fallback_levels: [0]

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
  - {id: S2, stock: emu, depart_s: 0, stops: [Halt, East]}

faults:
  - {kind: missing_balise, group: "main-3:approach", balise: 0}

expect:
  - {train: RE1, arrives_by_s: 420, trips: 0, service_brakes: 0}
  - {train: S2, arrives_by_s: 200, trips: 0, service_brakes: 0}
