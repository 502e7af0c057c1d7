# After SUBSET-076-5-2 3.2.0, feature 4080409, test case 3.
# Both balises send packet 254. The two texts differ, and show which telegram was used.
format: 1
name: "4080409.3"
title: Of two duplicates with default information, the later counts
clauses: [3.16.2.4.8.2, 3.16.2.4.9, 4.7.2, 4.8.3.1.1, 4.8.4.2]
combinations:
  L0: [UN, SL, SB, NL, TR]
  LNTC: [SN]
  L1: [FS, OS, SR, SB, TR, PT, NL, RV]
  L2: [FS, OS, SR, SB, TR, PT, NL, RV]
  L3: [FS, OS, SR, SB, TR, PT, NL, RV]

start:
  - packets:
      - {NID_PACKET: 3, D_NVROLL: 32767}  # The train may move in any mode.

steps:
  - only: [UN, SL, SB, NL, TR, SN, FS, OS, SR]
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
    only: [UN, SL, SB, NL, TR, SN, FS, OS, SR]
    says: The train passes a pair of duplicated balises
    balises: &group
      at_m: 50
      NID_BG: 10
      telegrams:
        - M_DUP: 1
          packets:
            - {NID_PACKET: 254, Q_DIR: 2}
            - {NID_PACKET: 72, Q_DIR: 2, T_TEXTDISPLAY: 60, X_TEXT: From the first balise}
        - M_DUP: 2
          packets:
            - {NID_PACKET: 72, Q_DIR: 2, T_TEXTDISPLAY: 60, X_TEXT: From the second balise}
            - {NID_PACKET: 254, Q_DIR: 2}
  - step: 1
    only: [PT, RV]
    says: The train passes a pair of duplicated balises
    balises: {<<: *group, at_m: 9}
  - step: 2
    says: The telegrams are recorded
    jru: {NID_MESSAGE_JRU: 6, content: as_sent}
  - step: 3
    says: The driver is told of the fault
    dmi: {text: Trackside malfunction}

  - step: 4
    only: {3.4.0: [L0, UN, TR, SB, NL], 3.6.0: [L0, UN, TR, SB]}
    says: The second balise's text is shown
    dmi: {text: From the second balise}
  - step: 4
    only: {3.4.0: [L1, FS, OS, SR, SB, TR, NL, RV], 3.6.0: [L1, FS, OS, SR, SB, TR, RV]}
    says: The second balise's text is shown
    dmi: {text: From the second balise}
  - step: 4
    only: {3.4.0: [L2, L3], 3.6.0: [L2, L3, FS, OS, SR, SB, TR, PT, RV]}
    says: The second balise's text is shown
    dmi: {text: From the second balise}
  - step: 4
    only: {3.4.0: [SL, SN], 3.6.0: [SL, SN, NL]}
    says: The SRS rejects any text here (4.8.3, 4.8.4)
    dmi: {text: From the second balise}
    never: true
  - step: 4
    only: [L1, PT]
    says: The SRS rejects any text here (4.8.3, 4.8.4)
    dmi: {text: From the second balise}
    never: true
  - step: 4
    says: The first balise's text is not shown
    dmi: {text: From the first balise}
    never: true

  - step: 5
    only: {3.4.0: [L0, UN, TR, SB, NL], 3.6.0: [L0, UN, TR, SB]}
    says: The start of its display is recorded
    jru: {NID_MESSAGE_JRU: 18, X_TEXT: From the second balise}
  - step: 5
    only: {3.4.0: [L1, FS, OS, SR, SB, TR, NL, RV], 3.6.0: [L1, FS, OS, SR, SB, TR, RV]}
    says: The start of its display is recorded
    jru: {NID_MESSAGE_JRU: 18, X_TEXT: From the second balise}
  - step: 5
    only: {3.4.0: [L2, L3], 3.6.0: [L2, L3, FS, OS, SR, SB, TR, PT, RV]}
    says: The start of its display is recorded
    jru: {NID_MESSAGE_JRU: 18, X_TEXT: From the second balise}
  - step: 5
    only: {3.4.0: [SL, SN], 3.6.0: [SL, SN, NL]}
    says: So no display is recorded
    jru: {NID_MESSAGE_JRU: 18}
    never: true
  - step: 5
    only: [L1, PT]
    says: So no display is recorded
    jru: {NID_MESSAGE_JRU: 18}
    never: true
  - step: 5
    says: Nor is the first balise's text recorded
    jru: {NID_MESSAGE_JRU: 18, X_TEXT: From the first balise}
    never: true
