# After SUBSET-076-5-2 3.2.0, feature 4080409, test case 1.
# A balise whose lineside unit has failed sends packet 254 and nothing else.
format: 1
name: "4080409.1"
title: Default balise information is reported to the driver
clauses: [3.16.2.4.9, 4.7.2, 4.8.3.1.1, 4.8.4.2]
combinations:
  L0: [SH, UN, SL, SB, NL, TR, PS]
  LNTC: [SN]
  L1: [FS, LS, OS, SR, SH, PS, SL, SB, TR, PT, NL, RV]
  L2: [FS, LS, OS, SR, SH, PS, SL, SB, TR, PT, NL, RV]
  L3: [FS, LS, OS, SR, SH, PS, SL, SB, TR, PT, NL, RV]

start:
  - packets:
      - {NID_PACKET: 3, D_NVROLL: 32767}  # The train may move in any mode.

steps:
  - only: [SH, UN, SL, SB, NL, TR, PS, SN, FS, LS, OS, SR]
    says: The train moves forwards
    drive: {kmh: 20}
  - only: [PT]
    says: The driver selects backwards
    vehicle: {controller: backward}
  - only: [PT, RV]
    says: These modes ignore balises that are passed forwards
    drive: {kmh: -10}
  - dmi: {text: Trackside malfunction}
    never: true
    within_s: 0

  - step: 1
    only: [SH, UN, SL, SB, NL, TR, PS, SN, FS, LS, OS, SR]
    says: The train passes a balise with default information
    balises: &group
      at_m: 50
      NID_BG: 10
      telegrams:
        - packets:
            - {NID_PACKET: 254, Q_DIR: 2}
  - step: 1
    only: [PT, RV]
    says: The train passes a balise with default information
    balises: {<<: *group, at_m: 9}
  - step: 2
    says: The telegram is recorded
    jru: {NID_MESSAGE_JRU: 6, content: as_sent}
  - step: 3
    says: The driver is told of the fault
    dmi: {text: Trackside malfunction}
