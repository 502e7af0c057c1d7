# A train that has overrun the stop where it changes ends may be let past a signal that lies within
# its start route.
format: 1
name: Random railway 8232
seed: 8232
max_duration_s: 7200
tracks:
- id: t1
  length_m: 2360
  levels:
  - {from_m: 0, level: '3', rbc: north}
  - {from_m: 2003, level: '1'}
  speeds:
  - {from_m: 0, kmh: 140}
  gradients:
  - {from_m: 0, permille: -16.4}
  - {from_m: 1968, permille: 0.1}
  signals:
  - {id: t1u147, at_m: 147, direction: up}
  - {id: t1u458, at_m: 458, direction: up}
  - {id: t1u1749, at_m: 1749, direction: up}
  - {id: t1d274, at_m: 274, direction: down}
  stops:
  - {id: T1, at_m: 82}
- id: t2
  length_m: 735
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 120}
  - {from_m: 25, kmh: 60}
  gradients:
  - {from_m: 0, permille: -10.9}
  - {from_m: 385, permille: 1.1}
  signals: {every_m: 550, direction: up}
  stops:
  - {id: T2, at_m: 452}
- id: t3
  length_m: 735
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 60}
  - {from_m: 22, kmh: 100}
  gradients:
  - {from_m: 0, permille: -3.7}
  signals:
  - {id: t3u700, at_m: 700, direction: up}
  - {id: t3d256, at_m: 256, direction: down}
  stops:
  - {id: T3, at_m: 284}
- id: t4
  length_m: 90
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 120}
  gradients:
  - {from_m: 0, permille: -1.1}
- id: t5
  length_m: 1172
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 120}
  gradients:
  - {from_m: 0, permille: 0.4}
  - {from_m: 644, permille: -8.8}
  signals:
  - {id: t5u341, at_m: 341, direction: up}
  - {id: t5u716, at_m: 716, direction: up}
  - {id: t5d335, at_m: 335, direction: down}
  - {id: t5d497, at_m: 497, direction: down}
  stops:
  - {id: T5, at_m: 583}
joins:
- [t4.end, t5.start]
points:
- {id: P1, toe: t1.end, normal: t2.end, reverse: t3.start, reverse_kmh: 80}
- {id: P2, toe: t4.start, normal: t2.start, reverse: t3.end, reverse_kmh: 40}
national_values: {T_NVCONTACT: 90, M_NVCONTACT: service_brake}
engineering: {hybrid_level_3: true}
latency: {rbc_ms: 300}
rolling_stock:
  stock1:
    length_m: 100
    mass_t: 200
    max_speed_kmh: 100
    brakes: {model: lambda, percent: 135}
    traction: {max_force_kn: 82, max_power_kw: 1640}
    resistance: {a_n: 2000, b_n_per_ms: 50, c_n_per_ms2: 8}
  stock2:
    length_m: 60
    mass_t: 120
    max_speed_kmh: 200
    brakes: {model: lambda, percent: 110}
    traction: {max_force_kn: 64, max_power_kw: 1280}
    resistance: {a_n: 1200, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 3
trains:
- id: T1
  stock: stock1
  stops:
  - T1
  - {stop: T5, dwell_s: 25}
  - T1
  depart_s: 0
- id: T2
  stock: stock2
  stops:
  - T1
  - {stop: T5, dwell_s: 3}
  - T1
  depart_s: 81
radio: {jitter_ms: 500, bit_rate_bps: 100000, euroradio: true}
faults:
- {kind: integrity_loss, train: T2, from_s: 126, to_s: 245}
- {kind: reckless_driver, train: T1, from_s: 232, to_s: 289}
- {kind: replayed_frame, towards: rbc, train: T2, from_s: 69, to_s: 132}
- {kind: corrupt_frame, part: message, towards: train, train: T1, from_s: 0, to_s: 49}
