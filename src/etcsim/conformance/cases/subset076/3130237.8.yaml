# After SUBSET-076-5-2 3.2.0, feature 3130237, test case 8.
# The train's guidance curve is more restrictive than its other limits. It starts with the opposite
# national value.
format: 1
name: "3130237.8"
title: Q_NVGUIPERM allows the guidance curve beside an EBD
clauses: [3.13.2.3.7.3, 3.13.8.5.2, 3.13.9.3.5.4, 3.13.9.3.5.8, 3.13.9.3.5.9]
combinations:
  L1: [FS, OS, SR]
  L2: [FS, OS, SR]
  L3: [FS, OS, SR]

start:
  - train:
      length_m: 300
      max_speed_kmh: 160
      normal_service:
        - {from_kmh: 0, a_ms2: 0.35, kn_plus: 2, kn_minus: 3}
        - {from_kmh: 70, a_ms2: 0.3, kn_plus: 1.5, kn_minus: 2.5}
      brakes:
        model: gamma
        emergency:
          - {from_kmh: 0, a_ms2: 1.1, kwet_rst: 0.85, kdry_rst: 0.9}
          - {from_kmh: 70, a_ms2: 1.0, kwet_rst: 0.85, kdry_rst: 0.9}
        service: [{from_kmh: 0, a_ms2: 0.65}, {from_kmh: 70, a_ms2: 0.6}]
        emergency_build_up_s: 3
        service_build_up_s: 4
    packets:
      - &national {NID_PACKET: 3, V_NVSTFF: 24, V_NVONSIGHT: 24, Q_NVGUIPERM: 0}
      - {NID_PACKET: 5, only: [FS, OS], D_LINK: 500, NID_BG: 2}
      - &line_speed {NID_PACKET: 27, only: [FS, OS], V_STATIC: 24}
      - &on_sight {NID_PACKET: 80, only: OS, M_MAMODE: 0}

