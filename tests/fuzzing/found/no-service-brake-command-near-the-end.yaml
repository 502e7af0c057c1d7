# ETCS cannot apply this long train's service brake, so its curve leaves no time for that. The
# driver must brake early for the release speed.
format: 1
name: Random railway 302375
seed: 302375
max_duration_s: 7200
tracks:
- id: t1
  length_m: 1237
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 100}
  signals: {every_m: 450, direction: up}
  stops:
  - {id: T1, at_m: 468}
  direction: up
- id: t2
  length_m: 1237
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 100}
  signals: {every_m: 850, direction: down}
  stops:
  - {id: T2, at_m: 468}
- id: t3
  length_m: 1105
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 40}
  signals: {every_m: 700, direction: up}
  stops:
  - {id: T3, at_m: 433}
- id: t4
  length_m: 1105
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 40}
  signals: {every_m: 750, direction: down}
  stops:
  - {id: T4, at_m: 433}
joins:
- [t1.end, t3.start]
- [t2.end, t4.start]
rolling_stock:
  stock2:
    length_m: 600
    mass_t: 1200
    max_speed_kmh: 100
    brakes: {model: lambda, percent: 92, position: freight_p}
    traction: {max_force_kn: 581, max_power_kw: 11620}
    resistance: {a_n: 12000, b_n_per_ms: 50, c_n_per_ms2: 8}
    service_brake_command: false
  stock1:
    length_m: 600
    mass_t: 1200
    max_speed_kmh: 80
    brakes: {model: lambda, percent: 103, position: freight_p}
    traction: {max_force_kn: 518, max_power_kw: 10360}
    resistance: {a_n: 12000, b_n_per_ms: 50, c_n_per_ms2: 8}
    service_brake_command: false
trains:
- id: T1
  stock: stock2
  stops: [T1, T3]
  depart_s: 0
- id: T2
  stock: stock1
  stops: [T1, T3]
  depart_s: 112
