# A balise group lies 300 m from where linking says. The train takes the group's linking reaction,
# the service brake, and the RBC gives it a new authority.
format: 1
name: A displaced balise group
max_duration_s: 1800
strict: true

tracks:
  - id: main
    length_m: 6000
    speeds: [{from_m: 0, kmh: 120}]
    levels: [{from_m: 0, level: 2, rbc: central}]
    signals: {every_m: 1200}
    stops: [{id: West, at_m: 500}, {id: East, at_m: 5700}]
    balise_groups:
      - {id: G1, at_m: 1500, linking: [{to: G2, distance_m: 1000, reaction: service_brake}]}
      - {id: G2, at_m: 2500}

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
  - {kind: displaced_balise, group: G2, by_m: 300}

expect:
  - {train: RE1, arrives_by_s: 360, trips: 0, service_brakes: 1}
