# T3 runs in Staff Responsible, and the RBC cannot place it. T2 stands ahead in the same moving
# block, and waits for the section under T3. T3 must get permission to close up.
format: 1
name: Random railway 600743
seed: 600743
max_duration_s: 7200
tracks:
- id: t1
  length_m: 517
  levels:
  - {from_m: 0, level: '3', rbc: central}
  speeds:
  - {from_m: 0, kmh: 140}
  stops:
  - {id: T1, at_m: 239}
- id: t2
  length_m: 831
  levels:
  - {from_m: 0, level: '3', rbc: central}
  speeds:
  - {from_m: 0, kmh: 80}
  signals: {every_m: 1350, direction: both}
  stops:
  - {id: T2, at_m: 199}
- id: t3
  length_m: 27
  levels:
  - {from_m: 0, level: '3', rbc: central}
  speeds:
  - {from_m: 0, kmh: 40}
- id: t4
  length_m: 1111
  levels:
  - {from_m: 0, level: '3', rbc: central}
  speeds:
  - {from_m: 0, kmh: 40}
  signals: {every_m: 950, direction: up}
  stops:
  - {id: T4, at_m: 420}
- id: t5
  length_m: 537
  levels:
  - {from_m: 0, level: '3', rbc: central}
  - {from_m: 350, level: '2', rbc: south}
  speeds:
  - {from_m: 0, kmh: 140}
  signals: {every_m: 450, direction: up}
  stops:
  - {id: T5, at_m: 420}
joins:
- [t1.start, t2.start]
- [t3.end, t5.start]
- [t5.end, t1.end]
points:
- {id: P1, toe: t3.start, normal: t2.end, reverse: t4.end, reverse_kmh: 80}
rolling_stock:
  stock1:
    length_m: 100
    mass_t: 200
    max_speed_kmh: 160
    brakes: {model: lambda, percent: 128}
    traction: {max_force_kn: 182, max_power_kw: 3640}
    resistance: {a_n: 2000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 12
trains:
- id: T1
  stock: stock1
  stops: [T2, T1]
  depart_s: 0
  baseline: 3.6.0
- id: T2
  stock: stock1
  stops: &id001
  - T5
  - {stop: T2, dwell_s: 22}
  - T1
  depart_s: 27
- id: T3
  stock: stock1
  stops: *id001
  depart_s: 27
  baseline: 3.6.0
radio: {loss: 0.15}
