# A host that is to go on round a ring does not keep its portion from entering there.
format: 1
actions:
- {at_s: 266, hold_s: 135, kind: cancel_route, signal: t1-1}
engineering:
  danger_point_m: 70
  duplicate_balises: true
  list_balises_in_sr: true
  overlap_m: 200
  radio_network: 26210
  section_timer_s: 120
  stop_if_in_sr: true
  unlinked_groups: [stop_if_in_sr]
faults:
- {from_s: 26, kind: radio_outage, to_s: 135, train: T1}
- {from_s: 29, kind: rbc_restart, rbc: north, to_s: 130}
- {from_s: 51, group: 't1-1:approach', kind: corrupt_balise, to_s: 393}
- {from_s: 11, kind: radio_outage, to_s: 88, train: T1}
joins:
- [t4.end, t5.start]
- [t5.end, t6.start]
- [t6.end, t1.start]
max_duration_s: 7200
name: Random railway 493
national_values: {M_NVCONTACT: none, T_NVCONTACT: 90}
points:
- {id: P1, normal: t2.start, reverse: t3.end, reverse_kmh: 60, toe: t1.end}
- {id: P2, normal: t2.end, reverse: t3.start, reverse_kmh: 80, toe: t4.start}
radio:
  holes:
  - {from_m: 248, to_m: 326, track: t1}
rolling_stock:
  stock1:
    brakes:
      emergency:
      - {a_ms2: 1.39, from_kmh: 0, kdry_rst: 0.9, kwet_rst: 1.0}
      - {a_ms2: 1.18, from_kmh: 100, kdry_rst: 0.8, kwet_rst: 0.9}
      emergency_build_up_s: 1.3
      model: gamma
      service:
      - {a_ms2: 0.88, from_kmh: 0}
      service_build_up_s: 2.2
    length_m: 25
    mass_t: 50
    max_speed_kmh: 100
    resistance: {a_n: 500, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 10
    traction: {max_force_kn: 19, max_power_kw: 380}
  stock2:
    brakes: {model: lambda, percent: 187}
    integrity_monitoring: false
    length_m: 100
    mass_t: 200
    max_speed_kmh: 160
    resistance: {a_n: 2000, b_n_per_ms: 50, c_n_per_ms2: 8}
    traction: {max_force_kn: 134, max_power_kw: 2680}
seed: 493
tracks:
- gradients:
  - {from_m: 0, permille: -6.2}
  - {from_m: 154, permille: 1.4}
  id: t1
  length_m: 803
  levels:
  - {from_m: 0, level: '1'}
  signals: {direction: both, every_m: 750}
  speeds:
  - {from_m: 0, kmh: 100}
  - {from_m: 294, kmh: 100}
  stops:
  - {at_m: 475, id: T1}
- gradients:
  - {from_m: 0, permille: 2.7}
  - {from_m: 98, permille: -6.5}
  id: t2
  length_m: 733
  levels:
  - {from_m: 0, level: '1'}
  signals: {direction: up, every_m: 750}
  speeds:
  - {from_m: 0, kmh: 200}
- conditions:
  - {from_m: 280, kind: sound_horn, to_m: 733}
  gradients:
  - {from_m: 0, permille: 0.6}
  id: t3
  length_m: 733
  levels:
  - {from_m: 0, level: '1'}
  signals:
  - {at_m: 57, direction: up, id: t3u57, signalled_kmh: 60}
  speeds:
  - {from_m: 0, kmh: 200}
  - {from_m: 193, kmh: 60}
  stops:
  - {at_m: 418, id: T3}
- gradients:
  - {from_m: 0, permille: -6.1}
  id: t4
  length_m: 128
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 100}
- conditions:
  - {from_m: 400, kind: no_magnetic_shoe_brake, to_m: 564}
  gradients:
  - {from_m: 0, permille: -6.2}
  id: t5
  length_m: 564
  levels:
  - {from_m: 0, level: '1'}
  - {from_m: 298, level: '2', rbc: north}
  signals: {direction: up, every_m: 1300}
  speeds:
  - {from_m: 0, kmh: 120}
  - {from_m: 540, kmh: 80}
  stops:
  - {at_m: 376, id: T5}
- conditions:
  - {from_m: 420, kind: reversing, to_m: 773}
  gradients:
  - {from_m: 0, permille: -14.6}
  - {from_m: 95, permille: -3.4}
  id: t6
  length_m: 773
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 40}
  stops:
  - {at_m: 144, id: T6}
trains:
- depart_s: 68
  id: T1
  stock: stock1
  stops:
  - T1
  - {dwell_s: 37, joined_by: T2, stop: T6}
  - T1
- depart_s: 50
  id: T2
  stock: stock1
  stops: [T1, T6]
