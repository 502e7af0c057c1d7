# The train's key is wrong at first, so it cannot begin its mission. Later its reports come twice,
# then the RBC's messages fail their MAC, and then a damaged header breaks the connection.
format: 1
name: Euroradio
max_duration_s: 1800
strict: true

tracks:
  - id: main
    length_m: 6000
    speeds: [{from_m: 0, kmh: 120}]
    levels: [{from_m: 0, level: 2, rbc: central}]
    signals: {every_m: 1200}
    stops: [{id: West, at_m: 500}, {id: East, at_m: 5700}]

radio: {euroradio: true}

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

faults:
  - {kind: wrong_key, train: RE1, to_s: 10}
  - {kind: replayed_frame, train: RE1, towards: rbc, from_s: 60, to_s: 70}
  - {kind: corrupt_frame, train: RE1, from_s: 80, to_s: 130}
  - {kind: corrupt_frame, train: RE1, towards: rbc, part: header, from_s: 150, to_s: 156}

expect:
  - {train: RE1, arrives_by_s: 300, trips: 0}
