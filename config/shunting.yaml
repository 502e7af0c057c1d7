# A train leaves its platform, shunts back into a siding, and shunts out again. The RBC authorises
# each move with a list of the area's balise groups, and the groups at its limits send packet 132.
format: 1
name: Shunting into a siding
max_duration_s: 1800
strict: true

tracks:
  - id: line
    length_m: 2000
    speeds: [{from_m: 0, kmh: 80}]
    levels: [{from_m: 0, level: 2}]
    conditions: [{kind: shunting_area, id: Yard, from_m: 1600, to_m: 2000}]
    stops: [{id: Town, at_m: 400}, {id: Neck, at_m: 1700}]
  - id: one
    length_m: 300
    speeds: [{from_m: 0, kmh: 40}]
    levels: [{from_m: 0, level: 2}]
    stops: [{id: Pier, at_m: 250}]
  - id: two
    length_m: 300
    speeds: [{from_m: 0, kmh: 40}]
    levels: [{from_m: 0, level: 2}]
    conditions: [{kind: shunting_area, id: Yard, from_m: 0, to_m: 300}]
    stops: [{id: Siding, at_m: 250}]

points:
  - {id: P, toe: line.end, normal: one.start, reverse: two.start, reverse_kmh: 40}

national_values: {T_NVCONTACT: 60, M_NVCONTACT: service_brake}

rolling_stock:
  dmu:
    length_m: 50
    mass_t: 90
    max_speed_kmh: 120
    traction: {max_force_kn: 90, max_power_kw: 700}
    resistance: {a_n: 1200, b_n_per_ms: 20, c_n_per_ms2: 4}
    brakes: {model: lambda, percent: 150, position: passenger_p}

trains:
  - id: A
    stock: dmu
    stops: [Town, Pier, {stop: Neck, shunts: true}, {stop: Siding, shunts: true}, Neck]

expect:
  - {train: A, eventually: {nid_message: 28}}
  - {train: A, after: {mode: SH}, never: {mode: SH, speed_above_kmh: 30}}
  - {train: A, trips: 0, service_brakes: 0}
