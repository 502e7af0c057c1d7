# After SUBSET-076-5-2 3.2.0, feature 3130233, test case 2.
# The restriction that starts at once sets the ceiling. A second one, 300 m before the end of the
# distance to run, is the target: only such a target takes the default gradient. That is 15 per
# mille downhill, until in Level 1 the balise replaces it.
format: 1
name: "3130233.2"
title: The default gradient applies to a temporary speed restriction
clauses: [3.13.4.1.3, 3.13.6.2.1.3, 3.13.8.3.1]
combinations:
  L1: [SR]
  L2: [SR]
  L3: [SR]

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
      - {NID_PACKET: 3, V_NVSTFF: 24, D_NVSTFF: 2340}
      - {NID_PACKET: 5, only: L1, D_LINK: 500, NID_BG: 2}
      - {NID_PACKET: 141, Q_GDIR: 0, G_TSR: 15}

steps:
  - only: [L2, L3]
    says: The RBC gives the same distance to run as the national values
    radio: {NID_MESSAGE: 2, D_SR: 2280}
  - step: 1
    says: The train runs 20 km/h below the permitted speed
    drive: {kmh: 100}
  - step: 2
    says: The driver asks to see the speeds
    driver: show_speeds
  - step: 3
    only: [L1]
    says: A single balise of version 1.0 gives the restrictions, and 25 per mille downhill
    balises:
      at_m: 500
      NID_BG: 2
      M_VERSION: 16
      telegrams:
        - packets:
            - {NID_PACKET: 65, NID_TSR: 1, D_TSR: 0, L_TSR: 2500, V_TSR: 24}
            - {NID_PACKET: 65, NID_TSR: 2, D_TSR: 1500, L_TSR: 200, V_TSR: 8}
            - {NID_PACKET: 141, Q_GDIR: 0, G_TSR: 25}
  - step: 4
    only: [L1]
    says: The telegram is recorded
    jru: {NID_MESSAGE_JRU: 6, content: as_sent}
  - step: 5
    only: [L2, L3]
    says: The RBC gives the restrictions
    radio:
      at_m: 500
      NID_MESSAGE: 24
      packets:
        - {NID_PACKET: 65, NID_TSR: 127, D_TSR: 0, L_TSR: 3000, V_TSR: 24}
        - {NID_PACKET: 65, NID_TSR: 128, D_TSR: 2000, L_TSR: 200, V_TSR: 8}
  - step: 6
    only: [L2, L3]
    says: The message is recorded
    jru: {NID_MESSAGE_JRU: 9, content: as_sent}
  - only: [L1]
    drive: {to_m: {3.4.0: 932, 3.6.0: 821}}
  - only: [L2, L3]
    drive: {to_m: {3.4.0: 1022, 3.6.0: 911}}
  - step: 7
    only: [L1]
    says: The train approaches the target in the normal status
    dmi:
      monitoring: {3.4.0: target, 3.6.0: ceiling}
      status: normal
      permitted_kmh: {3.4.0: 109.4 +- 1, 3.6.0: 120.0 +- 1}
  - step: 7
    only: [L2, L3]
    says: The train approaches the target in the normal status
    dmi:
      monitoring: {3.4.0: target, 3.6.0: ceiling}
      status: normal
      permitted_kmh: {3.4.0: 111.0 +- 1, 3.6.0: 120.0 +- 1}
  - step: 8
    only: [L1]
    says: The max safe front end passes the indication limit
    dmi: {monitoring: target, status: indication}
    at_m: {3.4.0: 942.6 +- 2, 3.6.0: 831.5 +- 2}
  - step: 8
    only: [L2, L3]
    says: The max safe front end passes the indication limit
    dmi: {monitoring: target, status: indication}
    at_m: {3.4.0: 1032.3 +- 2, 3.6.0: 921.1 +- 2}
  - step: 9
    only: [L1]
    says: The indication status is recorded
    jru:
      NID_MESSAGE_JRU: 20
      M_SDMTYPE: &target {3.4.0: 2, 3.6.0: 1}
      M_SDMSUPSTAT: 1
      V_PERM: {3.4.0: 108.8 +- 1.5, 3.6.0: 115.3 +- 1.5}
    at_m: {3.4.0: 942.6 +- 2, 3.6.0: 831.5 +- 2}
  - step: 9
    only: [L2, L3]
    says: The indication status is recorded
    jru:
      NID_MESSAGE_JRU: 20
      M_SDMTYPE: *target
      M_SDMSUPSTAT: 1
      V_PERM: {3.4.0: 110.3 +- 1.5, 3.6.0: 117.9 +- 1.5}
    at_m: {3.4.0: 1032.3 +- 2, 3.6.0: 921.1 +- 2}

  - only: [L2, L3]
    says: At the end, the safe connection stands
    state: {connection: up}
    within_s: 0
  - says: At the end, the unit operates its own version 2.y
    state: {version: {3.4.0: "2.0", 3.6.0: "2.1"}}
    within_s: 0
