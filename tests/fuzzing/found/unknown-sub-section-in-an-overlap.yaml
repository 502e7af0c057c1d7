# An authority in Full Supervision had a parted rear between its end and its danger point.
format: 1
engineering:
  hybrid_level_3: true
  infill_m: [200]
  throw_s: 15
faults:
- {from_s: 32, group: 'T3:approach', kind: missing_balise, to_s: 306}
- {from_s: 290, kind: rbc_restart, rbc: north, to_s: 307}
- {from_s: 185.0, kind: train_parts, rear_m: 104, to_s: 730.0, train: T3}
joins:
- [t1.end, t2.end]
- [t2.start, t3.end]
- [t3.start, t1.start]
max_duration_s: 7200
name: Random railway 740063
rolling_stock:
  stock1:
    brakes: {model: lambda, percent: 77, position: freight_p}
    length_m: 200
    mass_t: 400
    max_speed_kmh: 120
    resistance: {a_n: 4000, b_n_per_ms: 50, c_n_per_ms2: 8}
    traction: {max_force_kn: 222, max_power_kw: 4440}
seed: 740063
tracks:
- gradients:
  - {from_m: 0, permille: 1.9}
  - {from_m: 395, permille: 9.3}
  id: t1
  length_m: 779
  levels:
  - {from_m: 0, level: '3', rbc: south}
  signals:
  - {at_m: 233, direction: up, id: t1u233}
  - {at_m: 549, direction: down, id: t1d549}
  speeds:
  - {from_m: 0, kmh: 60}
  - {from_m: 284, kmh: 40}
  stops:
  - {at_m: 148, id: T1}
- gradients:
  - {from_m: 0, permille: 5.2}
  - {from_m: 1044, permille: -15.5}
  id: t2
  length_m: 1066
  levels:
  - {from_m: 0, level: '3', rbc: north}
  - {from_m: 252, level: '3', rbc: south}
  signals:
  - {at_m: 527, direction: up, id: t2u527}
  - {at_m: 706, direction: up, id: t2u706}
  speeds:
  - {from_m: 0, kmh: 160}
  - {from_m: 132, kmh: 100}
  - {from_m: 528, kmh: 40}
  stops:
  - {at_m: 703, id: T2}
- gradients:
  - {from_m: 0, permille: -6.8}
  - {from_m: 87, permille: -8.0}
  - {from_m: 754, permille: 8.6}
  id: t3
  length_m: 1028
  levels:
  - {from_m: 0, level: '3', rbc: north}
  signals:
  - {at_m: 117, direction: up, id: t3u117}
  speeds:
  - {from_m: 0, kmh: 100}
  stops:
  - {at_m: 209, id: T3}
trains:
- depart_s: 0
  id: T1
  stock: stock1
  stops: &id001
  - T1
  - {dwell_s: 14, stop: T3}
  - {dwell_s: 31, stop: T2}
  - T1
- depart_s: 65
  id: T2
  stock: stock1
  stops: *id001
- depart_s: 65
  id: T3
  stock: stock1
  stops:
  - T3
  - {dwell_s: 31, stop: T2}
  - T1
