# From unfitted line through Level 1, a national system and Level 2, and out to unfitted line again.
format: 1
name: Into ETCS and out of it
max_duration_s: 1800
strict: true

tracks:
  - id: main
    length_m: 15000
    speeds: [{from_m: 0, kmh: 100}]
    levels:
      - {from_m: 0, level: 0}
      - {from_m: 2400, level: 1}
      - {from_m: 6000, level: ntc}
      - {from_m: 9600, level: 2, rbc: central}
      - {from_m: 13200, level: 0}
    signals: {every_m: 1200}
    stops: [{id: West, at_m: 500}, {id: East, at_m: 14700}]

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

expect:
  - {train: RE1, arrives_by_s: 660, trips: 0, service_brakes: 0}
