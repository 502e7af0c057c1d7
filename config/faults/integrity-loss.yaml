# The first train can no longer confirm that it is whole. The track behind it stays protected, so
# the second stops short of where its rear was last known, until integrity is confirmed again.
format: 1
name: Loss of train integrity
max_duration_s: 1800
strict: true

tracks:
  - id: main
    length_m: 9000
    speeds: [{from_m: 0, kmh: 120}]
    levels: [{from_m: 0, level: 3, rbc: central}]
    stops: [{id: West, at_m: 500}, {id: East, at_m: 8700}]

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
  - {kind: integrity_loss, train: RE1, from_s: 100, to_s: 260}

expect:
  - {train: RE1, arrives_by_s: 420, trips: 0}
  - {train: RE2, arrives_by_s: 600, trips: 0}
