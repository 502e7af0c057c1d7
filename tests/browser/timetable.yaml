# Three booked trains at a flat junction.
format: 1
tracks:
  - {id: U1, length_m: 1500, speeds: &v [{from_m: 0, kmh: 100}], stops: [{id: Au, at_m: 300}]}
  - {id: U2, length_m: 2500, speeds: *v, stops: [{id: Bu, at_m: 2200}]}
  - {id: D1, length_m: 1400, speeds: *v, stops: [{id: Ad, at_m: 300}]}
  - {id: Jd, length_m: 200, speeds: *v}
  - {id: D2, length_m: 2400, speeds: *v, stops: [{id: Bd, at_m: 2100}]}
  - {id: Jx, length_m: 100, speeds: *v}
  - {id: Ku, length_m: 1500, speeds: *v, stops: [{id: Ku, at_m: 1200}]}
  - {id: Kd, length_m: 1700, speeds: *v, stops: [{id: Kd, at_m: 1400}]}
points:
  - {id: J1, toe: U1.end, normal: U2.start, reverse: Jx.start}
  - {id: J2, toe: D1.end, normal: Jd.start, reverse: Kd.start}
crossings: [{id: JX, first: [Jd.end, D2.start], second: [Jx.end, Ku.start]}]
stations: [{id: A, stops: [Au, Ad]}, {id: B, stops: [Bu, Bd]}, {id: K, stops: [Ku, Kd]}]
trains:
  - {id: IC, stock: ic, category: fast, stops: [{stop: Au, depart_s: "07:00:00"}, {stop: B, arrive_s: "07:04:00"}]}
  - {id: Down, stock: ic, category: fast, stops: [{stop: Bd, depart_s: "07:01:00"}, {stop: A, arrive_s: "07:05:00"}]}
  - {id: Branch, stock: ic, category: local, stops: [{stop: Au, depart_s: "07:04:00"}, {stop: K, arrive_s: "07:07:30"}]}
rolling_stock:
  ic: {length_m: 200, mass_t: 420, max_speed_kmh: 160, rotating_mass_percent: 6, traction: {max_force_kn: 300, max_power_kw: 5600}, resistance: {a_n: 5500, b_n_per_ms: 60, c_n_per_ms2: 8}, brakes: {model: lambda, percent: 170}}
