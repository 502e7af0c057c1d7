# A Level 1 line on given balise groups alone. The group at signal S1 is switched by its route, so
# the train waits there until the dispatcher lets it go. A portable group, unlinked and given as
# hex, then orders 60 km/h for works. Speeds are in steps of 5 km/h, as they are transmitted.
format: 1
name: A line on its own balise groups
max_duration_s: 600
strict: true
engineering: {add_balise_groups: false}

tracks:
  - id: main
    length_m: 3000
    speeds: [{from_m: 0, kmh: 100}]
    levels: [{from_m: 0, level: 1}]
    signals: [{id: S1, at_m: 1000}]
    stops: [{id: West, at_m: 200}, {id: East, at_m: 2800}]
    balise_groups:
      - id: Start
        at_m: 220
        nid_bg: 1
        packets:
          - {NID_PACKET: 2, M_VERSION: 32}
          - {NID_PACKET: 12, V_MAIN: 20, L_ENDSECTION: 780, Q_DANGERPOINT: 1, D_DP: 100, V_RELEASEDP: 4}
          - {NID_PACKET: 21, N_ITER: 1, D_GRADIENT: [0, 900], G_A: [0, 255]}
          - {NID_PACKET: 27, N_ITER: [0, 1, 0], D_STATIC: [0, 900], V_STATIC: [20, 127]}
          - {NID_PACKET: 5, D_LINK: 760, NID_BG: 2, Q_LINKREACTION: 1, Q_LOCACC: 1}
          - {NID_PACKET: 45, NID_MN: 2113791}
      - id: S1
        at_m: 980
        nid_bg: 2
        packets: [{NID_PACKET: 12, V_MAIN: 0}, {NID_PACKET: 137, Q_SRSTOP: 0}]
        by_route:
          - routes: S1>main.end
            packets:
              - {NID_PACKET: 12, V_MAIN: 20, L_ENDSECTION: 2020}
              - {NID_PACKET: 21, N_ITER: 1, D_GRADIENT: [0, 2030], G_A: [0, 255]}
              - {NID_PACKET: 27, N_ITER: [0, 1, 0], D_STATIC: [0, 2030], V_STATIC: [20, 127]}
              - {NID_PACKET: 5, D_LINK: 1620, NID_BG: 3, Q_LOCACC: 1, Q_LINKREACTION: 2}
              - {NID_PACKET: 40, D_CURRENT: 500, M_CURRENT: 60}
        default: {packets: [{NID_PACKET: 12, V_MAIN: 0}, {NID_PACKET: 254}]}
      - id: Works
        at_m: 1100
        telegrams:
          - A0027F8021C21050239FE2EE01F40646A020807FFFFFFFFFFFFFC0
          - A0127F8021C23FFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFC0
      - id: Approach
        at_m: 2600
        nid_bg: 3
        packets: [{NID_PACKET: 76, Q_TEXT: 1, Q_TEXTCONFIRM: 1}]

rolling_stock:
  emu:
    length_m: 100
    mass_t: 200
    max_speed_kmh: 160
    traction: {max_force_kn: 200, max_power_kw: 3000}
    brakes: {model: lambda, percent: 150}

trains:
  - {id: RB1, stock: emu, stops: [West, East]}

actions:
  - {kind: cancel_route, at_s: 0, signal: S1, hold_s: 120}

expect:
  - {train: RB1, trips: 0, emergency_brakes: 0, service_brakes: 0}
  - {train: RB1, eventually: {passes_m: 1450, speed_below_kmh: 60}}
  - {train: RB1, eventually: {text: Acknowledgement}}
