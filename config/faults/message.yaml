# The first movement authority is lost, and the RBC repeats it. Later the driver ignores a text
# that asks for an acknowledgement on pain of the service brake.
format: 1
name: A lost authority and an ignored text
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

faults:
  - {kind: message, train: RE1, nid_message: 3, do: drop}
  - {kind: driver_ignores, train: RE1, what: text, from_s: 80, for_s: 20}

actions:
  - kind: send
    train: RE1
    at_s: 80
    message:
      NID_MESSAGE: 24
      packets: [{NID_PACKET: 72, X_TEXT: Confirm, T_TEXTDISPLAY: 10, Q_TEXTCONFIRM: 2}]

expect:
  - {train: RE1, after: {event: message_lost}, then: {nid_message: 3}, within_s: 10}
  - {train: RE1, after: {text: Confirm}, then: {event: service_brake}, within_s: 11}
  - {train: RE1, arrives_by_s: 300, trips: 0, service_brakes: 1}
