# An RBC that has only the rear of a starting train must not hand it over at the border behind it,
# or it cannot do so when the train comes round.
format: 1
name: Random railway 8163
seed: 8163
max_duration_s: 7200
tracks:
- id: t1
  length_m: 583
  levels:
  - {from_m: 0, level: '3', rbc: north}
  - {from_m: 69, level: '3', rbc: south}
  speeds:
  - {from_m: 0, kmh: 100}
  gradients:
  - {from_m: 0, permille: 5.4}
  - {from_m: 126, permille: -12.2}
  signals:
  - {id: t1u266, at_m: 266, direction: up}
  - {id: t1d367, at_m: 367, direction: down}
  stops:
  - {id: T1, at_m: 418}
- id: t2
  length_m: 34
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 200}
  gradients:
  - {from_m: 0, permille: 10.5}
- id: t3
  length_m: 1774
  levels:
  - {from_m: 0, level: '1'}
  speeds:
  - {from_m: 0, kmh: 120}
  gradients:
  - {from_m: 0, permille: -11.9}
  signals:
  - {id: t3u1051, at_m: 1051, direction: up}
  - {id: t3d581, at_m: 581, direction: down}
  - {id: t3d1029, at_m: 1029, direction: down}
  - {id: t3d1570, at_m: 1570, direction: down}
  stops:
  - {id: T3, at_m: 1516}
- id: t4
  length_m: 544
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 120}
  - {from_m: 382, kmh: 160}
  gradients:
  - {from_m: 0, permille: 13.5}
  signals: {every_m: 950, direction: both}
  stops:
  - {id: T4, at_m: 84}
- id: t5
  length_m: 622
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 120}
  gradients:
  - {from_m: 0, permille: -0.1}
  signals:
  - {id: t5u343, at_m: 343, direction: up}
  - {id: t5d166, at_m: 166, direction: down}
- id: t6
  length_m: 622
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 120}
  gradients:
  - {from_m: 0, permille: 4.0}
  - {from_m: 418, permille: -6.3}
  signals:
  - {id: t6d408, at_m: 408, direction: down}
- id: t7
  length_m: 134
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 140}
  gradients:
  - {from_m: 0, permille: 10.0}
- id: t8
  length_m: 541
  levels:
  - {from_m: 0, level: '3', rbc: north}
  speeds:
  - {from_m: 0, kmh: 100}
  gradients:
  - {from_m: 0, permille: 10.5}
  - {from_m: 63, permille: 4.7}
  signals: {every_m: 1200, direction: up}
  stops:
  - {id: T8, at_m: 71}
joins:
- [t2.start, t4.start]
- [t7.start, t8.start]
- [t8.end, t1.end]
points:
- {id: P1, toe: t2.end, normal: t1.start, reverse: t3.start, reverse_kmh: 80}
- {id: P2, toe: t4.end, normal: t5.start, reverse: t6.start, reverse_kmh: 40}
- {id: P3, toe: t7.end, normal: t5.end, reverse: t6.end, reverse_kmh: 60}
national_values: {Q_NVEMRRLS: 1}
latency: {detection_ms: 1000}
rolling_stock:
  stock2:
    length_m: 400
    mass_t: 800
    max_speed_kmh: 160
    brakes: {model: lambda, percent: 127}
    traction: {max_force_kn: 508, max_power_kw: 10160}
    resistance: {a_n: 8000, b_n_per_ms: 50, c_n_per_ms2: 8}
  stock1:
    length_m: 400
    mass_t: 800
    max_speed_kmh: 100
    brakes: {model: lambda, percent: 148}
    traction: {max_force_kn: 624, max_power_kw: 12480}
    resistance: {a_n: 8000, b_n_per_ms: 50, c_n_per_ms2: 8}
    rotating_mass_percent: 7
trains:
- id: T1
  stock: stock2
  stops:
  - T1
  - {stop: T4, dwell_s: 3}
  - T8
  depart_s: 0
- id: T2
  stock: stock1
  stops:
  - T1
  - {stop: T8, dwell_s: 12}
  - {stop: T4, dwell_s: 17}
  - T1
  depart_s: 112
- id: T3
  stock: stock1
  stops:
  - T1
  - {stop: T8, dwell_s: 21}
  - {stop: T4, dwell_s: 15}
  - T1
  depart_s: 139
faults:
- {kind: train_stall, train: T1, from_s: 102, to_s: 223}
- {kind: radio_outage, train: T1, from_s: 266, to_s: 332}
