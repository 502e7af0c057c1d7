# A train comes from Level NTC into Level 0 at speed. Its driver must be down to V_NVUNFIT at the
# border.
format: 1
name: Random railway 300419
seed: 300419
max_duration_s: 7200
tracks:
- id: t1
  length_m: 3200
  levels:
  - {from_m: 0, level: ntc}
  speeds:
  - {from_m: 0, kmh: 200}
  signals:
  - {id: t1u2665, at_m: 2665, direction: up}
  - {id: t1d1721, at_m: 1721, direction: down}
  stops:
  - {id: T1, at_m: 3111}
- id: t2
  length_m: 1587
  levels:
  - {from_m: 0, level: '0'}
  speeds:
  - {from_m: 0, kmh: 200}
  signals: {every_m: 1300, direction: both}
  stops:
  - {id: T2, at_m: 1039}
- id: t3
  length_m: 1811
  levels:
  - {from_m: 0, level: '0'}
  - {from_m: 691, level: '1'}
  speeds:
  - {from_m: 0, kmh: 200}
  signals:
  - {id: t3u638, at_m: 638, direction: up}
  - {id: t3u1033, at_m: 1033, direction: up}
  - {id: t3u1177, at_m: 1177, direction: up}
  - {id: t3d973, at_m: 973, direction: down}
  - {id: t3d1622, at_m: 1622, direction: down}
  stops:
  - {id: T3, at_m: 1397}
joins:
- [t1.start, t2.end]
- [t2.start, t3.start]
rolling_stock:
  stock1:
    length_m: 60
    mass_t: 120
    max_speed_kmh: 160
    brakes: {model: lambda, percent: 194}
    traction: {max_force_kn: 110, max_power_kw: 2200}
    resistance: {a_n: 1200, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 7
    service_brake_command: false
trains:
- id: T2
  stock: stock1
  stops: [T1, T3]
  depart_s: 60
  baseline: 3.6.0
