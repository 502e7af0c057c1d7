# A first scenario: three trains follow one another over 12 km of plain line.
#
#   etcsim check FILE               lists any mistakes, by line
#   etcsim run FILE                 runs it, and writes a report
#   etcsim run FILE --level 3       the same line under moving block
#   etcsim run FILE --set trains.IC.depart_s=60
#
# Every key carries its unit. Balises, routes and train detection are engineered for you.
format: 1
name: My first line
seed: 1                   # the same scenario and seed give the same run
max_duration_s: 3600      # the run ends earlier once every train has arrived
strict: true              # the run fails if a train does not arrive, or misses a stop

tracks:
  - id: main
    length_m: 12000
    levels: [{from_m: 0, level: 2}]           # 0, ntc, 1, 2 or 3
    speeds:                                   # each holds up to the next
      - {from_m: 0, kmh: 140}
      - {from_m: 5500, kmh: 100}
      - {from_m: 6500, kmh: 140}
    gradients:                                # + is uphill towards rising positions
      - {from_m: 0, permille: 0}
      - {from_m: 2000, permille: -6}
      - {from_m: 5000, permille: 0}
    signals: {every_m: 1500}                  # or a list: [{id: S1, at_m: 650}, ...]
    stops:                                    # where a train's front stands
      - {id: West, at_m: 400}
      - {id: Midway, at_m: 5950}
      - {id: East, at_m: 11500}

rolling_stock:
  emu:
    length_m: 150
    mass_t: 280
    max_speed_kmh: 160
    rotating_mass_percent: 6
    traction: {max_force_kn: 250, max_power_kw: 4000}
    resistance: {a_n: 2400, b_n_per_ms: 40, c_n_per_ms2: 6}     # a + b v + c v^2
    brakes: {model: lambda, percent: 150, position: passenger_p}

trains:
  - {id: IC, stock: emu, depart_s: 0, stops: [West, East]}
  - id: RE
    stock: emu
    depart_s: 00:02:00                        # seconds, or HH:MM:SS
    stops: [West, {stop: Midway, dwell_s: 45}, East]
    repeat: {count: 2, every_s: 180}          # RE-1 and RE-2

# Take the "# " off these three lines to see ETCS stop a reckless driver behind a stalled train.
# faults:
#   - {kind: train_stall, train: RE-1, from_s: 220, to_s: 700}
#   - {kind: reckless_driver, train: RE-2, from_s: 350, to_s: 600}

# The run exits with 1 if one of these does not hold.
expect:
  - {train: IC, arrives_by_s: 600, trips: 0}
