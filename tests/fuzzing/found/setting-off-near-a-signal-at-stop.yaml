# A freight train that sets off in Level 1 close behind a signal at stop is not braked.
format: 1
name: Random railway 149
seed: 149
max_duration_s: 7200
tracks:
- id: t1
  length_m: 1987
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 140}
  gradients:
  - {from_m: 0, permille: -0.1}
  - {from_m: 933, permille: -12.8}
  - {from_m: 970, permille: -11.6}
  signals:
  - {id: t1u519, at_m: 519, direction: up}
  - {id: t1u964, at_m: 964, direction: up}
  - {id: t1u1306, at_m: 1306, direction: up}
  - {id: t1d1084, at_m: 1084, direction: down}
  stops:
  - {id: T1, at_m: 1938}
- id: t2
  length_m: 1777
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 200}
  - {from_m: 321, kmh: 140}
  gradients:
  - {from_m: 0, permille: -8.6}
  - {from_m: 1120, permille: -10.7}
  signals:
  - {id: t2d1624, at_m: 1624, direction: down}
- id: t3
  length_m: 1500
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 160}
  - {from_m: 371, kmh: 140}
  - {from_m: 1175, kmh: 140}
  gradients:
  - {from_m: 0, permille: -5.6}
  - {from_m: 219, permille: -10.5}
  signals: {every_m: 1450, direction: both}
  stops:
  - {id: T3, at_m: 1309}
joins:
- [t1.start, t2.start]
points:
- {id: P1, toe: t2.end, normal: t3.start, reverse: t3.end, reverse_kmh: 40}
national_values: {T_NVCONTACT: 40, M_NVCONTACT: service_brake}
engineering: {overlap_m: 30}
rolling_stock:
  stock1:
    length_m: 300
    mass_t: 600
    max_speed_kmh: 100
    brakes: {model: lambda, percent: 84, position: freight_p}
    traction: {max_force_kn: 322, max_power_kw: 6440}
    resistance: {a_n: 6000, b_n_per_ms: 50, c_n_per_ms2: 8}
trains:
- id: T1
  stock: stock1
  stops: [T3, T1]
  depart_s: 0
- id: T2
  stock: stock1
  stops: [T3, T1]
  depart_s: 0
- id: T3
  stock: stock1
  stops: [T1, T3]
  depart_s: 0
