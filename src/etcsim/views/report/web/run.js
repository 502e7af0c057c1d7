// One run's data, as a report carries it.

import { bisect, clock, seconds } from "etcsim/dom.js";
import { Railway } from "etcsim/railway.js";

/** The samples come as they are stored: in millimetres and hundredths of km/h. */
function inUnits({ t_s, run_m, authority_m, state, ...speeds }) {
  const scaled = (column, by) => column.map((value) => (value === null ? null : value / by));
  const states = state.map((text) => text.split(" "));
  return {
    t_s,
    run_m: scaled(run_m, 1000),
    authority_m: scaled(authority_m, 1000),
    mode: states.map(([mode]) => mode),
    level: states.map(([, level]) => level),
    ...Object.fromEntries(Object.entries(speeds).map(([name, column]) => [name, scaled(column, 100)])),
  };
}

export class Run {
  constructor({ label, end_s, railway, series, ways, blocks = {}, sub_sections = {}, incidents = [], failures = [], blocking = {}, by_clock }) {
    Object.assign(this, { label, end_s, failures, sub_sections, byClock: by_clock });
    this.railway = new Railway(railway);
    this.ways = new Map(Object.entries(ways));
    this.series = new Map(Object.entries(series).flatMap(([id, it]) => (this.ways.has(id) ? [[id, inUnits(it)]] : [])));
    this.blocks = new Map(Object.entries(blocks));
    this.blocking = new Map(Object.entries(blocking).map(([id, held]) => [id, new Map(Object.entries(held))]));
    this.isBooked = railway.trains.some(({ calls }) => calls.some(({ arrive_s }) => arrive_s !== null));
    this.incidents = incidents.map((incident, index) => ({ ...incident, index }));
  }

  lineOfTrain(id) {
    return this.ways.has(id) ? this.railway.lineOf(this.ways.get(id)[0].legs[0][1]) : undefined;
  }

  /** A moment, in the words of this run's pages. */
  time(t_s) {
    return this.byClock ? clock(t_s) : seconds(t_s);
  }

  /** Where a train's front is at the beginning of a mission. */
  setsOff_m(id, mission) {
    return this.ways.get(id)[mission].legs[0][0] + this.lengthAt(id, this.ways.get(id)[mission].from_s);
  }

  /** A train's length, with the portions that it has at that time. */
  lengthAt(id, time_s) {
    return this.ways.get(id)[0].lengths?.findLast(([from_s]) => from_s <= time_s)?.[1] ?? this.railway.train.get(id).length_m;
  }

  /** A train's calls on the tracks that it reached, each with the number of its `mission` and its `run_m`. */
  calls(id) {
    const { railway } = this;
    const passed = this.ways.get(id).flatMap((way, mission) =>
      railway
        .reaches(way)
        .flatMap(({ track, run }) => railway.stopsOn(track).map((stop) => ({ id: stop.id, mission, run_m: run(stop.at_m) })))
        .filter(({ run_m }) => run_m >= way.legs[0][0])
        .sort((a, b) => a.run_m - b.run_m),
    );
    let next = 0;
    return railway.train.get(id).calls.flatMap((call) => {
      const found = passed.findIndex((stop, i) => i >= next && [stop.id, railway.stationOf.get(stop.id)].includes(call.stop));
      if (found < 0) return [];
      next = found + 1;
      return [{ ...call, ...passed[found] }];
    });
  }

  /** A train's run and speed at any time, straight between its samples. */
  sampleAt(id, time_s) {
    const { t_s, run_m, speed } = this.series.get(id);
    const after = Math.min(bisect(t_s, (t) => t < time_s), t_s.length - 1);
    const before = Math.max(after - 1, 0);
    const share = Math.min((time_s - t_s[before]) / (t_s[after] - t_s[before]), 1);
    const between = (column) => (after ? column[before] + share * (column[after] - column[before]) : column[0]);
    return { run_m: between(run_m), speed: between(speed) };
  }

  /** The trains and the occupied sections at a time, as the schematic takes them. */
  lineAt(time_s, chosen) {
    const trains = [...this.series].flatMap(([id, { t_s, run_m, authority_m }]) => {
      if (time_s < t_s[0] || time_s > t_s.at(-1) + 1) return [];
      const { legs } = this.railway.missionAt(this.ways.get(id), time_s);
      const front_m = this.sampleAt(id, time_s).run_m;
      const last = bisect(t_s, (t) => t <= time_s) - 1;
      const end_m = authority_m[last] === null ? front_m : run_m[last] + authority_m[last];
      const body = this.railway.between(legs, front_m - this.lengthAt(id, time_s), front_m);
      return [{ id, chosen: id === chosen, body, authority: this.railway.between(legs, front_m, end_m) }];
    });
    const occupied = [...this.blocks].filter(([, spans]) => spans.some(([from_s, to_s]) => from_s <= time_s && time_s <= to_s));
    const failed = this.failures.filter(([, from_s, to_s]) => from_s <= time_s && time_s < (to_s ?? Infinity));
    return { trains, occupied: new Set(occupied.map(([id]) => id)), unprotected: new Set(failed.map(([id]) => id)) };
  }
}
