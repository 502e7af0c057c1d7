# After SUBSET-076-5-2 3.2.0, feature 3130233, test case 6.
# The guidance curve is allowed, and is more restrictive than the train's other limits.
format: 1
name: "3130233.6"
title: Gradients act on the guidance curve, with a known rotating mass
clauses: [3.13.4.1.1, 3.13.4.3.2, 3.13.6.4.3, 3.13.8.5.2]
combinations:
  L1: [FS, LS, OS]
  L2: [FS, LS, OS]
  L3: [FS, LS, OS]

start:
  - train:
      length_m: 300
      max_speed_kmh: 160
      rotating_mass_percent: 8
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
      - &national {NID_PACKET: 3, V_NVONSIGHT: 24, V_NVLIMSUPERV: 24, Q_NVGUIPERM: 1}
      - {NID_PACKET: 5, only: L1, D_LINK: 500, NID_BG: 2}
      - &line_speed {NID_PACKET: 27, V_STATIC: 24}
      - &on_sight {NID_PACKET: 80, only: OS, M_MAMODE: 0}
      - &limited {NID_PACKET: 80, only: LS, M_MAMODE: 2}

steps:
  - step: 1
    says: The train runs 20 km/h below the permitted speed
    drive: {kmh: 100}
  - step: 2
    only: [OS]
    says: The driver asks to see the speeds
    driver: show_speeds
  - step: 3
    only: [L1]
    says: A single balise gives an end of authority, 15 per mille uphill
    balises:
      at_m: 500
      NID_BG: 2
      telegrams:
        - packets:
            - {NID_PACKET: 5, D_LINK: 780, NID_BG: 3}
            - NID_PACKET: 12
              V_MAIN: 24
              L_ENDSECTION: 1490
              V_LOA: 0
              Q_DANGERPOINT: 1
              D_DP: 600
              V_RELEASEDP: 2
            - *line_speed
            - {NID_PACKET: 21, D_GRADIENT: 0, Q_GDIR: 1, G_A: 15}
            - *on_sight
            - *limited
  - step: 4
    only: [L1]
    says: The telegram is recorded
    jru: {NID_MESSAGE_JRU: 6, content: as_sent}
  - step: 5
    only: [L2, L3]
    says: The RBC gives an end of authority, 15 per mille uphill
    radio:
      at_m: 500
      NID_MESSAGE: 3
      packets:
        - NID_PACKET: 15
          L_ENDSECTION: 1990
          V_LOA: 0
          Q_DANGERPOINT: 1
          D_DP: 600
          V_RELEASEDP: 2
        - {NID_PACKET: 21, D_GRADIENT: 0, Q_GDIR: 1, G_A: 15}
        - *line_speed
        - *on_sight
        - *limited
  - step: 6
    only: [L2, L3]
    says: The message is recorded
    jru: {NID_MESSAGE_JRU: 9, content: as_sent}
  - drive: {to_m: 1030}
  - step: 7
    only: [FS, OS]
    says: The train approaches the target in the indication status
    dmi: {monitoring: target, status: indication, permitted_kmh: 103.7 +- 1}
  - step: 7
    only: [LS]
    says: The train approaches the target in the indication status
    dmi: {monitoring: target, status: indication, permitted_kmh: none}
  - step: 8
    says: The estimated front end passes the permitted limit
    dmi: {monitoring: target, status: overspeed}
    at_m: 1100.1 +- 2
  - step: 9
    only: [FS, OS]
    says: The overspeed status is recorded
    jru:
      NID_MESSAGE_JRU: 20
      M_SDMTYPE: &target {3.4.0: 2, 3.6.0: 1}
      M_SDMSUPSTAT: 2
      V_PERM: 100.0 +- 1.5
    at_m: 1100.1 +- 2
  - step: 9
    only: [LS]
    says: The overspeed status is recorded
    jru: {NID_MESSAGE_JRU: 20, M_SDMTYPE: *target, M_SDMSUPSTAT: 2, V_TRAIN: 100.0 +- 1.5}
    at_m: 1100.1 +- 2

  - step: 10
    says: The train runs 20 km/h below the permitted speed
    drive: {kmh: 80}
  - step: 11
    only: [L1]
    says: A single balise gives an end of authority, 20 per mille downhill
    balises:
      at_m: 1280
      NID_BG: 3
      telegrams:
        - packets:
            - {NID_PACKET: 5, D_LINK: 3000, NID_BG: 4}
            - NID_PACKET: 12
              V_MAIN: 24
              L_ENDSECTION: 1770
              V_LOA: 0
              Q_DANGERPOINT: 1
              D_DP: 600
              V_RELEASEDP: 2
            - *line_speed
            - {NID_PACKET: 21, D_GRADIENT: 0, Q_GDIR: 0, G_A: 20}
            - *on_sight
            - *limited
  - step: 12
    only: [L1]
    says: The telegram is recorded
    jru: {NID_MESSAGE_JRU: 6, content: as_sent}
  - step: 13
    only: [L2, L3]
    says: The RBC gives an end of authority, 20 per mille downhill
    radio:
      at_m: 1280
      NID_MESSAGE: 3
      packets:
        - NID_PACKET: 15
          L_ENDSECTION: 3050
          V_LOA: 0
          Q_DANGERPOINT: 1
          D_DP: 600
          V_RELEASEDP: 2
        - {NID_PACKET: 21, D_GRADIENT: 0, Q_GDIR: 0, G_A: 20}
        - *line_speed
        - *on_sight
        - *limited
  - step: 14
    only: [L2, L3]
    says: The message is recorded
    jru: {NID_MESSAGE_JRU: 9, content: as_sent}
  - drive: {to_m: 1822}
  - step: 15
    says: The train approaches the target in the indication status
    dmi: {monitoring: target, status: indication}
  - step: 16
    says: The estimated front end passes the permitted limit
    dmi: {monitoring: target, status: overspeed}
    at_m: 1878.3 +- 2
  - step: 17
    only: [FS, OS]
    says: The overspeed status is recorded
    jru: {NID_MESSAGE_JRU: 20, M_SDMTYPE: *target, M_SDMSUPSTAT: 2, V_PERM: 80.0 +- 1.5}
    at_m: 1878.3 +- 2
  - step: 17
    only: [LS]
    says: The overspeed status is recorded
    jru: {NID_MESSAGE_JRU: 20, M_SDMTYPE: *target, M_SDMSUPSTAT: 2, V_TRAIN: 80.0 +- 1.5}
    at_m: 1878.3 +- 2

  - only: [L2, L3]
    says: At the end, the safe connection stands
    state: {connection: up}
    within_s: 0
  - says: At the end, the unit operates its own version 2.y
    state: {version: {3.4.0: "2.0", 3.6.0: "2.1"}}
    within_s: 0
