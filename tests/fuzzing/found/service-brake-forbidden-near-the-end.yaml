# The national values forbid ETCS the service brake near a target, so its curve leaves no time for
# that to build up (SUBSET-026 3.13.9.3.3.5). The driver must brake early for the release speed.
format: 1
name: Random railway 6357
seed: 6357
max_duration_s: 7200
tracks:
- id: t1
  length_m: 675
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 40}
  signals:
  - {id: t1d222, at_m: 222, direction: down}
  stops:
  - {id: T1, at_m: 496}
- id: t2
  length_m: 675
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 140}
  signals:
  - {id: t2u620, at_m: 620, direction: up, repositioning: true}
  - {id: t2d451, at_m: 451, direction: down}
  stops:
  - {id: T2, at_m: 596}
- id: t3
  length_m: 675
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 100}
  signals:
  - {id: t3u389, at_m: 389, direction: up}
  stops:
  - {id: T3, at_m: 458}
- id: t4
  length_m: 675
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 60}
  signals: {every_m: 600, direction: up}
  stops:
  - {id: T4, at_m: 282}
- id: t5
  length_m: 675
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 200}
  signals:
  - {id: t5u94, at_m: 94, direction: up}
  - {id: t5d253, at_m: 253, direction: down}
  stops:
  - {id: T5, at_m: 95}
- id: t6
  length_m: 54
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 80}
- id: t7
  length_m: 37
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 120}
- id: t8
  length_m: 24
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 140}
- id: t9
  length_m: 59
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 40}
- id: t10
  length_m: 945
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 120}
  signals:
  - {id: t10u430, at_m: 430, direction: up}
  - {id: t10u894, at_m: 894, direction: up}
  - {id: t10d172, at_m: 172, direction: down}
  stops:
  - {id: T10, at_m: 910}
- id: t11
  length_m: 1151
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 100}
  signals: {every_m: 700, direction: up}
  stops:
  - {id: T11, at_m: 1090}
- id: t12
  length_m: 57
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 40}
- id: t13
  length_m: 31
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 100}
- id: t14
  length_m: 26
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 120}
- id: t15
  length_m: 57
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 100}
- id: t16
  length_m: 1030
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 140}
  signals: {every_m: 1300, direction: both}
  stops:
  - {id: T16, at_m: 166}
- id: t17
  length_m: 917
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 80}
  signals:
  - {id: t17u113, at_m: 113, direction: up}
  - {id: t17u384, at_m: 384, direction: up}
  stops:
  - {id: T17, at_m: 730}
points:
- {id: P1, toe: t6.start, normal: t2.end, reverse: t1.end, reverse_kmh: 40}
- {id: P2, toe: t7.start, normal: t3.end, reverse: t6.end, reverse_kmh: 60}
- {id: P3, toe: t8.end, normal: t4.end, reverse: t7.end, reverse_kmh: 60}
- {id: P4, toe: t9.end, normal: t5.end, reverse: t8.start, reverse_kmh: 80}
- {id: P5, toe: t9.start, normal: t10.start, reverse: t11.start, reverse_kmh: 40}
- {id: P6, toe: t12.end, normal: t2.start, reverse: t1.start, reverse_kmh: 40}
- {id: P7, toe: t13.start, normal: t3.start, reverse: t12.start, reverse_kmh: 80}
- {id: P8, toe: t14.end, normal: t4.start, reverse: t13.end, reverse_kmh: 60}
- {id: P9, toe: t15.start, normal: t5.start, reverse: t14.start, reverse_kmh: 40}
- {id: P10, toe: t15.end, normal: t16.end, reverse: t17.start, reverse_kmh: 40}
national_values: {Q_NVSBTSMPERM: 0}
rolling_stock:
  stock1:
    length_m: 600
    mass_t: 1200
    max_speed_kmh: 80
    brakes: {model: lambda, percent: 102, position: freight_p}
    traction: {max_force_kn: 780, max_power_kw: 15600}
    resistance: {a_n: 12000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 8
trains:
- id: T3
  stock: stock1
  stops:
  - T16
  - {stop: T3, dwell_s: 0}
  - T11
  depart_s: 46
