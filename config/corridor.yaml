# A made-up main line of 30 km in its morning peak, with twelve trains an hour each way.
# docs/corridor.md asks which signalling it needs, and docs/examples/corridor-study.yaml compares four.
#
#          Alder      Birch      Cedar     Damson   Elm Jn     Hazel     Larch
#         /--1--\               /--1--\                                 /--1--\
#  West >-+--2--+------|--------+--2--+-----|------+------------|-------+--2--+-> East
#  West <-+--3--+------|--------+--3--+-----|----+--X-----------|-------+--3--+-< East
#         \--4--/               \--4--/           \--\---+--|--+--= Fir \--4--/
#                                                          Gorse
# Positions on each running line rise the way that its trains go.
format: 1
name: Alder to Larch
strict: true

tracks:
  - id: west-up
    length_m: 2350
    speeds: &v120 [{from_m: 0, kmh: 120}]
    signals: &blocks {every_m: 2100}
    stops: [{id: West-in, at_m: 900}]
  - {id: west-down, length_m: 2350, speeds: *v120, signals: *blocks, stops: [{id: West-out, at_m: 1450}]}

  - {id: A1, length_m: 900, speeds: &v60 [{from_m: 0, kmh: 60}], direction: up, stops: [{id: Alder1, at_m: 720}]}
  - {id: A2, length_m: 900, speeds: *v120, direction: up, stops: [{id: Alder2, at_m: 620}]}
  - {id: A3, length_m: 900, speeds: *v120, direction: up, stops: [{id: Alder3, at_m: 620}]}
  - {id: A4, length_m: 900, speeds: *v60, direction: up, stops: [{id: Alder4, at_m: 720}]}

  - id: up1
    length_m: 8650
    speeds: [{from_m: 0, kmh: 120}, {from_m: 900, kmh: 160}]
    gradients: [{from_m: 0, permille: 0}, {from_m: 1200, permille: 6}, {from_m: 5200, permille: 2}, {from_m: 7900, permille: 0}]
    signals: *blocks
    stops: [{id: Birch1, at_m: 4100}]
  - id: down1
    length_m: 8650
    speeds: [{from_m: 0, kmh: 160}, {from_m: 7750, kmh: 120}]
    gradients: [{from_m: 0, permille: 0}, {from_m: 750, permille: -2}, {from_m: 3450, permille: -6}, {from_m: 7450, permille: 0}]
    signals: *blocks
    stops: [{id: Birch2, at_m: 4700}]

  - {id: C1, length_m: 900, speeds: *v60, direction: up, stops: [{id: Cedar1, at_m: 720}]}
  - {id: C2, length_m: 900, speeds: &v160 [{from_m: 0, kmh: 160}], direction: up, stops: [{id: Cedar2, at_m: 620}]}
  - {id: C3, length_m: 900, speeds: *v160, direction: up, stops: [{id: Cedar3, at_m: 620}]}
  - {id: C4, length_m: 900, speeds: *v60, direction: up, stops: [{id: Cedar4, at_m: 720}]}

  - id: up2
    length_m: 6650
    speeds: [{from_m: 0, kmh: 160}, {from_m: 3900, kmh: 130}, {from_m: 4900, kmh: 160}]
    gradients: [{from_m: 0, permille: 0}, {from_m: 600, permille: -4}, {from_m: 4400, permille: 0}]
    signals: *blocks
    stops: [{id: Damson1, at_m: 3400}]
  - id: down2
    length_m: 6550
    speeds: [{from_m: 0, kmh: 160}, {from_m: 1650, kmh: 130}, {from_m: 2650, kmh: 160}]
    gradients: [{from_m: 0, permille: 0}, {from_m: 2150, permille: 4}, {from_m: 5950, permille: 0}]
    signals: *blocks
    stops: [{id: Damson2, at_m: 3300}]

  # Elm Junction is flat: a train for the branch crosses the down line.
  - {id: elm-across, length_m: 90, speeds: &v80 [{from_m: 0, kmh: 80}], direction: up}
  - {id: elm-down, length_m: 190, speeds: *v160, direction: up}
  - {id: branch-up, length_m: 1400, speeds: *v80, signals: {every_m: 1200}}
  - {id: branch-down, length_m: 1590, speeds: *v80, signals: {every_m: 1400}}
  - id: single
    length_m: 2600
    speeds: *v80
    gradients: [{from_m: 0, permille: 10}, {from_m: 2200, permille: 0}]
    stops: [{id: Gorse, at_m: 900}]
  - {id: F1, length_m: 350, speeds: &v40 [{from_m: 0, kmh: 40}], stops: [{id: Fir1, at_m: 300}]}
  - {id: F2, length_m: 350, speeds: *v40, stops: [{id: Fir2, at_m: 300}]}

  - id: up3
    length_m: 8650
    speeds: [{from_m: 0, kmh: 160}, {from_m: 7800, kmh: 120}]
    gradients: [{from_m: 0, permille: 0}, {from_m: 1500, permille: -5}, {from_m: 4500, permille: 3}, {from_m: 7500, permille: 0}]
    signals: *blocks
    stops: [{id: Hazel1, at_m: 4100}]
  - id: down3
    length_m: 8560
    speeds: [{from_m: 0, kmh: 120}, {from_m: 850, kmh: 160}]
    gradients: [{from_m: 0, permille: 0}, {from_m: 1150, permille: -3}, {from_m: 4150, permille: 5}, {from_m: 7150, permille: 0}]
    signals: *blocks
    stops: [{id: Hazel2, at_m: 4700}]

  - {id: L1, length_m: 900, speeds: *v60, direction: up, stops: [{id: Larch1, at_m: 720}]}
  - {id: L2, length_m: 900, speeds: *v120, direction: up, stops: [{id: Larch2, at_m: 620}]}
  - {id: L3, length_m: 900, speeds: *v120, direction: up, stops: [{id: Larch3, at_m: 620}]}
  - {id: L4, length_m: 900, speeds: *v60, direction: up, stops: [{id: Larch4, at_m: 720}]}

  - {id: east-up, length_m: 2350, speeds: *v120, signals: *blocks, stops: [{id: East-out, at_m: 1450}]}
  - {id: east-down, length_m: 2350, speeds: *v120, signals: *blocks, stops: [{id: East-in, at_m: 900}]}

