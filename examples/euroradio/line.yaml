# One train and one RBC, with the ETCS identities that both ends of the connection must agree on.
format: 1
name: Euroradio over TCP
max_duration_s: 900
strict: true

tracks:
  - id: main
    length_m: 3000
    speeds: [{from_m: 0, kmh: 120}]
    levels: [{from_m: 0, level: 2, rbc: central}]
    signals: {every_m: 700}
    stops: [{id: West, at_m: 500}, {id: East, at_m: 2000}]

engineering: {nid_c: 1, nid_rbc: {central: 12}}

rolling_stock:
  emu:
    length_m: 150
    mass_t: 280
    max_speed_kmh: 160
    traction: {max_force_kn: 250, max_power_kw: 4000}
    resistance: {a_n: 2400, b_n_per_ms: 40, c_n_per_ms2: 6}
    brakes: {model: lambda, percent: 150, position: passenger_p}

trains:
  - {id: RE1, stock: emu, nid_engine: 4711, depart_s: 0, stops: [West, East]}
