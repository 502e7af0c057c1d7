# After SUBSET-076-5-2 3.2.0, feature 3130237, test case 1.
# Two approaches to a target that is supervised with the EBD, each under another confidence level.
format: 1
name: "3130237.1"
title: The confidence level M_NVEBCL selects Kdry_rst
clauses: [3.13.2.3.7.5, 3.13.6.2.1.4, 3.13.6.2.1.7]
combinations:
  L1: [FS, OS, SR, LS]
  L2: [FS, OS, SR, LS]
  L3: [FS, OS, SR, LS]

start:
  - train:
      length_m: 300
      max_speed_kmh: 160
      brakes:
        model: gamma
        emergency:
          - from_kmh: 0
            a_ms2: 1.1
            kwet_rst: 0.85
            kdry_rst: [1, 0.9, 0.85, 0.8, 0.78, 0.76, 0.74, 0.72, 0.7, 0.68]
          - from_kmh: 70
            a_ms2: 1.0
            kwet_rst: 0.85
            kdry_rst: [0.98, 0.88, 0.82, 0.78, 0.76, 0.74, 0.72, 0.7, 0.68, 0.66]
        service: [{from_kmh: 0, a_ms2: 0.65}, {from_kmh: 70, a_ms2: 0.6}]
        emergency_build_up_s: 3
        service_build_up_s: 4
    packets:
      - &national {NID_PACKET: 3, V_NVSTFF: 24, V_NVONSIGHT: 24, V_NVLIMSUPERV: 24}
      - {NID_PACKET: 5, only: [FS, OS, LS], D_LINK: 500, NID_BG: 2}
      - &line_speed {NID_PACKET: 27, only: [FS, OS, LS], V_STATIC: 24}
      - &on_sight {NID_PACKET: 80, only: OS, M_MAMODE: 0}
      - &limited {NID_PACKET: 80, only: LS, M_MAMODE: 2}

