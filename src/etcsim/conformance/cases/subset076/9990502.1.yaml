# After SUBSET-076-5-2 3.2.0, feature 9990502, test case 1.
# At 180 km/h, ten groups each extend a limit of authority that lies 6.3 m past their last balise. A
# cycle covers 10 m, and is so timed that the same cycle holds that balise and the old limit. D0 is
# 1500 m. The brakes are quick but weak, so that the target distance stays above zero, and each
# extension shows in it.
format: 1
name: "9990502.1"
title: A balise group takes effect where its last balise is read
clauses: [A.3.5.2]
combinations:
  L1: [FS]
cycle_ms: 200

start:
  - train:
      length_m: 200
      max_speed_kmh: 200
      brakes:
        model: gamma
        emergency: [{from_kmh: 0, a_ms2: 0.7, kdry_rst: 1, kwet_rst: 1}]
        service: [{from_kmh: 0, a_ms2: 0.6}]
        emergency_build_up_s: 1
        service_build_up_s: 2
    packets:
      - {NID_PACKET: 3, Q_NVSBTSMPERM: 0, Q_NVINHSMICPERM: 1}
      - {NID_PACKET: 5, D_LINK: 1500, NID_BG: 11, Q_LOCACC: 0}
      - {NID_PACKET: 12, V_MAIN: 40, L_ENDSECTION: 8000}
      - &line_speed {NID_PACKET: 27, V_STATIC: 40}
      - &level {NID_PACKET: 21, D_GRADIENT: 0, Q_GDIR: 1, G_A: 0}

