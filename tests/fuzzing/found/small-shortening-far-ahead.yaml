# A train agrees to an authority that is 109 m shorter, 1.4 km ahead. The monitor must see that it
# has.
format: 1
name: Random railway 340278
seed: 340278
max_duration_s: 7200
tracks:
- id: t1
  length_m: 1654
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 200}
  signals: {every_m: 1000, direction: both}
  stops:
  - {id: T1, at_m: 538}
- id: t2
  length_m: 2517
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 100}
  signals: {every_m: 950, direction: up}
  stops:
  - {id: T2, at_m: 440}
- id: t3
  length_m: 2250
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 80}
  signals:
  - {id: t3d523, at_m: 523, direction: down}
- id: t4
  length_m: 981
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 160}
- id: t5
  length_m: 981
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 200}
  signals: {every_m: 650, direction: up}
  stops:
  - {id: T5, at_m: 310}
- id: t6
  length_m: 146
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 160}
- id: t7
  length_m: 2105
  levels:
  - {from_m: 0, level: '2', rbc: north}
  speeds:
  - {from_m: 0, kmh: 120}
  signals:
  - {id: t7u1169, at_m: 1169, direction: up}
  - {id: t7u1278, at_m: 1278, direction: up}
  - {id: t7u2073, at_m: 2073, direction: up}
  - {id: t7d692, at_m: 692, direction: down}
  - {id: t7d1409, at_m: 1409, direction: down}
  stops:
  - {id: T7, at_m: 2009}
joins:
- [t1.end, t2.end]
- [t2.start, t3.start]
- [t6.start, t7.start]
points:
- {id: P1, toe: t3.end, normal: t4.start, reverse: t5.start, reverse_kmh: 40}
- {id: P2, toe: t6.end, normal: t4.end, reverse: t5.end, reverse_kmh: 80}
rolling_stock:
  stock2:
    length_m: 60
    mass_t: 120
    max_speed_kmh: 200
    brakes: {model: lambda, percent: 185}
    traction: {max_force_kn: 82, max_power_kw: 1640}
    resistance: {a_n: 1200, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 9
    integrity_monitoring: false
    service_brake_command: false
trains:
- id: T1
  stock: stock2
  stops: [T5, T7]
  depart_s: 0
- id: T2
  stock: stock2
  stops: [T5, T7]
  depart_s: 31
actions:
- {kind: cancel_route, at_s: 135, signal: t7u1169, hold_s: 72}
