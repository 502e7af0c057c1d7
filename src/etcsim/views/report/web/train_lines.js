// What the time-distance diagram draws of one train: its front, its authority, its booked path and
// its blocking times, each in seconds and kilometres.

import { kilometre } from "etcsim/axes.js";

const BOOKED_STEP_S = 10;

export class TrainLine {
  #made = {};
  /** Where each mission's last track ends. An authority may reach further. */
  #ends_m;

  /** With a `direction` of 1 or -1, only where it goes that way along the axis. */
  constructor(run, id, axis, direction = 0) {
    Object.assign(this, { run, id, axis, series: run.series.get(id), missions: run.ways.get(id) });
    const goesThatWay = ([, , from_km, to_km]) => (to_km - from_km) * direction >= 0;
    this.pieces = new Map(this.missions.map((mission) => [mission, axis.pieces(mission).filter(goesThatWay)]));
    this.#ends_m = new Map(this.missions.map((mission) => [mission, run.railway.reaches(mission).at(-1)?.to_m ?? 0]));
    this.front = this.#trace((i) => this.series.run_m[i]);
    this.isDrawn = this.front.km.some((km) => km !== null);
  }

  /** The line of a run at each sample. It is broken where the axis is, as where a ring is cut open. */
  #trace(runAt) {
    const line = { t_s: [], km: [], sample: [] };
    const add = (t_s, km, i) => [line.t_s.push(t_s), line.km.push(km), line.sample.push(i)];
    let before = null;
    this.series.t_s.forEach((t_s, i) => {
      const [run_m, mission] = [runAt(i), this.run.railway.missionAt(this.missions, t_s)];
      const km = run_m === null ? null : kilometre(this.pieces.get(mission), Math.min(run_m, this.#ends_m.get(mission)));
      const jumps = before?.mission === mission && km !== null && Math.abs(km - before.km) > 1 + Math.abs(run_m - before.run_m) / 50;
      if (jumps) add(t_s, null, i);
      add(t_s, km, i);
      before = km === null ? null : { km, run_m, mission };
    });
    return line;
  }

  kilometreAt(t_s) {
    return kilometre(this.pieces.get(this.run.railway.missionAt(this.missions, t_s)), this.run.sampleAt(this.id, t_s).run_m);
  }

  get authority() {
    const { run_m, authority_m } = this.series;
    return (this.#made.authority ??= this.#trace((i) => (authority_m[i] === null ? null : run_m[i] + authority_m[i])));
  }

  /** Straight from each booked time to the next, as a timetable graph has it. */
  get booked() {
    return (this.#made.booked ??= this.#booked());
  }

  #booked() {
    const line = { t_s: [], km: [] };
    const times = this.run.calls(this.id).flatMap((call) => [call.arrive_s, call.depart_s].flatMap((t_s) => (t_s === null ? [] : [{ ...call, t_s }])));
    times.slice(1).forEach((to, i) => {
      const from = times[i];
      const from_m = from.mission === to.mission ? from.run_m : this.run.setsOff_m(this.id, to.mission);
      const steps = Math.max(Math.ceil((to.t_s - from.t_s) / BOOKED_STEP_S), 1);
      for (let step = 0; step <= steps; step++) {
        line.t_s.push(from.t_s + ((to.t_s - from.t_s) * step) / steps);
        line.km.push(kilometre(this.pieces.get(this.missions[to.mission]), from_m + ((to.run_m - from_m) * step) / steps));
      }
    });
    return line;
  }

  /** Polygons of [t_s, km] on the axis's own tracks: a box for each fixed block, and a band in moving block. */
  get stairway() {
    return (this.#made.stairway ??= this.missions.flatMap((mission, n) => [...this.#boxes(mission, n), ...this.#bands(mission, n)]));
  }

  /** The parts of sections that a mission runs over on the axis's own tracks, in order. */
  #parts(mission) {
    const { railway } = this.run;
    const km = (run_m) => kilometre(this.pieces.get(mission), run_m);
    return railway
      .reaches(mission)
      .filter(({ track }) => this.axis.owns(track))
      .flatMap(({ track, run, from_m }) =>
        railway.partsOn(track).map(([section, ...ends]) => ({ section, runs_m: ends.map((at_m) => Math.max(run(at_m), from_m)).sort((a, b) => a - b) })),
      )
      .map(({ section, runs_m: [from_m, to_m] }) => ({ section, from_m, to_m, ends_km: [km(from_m + 0.2), km(to_m - 0.2)] }))
      .filter(({ from_m, to_m, ends_km }) => from_m < to_m && !ends_km.includes(null))
      .sort((a, b) => a.from_m - b.from_m);
  }

  #times_s(n) {
    return [this.missions[n].from_s, this.missions[n + 1]?.from_s ?? Infinity];
  }

  #boxes(mission, n) {
    const [held, [start_s, end_s]] = [this.run.blocking.get(this.id) ?? new Map(), this.#times_s(n)];
    return this.#parts(mission).flatMap(({ section, ends_km: [a, b] }) =>
      (section.moving_block ? [] : (held.get(section.id) ?? []))
        .filter(([from_s, to_s]) => from_s < end_s && to_s > start_s)
        .map(([from_s, to_s]) => [[from_s, a], [to_s, a], [to_s, b], [from_s, b]]),
    );
  }

  /** From the train's rear to its end of authority. */
  #bands(mission, n) {
    const stretches = [];
    for (const { section, from_m, to_m } of this.#parts(mission)) {
      if (!section.moving_block) continue;
      if (from_m - stretches.at(-1)?.[1] < 1) stretches.at(-1)[1] = to_m;
      else stretches.push([from_m, to_m]);
    }
    const [{ t_s, run_m, authority_m }, [start_s, end_s]] = [this.series, this.#times_s(n)];
    const km = (at_m) => kilometre(this.pieces.get(mission), at_m);
    return stretches.flatMap(([from_m, to_m]) => {
      const held = t_s
        .map((t, i) => [t, Math.max(run_m[i] - this.run.lengthAt(this.id, t), from_m + 0.2), Math.min(run_m[i] + Math.max(authority_m[i], 0), to_m - 0.2)])
        .filter(([t, rear_m, end_m]) => start_s <= t && t < end_s && rear_m < end_m);
      return held.length ? [[...held.map(([t, rear_m]) => [t, km(rear_m)]), ...held.map(([t, , end_m]) => [t, km(end_m)]).reverse()]] : [];
    });
  }
}
