# After SUBSET-076-5-2 3.2.0, feature 3130237, test case 3.
# Each level runs another kind of train, so that each of the three national values comes to be used.
format: 1
name: "3130237.3"
title: A_NVMAXREDADH limits the emergency deceleration on slippery rail
clauses: [3.13.2.3.7.7, 3.13.6.2.1.3, 3.13.6.2.1.6]
combinations:
  L1: [FS, OS, SR, LS]
  L2: [FS, OS, SR, LS]
  L3: [FS, OS, SR, LS]

start:
  - train: &train
      length_m: 300
      max_speed_kmh: 160
      brakes: &brakes
        model: gamma
        emergency:
          - {from_kmh: 0, a_ms2: 1.1, kwet_rst: 0.85, kdry_rst: 0.9}
          - {from_kmh: 70, a_ms2: 1.0, kwet_rst: 0.85, kdry_rst: 0.9}
        service: [{from_kmh: 0, a_ms2: 0.65}, {from_kmh: 70, a_ms2: 0.6}]
        emergency_build_up_s: 3
        service_build_up_s: 4
    packets:
      - &national {NID_PACKET: 3, V_NVSTFF: 24, V_NVONSIGHT: 24, V_NVLIMSUPERV: 24}
      - {NID_PACKET: 5, only: [FS, OS, LS], D_LINK: 500, NID_BG: 2}
      - &line_speed {NID_PACKET: 27, only: [FS, OS, LS], V_STATIC: 24}
      - &on_sight {NID_PACKET: 80, only: OS, M_MAMODE: 0}
      - &limited {NID_PACKET: 80, only: LS, M_MAMODE: 2}
  - only: L1
    train: {<<: *train, adhesion_independent_brake: true}
  - only: L3
    train: {<<: *train, brakes: {<<: *brakes, position: freight_p}}