steps:
  - says: The train speeds up
    drive: {kmh: 100}
  - step: 1
    only: [OS, SR]
    says: The driver asks to see the speeds
    driver: show_speeds

  - step: 2
    only: [L1, FS, OS]
    says: A group gives a limit of authority, and allows the guidance curve
    balises:
      at_m: 500
      NID_BG: 2
      telegrams:
        - packets:
            - {NID_PACKET: 5, D_LINK: 3000, NID_BG: 3}
            - {NID_PACKET: 12, V_MAIN: 24, L_ENDSECTION: 1870, V_LOA: 8}
            - *line_speed
            - {NID_PACKET: 21, D_GRADIENT: 0, Q_GDIR: 1, G_A: 0}
            - {<<: *national, Q_NVGUIPERM: 1, Q_NVINHSMICPERM: 0}
            - *on_sight
        - {}
  - step: 3
    only: [L1, FS, OS]
    says: The telegrams are recorded
    jru: {NID_MESSAGE_JRU: 6, content: as_sent}
  - step: 4
    only: [L1, SR]
    says: A group gives a distance to run, and allows the guidance curve
    balises:
      at_m: 500
      NID_BG: 2
      telegrams:
        - packets:
            - {<<: *national, Q_NVGUIPERM: 1, Q_NVINHSMICPERM: 0, D_NVSTFF: 2490}
        - {}
  - step: 5
    only: [L1, SR]
    says: The telegrams are recorded
    jru: {NID_MESSAGE_JRU: 6, content: as_sent}
  - step: 6
    only: [L2, L3, FS, OS]
    says: The RBC gives a limit of authority, and allows the guidance curve
    radio:
      at_m: 490
      NID_MESSAGE: 3
      packets:
        - {NID_PACKET: 15, L_ENDSECTION: 2370, V_LOA: 8}
        - {NID_PACKET: 21, D_GRADIENT: 0, Q_GDIR: 1, G_A: 0}
        - *line_speed
        - {NID_PACKET: 5, D_LINK: 500, NID_BG: 2}
        - {<<: *national, Q_NVGUIPERM: 1, Q_NVINHSMICPERM: 0}
        - *on_sight
  - step: 7
    only: [L2, L3, FS, OS]
    says: The message is recorded
    jru: {NID_MESSAGE_JRU: 9, content: as_sent}
  - step: 8
    only: [L2, L3, SR]
    says: The RBC gives a distance to run
    radio: {at_m: 490, NID_MESSAGE: 2, D_SR: 1960}
  - step: 9
    only: [L2, L3, SR]
    says: The message is recorded
    jru: {NID_MESSAGE_JRU: 9, content: as_sent}
  - step: 10
    only: [L2, L3, SR]
    says: The RBC allows the guidance curve
    radio:
      NID_MESSAGE: 24
      packets:
        - {<<: *national, Q_NVGUIPERM: 1, Q_NVINHSMICPERM: 0}
  - step: 11
    only: [L2, L3, SR]
    says: The message is recorded
    jru: {NID_MESSAGE_JRU: 9, content: as_sent}
  - step: 12
    only: [L2, L3]
    says: The train passes a group, which becomes its reference
    balises: {at_m: 500, NID_BG: 2, telegrams: [{}, {}]}
  - step: 13
    only: [L2, L3]
    says: The telegrams are recorded
    jru: {NID_MESSAGE_JRU: 6, content: as_sent}
  - drive: {to_m: {3.4.0: 1086, 3.6.0: 975}}
  - step: 14
    says: The train approaches the target in the normal status
    dmi: {monitoring: {3.4.0: target, 3.6.0: ceiling}, status: normal}
  - step: 15
    only: [FS, OS]
    says: The max safe front end passes the indication limit
    dmi: {monitoring: target, status: indication}
    at_m: {3.4.0: 1096.2 +- 2, 3.6.0: 985.1 +- 2}
  - step: 15
    only: [SR]
    says: The max safe front end passes the indication limit
    dmi: {monitoring: target, status: indication}
    at_m: {3.4.0: 1100.3 +- 2, 3.6.0: 989.2 +- 2}
  - step: 16
    only: [FS, OS]
    says: The indication status is recorded
    jru:
      NID_MESSAGE_JRU: 20
      M_SDMTYPE: &target {3.4.0: 2, 3.6.0: 1}
      M_SDMSUPSTAT: 1
      V_PERM: {3.4.0: 105.3 +- 1.5, 3.6.0: 109.3 +- 1.5}
    at_m: {3.4.0: 1096.2 +- 2, 3.6.0: 985.1 +- 2}
  - step: 16
    only: [SR]
    says: The indication status is recorded
    jru:
      NID_MESSAGE_JRU: 20
      M_SDMTYPE: *target
      M_SDMSUPSTAT: 1
      V_PERM: {3.4.0: 105.3 +- 1.5, 3.6.0: 109.3 +- 1.5}
    at_m: {3.4.0: 1100.3 +- 2, 3.6.0: 989.2 +- 2}
  - step: 17
    only: [FS, OS]
    says: The max safe front end passes the permitted limit
    dmi: {monitoring: target, status: overspeed}
    at_m: 1235.1 +- 2
  - step: 17
    only: [SR]
    says: The max safe front end passes the permitted limit
    dmi: {monitoring: target, status: overspeed}
    at_m: 1239.2 +- 2
  - step: 18
    only: [FS, OS]
    says: The overspeed status is recorded
    jru: {NID_MESSAGE_JRU: 20, M_SDMTYPE: *target, M_SDMSUPSTAT: 2}
    at_m: 1235.1 +- 2
  - step: 18
    only: [SR]
    says: The overspeed status is recorded
    jru: {NID_MESSAGE_JRU: 20, M_SDMTYPE: *target, M_SDMSUPSTAT: 2}
    at_m: 1239.2 +- 2

  - only: [L2, L3]
    says: At the end, the session and its safe connection stand
    state: {connection: up, session: established}
    within_s: 0
  - says: At the end, the unit operates its own version 2.y
    state: {version: {3.4.0: "2.0", 3.6.0: "2.1"}}
    within_s: 0
