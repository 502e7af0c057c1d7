# After SUBSET-076-5-2 3.2.0, feature 3130237, test case 5.
# At 120 %, A_ebmax is 0.976 m/s2. The three approaches put that below A_NVP12, above A_NVP23, and
# between the two.
format: 1
name: "3130237.5"
title: The integrated correction factors apply to the conversion model
clauses: [3.13.2.3.7.10, 3.13.6.2.1.8, 3.13.6.2.2.3, 3.13.9.3.5.7]
combinations:
  L1: [FS, OS, SR]
  L2: [FS, OS, SR]
  L3: [FS, OS, SR]

start:
  - train:
      length_m: 250
      max_speed_kmh: 160
      brakes: {model: lambda, percent: 120, position: passenger_p}
    packets:
      - &national {NID_PACKET: 3, V_NVSTFF: 24, V_NVONSIGHT: 24}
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
    says: A group gives a limit of authority, and factors of which set a applies
    balises:
      at_m: 500
      NID_BG: 2
      telegrams:
        - packets:
            - {NID_PACKET: 5, D_LINK: 630, NID_BG: 3}
            - {NID_PACKET: 12, V_MAIN: 24, L_ENDSECTION: 2110, V_LOA: 8}
            - *line_speed
            - {NID_PACKET: 21, D_GRADIENT: 0, Q_GDIR: 1, G_A: 0}
            - &factors
              <<: *national
              Q_NVGUIPERM: 0
              Q_NVKINT: 1
              Q_NVKVINTSET: 1
              N_ITER: [0, 1, 0, 1]  # further countries, speed steps, sets of Kv, length steps
              V_NVKVINT: [0, 16]
              M_NVKVINT: [30, 45, 28, 40]  # a and b for each step
              L_NVKRINT: [0, 6]
              M_NVKRINT: [19, 16]
              M_NVKTINT: 26
              A_NVP12: 20
              A_NVP23: 28
            - *on_sight
        - {}
  - step: 3
    only: [L1, FS, OS]
    says: The telegrams are recorded
    jru: {NID_MESSAGE_JRU: 6, content: as_sent}
  - step: 4
    only: [L1, SR]
    says: A group gives a distance to run, and factors of which set a applies
    balises:
      at_m: 500
      NID_BG: 2
      telegrams:
        - packets:
            - {<<: *factors, D_NVSTFF: 2730}
        - {}
  - step: 5
    only: [L1, SR]
    says: The telegrams are recorded
    jru: {NID_MESSAGE_JRU: 6, content: as_sent}
  - step: 6
    only: [L2, L3, FS, OS]
    says: The RBC gives a limit of authority, and factors of which set a applies
    radio:
      at_m: 490
      NID_MESSAGE: 3
      packets:
        - {NID_PACKET: 15, L_ENDSECTION: 2610, V_LOA: 8}
        - {NID_PACKET: 21, D_GRADIENT: 0, Q_GDIR: 1, G_A: 0}
        - *line_speed
        - {NID_PACKET: 5, D_LINK: 500, NID_BG: 2}
        - *factors
        - *on_sight
  - step: 7
    only: [L2, L3, FS, OS]
    says: The message is recorded
    jru: {NID_MESSAGE_JRU: 9, content: as_sent}
  - step: 8
    only: [L2, L3, SR]
    says: The RBC gives a distance to run
    radio: {at_m: 490, NID_MESSAGE: 2, D_SR: 2200}
  - step: 9
    only: [L2, L3, SR]
    says: The message is recorded
    jru: {NID_MESSAGE_JRU: 9, content: as_sent}
  - step: 10
    only: [L2, L3, SR]
    says: The RBC gives factors of which set a applies
    radio:
      NID_MESSAGE: 24
      packets:
        - *factors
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
    at_m: {3.4.0: 1096.7 +- 2, 3.6.0: 985.6 +- 2}
  - step: 15
    only: [SR]
    says: The max safe front end passes the indication limit
    dmi: {monitoring: target, status: indication}
    at_m: {3.4.0: 1102.2 +- 2, 3.6.0: 991.1 +- 2}
  - step: 16
    only: [FS, OS]
    says: The indication status is recorded
    jru:
      NID_MESSAGE_JRU: 20
      M_SDMTYPE: &target {3.4.0: 2, 3.6.0: 1}
      M_SDMSUPSTAT: 1
      V_PERM: {3.4.0: 110.3 +- 1.5, 3.6.0: 115.7 +- 1.5}
    at_m: {3.4.0: 1096.7 +- 2, 3.6.0: 985.6 +- 2}
  - step: 16
    only: [SR]
    says: The indication status is recorded
    jru:
      NID_MESSAGE_JRU: 20
      M_SDMTYPE: *target
      M_SDMSUPSTAT: 1
      V_PERM: {3.4.0: 108.6 +- 1.5, 3.6.0: 114.1 +- 1.5}
    at_m: {3.4.0: 1102.2 +- 2, 3.6.0: 991.1 +- 2}

  - step: 17
    only: [L1, FS, OS]
    says: A group gives a limit of authority, and factors of which set b applies
    balises:
      at_m: 1130
      NID_BG: 3
      telegrams:
        - packets:
            - {NID_PACKET: 5, D_LINK: 630, NID_BG: 4}
            - {NID_PACKET: 12, V_MAIN: 24, L_ENDSECTION: 1890, V_LOA: 8}
            - *line_speed
            - {NID_PACKET: 21, D_GRADIENT: 0, Q_GDIR: 1, G_A: 0}
            - {<<: *factors, A_NVP12: 10, A_NVP23: 18}
            - *on_sight
        - {}
  - step: 18
    only: [L1, FS, OS]
    says: The telegrams are recorded
    jru: {NID_MESSAGE_JRU: 6, content: as_sent}
  - step: 19
    only: [L1, SR]
    says: A group gives a distance to run, and factors of which set b applies
    balises:
      at_m: 1130
      NID_BG: 3
      telegrams:
        - packets:
            - {<<: *factors, A_NVP12: 10, A_NVP23: 18, D_NVSTFF: 3070}
        - {}
  - step: 20
    only: [L1, SR]
    says: The telegrams are recorded
    jru: {NID_MESSAGE_JRU: 6, content: as_sent}
  - step: 21
    only: [L2, L3, FS, OS]
    says: The RBC gives a limit of authority, and factors of which set b applies
    radio:
      at_m: 1120
      NID_MESSAGE: 3
      packets:
        - {NID_PACKET: 15, L_ENDSECTION: 2520, V_LOA: 8}
        - {NID_PACKET: 21, D_GRADIENT: 0, Q_GDIR: 1, G_A: 0}
        - *line_speed
        - {NID_PACKET: 5, D_LINK: 630, NID_BG: 3}
        - {<<: *factors, A_NVP12: 10, A_NVP23: 18}
        - *on_sight
  - step: 22
    only: [L2, L3, FS, OS]
    says: The message is recorded
    jru: {NID_MESSAGE_JRU: 9, content: as_sent}
  - step: 23
    only: [L2, L3, SR]
    says: The RBC gives a distance to run
    radio: {at_m: 1120, NID_MESSAGE: 2, D_SR: 1910}
  - step: 24
    only: [L2, L3, SR]
    says: The message is recorded
    jru: {NID_MESSAGE_JRU: 9, content: as_sent}
  - step: 25
    only: [L2, L3, SR]
    says: The RBC gives factors of which set b applies
    radio:
      NID_MESSAGE: 24
      packets:
        - {<<: *factors, A_NVP12: 10, A_NVP23: 18}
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
  - drive: {to_m: {3.4.0: 1721, 3.6.0: 1610}}
  - step: 29
    says: The train approaches the target in the normal status
    dmi: {monitoring: {3.4.0: target, 3.6.0: ceiling}, status: normal}
  - step: 30
    only: [FS, OS]
    says: The max safe front end passes the indication limit
    dmi: {monitoring: target, status: indication}
    at_m: {3.4.0: 1734.6 +- 2, 3.6.0: 1623.5 +- 2}
  - step: 30
    only: [SR]
    says: The max safe front end passes the indication limit
    dmi: {monitoring: target, status: indication}
    at_m: {3.4.0: 1732.0 +- 2, 3.6.0: 1620.9 +- 2}
  - step: 31
    only: [FS, OS]
    says: The indication status is recorded
    jru:
      NID_MESSAGE_JRU: 20
      M_SDMTYPE: *target
      M_SDMSUPSTAT: 1
      V_PERM: {3.4.0: 114.4 +- 1.5, 3.6.0: 120.0 +- 1.5}
    at_m: {3.4.0: 1734.6 +- 2, 3.6.0: 1623.5 +- 2}
  - step: 31
    only: [SR]
    says: The indication status is recorded
    jru:
      NID_MESSAGE_JRU: 20
      M_SDMTYPE: *target
      M_SDMSUPSTAT: 1
      V_PERM: {3.4.0: 112.1 +- 1.5, 3.6.0: 119.6 +- 1.5}
    at_m: {3.4.0: 1732.0 +- 2, 3.6.0: 1620.9 +- 2}

  - step: 32
    only: [L1, FS, OS]
    says: A group gives a limit of authority, and factors that must be interpolated
    balises:
      at_m: 1760
      NID_BG: 4
      telegrams:
        - packets:
            - {NID_PACKET: 5, D_LINK: 3000, NID_BG: 5}
            - {NID_PACKET: 12, V_MAIN: 24, L_ENDSECTION: 1990, V_LOA: 8}
            - *line_speed
            - {NID_PACKET: 21, D_GRADIENT: 0, Q_GDIR: 1, G_A: 0}
            - {<<: *factors, A_NVP12: 16, A_NVP23: 24}
            - *on_sight
        - {}
  - step: 33
    only: [L1, FS, OS]
    says: The telegrams are recorded
    jru: {NID_MESSAGE_JRU: 6, content: as_sent}
  - step: 34
    only: [L1, SR]
    says: A group gives a distance to run, and factors that must be interpolated
    balises:
      at_m: 1760
      NID_BG: 4
      telegrams:
        - packets:
            - {<<: *factors, A_NVP12: 16, A_NVP23: 24, D_NVSTFF: 3830}
        - {}
  - step: 35
    only: [L1, SR]
    says: The telegrams are recorded
    jru: {NID_MESSAGE_JRU: 6, content: as_sent}
  - step: 36
    only: [L2, L3, FS, OS]
    says: The RBC gives a limit of authority, and factors that must be interpolated
    radio:
      at_m: 1750
      NID_MESSAGE: 3
      packets:
        - {NID_PACKET: 15, L_ENDSECTION: 2620, V_LOA: 8}
        - {NID_PACKET: 21, D_GRADIENT: 0, Q_GDIR: 1, G_A: 0}
        - *line_speed
        - {NID_PACKET: 5, D_LINK: 630, NID_BG: 4}
        - {<<: *factors, A_NVP12: 16, A_NVP23: 24}
        - *on_sight
  - step: 37
    only: [L2, L3, FS, OS]
    says: The message is recorded
    jru: {NID_MESSAGE_JRU: 9, content: as_sent}
  - step: 38
    only: [L2, L3, SR]
    says: The RBC gives a distance to run
    radio: {at_m: 1750, NID_MESSAGE: 2, D_SR: 2040}
  - step: 39
    only: [L2, L3, SR]
    says: The message is recorded
    jru: {NID_MESSAGE_JRU: 9, content: as_sent}
  - step: 40
    only: [L2, L3, SR]
    says: The RBC gives factors that must be interpolated
    radio:
      NID_MESSAGE: 24
      packets:
        - {<<: *factors, A_NVP12: 16, A_NVP23: 24}
  - step: 41
    only: [L2, L3, SR]
    says: The message is recorded
    jru: {NID_MESSAGE_JRU: 9, content: as_sent}
  - step: 42
    only: [L2, L3]
    says: The train passes a group, which becomes its reference
    balises: {at_m: 1760, NID_BG: 4, telegrams: [{}, {}]}
  - step: 43
    only: [L2, L3]
    says: The telegrams are recorded
    jru: {NID_MESSAGE_JRU: 6, content: as_sent}
  - drive: {to_m: {3.4.0: 2347, 3.6.0: 2236}}
  - step: 44
    says: The train approaches the target in the normal status
    dmi: {monitoring: {3.4.0: target, 3.6.0: ceiling}, status: normal}
  - step: 45
    only: [FS, OS]
    says: The max safe front end passes the indication limit
    dmi: {monitoring: target, status: indication}
    at_m: {3.4.0: 2358.6 +- 2, 3.6.0: 2247.5 +- 2}
  - step: 45
    only: [SR]
    says: The max safe front end passes the indication limit
    dmi: {monitoring: target, status: indication}
    at_m: {3.4.0: 2357.6 +- 2, 3.6.0: 2246.5 +- 2}
  - step: 46
    only: [FS, OS]
    says: The indication status is recorded
    jru:
      NID_MESSAGE_JRU: 20
      M_SDMTYPE: *target
      M_SDMSUPSTAT: 1
      V_PERM: {3.4.0: 112.1 +- 1.5, 3.6.0: 118.4 +- 1.5}
    at_m: {3.4.0: 2358.6 +- 2, 3.6.0: 2247.5 +- 2}
  - step: 46
    only: [SR]
    says: The indication status is recorded
    jru:
      NID_MESSAGE_JRU: 20
      M_SDMTYPE: *target
      M_SDMSUPSTAT: 1
      V_PERM: {3.4.0: 110.2 +- 1.5, 3.6.0: 116.6 +- 1.5}
    at_m: {3.4.0: 2357.6 +- 2, 3.6.0: 2246.5 +- 2}

  - only: [L2, L3]
    says: At the end, the session and its safe connection stand
    state: {connection: up, session: established}
    within_s: 0
