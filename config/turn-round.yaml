# Two trains have a second unit at the rear: one Sleeping, one on a non-leading engine. Each keeps
# its position, so at the terminus the RBC gives it an authority at once, with no run in SR.
format: 1
name: Turning round from a known position
max_duration_s: 1800
strict: true

tracks:
  - id: line
    length_m: 3000
    speeds: [{from_m: 0, kmh: 100}]
    levels: [{from_m: 0, level: 2}]
    signals: {every_m: 900, direction: both}
    stops: [{id: Town, at_m: 400}]
  - id: one
    length_m: 600
    speeds: [{from_m: 0, kmh: 40}]
    levels: [{from_m: 0, level: 2}]
    stops: [{id: Pier 1, at_m: 500}]
  - id: two
    length_m: 600
    speeds: [{from_m: 0, kmh: 40}]
    levels: [{from_m: 0, level: 2}]
    stops: [{id: Pier 2, at_m: 500}]

points:
  - {id: P, toe: line.end, normal: one.start, reverse: two.start, reverse_kmh: 40}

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
  - {id: A, stock: emu, rear_unit: sleeping, stops: [Town, {stop: Pier 1, dwell_s: 60}, Town]}
  - id: B
    stock: emu
    rear_unit: non_leading
    depart_s: 60
    stops: [Town, {stop: Pier 2, dwell_s: 60}, Town]

expect:
  - {train: A, after: {event: changed_ends}, then: {nid_message: 33}, within_s: 25}
  - {train: A, after: {event: changed_ends}, never: {mode: SR}}
  - {train: B, after: {event: changed_ends}, never: {mode: SR}}
