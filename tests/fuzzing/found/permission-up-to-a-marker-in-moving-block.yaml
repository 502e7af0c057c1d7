# A driver with permission stops at a marker board whose route has another train in it.
format: 1
name: Random railway 5093
seed: 5093
max_duration_s: 7200
tracks:
- id: t1
  length_m: 794
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 80}
  - {from_m: 752, kmh: 80}
  gradients:
  - {from_m: 0, permille: -2.0}
  - {from_m: 63, permille: -4.3}
  signals: {every_m: 1200, direction: both}
  stops:
  - {id: T1, at_m: 624}
- id: t2
  length_m: 124
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 100}
  gradients:
  - {from_m: 0, permille: -6.4}
- id: t3
  length_m: 2219
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 100}
  - {from_m: 1946, kmh: 100}
  - {from_m: 1962, kmh: 140}
  gradients:
  - {from_m: 0, permille: 15.5}
  - {from_m: 387, permille: -10.0}
  - {from_m: 1723, permille: -3.6}
  signals:
  - {id: t3d123, at_m: 123, direction: down}
  - {id: t3d2179, at_m: 2179, direction: down}
  stops:
  - {id: T3, at_m: 293}
- id: t4
  length_m: 940
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 60}
  gradients:
  - {from_m: 0, permille: 4.9}
  - {from_m: 731, permille: -9.0}
  stops:
  - {id: T4, at_m: 287}
- id: t5
  length_m: 537
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 80}
  gradients:
  - {from_m: 0, permille: -4.8}
  signals:
  - {id: t5u15, at_m: 15, direction: up}
  - {id: t5d445, at_m: 445, direction: down}
  stops:
  - {id: T5, at_m: 292}
joins:
- [t2.end, t4.start]
- [t4.end, t5.start]
- [t5.end, t1.start]
points:
- {id: P1, toe: t1.end, normal: t2.start, reverse: t3.end, reverse_kmh: 80}
engineering: {overlap_m: 200, position_report_s: 1}
rolling_stock:
  stock1:
    length_m: 100
    mass_t: 200
    max_speed_kmh: 100
    brakes:
      model: gamma
      emergency:
      - {from_kmh: 0, a_ms2: 1.11, kdry_rst: 1.0, kwet_rst: 1.0}
      - {from_kmh: 100, a_ms2: 0.94, kdry_rst: 0.9, kwet_rst: 0.9}
      service:
      - {from_kmh: 0, a_ms2: 0.84}
      emergency_build_up_s: 1.9
      service_build_up_s: 2.4
    traction: {max_force_kn: 120, max_power_kw: 2400}
    resistance: {a_n: 2000, b_n_per_ms: 50, c_n_per_ms2: 8}
trains:
- id: T1
  stock: stock1
  stops:
  - T4
  - {stop: T5, dwell_s: 5}
  - {stop: T1, dwell_s: 28}
  - T4
  depart_s: 0
- id: T2
  stock: stock1
  stops:
  - T5
  - {stop: T1, dwell_s: 23}
  - T4
  depart_s: 17
radio: {jitter_ms: 500}
faults:
- {kind: detection_failure, section: t1/3, from_s: 48, to_s: 337}
- {kind: radio_outage, from_s: 151}
- {kind: rbc_restart, rbc: south, from_s: 90, to_s: 93}
