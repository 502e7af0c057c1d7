# Actions that wait for a condition, and expectations of what follows. The driver is sent a text,
# and the train is then held short of 3,500 m by a conditional emergency stop.
format: 1
name: A scripted run
max_duration_s: 1800
strict: true

tracks:
  - id: main
    length_m: 6000
    speeds: [{from_m: 0, kmh: 120}]
    levels: [{from_m: 0, level: 2, rbc: central}]
    signals: {every_m: 1200}
    stops: [{id: West, at_m: 500}, {id: East, at_m: 5700}]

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

actions:
  - kind: send
    train: RE1
    when: {train: RE1, speed_above_kmh: 50}
    message: {NID_MESSAGE: 24, packets: [{NID_PACKET: 72, X_TEXT: Stop ahead}]}
  - {kind: conditional_stop, train: RE1, at_m: 3500, hold_s: 150, when: {train: RE1, passes_m: 1500}}

expect:
  - {train: RE1, eventually: {text: Stop ahead}}
  - {train: RE1, after: {nid_message: 15}, then: {nid_message: 147, Q_EMERGENCYSTOP: 0}, within_s: 2}
  - {train: RE1, after: {nid_message: 15}, never: {passes_m: 3500}, within_s: 145}
  - {train: RE1, arrives_by_s: 420, trips: 0}
