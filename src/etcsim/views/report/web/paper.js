// From a line's metres to the schematic's pixels. Each junction gets room for its ramps, and each
// station track some length, however short they are; the open line shares what is left.

import { bisect } from "etcsim/dom.js";

const RAMP = 28;
/** The room before a junction that has no ramp on that side, so that a signal there stands clear. */
const TOE = 10;
/** A ramp, or that room, stands for no more track than this: what lies beyond is on the straight. */
const LEAD_M = 25;
/** For each end at which tracks branch off. */
const STATION_TRACK = 46;
/** Two columns that are nearer than this have only their ramps between them. */
const CLOSE_M = 200;
/** Junctions may take this share of the paper. Beyond that they are all drawn smaller. */
const MOST_SHARE = 0.7;
const LEAST_LEGIBLE = 0.5;
const [TOP, LANE, NARROW_LANE] = [62, 64, 44];
const [FEW_LANES, MANY_LANES] = [5, 30];

export class Paper {
  constructor({ tracks }) {
    this.columns = [...new Set(tracks.flatMap(({ start_x, end_x }) => [start_x, end_x]))].sort((a, b) => a - b);
    this.gaps = this.columns.slice(1).map((x, i) => ({ length_m: x - this.columns[i], margins: new Set() }));
    for (const { start_x, end_x, lane, start_lane, end_lane } of tracks) {
      if (start_lane !== lane) this.#gap(start_x, end_x).margins.add(start_x);
      if (end_lane !== lane) this.#gap(end_x, start_x).margins.add(end_x);
    }
    const junctions = new Set(this.gaps.flatMap(({ margins }) => [...margins]));
    this.gaps.forEach((gap, i) => {
      const isOpen = gap.length_m >= CLOSE_M;
      gap.leads = this.columns.slice(i, i + 2).map((x) => (gap.margins.has(x) ? RAMP : isOpen && junctions.has(x) ? TOE : 0));
      gap.least = gap.leads[0] + gap.leads[1] + (isOpen ? gap.margins.size * STATION_TRACK : 0);
      if (junctions.has(this.columns[i]) && junctions.has(this.columns[i + 1])) gap.least ||= TOE;
    });
    this.least = this.gaps.reduce((sum, { least }) => sum + least, 0);
    this.length_m = this.columns.at(-1) - this.columns[0];
  }

  /** The gap that one enters from a column, going towards another. */
  #gap(x, towards_x) {
    return this.gaps[bisect(this.columns, (column) => column < x) - (towards_x < x)];
  }

  /** How wide the paper must be for `width` pixels to show about `span_m`, with legible junctions. */
  widthFor(span_m, width) {
    return Math.max((width * this.length_m) / span_m, (this.least * LEAST_LEGIBLE) / MOST_SHARE);
  }

  stretchTo(width) {
    this.width = width;
    this.scale = Math.min((MOST_SHARE * width) / this.least, 1);
    const size = ({ least, leads, length_m }, per_m) => Math.max(least * this.scale, (leads[0] + leads[1]) * this.scale + length_m * per_m);
    let [low, high] = [0, width / this.length_m];
    for (let i = 0; i < 40; i++) {
      const per_m = (low + high) / 2;
      if (this.gaps.reduce((sum, gap) => sum + size(gap, per_m), 0) > width) high = per_m;
      else low = per_m;
    }
    [this.knots_m, this.knots_px] = [[this.columns[0]], [0]];
    const knot = (x, px) => [this.knots_m.push(x), this.knots_px.push(px)];
    this.gaps.forEach((gap, i) => {
      const [left, [before, after]] = [this.knots_px.at(-1), gap.leads.map((lead) => lead * this.scale)];
      gap.size = size(gap, low);
      const beyond = (lead) => lead + (LEAD_M / gap.length_m) * (gap.size - before - after);
      if (before && gap.length_m >= CLOSE_M) knot(this.columns[i] + LEAD_M, left + beyond(before));
      if (after && gap.length_m >= CLOSE_M) knot(this.columns[i + 1] - LEAD_M, left + gap.size - beyond(after));
      knot(this.columns[i + 1], left + gap.size);
    });
  }

  px(x) {
    return across(this.knots_m, this.knots_px, x);
  }

  x(px) {
    return across(this.knots_px, this.knots_m, px);
  }

  /** The width of the ramps that leave a column. A crossover's two meet, so that it is straight. */
  ramp(x, towards_x) {
    const { length_m, margins, size } = this.#gap(x, towards_x);
    return length_m < CLOSE_M ? size / Math.max(margins.size, 1) : RAMP * this.scale;
  }
}

/** The height of each lane. A large network has rows only for the lanes in view. */
export class Rows {
  constructor(all, inView) {
    const lanesOf = (tracks) => [...new Set(tracks.flatMap(({ lane, start_lane, end_lane }) => [lane, start_lane, end_lane]))].sort((a, b) => a - b);
    const every = lanesOf(all);
    const count = every.at(-1) - every[0];
    this.lanes = count > MANY_LANES && inView.length ? lanesOf(inView) : every;
    this.ys = [TOP];
    this.lanes.slice(1).forEach((lane, i) => this.ys.push(this.ys[i] + Math.min(lane - this.lanes[i], 1) * (count > FEW_LANES ? NARROW_LANE : LANE)));
    this.height = this.ys.at(-1) + TOP;
  }

  y(lane) {
    return this.lanes.length > 1 ? across(this.lanes, this.ys, lane) : TOP;
  }

  lane(y) {
    return this.lanes.length > 1 ? across(this.ys, this.lanes, y) : this.lanes[0];
  }
}

function across(from, to, value) {
  const i = Math.min(Math.max(bisect(from, (it) => it <= value), 1), from.length - 1);
  return to[i - 1] + ((value - from[i - 1]) / (from[i] - from[i - 1])) * (to[i] - to[i - 1]);
}
