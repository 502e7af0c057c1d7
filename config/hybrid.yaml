# Hybrid Level 3. The freight train cannot confirm that it is whole, so track is freed behind it by
# train detection. Behind the multiple units it is freed in virtual sub-sections of 200 m.
format: 1
name: Hybrid Level 3
max_duration_s: 1800
strict: true

tracks:
  - id: main
    length_m: 6000
    speeds: [{from_m: 0, kmh: 120}]
    levels: [{from_m: 0, level: 3, rbc: central}]
    signals: {every_m: 1200}
    stops: [{id: West, at_m: 500}, {id: Halt, at_m: 3450}, {id: East, at_m: 5700}]

engineering: {hybrid_level_3: true, sub_section_m: 200}

national_values: {T_NVCONTACT: 60, M_NVCONTACT: service_brake}

rolling_stock:
  emu:
    length_m: 150
    mass_t: 280
    max_speed_kmh: 160
    traction: {max_force_kn: 250, max_power_kw: 4000}
    resistance: {a_n: 2400, b_n_per_ms: 40, c_n_per_ms2: 6}
    brakes: {model: lambda, percent: 150, position: passenger_p}
  freight:
    length_m: 450
    mass_t: 900
    max_speed_kmh: 100
    traction: {max_force_kn: 300, max_power_kw: 5600}
    resistance: {a_n: 12000, b_n_per_ms: 80, c_n_per_ms2: 30}
    brakes: {model: lambda, percent: 90, position: freight_p}
    integrity_monitoring: false

trains:
  - {id: G1, stock: freight, depart_s: 0, stops: [West, {stop: Halt, dwell_s: 120}, East]}
  - {id: S2, stock: emu, depart_s: 60, stops: [West, {stop: Halt, dwell_s: 120}, East]}
  - {id: RE3, stock: emu, depart_s: 120, stops: [West, East]}

expect:
  - {train: G1, arrives_by_s: 660, trips: 0}
  - {train: S2, arrives_by_s: 900, trips: 0}
  - {train: RE3, arrives_by_s: 960, trips: 0}
