# A train agrees to a shorter authority when it is past the start of its overlap timer. It drops that
# overlap at once (SUBSET-026 3.8.4.4.4), so the later release of the overlap is no violation.
format: 1
name: Random railway 1011558
seed: 1011558
max_duration_s: 7200
tracks:
- id: t1
  length_m: 2160
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 40}
  signals:
  - {id: t1d392, at_m: 392, direction: down}
  stops:
  - {id: T1, at_m: 2069}
- id: t2
  length_m: 135
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 40}
- id: t3
  length_m: 1044
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 60}
  signals: {every_m: 550, direction: up}
  stops:
  - {id: T3, at_m: 88}
- id: t4
  length_m: 1066
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 60}
  signals:
  - {id: t4u144, at_m: 144, direction: up}
  - {id: t4u1029, at_m: 1029, direction: up}
  - {id: t4d260, at_m: 260, direction: down}
  stops:
  - {id: T4, at_m: 550}
joins:
- [t2.end, t4.start]
points:
- {id: P1, toe: t1.start, normal: t2.start, reverse: t3.end, reverse_kmh: 80}
engineering: {overlap_timer_s: auto, danger_point_m: 40, duplicate_balises: true}
rolling_stock:
  stock2:
    length_m: 200
    mass_t: 400
    max_speed_kmh: 120
    brakes: {model: lambda, percent: 142}
    traction: {max_force_kn: 295, max_power_kw: 5900}
    resistance: {a_n: 4000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 10
trains:
- id: T1
  stock: stock2
  stops:
  - T3
  - {stop: T1, dwell_s: 9}
  - T4
  depart_s: 0
faults:
- {kind: displaced_balise, group: 't3:end:sr', by_m: -20, from_s: 2, to_s: 132}
- {kind: corrupt_balise, group: 't3:end:sr', from_s: 22, to_s: 299}
actions:
- {kind: cancel_route, at_s: 55, signal: t3-1, hold_s: 146}