steps:
  - says: The train reaches 180 km/h, and the cycles are timed from here
    drive: {kmh: 180, to_m: 1497}
  - step: 1
    says: Group A gives a limit of authority at D0 + 71.3 m, and announces groups B to L
    balises:
      at_m: 1500
      NID_BG: 11
      telegrams:
        - packets:
            - {NID_PACKET: 12, Q_SCALE: 0, V_MAIN: 40, V_LOA: 36, L_ENDSECTION: 713}
            - *level
            - *line_speed
            - NID_PACKET: 5
              N_ITER: 10
              D_LINK: [50, 10, 20, 20, 20, 20, 20, 20, 20, 20, 20]
              NID_BG: [12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22]
              Q_LINKREACTION: 2
              Q_LOCACC: 0
        - {}
  - step: 2
    says: The telegrams are recorded
    jru: {NID_MESSAGE_JRU: 6, content: as_sent}
  - step: 3
    says: The single balise B narrows the confidence interval
    balises: {at_m: 1550, NID_BG: 12, telegrams: [{}]}
  - step: 4
    says: The telegram is recorded
    jru: {NID_MESSAGE_JRU: 6, content: as_sent}

  - step: 5
    says: The second balise of group C moves the limit to D0 + 91.3 m
    balises: &extension
      at_m: 1560
      NID_BG: 13
      spacing_m: 5
      telegrams:
        - packets:
            - NID_PACKET: 72
              D_TEXTDISPLAY: 5000
              X_TEXT: A long text, which fills the first telegram, so that the unit has
                much to work on.
        - packets:
            - {NID_PACKET: 12, Q_SCALE: 0, V_MAIN: 40, V_LOA: 36, L_ENDSECTION: 313}
            - *level
            - *line_speed
            - NID_PACKET: 72
              D_TEXTDISPLAY: 5000
              X_TEXT: Another long text, to fill the second telegram as well.
  - step: 6
    says: The telegrams are recorded
    jru: {NID_MESSAGE_JRU: 6, content: as_sent}
  - step: 7
    says: The min safe antenna has passed the old limit, with no trip
    dmi: {mode: TR}
    never: true
    within_s: 0
  - step: 8
    says: The emergency brake is not commanded
    tiu: {emergency_brake: false}
    within_s: 0
  - step: 9
    says: The distance to the new limit is recorded
    jru: {NID_MESSAGE_JRU: 20, D_TARGET: 25.2 +- 1.5}
    within_s: 0

  - step: 10
    says: The second balise of group D moves the limit to D0 + 111.3 m
    balises: {<<: *extension, at_m: 1580, NID_BG: 14}
  - step: 11
    says: The telegrams are recorded
    jru: {NID_MESSAGE_JRU: 6, content: as_sent}
  - step: 12
    says: The min safe antenna has passed the old limit, with no trip
    dmi: {mode: TR}
    never: true
    within_s: 0
  - step: 13
    says: The emergency brake is not commanded
    tiu: {emergency_brake: false}
    within_s: 0
  - step: 14
    says: The distance to the new limit is recorded
    jru: {NID_MESSAGE_JRU: 20, D_TARGET: 25.2 +- 1.5}
    within_s: 0

  - step: 15
    says: The second balise of group E moves the limit to D0 + 131.3 m
    balises: {<<: *extension, at_m: 1600, NID_BG: 15}
  - step: 16
    says: The telegrams are recorded
    jru: {NID_MESSAGE_JRU: 6, content: as_sent}
  - step: 17
    says: The min safe antenna has passed the old limit, with no trip
    dmi: {mode: TR}
    never: true
    within_s: 0
  - step: 18
    says: The emergency brake is not commanded
    tiu: {emergency_brake: false}
    within_s: 0
  - step: 19
    says: The distance to the new limit is recorded
    jru: {NID_MESSAGE_JRU: 20, D_TARGET: 25.2 +- 1.5}
    within_s: 0

  - step: 20
    says: The second balise of group F moves the limit to D0 + 151.3 m
    balises: {<<: *extension, at_m: 1620, NID_BG: 16}
  - step: 21
    says: The telegrams are recorded
    jru: {NID_MESSAGE_JRU: 6, content: as_sent}
  - step: 22
    says: The min safe antenna has passed the old limit, with no trip
    dmi: {mode: TR}
    never: true
    within_s: 0
  - step: 23
    says: The emergency brake is not commanded
    tiu: {emergency_brake: false}
    within_s: 0
  - step: 24
    says: The distance to the new limit is recorded
    jru: {NID_MESSAGE_JRU: 20, D_TARGET: 25.2 +- 1.5}
    within_s: 0

  - step: 25
    says: The second balise of group G moves the limit to D0 + 171.3 m
    balises: {<<: *extension, at_m: 1640, NID_BG: 17}
  - step: 26
    says: The telegrams are recorded
    jru: {NID_MESSAGE_JRU: 6, content: as_sent}
  - step: 27
    says: The min safe antenna has passed the old limit, with no trip
    dmi: {mode: TR}
    never: true
    within_s: 0
  - step: 28
    says: The emergency brake is not commanded
    tiu: {emergency_brake: false}
    within_s: 0
  - step: 29
    says: The distance to the new limit is recorded
    jru: {NID_MESSAGE_JRU: 20, D_TARGET: 25.2 +- 1.5}
    within_s: 0

  - step: 30
    says: The second balise of group H moves the limit to D0 + 191.3 m
    balises: {<<: *extension, at_m: 1660, NID_BG: 18}
  - step: 31
    says: The telegrams are recorded
    jru: {NID_MESSAGE_JRU: 6, content: as_sent}
  - step: 32
    says: The min safe antenna has passed the old limit, with no trip
    dmi: {mode: TR}
    never: true
    within_s: 0
  - step: 33
    says: The emergency brake is not commanded
    tiu: {emergency_brake: false}
    within_s: 0
  - step: 34
    says: The distance to the new limit is recorded
    jru: {NID_MESSAGE_JRU: 20, D_TARGET: 25.2 +- 1.5}
    within_s: 0

  - step: 35
    says: The second balise of group I moves the limit to D0 + 211.3 m
    balises: {<<: *extension, at_m: 1680, NID_BG: 19}
  - step: 36
    says: The telegrams are recorded
    jru: {NID_MESSAGE_JRU: 6, content: as_sent}
  - step: 37
    says: The min safe antenna has passed the old limit, with no trip
    dmi: {mode: TR}
    never: true
    within_s: 0
  - step: 38
    says: The emergency brake is not commanded
    tiu: {emergency_brake: false}
    within_s: 0
  - step: 39
    says: The distance to the new limit is recorded
    jru: {NID_MESSAGE_JRU: 20, D_TARGET: 25.2 +- 1.5}
    within_s: 0

  - step: 40
    says: The second balise of group J moves the limit to D0 + 231.3 m
    balises: {<<: *extension, at_m: 1700, NID_BG: 20}
  - step: 41
    says: The telegrams are recorded
    jru: {NID_MESSAGE_JRU: 6, content: as_sent}
  - step: 42
    says: The min safe antenna has passed the old limit, with no trip
    dmi: {mode: TR}
    never: true
    within_s: 0
  - step: 43
    says: The emergency brake is not commanded
    tiu: {emergency_brake: false}
    within_s: 0
  - step: 44
    says: The distance to the new limit is recorded
    jru: {NID_MESSAGE_JRU: 20, D_TARGET: 25.2 +- 1.5}
    within_s: 0

  - step: 45
    says: The second balise of group K moves the limit to D0 + 251.3 m
    balises: {<<: *extension, at_m: 1720, NID_BG: 21}
  - step: 46
    says: The telegrams are recorded
    jru: {NID_MESSAGE_JRU: 6, content: as_sent}
  - step: 47
    says: The min safe antenna has passed the old limit, with no trip
    dmi: {mode: TR}
    never: true
    within_s: 0
  - step: 48
    says: The emergency brake is not commanded
    tiu: {emergency_brake: false}
    within_s: 0
  - step: 49
    says: The distance to the new limit is recorded
    jru: {NID_MESSAGE_JRU: 20, D_TARGET: 25.2 +- 1.5}
    within_s: 0

  - step: 50
    says: The second balise of group L moves the limit to D0 + 271.3 m
    balises: {<<: *extension, at_m: 1740, NID_BG: 22}
  - step: 51
    says: The telegrams are recorded
    jru: {NID_MESSAGE_JRU: 6, content: as_sent}
  - step: 52
    says: The min safe antenna has passed the old limit, with no trip
    dmi: {mode: TR}
    never: true
    within_s: 0
  - step: 53
    says: The emergency brake is not commanded
    tiu: {emergency_brake: false}
    within_s: 0
  - step: 54
    says: The distance to the new limit is recorded
    jru: {NID_MESSAGE_JRU: 20, D_TARGET: 25.2 +- 1.5}
    within_s: 0
