# The last group that linking announces lies 100 m too far on, and is read when linking has ended.
# The RBC must measure no authority from it.
format: 1
name: Random railway 7000613
seed: 7000613
max_duration_s: 7200
tracks:
- id: t1
  length_m: 1015
  levels:
  - {from_m: 0, level: '0'}
  speeds:
  - {from_m: 0, kmh: 200}
  signals: {every_m: 1300, direction: both}
  stops:
  - {id: T1, at_m: 293}
- id: t2
  length_m: 664
  levels:
  - {from_m: 0, level: '0'}
  - {from_m: 471, level: '3', rbc: central}
  speeds:
  - {from_m: 0, kmh: 60}
  signals:
  - {id: t2u349, at_m: 349, direction: up}
  stops:
  - {id: T2, at_m: 209}
- id: t3
  length_m: 874
  levels:
  - {from_m: 0, level: '3', rbc: central}
  speeds:
  - {from_m: 0, kmh: 200}
  signals: {every_m: 400, direction: both}
  stops:
  - {id: T3, at_m: 273}
joins:
- [t1.start, t2.start]
- [t2.end, t3.start]
- [t3.end, t1.end]
engineering: {overlap_m: 30}
rolling_stock:
  stock1:
    length_m: 200
    mass_t: 400
    max_speed_kmh: 100
    brakes:
      model: gamma
      emergency:
      - {from_kmh: 0, a_ms2: 1.21, kdry_rst: 1.0, kwet_rst: 0.8}
      - {from_kmh: 100, a_ms2: 1.03, kdry_rst: 1.0, kwet_rst: 0.9}
      service:
      - {from_kmh: 0, a_ms2: 0.76}
      emergency_build_up_s: 1.1
      service_build_up_s: 3.7
    traction: {max_force_kn: 346, max_power_kw: 6920}
    resistance: {a_n: 4000, b_n_per_ms: 50, c_n_per_ms2: 8}
trains:
- id: T1
  stock: stock1
  stops: &id001
  - T2
  - {stop: T1, dwell_s: 80}
  - T3
  depart_s: 0
- id: T2
  stock: stock1
  stops: *id001
  depart_s: 0
- id: T3
  stock: stock1
  stops:
  - T3
  - {stop: T1, dwell_s: 7}
  - T3
  depart_s: 110
faults:
- {kind: displaced_balise, group: 't3-2:approach', by_m: 100, from_s: 0, to_s: 900}
