# A train must not be admitted onto the place where an earlier one is waiting to enter.
format: 1
name: Random railway 20663
seed: 20663
max_duration_s: 7200
tracks:
- id: t1
  length_m: 1035
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 120}
  - {from_m: 34, kmh: 60}
  gradients:
  - {from_m: 0, permille: -10.1}
  - {from_m: 145, permille: 0.2}
  - {from_m: 438, permille: 3.9}
  signals: {every_m: 400, direction: both}
  stops:
  - {id: T1, at_m: 566}
- id: t2
  length_m: 102
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 160}
  gradients:
  - {from_m: 0, permille: 10.4}
- id: t3
  length_m: 1572
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 80}
  - {from_m: 70, kmh: 120}
  - {from_m: 364, kmh: 40}
  gradients:
  - {from_m: 0, permille: 13.9}
  stops:
  - {id: T3, at_m: 1243}
- id: t4
  length_m: 651
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 60}
  - {from_m: 382, kmh: 60}
  gradients:
  - {from_m: 0, permille: 6.3}
  stops:
  - {id: T4, at_m: 381}
- id: t5
  length_m: 746
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 120}
  - {from_m: 553, kmh: 120}
  gradients:
  - {from_m: 0, permille: -3.8}
  signals: {every_m: 1150, direction: both}
  stops:
  - {id: T5, at_m: 147}
joins:
- [t2.end, t4.start]
- [t4.end, t5.start]
- [t5.end, t1.end]
points:
- {id: P1, toe: t2.start, normal: t1.start, reverse: t3.start, reverse_kmh: 60}
national_values: {T_NVCONTACT: 20, M_NVCONTACT: service_brake}
engineering:
  infill_m: [150]
  position_report_s: 10
  release_kmh: 25
latency: {radio_ms: 1000}
rolling_stock:
  stock1:
    length_m: 400
    mass_t: 800
    max_speed_kmh: 120
    brakes: {model: lambda, percent: 142}
    traction: {max_force_kn: 397, max_power_kw: 7940}
    resistance: {a_n: 8000, b_n_per_ms: 50, c_n_per_ms2: 8}
trains:
- id: T1
  stock: stock1
  stops:
  - T4
  - {stop: T5, dwell_s: 24}
  - T1
  depart_s: 0
- id: T2
  stock: stock1
  stops:
  - T5
  - {stop: T1, dwell_s: 5}
  - {stop: T4, dwell_s: 16}
  - T5
  depart_s: 114
- id: T3
  stock: stock1
  stops:
  - T4
  - {stop: T5, dwell_s: 10}
  - {stop: T1, dwell_s: 38}
  - T4
  depart_s: 148
radio: {loss: 0.01, euroradio: true}
faults:
- {kind: missing_balise, group: 't1-1d:sr', balise: 1, from_s: 45, to_s: 271}
- {kind: radio_outage, from_s: 178, to_s: 194}
- {kind: detection_failure, section: t1/1, from_s: 32, to_s: 188}
- {kind: detection_failure, section: t2/1, from_s: 70, to_s: 177}
- {kind: wrong_key, train: T3, from_s: 0, to_s: 79}
- {kind: replayed_frame, towards: train, train: T3, from_s: 0, to_s: 57}
