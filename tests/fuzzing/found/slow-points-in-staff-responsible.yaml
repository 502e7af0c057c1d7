# A train on a permission meets a slip for 30 km/h, and its driver turns reckless. ETCS knows no line
# speed in Staff Responsible, so the driver must have entered that speed before setting off.
format: 1
name: Random railway 2008136
seed: 2008136
max_duration_s: 7200
tracks:
- id: t1
  length_m: 2317
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 140}
  signals: {every_m: 1100, direction: both}
  stops:
  - {id: T1, at_m: 1996}
- id: t2
  length_m: 89
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 40}
- id: t3
  length_m: 2500
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 100}
  signals: {every_m: 1350, direction: up}
  stops:
  - {id: T3, at_m: 2461}
- id: t4
  length_m: 1124
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 140}
  signals: {every_m: 950, direction: both}
  stops:
  - {id: T4, at_m: 1042}
- id: t5
  length_m: 1582
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 40}
  signals:
  - {id: t5d685, at_m: 685, direction: down}
  stops:
  - {id: T5, at_m: 1450}
joins:
- [t2.end, t5.start]
crossings:
- id: X1
  first: [t1.start, t2.start]
  second: [t3.start, t4.start]
  slip: double
  slip_kmh: 30
rolling_stock:
  stock1:
    length_m: 400
    mass_t: 800
    max_speed_kmh: 160
    brakes:
      model: gamma
      emergency:
      - {from_kmh: 0, a_ms2: 1.34, kdry_rst: 0.9, kwet_rst: 0.8}
      - {from_kmh: 100, a_ms2: 1.14, kdry_rst: 0.8, kwet_rst: 0.8}
      service:
      - {from_kmh: 0, a_ms2: 1.01}
      emergency_build_up_s: 1.2
      service_build_up_s: 2.6
    traction: {max_force_kn: 745, max_power_kw: 14900}
    resistance: {a_n: 8000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 9
trains:
- id: T1
  stock: stock1
  stops: [T3, T5]
  depart_s: 0
faults:
- {kind: reckless_driver, train: T1, from_s: 141, to_s: 165}
- {kind: detection_failure, section: t5/3, from_s: 19, to_s: 413}
