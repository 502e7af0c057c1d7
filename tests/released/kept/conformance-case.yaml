# A case for `etcsim conform`. Variables have the values that are transmitted: V_TSR 8 is 40 km/h.
format: 1
name: tsr-overspeed
title: A temporary speed restriction is supervised, and an emergency stop trips the train
clauses: [3.11.5, 3.13.10.3, 3.10.2]
combinations:
  L1: [FS]
  L2: [FS]

steps:
  - drive: {kmh: 47}
  - step: 1
    says: A group restricts the next 500 m to 40 km/h
    balises:
      at_m: 200
      NID_BG: 2
      telegrams:
        - packets:
            - {NID_PACKET: 65, NID_TSR: 1, D_TSR: 0, L_TSR: 500, V_TSR: 8}
        - {}
  - step: 2
    jru: {NID_MESSAGE_JRU: 6, content: as_sent}
  - step: 3
    says: The unit intervenes
    dmi: {status: intervention, permitted_kmh: 40 +- 0.5}
  - step: 4
    tiu: {service_brake: true, emergency_brake: false}
  - step: 5
    only: L2
    says: The RBC orders an emergency stop
    radio: {NID_MESSAGE: 16, NID_EM: 3}
  - step: 6
    only: L2
    rtm: {NID_MESSAGE: 147, NID_EM: 3, Q_EMERGENCYSTOP: 2}
  - step: 7
    only: L2
    dmi: {mode: TR}

end: {mode: [FS, TR]}
