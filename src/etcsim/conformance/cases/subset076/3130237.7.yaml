# After SUBSET-076-5-2 3.2.0, feature 3130237, test case 7.
# The train's guidance curve is more restrictive than its other limits. It starts with the opposite
# national value. The danger point lies so far off that the EBD plays no part.
format: 1
name: "3130237.7"
title: Q_NVGUIPERM inhibits the guidance curve beside an SBD
clauses: [3.13.2.3.7.3, 3.13.8.4.1, 3.13.9.3.5.1, 3.13.9.3.5.5]
combinations:
  L1: [FS, OS]
  L2: [FS, OS]
  L3: [FS, OS]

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
      - &national {NID_PACKET: 3, V_NVONSIGHT: 24, Q_NVGUIPERM: 1}
      - {NID_PACKET: 5, D_LINK: 500, NID_BG: 2}
      - &line_speed {NID_PACKET: 27, V_STATIC: 24}
      - &on_sight {NID_PACKET: 80, only: OS, M_MAMODE: 0}

steps:
  - says: The train speeds up
    drive: {kmh: 100}
  - step: 1
    only: [OS]
    says: The driver asks to see the speeds
    driver: show_speeds

  - step: 2
    only: [L1]
    says: A group gives an end of authority, and inhibits the guidance curve
    balises:
      at_m: 500
      NID_BG: 2
      telegrams:
        - packets:
            - {NID_PACKET: 5, D_LINK: 3000, NID_BG: 3}
            - NID_PACKET: 12
              V_MAIN: 24
              L_ENDSECTION: 1580
              V_LOA: 0
              Q_DANGERPOINT: 1
              D_DP: 600
              V_RELEASEDP: 2
            - *line_speed
            - {NID_PACKET: 21, D_GRADIENT: 0, Q_GDIR: 1, G_A: 0}
            - {<<: *national, Q_NVGUIPERM: 0}
            - *on_sight
        - {}
  - step: 3
    only: [L1]
    says: The telegrams are recorded
    jru: {NID_MESSAGE_JRU: 6, content: as_sent}
  - step: 4
    only: [L2, L3]
    says: The RBC gives an end of authority, and inhibits the guidance curve
    radio:
      at_m: 490
      NID_MESSAGE: 3
      packets:
        - NID_PACKET: 15
          L_ENDSECTION: 2080
          V_LOA: 0
          Q_DANGERPOINT: 1
          D_DP: 600
          V_RELEASEDP: 2
        - {NID_PACKET: 21, D_GRADIENT: 0, Q_GDIR: 1, G_A: 0}
        - *line_speed
        - {NID_PACKET: 5, D_LINK: 500, NID_BG: 2}
        - {<<: *national, Q_NVGUIPERM: 0}
        - *on_sight
  - step: 5
    only: [L2, L3]
    says: The message is recorded
    jru: {NID_MESSAGE_JRU: 9, content: as_sent}
  - step: 6
    only: [L2, L3]
    says: The train passes a group, which becomes its reference
    balises: {at_m: 500, NID_BG: 2, telegrams: [{}, {}]}
  - step: 7
    only: [L2, L3]
    says: The telegrams are recorded
    jru: {NID_MESSAGE_JRU: 6, content: as_sent}
  - drive: {to_m: {3.4.0: 1090, 3.6.0: 979}}
  - step: 8
    says: The train approaches the target in the normal status
    dmi: {monitoring: {3.4.0: target, 3.6.0: ceiling}, status: normal}
  - step: 9
    says: The estimated front end passes the indication limit
    dmi: {monitoring: target, status: indication}
    at_m: {3.4.0: 1100.1 +- 2, 3.6.0: 989.0 +- 2}
  - step: 10
    says: The indication status is recorded
    jru:
      NID_MESSAGE_JRU: 20
      M_SDMTYPE: &target {3.4.0: 2, 3.6.0: 1}
      M_SDMSUPSTAT: 1
      V_PERM: {3.4.0: 110.3 +- 1.5, 3.6.0: 117.8 +- 1.5}
    at_m: {3.4.0: 1100.1 +- 2, 3.6.0: 989.0 +- 2}
  - step: 11
    says: The estimated front end passes the permitted limit
    dmi: {monitoring: target, status: overspeed}
    at_m: 1239.0 +- 2
  - step: 12
    says: The overspeed status is recorded
    jru: {NID_MESSAGE_JRU: 20, M_SDMTYPE: *target, M_SDMSUPSTAT: 2, V_PERM: 100.0 +- 1.5}
    at_m: 1239.0 +- 2

  - only: [L2, L3]
    says: At the end, the session and its safe connection stand
    state: {connection: up, session: established}
    within_s: 0
  - says: At the end, the unit operates its own version 2.y
    state: {version: {3.4.0: "2.0", 3.6.0: "2.1"}}
    within_s: 0
