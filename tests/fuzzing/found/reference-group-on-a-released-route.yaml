# The route with a train's last group is released before it reads another. No track may be
# described from that group.
format: 1
name: Random railway 320329
seed: 320329
max_duration_s: 7200
tracks:
- id: t1
  length_m: 4667
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 140}
  signals:
  - {id: t1u391, at_m: 391, direction: up}
  - {id: t1u781, at_m: 781, direction: up}
  - {id: t1u2123, at_m: 2123, direction: up}
  - {id: t1u2569, at_m: 2569, direction: up}
  - {id: t1u3757, at_m: 3757, direction: up}
  - {id: t1u4553, at_m: 4553, direction: up}
  - {id: t1d1255, at_m: 1255, direction: down}
  - {id: t1d3674, at_m: 3674, direction: down}
  - {id: t1d3860, at_m: 3860, direction: down}
  stops:
  - {id: T1, at_m: 4529}
- id: t2
  length_m: 757
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 160}
  signals:
  - {id: t2u8, at_m: 8, direction: up}
  stops:
  - {id: T2, at_m: 107}
- id: t3
  length_m: 757
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 140}
  signals:
  - {id: t3d29, at_m: 29, direction: down}
  stops:
  - {id: T3, at_m: 375}
- id: t4
  length_m: 39
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 200}
- id: t5
  length_m: 2102
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 140}
  signals:
  - {id: t5u2075, at_m: 2075, direction: up}
  - {id: t5d950, at_m: 950, direction: down}
- id: t6
  length_m: 1203
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 200}
  signals: {every_m: 500, direction: both}
  stops:
  - {id: T6, at_m: 523}
- id: t7
  length_m: 1109
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 200}
  signals:
  - {id: t7u66, at_m: 66, direction: up}
  - {id: t7u716, at_m: 716, direction: up}
- id: t8
  length_m: 1819
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 200}
  signals:
  - {id: t8u705, at_m: 705, direction: up}
  - {id: t8u742, at_m: 742, direction: up}
  - {id: t8u1456, at_m: 1456, direction: up}
- id: t9
  length_m: 4264
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 160}
  stops:
  - {id: T9, at_m: 4206}
joins:
- [t4.start, t5.start]
- [t5.end, t6.start]
- [t6.end, t7.start]
- [t7.end, t8.end]
- [t8.start, t9.start]
points:
- {id: P1, toe: t1.start, normal: t2.start, reverse: t3.end, reverse_kmh: 60}
- {id: P2, toe: t4.end, normal: t2.end, reverse: t3.start, reverse_kmh: 80}
engineering: {position_report_s: 3}
rolling_stock:
  stock1:
    length_m: 150
    mass_t: 300
    max_speed_kmh: 200
    brakes: {model: lambda, percent: 128}
    traction: {max_force_kn: 249, max_power_kw: 4980}
    resistance: {a_n: 3000, b_n_per_ms: 50, c_n_per_ms2: 8}
    integrity_monitoring: false
  stock2:
    length_m: 100
    mass_t: 200
    max_speed_kmh: 200
    brakes: {model: lambda, percent: 156}
    traction: {max_force_kn: 136, max_power_kw: 2720}
    resistance: {a_n: 2000, b_n_per_ms: 50, c_n_per_ms2: 8}
trains:
- id: T1
  stock: stock1
  stops: [T6, T2]
  depart_s: 0
  baseline: 3.6.0
- id: T2
  stock: stock2
  stops: [T9, T1]
  depart_s: 0
faults:
- {kind: displaced_balise, group: 't8u705:approach', by_m: 20, from_s: 31, to_s: 291}
