# Four trains run from Level 1 into Level 2, and are handed over to a second RBC and moving block.
# This is what `docker compose up` runs.
format: 1
name: Three levels on one line
max_duration_s: 2400
strict: true

tracks:
  - id: main
    length_m: 24000
    speeds:
      - {from_m: 0, kmh: 120}
      - {from_m: 5000, kmh: 160}
    gradients:
      - {from_m: 0, permille: 0}
      - {from_m: 7000, permille: 5}
      - {from_m: 16000, permille: -4}
      - {from_m: 21000, permille: 0}
    levels:
      - {from_m: 0, level: 1}
      - {from_m: 6000, level: 2, rbc: west}
      - {from_m: 15000, level: 3, rbc: east}
    signals: {every_m: 1500}
    stops:
      - {id: Harbour, at_m: 1450}
      - {id: Market, at_m: 10450}
      - {id: Airport, at_m: 23500}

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
  - {id: IC, stock: emu, depart_s: 0, stops: [Harbour, Airport], repeat: {count: 2, every_s: 360}}
  - id: S
    stock: emu
    depart_s: 120
    stops: [Harbour, {stop: Market, dwell_s: 40}, Airport]
    repeat: {count: 2, every_s: 360}

expect:
  - {train: IC-1, arrives_by_s: 720, trips: 0}
  - {train: S-2, arrives_by_s: 1400, trips: 0}
