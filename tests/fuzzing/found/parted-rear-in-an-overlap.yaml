# The rear stopped in a fixed section that was the overlap of the next train in moving block.
format: 1
actions:
- {at_s: 222, hold_s: 92, kind: stop_train, train: T1}
- {at_s: 139, hold_s: 123, kind: cancel_route, signal: t1-1}
engineering: {hybrid_level_3: true, position_report_s: 1}
faults:
- {from_s: 108.0, kind: train_parts, rear_m: 50, to_s: 505.0, train: T1}
joins:
- [t2.end, t4.end]
latency: {radio_ms: 300}
max_duration_s: 7200
name: Random railway 720028
national_values: {Q_NVSBTSMPERM: 0}
points:
- {id: P1, normal: t1.start, reverse: t3.end, reverse_kmh: 40, toe: t2.start}
rolling_stock:
  stock2:
    brakes: {model: lambda, percent: 107}
    length_m: 100
    mass_t: 200
    max_speed_kmh: 120
    resistance: {a_n: 2000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 3
    traction: {max_force_kn: 84, max_power_kw: 1680}
seed: 720028
tracks:
- id: t1
  length_m: 1871
  levels:
  - {from_m: 0, level: '3', rbc: south}
  signals: {direction: up, every_m: 1000}
  speeds:
  - {from_m: 0, kmh: 80}
  stops:
  - {at_m: 1643, id: T1}
- id: t2
  length_m: 117
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 120}
- id: t3
  length_m: 1304
  levels:
  - {from_m: 0, level: '3', rbc: south}
  signals:
  - {at_m: 764, direction: up, id: t3u764}
  - {at_m: 1078, direction: up, id: t3u1078}
  - {at_m: 730, direction: down, id: t3d730}
  speeds:
  - {from_m: 0, kmh: 60}
  - {from_m: 900, kmh: 100}
  stops:
  - {at_m: 67, id: T3}
- id: t4
  length_m: 971
  levels:
  - {from_m: 0, level: '3', rbc: north}
  - {from_m: 708, level: '3', rbc: south}
  signals: {direction: both, every_m: 1250}
  speeds:
  - {from_m: 0, kmh: 120}
  - {from_m: 175, kmh: 200}
  - {from_m: 841, kmh: 60}
  stops:
  - {at_m: 73, id: T4}
trains:
- baseline: 3.6.0
  depart_s: 0
  id: T1
  stock: stock2
  stops: &id001
  - T3
  - {dwell_s: 41, stop: T4}
  - T1
- depart_s: 34
  id: T2
  stock: stock2
  stops: *id001
