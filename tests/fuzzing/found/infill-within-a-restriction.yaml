# An infill group tells of a restriction that begins before its signal. That must not lift the
# part in rear of the signal.
format: 1
name: Random railway 200039
seed: 200039
max_duration_s: 7200
tracks:
- id: t1
  length_m: 3505
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 200}
  signals: {every_m: 1300, direction: up}
  stops:
  - {id: T1, at_m: 3434}
- id: t2
  length_m: 2174
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 200}
  signals: {every_m: 1350, direction: both}
- id: t3
  length_m: 2457
  levels:
  - {from_m: 0, level: '1'}
  - {from_m: 1118, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 160}
  signals:
  - {id: t3u258, at_m: 258, direction: up}
  - {id: t3u585, at_m: 585, direction: up}
  stops:
  - {id: T3, at_m: 1956}
joins:
- [t1.start, t2.start]
- [t2.end, t3.start]
engineering:
  infill_m: [400]
rolling_stock:
  stock1:
    length_m: 60
    mass_t: 120
    max_speed_kmh: 200
    brakes:
      model: gamma
      emergency:
      - {from_kmh: 0, a_ms2: 0.95, kdry_rst: 1.0, kwet_rst: 0.8}
      - {from_kmh: 100, a_ms2: 0.81, kdry_rst: 0.9, kwet_rst: 1.0}
      service:
      - {from_kmh: 0, a_ms2: 0.6}
      emergency_build_up_s: 1.2
      service_build_up_s: 3.6
    traction: {max_force_kn: 103, max_power_kw: 2060}
    resistance: {a_n: 1200, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 5
    integrity_monitoring: false
trains:
- id: T1
  stock: stock1
  stops: [T3, T1]
  depart_s: 0
- id: T2
  stock: stock1
  stops: [T1, T3]
  depart_s: 37
actions:
- {kind: impose_tsr, at_s: 231, id: TSR2, kmh: 20, track: t3, from_m: 71, to_m: 414}