steps:
  - says: The train speeds up
    drive: {kmh: 100}
  - step: 1
    only: [OS, SR]
    says: The driver asks to see the speeds
    driver: show_speeds

  - step: 2
    only: [L1, FS, OS, LS]
    says: A group gives a limit of authority, and a confidence level of 50 %
    balises:
      at_m: 500
      NID_BG: 2
      telegrams:
        - packets:
            - {NID_PACKET: 5, D_LINK: 630, NID_BG: 3}
            - {NID_PACKET: 12, V_MAIN: 24, L_ENDSECTION: 1300, V_LOA: 8}
            - *line_speed
            - {NID_PACKET: 21, D_GRADIENT: 0, Q_GDIR: 1, G_A: 0}
            - {<<: *national, M_NVEBCL: 0}
            - *on_sight
            - *limited
        - {}
  - step: 3
    only: [L1, FS, OS, LS]
    says: The telegrams are recorded
    jru: {NID_MESSAGE_JRU: 6, content: as_sent}
  - step: 4
    only: [L1, SR]
    says: A group gives a distance to run, and a confidence level of 50 %
    balises:
      at_m: 500
      NID_BG: 2
      telegrams:
        - packets:
            - {<<: *national, M_NVEBCL: 0, D_NVSTFF: 1930}
        - {}
  - step: 5
    only: [L1, SR]
    says: The telegrams are recorded
    jru: {NID_MESSAGE_JRU: 6, content: as_sent}
  - step: 6
    only: [L2, L3, FS, OS, LS]
    says: The RBC gives a limit of authority, and a confidence level of 50 %
    radio:
      at_m: 490
      NID_MESSAGE: 3
      packets:
        - {NID_PACKET: 15, L_ENDSECTION: 1800, V_LOA: 8}
        - {NID_PACKET: 21, D_GRADIENT: 0, Q_GDIR: 1, G_A: 0}
        - *line_speed
        - {NID_PACKET: 5, D_LINK: 500, NID_BG: 2}
        - {<<: *national, M_NVEBCL: 0}
        - *on_sight
        - *limited
  - step: 7
    only: [L2, L3, FS, OS, LS]
    says: The message is recorded
    jru: {NID_MESSAGE_JRU: 9, content: as_sent}
  - step: 8
    only: [L2, L3, SR]
    says: The RBC gives a distance to run
    radio: {at_m: 490, NID_MESSAGE: 2, D_SR: 1400}
  - step: 9
    only: [L2, L3, SR]
    says: The message is recorded
    jru: {NID_MESSAGE_JRU: 9, content: as_sent}
  - step: 10
    only: [L2, L3, SR]
    says: The RBC gives a confidence level of 50 %
    radio:
      NID_MESSAGE: 24
      packets:
        - {<<: *national, M_NVEBCL: 0}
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
  - drive: {to_m: 948}
  - step: 14
    says: The train approaches the target within the permitted speed
    dmi: {monitoring: target, status: [normal, indication]}
  - step: 15
    only: [FS, OS, LS]
    says: The max safe front end passes the permitted limit
    dmi: {monitoring: target, status: overspeed}
    at_m: 1100.4 +- 2
  - step: 15
    only: [SR]
    says: The max safe front end passes the permitted limit
    dmi: {monitoring: target, status: overspeed}
    at_m: 1097.3 +- 2
  - step: 16
    only: [FS, OS]
    says: The overspeed status is recorded
    jru:
      NID_MESSAGE_JRU: 20
      M_SDMTYPE: &target {3.4.0: 2, 3.6.0: 1}
      M_SDMSUPSTAT: 2
      V_PERM: 100.0 +- 1.5
    at_m: 1100.4 +- 2
  - step: 16
    only: [SR]
    says: The overspeed status is recorded
    jru: {NID_MESSAGE_JRU: 20, M_SDMTYPE: *target, M_SDMSUPSTAT: 2, V_PERM: 100.0 +- 1.5}
    at_m: 1097.3 +- 2
  - step: 16
    only: [LS]
    says: The overspeed status is recorded
    jru: {NID_MESSAGE_JRU: 20, M_SDMTYPE: *target, M_SDMSUPSTAT: 2, V_TRAIN: 100.0 +- 1.5}
    at_m: 1100.4 +- 2

  - step: 17
    only: [L1, FS, OS, LS]
    says: A group gives a limit of authority, and a confidence level of 90 %
    balises:
      at_m: 1130
      NID_BG: 3
      telegrams:
        - packets:
            - {NID_PACKET: 5, D_LINK: 3000, NID_BG: 4}
            - {NID_PACKET: 12, V_MAIN: 24, L_ENDSECTION: 1080, V_LOA: 8}
            - *line_speed
            - {NID_PACKET: 21, D_GRADIENT: 0, Q_GDIR: 1, G_A: 0}
            - {<<: *national, M_NVEBCL: 1}
            - *on_sight
            - *limited
        - {}
  - step: 18
    only: [L1, FS, OS, LS]
    says: The telegrams are recorded
    jru: {NID_MESSAGE_JRU: 6, content: as_sent}
  - step: 19
    only: [L1, SR]
    says: A group gives a distance to run, and a confidence level of 90 %
    balises:
      at_m: 1130
      NID_BG: 3
      telegrams:
        - packets:
            - {<<: *national, M_NVEBCL: 1, D_NVSTFF: 2360}
        - {}
  - step: 20
    only: [L1, SR]
    says: The telegrams are recorded
    jru: {NID_MESSAGE_JRU: 6, content: as_sent}
  - step: 21
    only: [L2, L3, FS, OS, LS]
    says: The RBC gives a limit of authority, and a confidence level of 90 %
    radio:
      at_m: 1120
      NID_MESSAGE: 3
      packets:
        - {NID_PACKET: 15, L_ENDSECTION: 1710, V_LOA: 8}
        - {NID_PACKET: 21, D_GRADIENT: 0, Q_GDIR: 1, G_A: 0}
        - *line_speed
        - {NID_PACKET: 5, D_LINK: 630, NID_BG: 3}
        - {<<: *national, M_NVEBCL: 1}
        - *on_sight
        - *limited
  - step: 22
    only: [L2, L3, FS, OS, LS]
    says: The message is recorded
    jru: {NID_MESSAGE_JRU: 9, content: as_sent}
  - step: 23
    only: [L2, L3, SR]
    says: The RBC gives a distance to run
    radio: {at_m: 1120, NID_MESSAGE: 2, D_SR: 1200}
  - step: 24
    only: [L2, L3, SR]
    says: The message is recorded
    jru: {NID_MESSAGE_JRU: 9, content: as_sent}
  - step: 25
    only: [L2, L3, SR]
    says: The RBC gives a confidence level of 90 %
    radio:
      NID_MESSAGE: 24
      packets:
        - {<<: *national, M_NVEBCL: 1}
  - step: 26
    only: [L2, L3, SR]
    says: The message is recorded
    jru: {NID_MESSAGE_JRU: 9, content: as_sent}
  - step: 27
    only: [L2, L3]
    says: The train passes a group, which becomes its reference
    balises: {at_m: 1130, NID_BG: 3, telegrams: [{}, {}]}
  - step: 28
    only: [L2, L3]
    says: The telegrams are recorded
    jru: {NID_MESSAGE_JRU: 6, content: as_sent}
  - says: The second approach is slower
    drive: {kmh: 80}
  - drive: {to_m: 1604}
  - step: 29
    says: The train approaches the target within the permitted speed
    dmi: {monitoring: target, status: [normal, indication]}
  - step: 30
    only: [FS, OS, LS]
    says: The max safe front end passes the permitted limit
    dmi: {monitoring: target, status: overspeed}
    at_m: 1725.7 +- 2
  - step: 30
    only: [SR]
    says: The max safe front end passes the permitted limit
    dmi: {monitoring: target, status: overspeed}
    at_m: 1732.2 +- 2
  - step: 31
    only: [FS, OS]
    says: The overspeed status is recorded
    jru: {NID_MESSAGE_JRU: 20, M_SDMTYPE: *target, M_SDMSUPSTAT: 2, V_PERM: 80.0 +- 1.5}
    at_m: 1725.7 +- 2
  - step: 31
    only: [SR]
    says: The overspeed status is recorded
    jru: {NID_MESSAGE_JRU: 20, M_SDMTYPE: *target, M_SDMSUPSTAT: 2, V_PERM: 80.0 +- 1.5}
    at_m: 1732.2 +- 2
  - step: 31
    only: [LS]
    says: The overspeed status is recorded
    jru: {NID_MESSAGE_JRU: 20, M_SDMTYPE: *target, M_SDMSUPSTAT: 2, V_TRAIN: 80.0 +- 1.5}
    at_m: 1725.7 +- 2

  - only: [L2, L3]
    says: At the end, the session and its safe connection stand
    state: {connection: up, session: established}
    within_s: 0
  - says: At the end, the unit operates its own version 2.y
    state: {version: {3.4.0: "2.0", 3.6.0: "2.1"}}
    within_s: 0