points:
  - {id: A11, toe: west-up.end, normal: A2.start, reverse: A1.start, reverse_kmh: 60}
  - {id: A12, toe: up1.start, normal: A2.end, reverse: A1.end, reverse_kmh: 60}
  - {id: A21, toe: down1.end, normal: A3.start, reverse: A4.start, reverse_kmh: 60}
  - {id: A22, toe: west-down.start, normal: A3.end, reverse: A4.end, reverse_kmh: 60}
  - {id: C11, toe: up1.end, normal: C2.start, reverse: C1.start, reverse_kmh: 60}
  - {id: C12, toe: up2.start, normal: C2.end, reverse: C1.end, reverse_kmh: 60}
  - {id: C21, toe: down2.end, normal: C3.start, reverse: C4.start, reverse_kmh: 60}
  - {id: C22, toe: down1.start, normal: C3.end, reverse: C4.end, reverse_kmh: 60}
  - {id: E1, toe: up2.end, normal: up3.start, reverse: elm-across.start, reverse_kmh: 80}
  - {id: E2, toe: down2.start, normal: elm-down.end, reverse: branch-down.end, reverse_kmh: 80}
  - {id: G1, toe: single.start, normal: branch-up.end, reverse: branch-down.start, reverse_kmh: 80}
  - {id: F11, toe: single.end, normal: F1.start, reverse: F2.start, reverse_kmh: 40}
  - {id: L11, toe: up3.end, normal: L2.start, reverse: L1.start, reverse_kmh: 60}
  - {id: L12, toe: east-up.start, normal: L2.end, reverse: L1.end, reverse_kmh: 60}
  - {id: L21, toe: east-down.end, normal: L3.start, reverse: L4.start, reverse_kmh: 60}
  - {id: L22, toe: down3.start, normal: L3.end, reverse: L4.end, reverse_kmh: 60}
crossings:
  - {id: EX, first: [elm-down.start, down3.end], second: [elm-across.end, branch-up.start]}

stations:
  - {id: Alder, stops: [Alder2, Alder1, Alder3, Alder4]}
  - {id: Birch, stops: [Birch1, Birch2]}
  - {id: Cedar, stops: [Cedar2, Cedar1, Cedar3, Cedar4]}
  - {id: Damson, stops: [Damson1, Damson2]}
  - {id: Fir, stops: [Fir1, Fir2]}
  - {id: Hazel, stops: [Hazel1, Hazel2]}
  - {id: Larch, stops: [Larch2, Larch1, Larch3, Larch4]}

