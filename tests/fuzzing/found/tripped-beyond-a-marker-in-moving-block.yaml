# T4 is tripped just beyond the end of its way in moving block, before the RBC has asked for its
# next route. It must get that route all the same.
format: 1
name: Random railway 1001752
seed: 1001752
max_duration_s: 7200
tracks:
- id: t1
  length_m: 1854
  levels:
  - {from_m: 0, level: '3', rbc: north}
  - {from_m: 1047, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 120}
  signals: {every_m: 1450, direction: both}
  stops:
  - {id: T1, at_m: 1450}
- id: t2
  length_m: 3137
  levels:
  - {from_m: 0, level: '2', rbc: south}
  - {from_m: 476, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 200}
  signals: {every_m: 1250, direction: up}
- id: t3
  length_m: 1337
  levels:
  - {from_m: 0, level: '2', rbc: south}
  speeds:
  - {from_m: 0, kmh: 120}
  signals:
  - {id: t3u117, at_m: 117, direction: up}
  - {id: t3u246, at_m: 246, direction: up}
- id: t4
  length_m: 54
  levels:
  - {from_m: 0, level: '2', rbc: south}
  speeds:
  - {from_m: 0, kmh: 120}
- id: t5
  length_m: 1372
  levels:
  - {from_m: 0, level: '2', rbc: south}
  - {from_m: 317, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 120}
  signals:
  - {id: t5u16, at_m: 16, direction: up}
  stops:
  - {id: T5, at_m: 952}
- id: t6
  length_m: 2569
  levels:
  - {from_m: 0, level: '3', rbc: north}
  - {from_m: 1873, level: '2', rbc: south}
  speeds:
  - {from_m: 0, kmh: 120}
  signals: {every_m: 1000, direction: up}
  stops:
  - {id: T6, at_m: 516}
joins:
- [t1.start, t2.end]
- [t2.start, t3.start]
- [t4.end, t6.end]
points:
- {id: P1, toe: t3.end, normal: t4.start, reverse: t5.start, reverse_kmh: 80}
national_values: {Q_NVSBTSMPERM: 0}
engineering: {throw_s: 15}
rolling_stock:
  stock1:
    length_m: 200
    mass_t: 400
    max_speed_kmh: 100
    brakes: {model: lambda, percent: 103, position: freight_p}
    traction: {max_force_kn: 399, max_power_kw: 7980}
    resistance: {a_n: 4000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 3
trains:
- id: T1
  stock: stock1
  stops: [T6, T1]
  depart_s: 0
- id: T2
  stock: stock1
  stops:
  - T5
  - {stop: T1, dwell_s: 43}
  - T6
  depart_s: 0
- id: T4
  stock: stock1
  stops: [T5, T1]
  depart_s: 22
radio: {bit_rate_bps: 100000, euroradio: true}
faults:
- {kind: reckless_driver, train: T4, from_s: 228, to_s: 334}
- {kind: rbc_restart, rbc: south, from_s: 84, to_s: 206}
