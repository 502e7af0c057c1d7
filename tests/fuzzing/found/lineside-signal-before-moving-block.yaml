# A Level 1 signal leads over points into Level 3. The turning loop there must be fixed block, so
# that the signal can clear, and T1 is not left holding the points that T2 needs.
format: 1
name: Random railway 360354
seed: 360354
max_duration_s: 7200
tracks:
- id: t1
  length_m: 1897
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 100}
  signals:
  - {id: t1u296, at_m: 296, direction: up}
  - {id: t1u1706, at_m: 1706, direction: up}
  stops:
  - {id: T1, at_m: 380}
- id: t2
  length_m: 1104
  levels:
  - {from_m: 0, level: '3', rbc: north}
  - {from_m: 240, level: '1'}
  speeds:
  - {from_m: 0, kmh: 200}
  signals: {every_m: 400, direction: both}
- id: t3
  length_m: 1500
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 80}
  signals: {every_m: 1300, direction: up}
  stops:
  - {id: T3, at_m: 1025}
joins:
- [t1.end, t2.end]
points:
- {id: P1, toe: t2.start, normal: t3.start, reverse: t3.end, reverse_kmh: 80}
rolling_stock:
  stock1:
    length_m: 200
    mass_t: 400
    max_speed_kmh: 120
    brakes: {model: lambda, percent: 93, position: freight_p}
    traction: {max_force_kn: 169, max_power_kw: 3380}
    resistance: {a_n: 4000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 6
    service_brake_command: false
trains:
- id: T1
  stock: stock1
  stops:
  - T3
  - {stop: T1, dwell_s: 11}
  - T3
  depart_s: 0
- id: T2
  stock: stock1
  stops:
  - T3
  - {stop: T1, dwell_s: 11}
  - T3
  depart_s: 0
