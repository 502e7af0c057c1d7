# A line with what real lines have. Crossing LX2 has failed, so the train slows to 20 km/h for it.
# It loses speed in the neutral section, is told of the change from 25 kV to 1,500 V, runs through
# an announced radio hole, and ends in Limited Supervision. Try it with --level 1 and 3.
format: 1
name: Level crossings and track conditions
max_duration_s: 900
strict: true
national_values: {T_NVCONTACT: 20, M_NVCONTACT: service_brake}

tracks:
  - id: main
    length_m: 9000
    speeds: [{from_m: 0, kmh: 120, by_axle_load: {C2: 80}}]
    gradients: [{from_m: 0, permille: 0}, {from_m: 3200, permille: 8}, {from_m: 3900, permille: 0}]
    signals: {every_m: 1500}
    stops: [{id: West, at_m: 300}, {id: East, at_m: 8800}]
    kilometre_posts: [{at_m: 0, km: 41.2}, {at_m: 5000, km: 50}]
    level_crossings:
      - {id: LX1, at_m: 900}
      - {id: LX2, at_m: 2200}
    texts:
      - {from_m: 1100, to_m: 1900, text: Works ahead, acknowledge: true, brake: service}
    conditions:
      - {kind: platform, from_m: 100, to_m: 320, height_mm: 550}
      - {kind: sound_horn, from_m: 2000, to_m: 2100}
      - {kind: route_suitability, from_m: 2500, to_m: 2800, max_axle_load: C2}
      - {kind: big_metal_mass, from_m: 2600, to_m: 2700}
      - {kind: powerless_section, from_m: 3400, to_m: 3700}
      - {kind: change_of_traction, from_m: 4100, to_m: 4200, before: ac_25kv, after: dc_1500v}
      - {kind: reversing, from_m: 4400, to_m: 4700}
      - {kind: non_stopping_area, from_m: 4800, to_m: 5700}
      - {kind: radio_hole, from_m: 4800, to_m: 5700}
      - {kind: low_adhesion, from_m: 6200, to_m: 7200}
      - {kind: limited_supervision, from_m: 7800, to_m: 9000, kmh: 80}

rolling_stock:
  emu:
    length_m: 150
    mass_t: 300
    max_speed_kmh: 160
    traction: {max_force_kn: 300, max_power_kw: 5000}
    resistance: {a_n: 2400, b_n_per_ms: 40, c_n_per_ms2: 6}
    brakes: {model: lambda, percent: 150}
    traction_systems: [ac_25kv, dc_1500v]

trains:
  - {id: RE1, stock: emu, stops: [West, East]}

faults:
  - {kind: level_crossing_failure, crossing: LX2, from_s: 30}

expect:
  - {train: RE1, trips: 0, emergency_brakes: 0, service_brakes: 0}
  - {train: RE1, eventually: {text: Works ahead}}
  - {train: RE1, eventually: {passes_m: 2200, speed_below_kmh: 21}}
  - {train: RE1, eventually: {mode: LS}}
