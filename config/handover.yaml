# A train runs from Level 1 into Level 2, is handed from one RBC to the next, and goes on in
# Level 3. It brakes for none of the borders.
format: 1
name: Level 1, Level 2, a handover and Level 3
max_duration_s: 1800
strict: true

tracks:
  - id: main
    length_m: 22000
    speeds: [{from_m: 0, kmh: 160}]
    levels:
      - {from_m: 0, level: 1}
      - {from_m: 6000, level: 2, rbc: west}
      - {from_m: 10500, level: 2, rbc: east}
      - {from_m: 15000, level: 3, rbc: east}
    signals: {every_m: 1500}
    stops: [{id: West, at_m: 500}, {id: East, at_m: 21700}]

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

expect:
  - {train: IC1, arrives_by_s: 660, trips: 0, service_brakes: 0}
