# Three trains in a row on a ring are tripped while the RBC is down, and give up their sessions.
# Their drivers must call it again.
format: 1
name: Random railway 340323
seed: 340323
max_duration_s: 7200
tracks:
- id: t1
  length_m: 1095
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 40}
  signals: {every_m: 1250, direction: both}
  stops:
  - {id: T1, at_m: 403}
- id: t2
  length_m: 668
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 40}
  signals:
  - {id: t2u357, at_m: 357, direction: up}
  stops:
  - {id: T2, at_m: 590}
- id: t3
  length_m: 668
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 80}
  signals: {every_m: 1100, direction: both}
  stops:
  - {id: T3, at_m: 184}
- id: t4
  length_m: 45
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 140}
- id: t5
  length_m: 859
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 60}
  signals: {every_m: 800, direction: both}
  stops:
  - {id: T5, at_m: 264}
- id: t6
  length_m: 708
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 140}
  signals: {every_m: 1400, direction: both}
  stops:
  - {id: T6, at_m: 108}
joins:
- [t4.end, t5.end]
- [t5.start, t6.end]
- [t6.start, t1.start]
points:
- {id: P1, toe: t1.end, normal: t2.start, reverse: t3.start, reverse_kmh: 60}
- {id: P2, toe: t4.start, normal: t2.end, reverse: t3.end, reverse_kmh: 40}
national_values: {T_NVCONTACT: 20, M_NVCONTACT: trip}
engineering: {overlap_m: 30}
latency: {radio_ms: 1000}
rolling_stock:
  stock1:
    length_m: 150
    mass_t: 300
    max_speed_kmh: 100
    brakes: {model: lambda, percent: 113}
    traction: {max_force_kn: 300, max_power_kw: 6000}
    resistance: {a_n: 3000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 7
trains:
- id: T1
  stock: stock1
  stops:
  - T6
  - {stop: T1, dwell_s: 10}
  - {stop: T5, dwell_s: 1}
  - T6
  depart_s: 0
- id: T2
  stock: stock1
  stops:
  - T6
  - {stop: T1, dwell_s: 19}
  - {stop: T5, dwell_s: 26}
  - T6
  depart_s: 98
- id: T3
  stock: stock1
  stops:
  - T6
  - {stop: T1, dwell_s: 19}
  - {stop: T5, dwell_s: 26}
  - T6
  depart_s: 103
faults:
- {kind: rbc_restart, rbc: north, from_s: 268, to_s: 392}
- {kind: radio_outage, train: T1, from_s: 34, to_s: 55}
