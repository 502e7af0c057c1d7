# A stopping train goes into a loop. The one behind it has a reckless driver, and is tripped.
# The names are ones that a page could mistake for markup.
format: 1
name: <script>alert("name")</script>
max_duration_s: 330

tracks:
  - id: <i>approach
    length_m: 2600
    speeds: [{from_m: 0, kmh: 100}]
    gradients: [{from_m: 0, permille: 0}, {from_m: 1000, permille: -6}]
    levels: [{from_m: 0, level: 2, rbc: <b>central}]
    signals: [{id: <u>S1, at_m: 900}, {id: S2, at_m: 2300}]
    stops: [{id: <img src=x onerror=alert(1)>, at_m: 400}]
  - id: through
    length_m: 900
    speeds: [{from_m: 0, kmh: 100}]
    levels: [{from_m: 0, level: 2, rbc: <b>central}]
    stops: [{id: Town, at_m: 600}]
  - id: loop
    length_m: 900
    speeds: [{from_m: 0, kmh: 60}]
    levels: [{from_m: 0, level: 2, rbc: <b>central}]
    stops: [{id: Halt, at_m: 500}]

points:
  - {id: P1, toe: <i>approach.end, normal: through.start, reverse: loop.start, reverse_kmh: 60}

rolling_stock:
  emu:
    length_m: 150
    mass_t: 280
    max_speed_kmh: 160
    traction: {max_force_kn: 250, max_power_kw: 4000}
    brakes: {model: lambda, percent: 150, position: passenger_p}

trains:
  - {id: RB1, stock: emu, stops: [<img src=x onerror=alert(1)>, Halt]}
  - {id: "</script>\"&'2", stock: emu, depart_s: 30, stops: [<img src=x onerror=alert(1)>, Town]}

faults:
  - {kind: train_stall, train: RB1, from_s: 75, to_s: 160}
  - {kind: reckless_driver, train: "</script>\"&'2", from_s: 95, to_s: 170}

expect:
  - {train: RB1, trips: 0}
  - {train: "</script>\"&'2", trips: 0}
