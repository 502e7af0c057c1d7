// One run's data, as a report carries it.

import { bisect } from "etcsim/dom.js";
import { Railway } from "etcsim/railway.js";

export class Run {
  constructor({ label, railway, series, ways, blocks = {}, incidents = [] }) {
    this.label = label;
    this.railway = new Railway(railway);
    this.ways = new Map(Object.entries(ways));
    this.series = new Map(Object.entries(series).filter(([id]) => this.ways.has(id)));
    this.blocks = new Map(Object.entries(blocks));
    this.incidents = incidents.map((incident, index) => ({ ...incident, index }));
  }

  lineOfTrain(id) {
    return this.ways.has(id) ? this.railway.lineOf(this.ways.get(id)[0].legs[0][1]) : undefined;
  }

  trainsOn(line) {
    return this.railway.trains.map(({ id }) => id).filter((id) => this.series.has(id) && this.lineOfTrain(id) === line);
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
}
