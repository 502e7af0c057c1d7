# A slow-braking train that sets off near a signal at stop is not braked by its first authority.
format: 1
name: Random railway 685
seed: 685
max_duration_s: 7200
tracks:
- id: t1
  length_m: 1145
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 60}
  gradients:
  - {from_m: 0, permille: 6.7}
  - {from_m: 266, permille: -13.9}
  - {from_m: 1038, permille: -4.0}
  signals: {every_m: 1450, direction: both}
  stops:
  - {id: T1, at_m: 540}
- id: t2
  length_m: 505
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 60}
  gradients:
  - {from_m: 0, permille: -0.1}
  signals: {every_m: 500, direction: up}
  stops:
  - {id: T2, at_m: 298}
- id: t3
  length_m: 505
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 160}
  - {from_m: 195, kmh: 120}
  gradients:
  - {from_m: 0, permille: -3.8}
  signals:
  - {id: t3d327, at_m: 327, direction: down}
  stops:
  - {id: T3, at_m: 415}
- id: t4
  length_m: 94
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 200}
  gradients:
  - {from_m: 0, permille: 12.9}
- id: t5
  length_m: 2182
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 80}
  - {from_m: 268, kmh: 100}
  - {from_m: 1606, kmh: 120}
  gradients:
  - {from_m: 0, permille: 15.5}
  - {from_m: 120, permille: -12.1}
  - {from_m: 1043, permille: -7.1}
  signals: {every_m: 1400, direction: both}
- id: t6
  length_m: 2230
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 120}
  - {from_m: 2148, kmh: 140}
  gradients:
  - {from_m: 0, permille: -3.9}
  - {from_m: 173, permille: -4.3}
  - {from_m: 464, permille: -5.3}
- id: t7
  length_m: 2272
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 100}
  - {from_m: 126, kmh: 80}
  gradients:
  - {from_m: 0, permille: 5.1}
  - {from_m: 367, permille: 11.8}
  stops:
  - {id: T7, at_m: 2219}
joins:
- [t4.start, t5.end]
- [t5.start, t6.start]
- [t6.end, t7.start]
points:
- {id: P1, toe: t1.end, normal: t2.end, reverse: t3.start, reverse_kmh: 80}
- {id: P2, toe: t4.end, normal: t2.start, reverse: t3.end, reverse_kmh: 80}
national_values: {T_NVCONTACT: 90, M_NVCONTACT: service_brake}
engineering:
  infill_m: [500]
  throw_s: 1
  hybrid_level_3: true
rolling_stock:
  stock1:
    length_m: 200
    mass_t: 400
    max_speed_kmh: 120
    brakes: {model: lambda, percent: 93, position: freight_g}
    traction: {max_force_kn: 143, max_power_kw: 2860}
    resistance: {a_n: 4000, b_n_per_ms: 50, c_n_per_ms2: 8}
trains:
- id: T1
  stock: stock1
  stops:
  - T1
  - {stop: T3, dwell_s: 2}
  - T7
  depart_s: 0
- id: T2
  stock: stock1
  stops:
  - T1
  - {stop: T3, dwell_s: 2}
  - T7
  depart_s: 0
- id: T3
  stock: stock1
  stops:
  - T3
  - {stop: T7, dwell_s: 6}
  - T1
  depart_s: 2
