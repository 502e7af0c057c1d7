# Two units come from two branches, join at Junction, and run as one train to City. There they
# split again. The second is called on into the occupied platform, On Sight, and then sleeps.
format: 1
name: Joining and splitting
max_duration_s: 1800
strict: true

tracks:
  - id: north
    length_m: 1500
    speeds: [{from_m: 0, kmh: 100}]
    levels: [{from_m: 0, level: 2}]
    stops: [{id: North, at_m: 300}]
  - id: south
    length_m: 1500
    speeds: [{from_m: 0, kmh: 100}]
    levels: [{from_m: 0, level: 2}]
    stops: [{id: South, at_m: 300}]
  - id: main
    length_m: 4000
    speeds: [{from_m: 0, kmh: 120}]
    levels: [{from_m: 0, level: 2}]
    signals: [{id: J, at_m: 500}, {id: M, at_m: 1700}, {id: C, at_m: 2900}]
    stops: [{id: Junction, at_m: 400}, {id: City, at_m: 2800}, {id: Airport, at_m: 3800}]

points:
  - {id: P, toe: main.start, normal: north.end, reverse: south.end, reverse_kmh: 60}

national_values: {T_NVCONTACT: 60, M_NVCONTACT: service_brake}

rolling_stock:
  emu:
    length_m: 100
    mass_t: 190
    max_speed_kmh: 160
    traction: {max_force_kn: 200, max_power_kw: 2600}
    resistance: {a_n: 1800, b_n_per_ms: 30, c_n_per_ms2: 5}
    brakes: {model: lambda, percent: 150, position: passenger_p}

trains:
  - id: A
    stock: emu
    stops: [North, {stop: Junction, joined_by: B}, {stop: City, splits_off: C}, Airport]
  - {id: B, stock: emu, stops: [South, Junction]}
  - {id: C, stock: emu, stops: [City, Airport]}

expect:
  - {train: B, after: {mode: OS}, then: {event: coupled}}
  - {train: B, after: {event: coupled}, then: {mode: SL}, within_s: 30}
