# A group beyond trailing points orders Level 0, which the train is in already. That deletes the
# authority for the border ahead, so the RBC must send it again.
format: 1
name: Random railway 1003506
seed: 1003506
max_duration_s: 7200
tracks:
- id: t1
  length_m: 2511
  levels:
  - {from_m: 0, level: '0'}
  - {from_m: 2317, level: '2', rbc: south}
  speeds:
  - {from_m: 0, kmh: 120}
  signals:
  - {id: t1u337, at_m: 337, direction: up}
  - {id: t1u1944, at_m: 1944, direction: up}
  stops:
  - {id: T1, at_m: 1983}
- id: t2
  length_m: 42
  levels:
  - {from_m: 0, level: '0'}
  speeds:
  - {from_m: 0, kmh: 120}
- id: t3
  length_m: 2510
  levels:
  - {from_m: 0, level: ntc}
  speeds:
  - {from_m: 0, kmh: 120}
  signals: {every_m: 1200, direction: both}
  stops:
  - {id: T3, at_m: 2464}
- id: t4
  length_m: 1285
  levels:
  - {from_m: 0, level: '0'}
  - {from_m: 170, level: '2', rbc: central}
  speeds:
  - {from_m: 0, kmh: 60}
  signals: {every_m: 1050, direction: both}
  stops:
  - {id: T4, at_m: 1112}
joins:
- [t2.end, t4.start]
points:
- {id: P1, toe: t2.start, normal: t1.start, reverse: t3.start, reverse_kmh: 40}
rolling_stock:
  stock1:
    length_m: 100
    mass_t: 200
    max_speed_kmh: 200
    brakes:
      model: gamma
      emergency:
      - {from_kmh: 0, a_ms2: 0.9, kdry_rst: 0.8, kwet_rst: 0.8}
      - {from_kmh: 100, a_ms2: 0.77, kdry_rst: 1.0, kwet_rst: 0.8}
      service:
      - {from_kmh: 0, a_ms2: 0.69}
      emergency_build_up_s: 2.3
      service_build_up_s: 4.0
    traction: {max_force_kn: 128, max_power_kw: 2560}
    resistance: {a_n: 2000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 12
trains:
- id: T1
  stock: stock1
  stops:
  - T4
  - {stop: T1, dwell_s: 22}
  - T4
  depart_s: 0
