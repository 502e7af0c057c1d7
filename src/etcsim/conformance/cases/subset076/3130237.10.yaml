# After SUBSET-076-5-2 3.2.0, feature 3130237, test case 10.
# The train has service brake feedback, and starts with national values that allow it. The brake
# pipe falls by 70 kPa at an unchanged speed: a unit that still used the feedback would shorten
# T_bs.
format: 1
name: "3130237.10"
title: Q_NVSBFBPERM inhibits service brake feedback for an SBD
clauses: [3.13.2.3.7.4, 3.13.9.3.3.1, 3.13.9.3.3.3, 3.13.9.3.6.2]
combinations:
  L1: [FS, OS, LS]
  L2: [FS, OS, LS]
  L3: [FS, OS, LS]

start:
  - train:
      length_m: 300
      max_speed_kmh: 160
      service_brake_feedback: true
      brakes:
        model: gamma
        emergency:
          - {from_kmh: 0, a_ms2: 1.1, kwet_rst: 0.85, kdry_rst: 0.9}
          - {from_kmh: 70, a_ms2: 1.0, kwet_rst: 0.85, kdry_rst: 0.9}
        service: [{from_kmh: 0, a_ms2: 0.65}, {from_kmh: 70, a_ms2: 0.6}]
        emergency_build_up_s: 3
        service_build_up_s: 8
    packets:
      - &national {NID_PACKET: 3, V_NVONSIGHT: 24, V_NVLIMSUPERV: 24, Q_NVSBFBPERM: 1}
      - {NID_PACKET: 5, D_LINK: 500, NID_BG: 2}
      - &line_speed {NID_PACKET: 27, V_STATIC: 24}
      - &on_sight {NID_PACKET: 80, only: OS, M_MAMODE: 0}
      - &limited {NID_PACKET: 80, only: LS, M_MAMODE: 2}

steps:
  - says: The brake is released
    vehicle: {brake_pipe_kpa: 500}
  - says: The train speeds up
    drive: {kmh: 100}
  - step: 1
    only: [OS]
    says: The driver asks to see the speeds
    driver: show_speeds

  - step: 2
    only: [L1]
    says: A group gives an end of authority, and inhibits the feedback
    balises:
      at_m: 500
      NID_BG: 2
      telegrams:
        - packets:
            - {NID_PACKET: 5, D_LINK: 3000, NID_BG: 3}
            - NID_PACKET: 12
              V_MAIN: 24
              L_ENDSECTION: 1730
              V_LOA: 0
              Q_DANGERPOINT: 1
              D_DP: 600
              V_RELEASEDP: 2
            - *line_speed
            - {NID_PACKET: 21, D_GRADIENT: 0, Q_GDIR: 1, G_A: 0}
            - {<<: *national, Q_NVSBFBPERM: 0}
            - *on_sight
            - *limited
        - {}
  - step: 3
    only: [L1]
    says: The telegrams are recorded
    jru: {NID_MESSAGE_JRU: 6, content: as_sent}
  - step: 4
    only: [L2, L3]
    says: The RBC gives an end of authority, and inhibits the feedback
    radio:
      at_m: 490
      NID_MESSAGE: 3
      packets:
        - NID_PACKET: 15
          L_ENDSECTION: 2230
          V_LOA: 0
          Q_DANGERPOINT: 1
          D_DP: 600
          V_RELEASEDP: 2
        - {NID_PACKET: 21, D_GRADIENT: 0, Q_GDIR: 1, G_A: 0}
        - *line_speed
        - {NID_PACKET: 5, D_LINK: 500, NID_BG: 2}
        - {<<: *national, Q_NVSBFBPERM: 0}
        - *on_sight
        - *limited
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
    only: [FS, OS]
    says: The estimated front end passes the indication limit
    dmi: {monitoring: target, status: indication}
    at_m: {3.4.0: 1100.1 +- 2, 3.6.0: 989.0 +- 2}
  - step: 10
    only: [FS, OS]
    says: The indication status is recorded
    jru: {NID_MESSAGE_JRU: 20, M_SDMTYPE: &target {3.4.0: 2, 3.6.0: 1}, M_SDMSUPSTAT: 1}
    at_m: {3.4.0: 1100.1 +- 2, 3.6.0: 989.0 +- 2}
  - says: The driver begins to brake
    vehicle: {brake_pipe_kpa: 430}
  - step: 11
    says: The estimated front end passes the permitted limit
    dmi: {monitoring: target, status: overspeed}
    at_m: 1277.9 +- 2
  - step: 12
    says: The overspeed status is recorded
    jru: {NID_MESSAGE_JRU: 20, M_SDMTYPE: *target, M_SDMSUPSTAT: 2}
    at_m: 1277.9 +- 2
  - step: 13
    says: The estimated front end passes the warning limit
    dmi: {monitoring: target, status: warning}
    at_m: 1333.5 +- 2
  - step: 14
    says: Traction is cut off
    tiu: {traction_cut_off: true, service_brake: false}
  - step: 15
    says: The cut-off is recorded
    jru: {NID_MESSAGE_JRU: 43, M_TCO_COMMAND_STATE: 1}
    at_m: 1333.5 +- 2
  - step: 16
    says: The estimated front end passes the service brake intervention limit
    dmi: {monitoring: target, status: intervention}
    at_m: 1389.0 +- 2
  - step: 17
    says: The intervention status is recorded
    jru: {NID_MESSAGE_JRU: 20, M_SDMTYPE: *target, M_SDMSUPSTAT: 4}
    at_m: 1389.0 +- 2
  - step: 18
    says: The service brake is commanded
    tiu: {service_brake: true, emergency_brake: false}
  - step: 19
    says: The command is recorded
    jru: {NID_MESSAGE_JRU: 4, M_BRAKE_COMMAND_STATE: 1}
    at_m: 1389.0 +- 2

  - drive: {to_m: 1400}
  - says: The brake takes hold
    drive: {kmh: 50, a_ms2: 1.2}
  - step: 20
    says: The estimated front end is back within the permitted limit
    dmi: {monitoring: target, status: indication}
    at_m: 1478.5 +- 2
  - step: 21
    says: The indication status is recorded
    jru: {NID_MESSAGE_JRU: 20, M_SDMTYPE: *target, M_SDMSUPSTAT: 1}
    at_m: 1478.5 +- 2
  - step: 22
    says: The service brake is released
    tiu: {service_brake: false}
  - step: 23
    says: The release is recorded
    jru: {NID_MESSAGE_JRU: 4, M_BRAKE_COMMAND_STATE: 0}
    at_m: 1478.5 +- 2

  - only: [L2, L3]
    says: At the end, the session and its safe connection stand
    state: {connection: up, session: established}
    within_s: 0
  - says: At the end, the unit operates its own version 2.y
    state: {version: {3.4.0: "2.0", 3.6.0: "2.1"}}
    within_s: 0
