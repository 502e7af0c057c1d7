# Four trains, three minutes apart, on a line with long blocks and one station.
format: 1
name: Suburban line

tracks:
  - id: main
    length_m: 9500
    speeds: [{from_m: 0, kmh: 120}]
    signals: {every_m: 1800}
    stops: [{id: Ash, at_m: 850}, {id: Birch, at_m: 5350}, {id: Cedar, at_m: 8950}]

rolling_stock:
  emu:
    length_m: 150
    mass_t: 280
    max_speed_kmh: 140
    traction: {max_force_kn: 250, max_power_kw: 4000}
    resistance: {a_n: 2400, b_n_per_ms: 40, c_n_per_ms2: 6}
    brakes: {model: lambda, percent: 150}

trains:
  - id: S
    stock: emu
    category: suburban
    driver: punctual
    repeat: {count: 4, every_s: 180}
    stops:
      - {stop: Ash, depart_s: "07:00:00"}
      - {stop: Birch, arrive_s: "07:03:40", depart_s: "07:04:20", dwell_s: 30}
      - {stop: Cedar, arrive_s: "07:07:40"}

disturbances:
  - {kind: entry_delay, share: 0.4, mean_s: 90}
  - {kind: dwell_extension, mean_s: 20}
