# A freight train brakes in time for an end of authority that a nearer target hides.
format: 1
name: Random railway 26
seed: 26
max_duration_s: 7200
tracks:
- id: t1
  length_m: 1117
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 200}
  signals:
  - {id: t1u413, at_m: 413, direction: up}
  - {id: t1d58, at_m: 58, direction: down}
  - {id: t1d455, at_m: 455, direction: down}
  stops:
  - {id: T1, at_m: 775}
- id: t2
  length_m: 771
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 100}
  signals:
  - {id: t2d614, at_m: 614, direction: down}
- id: t3
  length_m: 771
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 120}
  signals: {every_m: 700, direction: both}
- id: t4
  length_m: 61
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 160}
- id: t5
  length_m: 976
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 120}
  signals:
  - {id: t5u468, at_m: 468, direction: up}
  - {id: t5u595, at_m: 595, direction: up}
  stops:
  - {id: T5, at_m: 948}
joins:
- [t4.end, t5.start]
points:
- {id: P1, toe: t1.start, normal: t2.end, reverse: t3.start, reverse_kmh: 80}
- {id: P2, toe: t4.start, normal: t2.start, reverse: t3.end, reverse_kmh: 80}
rolling_stock:
  stock1:
    length_m: 60
    mass_t: 120
    max_speed_kmh: 100
    brakes: {model: lambda, percent: 154}
    traction: {max_force_kn: 65, max_power_kw: 1300}
    resistance: {a_n: 1200, b_n_per_ms: 50, c_n_per_ms2: 8}
    integrity_monitoring: false
  stock2:
    length_m: 600
    mass_t: 1200
    max_speed_kmh: 100
    brakes: {model: lambda, percent: 96, position: freight_p}
    traction: {max_force_kn: 1059, max_power_kw: 21180}
    resistance: {a_n: 12000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 11
    service_brake_command: false
trains:
- id: T1
  stock: stock1
  stops: [T5, T1]
  depart_s: 0
- id: T3
  stock: stock2
  stops: [T1, T5]
  depart_s: 0
