# A portion whose confidence interval holds it short of its host gets permission to couple.
format: 1
actions: []
engineering: {position_report_s: 10, release_kmh: 10}
faults:
- {from_s: 294, kind: odometer_slip, percent: 27, to_s: 439, train: T2}
- {by_m: -5, from_s: 32, group: 'T2:start', kind: displaced_balise, to_s: 224}
- {from_s: 195, kind: integrity_loss, to_s: 252, train: T2}
joins:
- [t1.start, t2.start]
- [t2.end, t3.end]
max_duration_s: 7200
name: Random railway 218
radio: {jitter_ms: 0}
rolling_stock:
  stock1:
    brakes: {model: lambda, percent: 197}
    integrity_monitoring: false
    length_m: 60
    mass_t: 120
    max_speed_kmh: 100
    resistance: {a_n: 1200, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 3
    traction: {max_force_kn: 94, max_power_kw: 1880}
seed: 218
tracks:
- id: t1
  length_m: 1250
  levels:
  - {from_m: 0, level: '3', rbc: north}
  signals:
  - {at_m: 946, direction: down, id: t1d946}
  - {at_m: 1202, direction: down, id: t1d1202}
  speeds:
  - {from_m: 0, kmh: 120}
  - {from_m: 677, kmh: 140}
  stops:
  - {at_m: 792, id: T1}
- conditions:
  - {from_m: 820, kind: no_eddy_current_emergency_brake, to_m: 1184}
  id: t2
  length_m: 1184
  levels:
  - {from_m: 0, level: '3', rbc: north}
  signals: {direction: up, every_m: 600}
  speeds:
  - {from_m: 0, kmh: 100}
  - {from_m: 373, kmh: 100}
  - {from_m: 935, kmh: 60}
  stops:
  - {at_m: 789, id: T2}
- conditions:
  - {from_m: 2080, kind: sound_horn, to_m: 2110}
  - {from_m: 340, kind: low_adhesion, to_m: 370}
  - {from_m: 660, kind: no_eddy_current_emergency_brake, to_m: 860}
  id: t3
  length_m: 2498
  level_crossings:
  - {at_m: 1600, id: t3-1600, kmh: 10, stop: false}
  levels:
  - {from_m: 0, level: '3', rbc: north}
  signals: {direction: both, every_m: 650}
  speeds:
  - {from_m: 0, kmh: 40}
  - {from_m: 463, kmh: 60}
  - {from_m: 1488, kmh: 80}
  stops:
  - {at_m: 344, id: T3}
trains:
- depart_s: 78
  id: T1
  stock: stock1
  stops:
  - T3
  - {dwell_s: 13, joined_by: T2, stop: T2}
  - T1
- depart_s: 3
  id: T2
  stock: stock1
  stops: [T3, T2]
