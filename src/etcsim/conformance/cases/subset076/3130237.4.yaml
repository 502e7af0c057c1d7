# After SUBSET-076-5-2 3.2.0, feature 3130237, test case 4.
# The odometer admits to 3.5 km/h at this speed, which the limits must now leave out.
format: 1
name: "3130237.4"
title: Q_NVINHSMICPERM inhibits the compensation of speed inaccuracy
clauses: [3.13.2.3.7.9, 3.13.9.3.2.10, 3.13.9.3.3.8]
combinations:
  L1: [FS]
  L2: [FS]
  L3: [FS]

start:
  - train:
      length_m: 300
      max_speed_kmh: 160
      brakes:
        model: gamma
        emergency:
          - {from_kmh: 0, a_ms2: 1.1, kwet_rst: 0.85, kdry_rst: 0.9}
          - {from_kmh: 70, a_ms2: 1.0, kwet_rst: 0.85, kdry_rst: 0.9}
        service: [{from_kmh: 0, a_ms2: 0.65}, {from_kmh: 70, a_ms2: 0.6}]
        emergency_build_up_s: 3
        service_build_up_s: 4
    packets:
      - &national {NID_PACKET: 3}
      - {NID_PACKET: 5, D_LINK: 500, NID_BG: 2}
      - &line_speed {NID_PACKET: 27, V_STATIC: 24}

steps:
  - says: The train speeds up
    drive: {kmh: 100}

  - step: 1
    only: [L1]
    says: A group gives a limit of authority, and inhibits the compensation
    balises:
      at_m: 500
      NID_BG: 2
      telegrams:
        - packets:
            - {NID_PACKET: 5, D_LINK: 3000, NID_BG: 3}
            - {NID_PACKET: 12, V_MAIN: 24, L_ENDSECTION: 1300, V_LOA: 8}
            - *line_speed
            - {NID_PACKET: 21, D_GRADIENT: 0, Q_GDIR: 1, G_A: 0}
            - {<<: *national, Q_NVINHSMICPERM: 1}
        - {}
  - step: 2
    only: [L1]
    says: The telegrams are recorded
    jru: {NID_MESSAGE_JRU: 6, content: as_sent}
  - step: 3
    only: [L2, L3]
    says: The RBC gives a limit of authority, and inhibits the compensation
    radio:
      at_m: 490
      NID_MESSAGE: 3
      packets:
        - {NID_PACKET: 15, L_ENDSECTION: 1800, V_LOA: 8}
        - {NID_PACKET: 21, D_GRADIENT: 0, Q_GDIR: 1, G_A: 0}
        - *line_speed
        - {NID_PACKET: 5, D_LINK: 500, NID_BG: 2}
        - {<<: *national, Q_NVINHSMICPERM: 1}
  - step: 4
    only: [L2, L3]
    says: The message is recorded
    jru: {NID_MESSAGE_JRU: 9, content: as_sent}
  - step: 5
    only: [L2, L3]
    says: The train passes a group, which becomes its reference
    balises: {at_m: 500, NID_BG: 2, telegrams: [{}, {}]}
  - step: 6
    only: [L2, L3]
    says: The telegrams are recorded
    jru: {NID_MESSAGE_JRU: 6, content: as_sent}
  - drive: {to_m: 954}
  - step: 7
    says: The train approaches the target within the permitted speed
    dmi: {monitoring: target, status: [normal, indication]}
  - step: 8
    says: The max safe front end passes the permitted limit
    dmi: {monitoring: target, status: overspeed}
    at_m: 1103.0 +- 2
  - step: 9
    says: The overspeed status is recorded
    jru:
      NID_MESSAGE_JRU: 20
      M_SDMTYPE: &target {3.4.0: 2, 3.6.0: 1}
      M_SDMSUPSTAT: 2
      V_SBI: 110.5 +- 1.5
    at_m: 1103.0 +- 2

  - only: [L2, L3]
    says: At the end, the session and its safe connection stand
    state: {connection: up, session: established}
    within_s: 0
  - says: At the end, the unit operates its own version 2.y
    state: {version: {3.4.0: "2.0", 3.6.0: "2.1"}}
    within_s: 0
