# The section of a rear that was cleared away stayed locked for its front.
format: 1
engineering: {overlap_m: 200, throw_s: 15}
faults:
- {from_s: 248, kind: reckless_driver, to_s: 398, train: T1}
- {from_s: 198, kind: integrity_loss, to_s: 244, train: T1}
- {from_s: 190.0, kind: train_parts, rear_m: 80, to_s: 611.0, train: T1}
joins:
- [t1.start, t2.end]
- [t2.start, t3.start]
- [t3.end, t1.end]
max_duration_s: 7200
name: Random railway 720073
national_values: {Q_NVSBTSMPERM: 0}
rolling_stock:
  stock1:
    brakes: {model: lambda, percent: 73, position: freight_g}
    integrity_monitoring: false
    length_m: 200
    mass_t: 400
    max_speed_kmh: 100
    resistance: {a_n: 4000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 8
    traction: {max_force_kn: 232, max_power_kw: 4640}
  stock3:
    brakes: {model: lambda, percent: 73, position: freight_g}
    integrity_monitoring: false
    length_m: 300
    mass_t: 600
    max_speed_kmh: 100
    resistance: {a_n: 6000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 7
    traction: {max_force_kn: 411, max_power_kw: 8220}
seed: 720073
tracks:
- gradients:
  - {from_m: 0, permille: -7.5}
  id: t1
  length_m: 728
  levels:
  - {from_m: 0, level: '2', rbc: north}
  signals: {direction: up, every_m: 1250}
  speeds:
  - {from_m: 0, kmh: 120}
  - {from_m: 668, kmh: 100}
  stops:
  - {at_m: 593, id: T1}
- gradients:
  - {from_m: 0, permille: 6.9}
  - {from_m: 144, permille: 5.3}
  - {from_m: 384, permille: 3.4}
  id: t2
  length_m: 1004
  levels:
  - {from_m: 0, level: '3', rbc: north}
  - {from_m: 90, level: '2', rbc: north}
  signals: {direction: both, every_m: 650}
  speeds:
  - {from_m: 0, kmh: 160}
  stops:
  - {at_m: 417, id: T2}
- gradients:
  - {from_m: 0, permille: 13.5}
  id: t3
  length_m: 1049
  levels:
  - {from_m: 0, level: '3', rbc: north}
  signals:
  - {at_m: 5, direction: up, id: t3u5}
  - {at_m: 460, direction: up, id: t3u460}
  - {at_m: 602, direction: down, id: t3d602}
  speeds:
  - {from_m: 0, kmh: 80}
  - {from_m: 610, kmh: 100}
  - {from_m: 741, kmh: 120}
  stops:
  - {at_m: 817, id: T3}
trains:
- depart_s: 0
  id: T1
  stock: stock1
  stops:
  - T1
  - {dwell_s: 19, stop: T3}
  - {dwell_s: 0, stop: T2}
  - T1
- depart_s: 0
  id: T2
  stock: stock3
  stops:
  - T1
  - {dwell_s: 7, stop: T2}
  - T3