rolling_stock:
  intercity:
    length_m: 240
    mass_t: 480
    max_speed_kmh: 160
    rotating_mass_percent: 5
    traction: {max_force_kn: 320, max_power_kw: 6000}
    resistance: {a_n: 4800, b_n_per_ms: 70, c_n_per_ms2: 7.5}
    brakes: {model: lambda, percent: 180}
  unit:
    length_m: 150
    mass_t: 280
    max_speed_kmh: 140
    rotating_mass_percent: 7
    traction: {max_force_kn: 280, max_power_kw: 4000}
    resistance: {a_n: 2400, b_n_per_ms: 40, c_n_per_ms2: 6}
    brakes: {model: lambda, percent: 165}
  freight:
    length_m: 550
    mass_t: 1200
    max_speed_kmh: 100
    rotating_mass_percent: 4
    traction: {max_force_kn: 300, max_power_kw: 5600}
    resistance: {a_n: 14000, b_n_per_ms: 90, c_n_per_ms2: 38}
    brakes: {model: lambda, percent: 90, position: freight_p}

# Two rounds of a 20-minute pattern, and the intercities that follow them. Running
# times have about 6 % in hand.
trains:
  - id: IC-up
    <<: &intercity {stock: intercity, category: intercity, priority: 1, driver: punctual, repeat: {count: 3, every_s: 1200}}
    stops:
      - {stop: Alder, depart_s: "07:00:00"}
      - {stop: Larch, arrive_s: "07:12:20"}
  - id: RE-up
    <<: &regional {stock: unit, category: regional, priority: 2, driver: punctual, repeat: &twice {count: 2, every_s: 1200}}
    stops:
      - {stop: Alder, platform: Alder1, depart_s: "07:03:00"}
      - {stop: Cedar, arrive_s: "07:08:40", depart_s: "07:09:30"}
      - {stop: Hazel, arrive_s: "07:15:40", depart_s: "07:16:20"}
      - {stop: Larch, arrive_s: "07:19:50"}
  - id: G-up
    <<: &freight {stock: freight, category: freight, priority: 4, driver: punctual, repeat: *twice, enters_kmh: 100}
    stops:
      - {stop: West-in, depart_s: "07:05:30"}
      - {stop: East-out, pass: true, arrive_s: "07:24:30"}
  # The stopping train turns round at Fir, and takes any lateness back with it.
  - id: S
    stock: unit
    category: stopping
    priority: 3
    driver: punctual
    repeat: *twice
    stops:
      - {stop: Alder, platform: Alder1, depart_s: "07:09:30"}
      - {stop: Birch, arrive_s: "07:12:50", depart_s: "07:13:30"}
      - {stop: Cedar, arrive_s: "07:17:00", depart_s: "07:17:50"}
      - {stop: Damson, arrive_s: "07:20:30", depart_s: "07:21:10"}
      - {stop: Gorse, arrive_s: "07:25:40", depart_s: "07:26:20"}
      - {stop: Fir, arrive_s: "07:29:10", depart_s: "07:33:30", dwell_s: 180}
      - {stop: Gorse, arrive_s: "07:35:50", depart_s: "07:36:30"}
      - {stop: Damson, arrive_s: "07:41:00", depart_s: "07:41:40"}
      - {stop: Cedar, arrive_s: "07:44:30", depart_s: "07:45:20"}
      - {stop: Birch, arrive_s: "07:48:40", depart_s: "07:49:20"}
      - {stop: Alder, platform: Alder4, arrive_s: "07:53:00"}
  - id: IC-down
    <<: *intercity
    stops:
      - {stop: Larch, depart_s: "07:23:00"}
      - {stop: Alder, arrive_s: "07:35:20"}
  - id: RE-down
    <<: *regional
    stops:
      - {stop: Larch, platform: Larch4, depart_s: "07:26:00"}
      - {stop: Hazel, arrive_s: "07:29:30", depart_s: "07:30:10"}
      - {stop: Cedar, arrive_s: "07:36:30", depart_s: "07:37:20"}
      - {stop: Alder, arrive_s: "07:42:50"}
  - id: G-down
    <<: *freight
    stops:
      - {stop: East-in, depart_s: "07:29:00"}
      - {stop: West-out, pass: true, arrive_s: "07:47:50"}

disturbances:
  - {kind: entry_delay, category: intercity, share: 0.5, mean_s: 180}
  - {kind: entry_delay, category: regional, share: 0.3, mean_s: 90}
  - {kind: entry_delay, category: freight, share: 0.5, mean_s: 240}
  - {kind: dwell_extension, mean_s: 10}

# A study leaves out a run that fails, so these must hold however late the trains are.
expect:
  - {train: IC-up-1, trips: 0, emergency_brakes: 0}
  - {train: S-2, trips: 0, missed_stops: 0}