steps:
  - says: The train speeds up
    drive: {kmh: 100}
  - step: 1
    only: [OS, SR]
    says: The driver asks to see the speeds
    driver: show_speeds

  - step: 2
    only: [L1, FS, OS, LS]
    says: A group gives a limit of authority, and marks the rail as slippery
    balises:
      at_m: 500
      NID_BG: 2
      telegrams:
        - packets:
            - {NID_PACKET: 5, D_LINK: 3000, NID_BG: 3}
            - {NID_PACKET: 12, V_MAIN: 24, L_ENDSECTION: 1510, V_LOA: 8}
            - *line_speed
            - {NID_PACKET: 21, D_GRADIENT: 0, Q_GDIR: 1, G_A: 0}
            - &limits
              <<: *national
              A_NVMAXREDADH1: 13
              A_NVMAXREDADH2: 11
              A_NVMAXREDADH3: 9
            - {NID_PACKET: 71, D_ADHESION: 0, L_ADHESION: 5000, M_ADHESION: 0}
            - *on_sight
            - *limited
        - {}
  - step: 3
    only: [L1, FS, OS, LS]
    says: The telegrams are recorded
    jru: {NID_MESSAGE_JRU: 6, content: as_sent}
  - step: 4
    only: [L1, SR]
    says: A group gives a distance to run, and marks the rail as slippery
    balises:
      at_m: 500
      NID_BG: 2
      telegrams:
        - packets:
            - {<<: *limits, D_NVSTFF: 2210}
            - {NID_PACKET: 71, D_ADHESION: 0, L_ADHESION: 5000, M_ADHESION: 0}
        - {}
  - step: 5
    only: [L1, SR]
    says: The telegrams are recorded
    jru: {NID_MESSAGE_JRU: 6, content: as_sent}
  - step: 6
    only: [L2, L3, FS, OS, LS]
    says: The RBC gives a limit of authority, and marks the rail as slippery
    radio:
      at_m: 490
      NID_MESSAGE: 3
      packets:
        - {NID_PACKET: 15, L_ENDSECTION: 2010, V_LOA: 8}
        - {NID_PACKET: 21, D_GRADIENT: 0, Q_GDIR: 1, G_A: 0}
        - *line_speed
        - {NID_PACKET: 5, D_LINK: 500, NID_BG: 2}
        - *limits
        - {NID_PACKET: 71, D_ADHESION: 0, L_ADHESION: 5000, M_ADHESION: 0}
        - *on_sight
        - *limited
  - step: 7
    only: [L2, L3, FS, OS, LS]
    says: The message is recorded
    jru: {NID_MESSAGE_JRU: 9, content: as_sent}
  - step: 8
    only: [L2, L3, SR]
    says: The RBC gives a distance to run
    radio: {at_m: 490, NID_MESSAGE: 2, D_SR: 1680}
  - step: 9
    only: [L2, L3, SR]
    says: The message is recorded
    jru: {NID_MESSAGE_JRU: 9, content: as_sent}
  - step: 10
    only: [L2, L3, SR]
    says: The RBC marks the rail as slippery
    radio:
      NID_MESSAGE: 24
      packets:
        - *limits
        - {NID_PACKET: 71, D_ADHESION: 0, L_ADHESION: 5000, M_ADHESION: 0}
  - step: 11
    only: [L2, L3, SR]
    says: The message is recorded
    jru: {NID_MESSAGE_JRU: 9, content: as_sent}
  - step: 12
    says: The symbol for slippery rail is shown
    dmi: {slippery_rail: true}
  - step: 13
    only: [L2, L3]
    says: The train passes a group, which becomes its reference
    balises: {at_m: 500, NID_BG: 2, telegrams: [{}, {}]}
  - step: 14
    only: [L2, L3]
    says: The telegrams are recorded
    jru: {NID_MESSAGE_JRU: 6, content: as_sent}
  - drive: {to_m: 781}
  - step: 15
    only: [L1, L2]
    says: The train approaches the target within the permitted speed
    dmi: {monitoring: {3.4.0: target, 3.6.0: ceiling}, status: [normal, indication]}
  - step: 15
    only: [L3]
    says: The train approaches the target within the permitted speed
    dmi: {monitoring: target, status: [normal, indication]}
  - step: 16
    only: [L1, FS, OS, LS]
    says: The max safe front end passes the permitted limit
    dmi: {monitoring: target, status: overspeed}
    at_m: 1186.8 +- 2
  - step: 16
    only: [L1, SR]
    says: The max safe front end passes the permitted limit
    dmi: {monitoring: target, status: overspeed}
    at_m: 1212.9 +- 2
  - step: 16
    only: [L2, FS, OS, LS]
    says: The max safe front end passes the permitted limit
    dmi: {monitoring: target, status: overspeed}
    at_m: 1095.5 +- 2
  - step: 16
    only: [L2, SR]
    says: The max safe front end passes the permitted limit
    dmi: {monitoring: target, status: overspeed}
    at_m: 1097.3 +- 2
  - step: 16
    only: [L3, FS, OS, LS]
    says: The max safe front end passes the permitted limit
    dmi: {monitoring: target, status: overspeed}
    at_m: 963.8 +- 2
  - step: 16
    only: [L3, SR]
    says: The max safe front end passes the permitted limit
    dmi: {monitoring: target, status: overspeed}
    at_m: 930.3 +- 2
  - step: 17
    only: [L1, FS, OS]
    says: The overspeed status is recorded
    jru:
      NID_MESSAGE_JRU: 20
      M_SDMTYPE: &target {3.4.0: 2, 3.6.0: 1}
      M_SDMSUPSTAT: 2
      V_PERM: 100.0 +- 1.5
    at_m: 1186.8 +- 2
  - step: 17
    only: [L1, SR]
    says: The overspeed status is recorded
    jru: {NID_MESSAGE_JRU: 20, M_SDMTYPE: *target, M_SDMSUPSTAT: 2, V_PERM: 100.0 +- 1.5}
    at_m: 1212.9 +- 2
  - step: 17
    only: [L1, LS]
    says: The overspeed status is recorded
    jru: {NID_MESSAGE_JRU: 20, M_SDMTYPE: *target, M_SDMSUPSTAT: 2, V_TRAIN: 100.0 +- 1.5}
    at_m: 1186.8 +- 2
  - step: 17
    only: [L2, FS, OS]
    says: The overspeed status is recorded
    jru: {NID_MESSAGE_JRU: 20, M_SDMTYPE: *target, M_SDMSUPSTAT: 2, V_PERM: 100.0 +- 1.5}
    at_m: 1095.5 +- 2
  - step: 17
    only: [L2, SR]
    says: The overspeed status is recorded
    jru: {NID_MESSAGE_JRU: 20, M_SDMTYPE: *target, M_SDMSUPSTAT: 2, V_PERM: 100.0 +- 1.5}
    at_m: 1097.3 +- 2
  - step: 17
    only: [L2, LS]
    says: The overspeed status is recorded
    jru: {NID_MESSAGE_JRU: 20, M_SDMTYPE: *target, M_SDMSUPSTAT: 2, V_TRAIN: 100.0 +- 1.5}
    at_m: 1095.5 +- 2
  - step: 17
    only: [L3, FS, OS]
    says: The overspeed status is recorded
    jru: {NID_MESSAGE_JRU: 20, M_SDMTYPE: *target, M_SDMSUPSTAT: 2, V_PERM: 100.0 +- 1.5}
    at_m: 963.8 +- 2
  - step: 17
    only: [L3, SR]
    says: The overspeed status is recorded
    jru: {NID_MESSAGE_JRU: 20, M_SDMTYPE: *target, M_SDMSUPSTAT: 2, V_PERM: 100.0 +- 1.5}
    at_m: 930.3 +- 2
  - step: 17
    only: [L3, LS]
    says: The overspeed status is recorded
    jru: {NID_MESSAGE_JRU: 20, M_SDMTYPE: *target, M_SDMSUPSTAT: 2, V_TRAIN: 100.0 +- 1.5}
    at_m: 963.8 +- 2

  - only: [L2, L3]
    says: At the end, the session and its safe connection stand
    state: {connection: up, session: established}
    within_s: 0
  - says: At the end, the unit operates its own version 2.y
    state: {version: {3.4.0: "2.0", 3.6.0: "2.1"}}
    within_s: 0
