# An RBC must not place a train by a report from before a radio outage, when its way has come round
# the ring: the track behind it would be freed.
format: 1
name: Random railway 101203
seed: 101203
max_duration_s: 7200
tracks:
- id: t1
  length_m: 1055
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 160}
  signals:
  - {id: t1d775, at_m: 775, direction: down}
  stops:
  - {id: T1, at_m: 724}
- id: t2
  length_m: 22
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 100}
- id: t3
  length_m: 2184
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 40}
  - {from_m: 114, kmh: 100}
  - {from_m: 426, kmh: 100}
  stops:
  - {id: T3, at_m: 2072}
- id: t4
  length_m: 831
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 100}
  - {from_m: 23, kmh: 120}
  - {from_m: 53, kmh: 60}
  signals: {every_m: 1350, direction: both}
  stops:
  - {id: T4, at_m: 326}
- id: t5
  length_m: 959
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 100}
  - {from_m: 391, kmh: 80}
  - {from_m: 781, kmh: 120}
  signals:
  - {id: t5u133, at_m: 133, direction: up}
  - {id: t5u654, at_m: 654, direction: up}
  - {id: t5d421, at_m: 421, direction: down}
  - {id: t5d643, at_m: 643, direction: down}
- id: t6
  length_m: 959
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 40}
  signals:
  - {id: t6u648, at_m: 648, direction: up}
  - {id: t6u686, at_m: 686, direction: up}
  - {id: t6d511, at_m: 511, direction: down}
  stops:
  - {id: T6, at_m: 722}
- id: t7
  length_m: 44
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 100}
- id: t8
  length_m: 962
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 120}
  signals: {every_m: 1450, direction: both}
  stops:
  - {id: T8, at_m: 587}
joins:
- [t2.end, t4.start]
- [t7.end, t8.start]
- [t8.end, t1.start]
points:
- {id: P1, toe: t2.start, normal: t1.end, reverse: t3.start, reverse_kmh: 60}
- {id: P2, toe: t4.end, normal: t5.start, reverse: t6.start, reverse_kmh: 60}
- {id: P3, toe: t7.start, normal: t5.end, reverse: t6.end, reverse_kmh: 60}
engineering: {release_kmh: 15}
rolling_stock:
  stock2:
    length_m: 200
    mass_t: 400
    max_speed_kmh: 160
    brakes:
      model: gamma
      emergency:
      - {from_kmh: 0, a_ms2: 1.04, kdry_rst: 0.8, kwet_rst: 1.0}
      - {from_kmh: 100, a_ms2: 0.89, kdry_rst: 0.9, kwet_rst: 1.0}
      service:
      - {from_kmh: 0, a_ms2: 0.82}
      emergency_build_up_s: 1.1
      service_build_up_s: 2.6
    traction: {max_force_kn: 245, max_power_kw: 4900}
    resistance: {a_n: 4000, b_n_per_ms: 50, c_n_per_ms2: 8}
  stock1:
    length_m: 25
    mass_t: 50
    max_speed_kmh: 120
    brakes: {model: lambda, percent: 101}
    traction: {max_force_kn: 46, max_power_kw: 920}
    resistance: {a_n: 500, b_n_per_ms: 50, c_n_per_ms2: 8}
trains:
- id: T1
  stock: stock2
  stops:
  - T4
  - {stop: T3, dwell_s: 30}
  - T1
  depart_s: 0
- id: T2
  stock: stock2
  stops:
  - T8
  - {stop: T1, dwell_s: 18}
  - {stop: T4, dwell_s: 36}
  - T8
  depart_s: 0
- id: T3
  stock: stock1
  stops:
  - T4
  - {stop: T8, dwell_s: 31}
  - {stop: T1, dwell_s: 22}
  - T4
  depart_s: 74
radio:
  holes:
  - {track: t6, from_m: 672, to_m: 925}
faults:
- {kind: corrupt_balise, group: 't4@701:sr#3', balise: 0, from_s: 71, to_s: 395}
- {kind: radio_outage, from_s: 128, to_s: 233}
- {kind: corrupt_balise, group: 't6u686:sr#2', balise: 1, from_s: 81, to_s: 416}
- {kind: missing_balise, group: 't3@130d:sr#5', balise: 0, from_s: 71, to_s: 233}
actions:
- {kind: impose_tsr, at_s: 232, id: TSR1, kmh: 60, track: t4, from_m: 121, to_m: 341}
- {kind: revoke_tsr, at_s: 348, id: TSR1}
