# A train that starts across the end of moving block gets its routes as in fixed block.
format: 1
name: Random railway 801508
seed: 801508
max_duration_s: 7200
tracks:
- id: t1
  length_m: 1672
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 120}
  signals: {every_m: 1400, direction: both}
  stops:
  - {id: T1, at_m: 233}
- id: t2
  length_m: 1101
  levels:
  - {from_m: 0, level: '1'}
  - {from_m: 648, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 80}
  signals:
  - {id: t2d352, at_m: 352, direction: down}
  - {id: t2d573, at_m: 573, direction: down}
  stops:
  - {id: T2, at_m: 742}
- id: t3
  length_m: 2544
  levels:
  - {from_m: 0, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 60}
  signals:
  - {id: t3u50, at_m: 50, direction: up}
  - {id: t3u192, at_m: 192, direction: up}
  - {id: t3u918, at_m: 918, direction: up}
  stops:
  - {id: T3, at_m: 2046}
joins:
- [t1.end, t2.start]
- [t2.end, t3.start]
rolling_stock:
  stock2:
    length_m: 400
    mass_t: 800
    max_speed_kmh: 80
    brakes: {model: lambda, percent: 106, position: freight_g}
    traction: {max_force_kn: 332, max_power_kw: 6640}
    resistance: {a_n: 8000, b_n_per_ms: 50, c_n_per_ms2: 8}
  stock1:
    length_m: 200
    mass_t: 400
    max_speed_kmh: 100
    brakes: {model: lambda, percent: 103}
    traction: {max_force_kn: 214, max_power_kw: 4280}
    resistance: {a_n: 4000, b_n_per_ms: 50, c_n_per_ms2: 8}
    integrity_monitoring: false
trains:
- id: T1
  stock: stock2
  stops: [T1, T3]
  depart_s: 0
- id: T3
  stock: stock1
  stops:
  - T3
  - {stop: T2, dwell_s: 25}
  - T1
  depart_s: 18
