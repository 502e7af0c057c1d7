# A freight train sets off towards the end of a short Staff Responsible distance without
# intervention.
format: 1
name: Random railway 71
seed: 71
max_duration_s: 7200
tracks:
- id: t1
  length_m: 1348
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 160}
  gradients:
  - {from_m: 0, permille: -3.3}
  - {from_m: 305, permille: -8.4}
  signals: {every_m: 1100, direction: both}
  stops:
  - {id: T1, at_m: 1250}
- id: t2
  length_m: 1466
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 100}
  gradients:
  - {from_m: 0, permille: -7.1}
  - {from_m: 852, permille: -15.2}
  signals: {every_m: 1350, direction: both}
- id: t3
  length_m: 949
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 140}
  gradients:
  - {from_m: 0, permille: -11.3}
  - {from_m: 765, permille: 5.9}
  - {from_m: 876, permille: 2.7}
  signals: {every_m: 750, direction: up}
- id: t4
  length_m: 78
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 100}
  gradients:
  - {from_m: 0, permille: 16.3}
- id: t5
  length_m: 1373
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 120}
  gradients:
  - {from_m: 0, permille: 14.7}
  - {from_m: 28, permille: -1.9}
  - {from_m: 103, permille: -0.9}
  signals: {every_m: 900, direction: up}
  stops:
  - {id: T5, at_m: 928}
- id: t6
  length_m: 2313
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 200}
  gradients:
  - {from_m: 0, permille: 0.6}
  - {from_m: 1315, permille: -4.3}
  - {from_m: 1545, permille: 9.1}
  signals: {every_m: 950, direction: both}
  stops:
  - {id: T6, at_m: 1988}
joins:
- [t1.start, t2.start]
- [t2.end, t3.end]
- [t4.end, t6.start]
points:
- {id: P1, toe: t4.start, normal: t3.start, reverse: t5.start, reverse_kmh: 80}
rolling_stock:
  stock2:
    length_m: 600
    mass_t: 1200
    max_speed_kmh: 80
    brakes: {model: lambda, percent: 68, position: freight_p}
    traction: {max_force_kn: 709, max_power_kw: 14180}
    resistance: {a_n: 12000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 7
trains:
- id: T1
  stock: stock2
  stops:
  - T5
  - {stop: T6, dwell_s: 24}
  - T1
  depart_s: 0
