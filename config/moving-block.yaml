# In Level 3 a train draws up close behind one that stands at a platform, and follows it out
# and over the border between two RBCs.
format: 1
name: Moving block
max_duration_s: 1800
strict: true

tracks:
  - id: main
    length_m: 8000
    speeds: [{from_m: 0, kmh: 120}]
    levels: [{from_m: 0, level: 3, rbc: west}, {from_m: 5000, level: 3, rbc: east}]
    stops: [{id: West, at_m: 500}, {id: Halt, at_m: 3500}, {id: East, at_m: 7700}]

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
  - {id: S1, stock: emu, depart_s: 0, stops: [West, {stop: Halt, dwell_s: 150}, East]}
  - {id: RE2, stock: emu, depart_s: 60, stops: [West, East]}

expect:
  - {train: S1, arrives_by_s: 600, trips: 0, service_brakes: 0}
  - {train: RE2, arrives_by_s: 660, trips: 0, service_brakes: 0}
