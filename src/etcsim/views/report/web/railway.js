// The network, and places on it. "x" is the distance along a line of the diagram, in metres.

import { bisect } from "etcsim/dom.js";

const OPEN_LINE_M = 5000;

const key = (track, high) => `${high ? "end" : "start"} ${track}`;

export class Railway {
  #stops;
  #parts;
  #junctionAt;

  constructor(layout) {
    Object.assign(this, layout);
    this.track = new Map(layout.tracks.map((track) => [track.id, track]));
    this.train = new Map(layout.trains.map((train) => [train.id, train]));
    // Under moving block, train detection has no block to bound: one section may be a whole line.
    const isOpenLine = ([id, from_m, to_m]) =>
      to_m - from_m > OPEN_LINE_M && this.track.get(id).levels.findLast(([at_m]) => at_m <= (from_m + to_m) / 2)?.[1] === "3";
    this.sections = layout.sections.filter(({ parts }) => !parts.some(isOpenLine));
    this.lines = [];
    for (const track of layout.tracks) {
      const line = (this.lines[track.line] ??= { name: track.id, tracks: [], from: Infinity, to: 0 });
      line.tracks.push(track);
      line.from = Math.min(line.from, track.start_x, track.end_x);
      line.to = Math.max(line.to, track.start_x, track.end_x);
    }
    this.#stops = Map.groupBy(layout.stops, ({ track }) => track);
    this.#parts = Map.groupBy(layout.sections.flatMap((section) => section.parts.map((part) => [section, ...part])), ([, track]) => track);
    this.stationOf = new Map(Object.entries(layout.stations).flatMap(([station, stops]) => stops.map((stop) => [stop, station])));
    // A junction is drawn at whichever of its ends is not cut.
    const junction = (kind, id, ends) => {
      const [track, high] = ends.find(([at, end]) => !this.track.get(at).cuts.some(([cut]) => cut === end)) ?? ends[0];
      return { kind, id, ends, track, at_m: high * this.track.get(track).length_m };
    };
    this.junctions = [
      ...layout.points.map(({ id, toe, normal, reverse }) => junction("Points", id, [toe, normal, reverse])),
      ...layout.crossings.map(({ id, first, second }) => junction("Crossing", id, [...first, ...second])),
    ];
    this.#junctionAt = new Map(this.junctions.flatMap((it) => it.ends.map((end) => [key(...end), it])));
    this.exits = new Map();
    for (const [a, b] of layout.joins) this.#connect(a, b);
    for (const { id, toe, normal, reverse } of layout.points) {
      this.#connect(toe, normal, id, "normal");
      this.#connect(toe, reverse, id, "reverse");
    }
    for (const { id, first, second, slip } of layout.crossings) {
      this.#connect(...first, id, "normal");
      this.#connect(...second, id, "normal");
      if (slip !== "none") this.#connect(first[0], second[1], id, "reverse");
      if (slip === "double") this.#connect(second[0], first[1], id, "reverse");
    }
  }

  #connect(a, b, points, lie) {
    for (const [from, to] of [[a, b], [b, a]]) {
      const exit = { track: to[0], down: to[1], points, lie };
      this.exits.set(key(...from), [...(this.exits.get(key(...from)) ?? []), exit]);
    }
  }

  x(trackId, position_m) {
    const track = this.track.get(trackId);
    return track.start_x + ((track.end_x - track.start_x) * position_m) / track.length_m;
  }

  lineOf(trackId) {
    return this.track.get(trackId).line;
  }

  /** The stretches [track, from_m, to_m] for a distance ahead, as the points lie. */
  walk(trackId, position_m, down, distance_m, lies = new Map()) {
    const stretches = [];
    while (distance_m > 0) {
      const room_m = down ? position_m : this.track.get(trackId).length_m - position_m;
      const run_m = Math.min(distance_m, Math.max(room_m, 0));
      stretches.push([trackId, position_m, position_m + (down ? -run_m : run_m)]);
      distance_m -= run_m;
      const exits = this.exits.get(key(trackId, !down)) ?? [];
      const exit = exits.find(({ points, lie }) => !points || lie === (lies.get(points) ?? "normal"));
      if (!exit) break;
      ({ track: trackId, down } = exit);
      position_m = down ? this.track.get(trackId).length_m : 0;
    }
    return stretches;
  }

  /** Where a run lies on legs [run_m, track, position_m, down]. */
  place(legs, run_m) {
    const [from_m, track, at_m, down] = legs[Math.max(bisect(legs, (leg) => leg[0] <= run_m) - 1, 0)];
    const position_m = at_m + (down ? from_m - run_m : run_m - from_m);
    return { track, down, position_m: Math.min(Math.max(position_m, 0), this.track.get(track).length_m) };
  }

  /** The stretches [track, from_m, to_m] of legs between two runs. */
  between(legs, from_m, to_m) {
    return legs.flatMap((leg, i) => {
      const runs_m = [Math.max(leg[0], from_m), Math.min(legs[i + 1]?.[0] ?? Infinity, to_m)];
      return runs_m[0] < runs_m[1] ? [[leg[1], ...runs_m.map((run_m) => this.place([leg], run_m).position_m)]] : [];
    });
  }

  stopsOn(trackId) {
    return this.#stops.get(trackId) ?? [];
  }

  /** [section, from_m, to_m] */
  partsOn(trackId) {
    return (this.#parts.get(trackId) ?? []).map(([section, , ...ends]) => [section, ...ends]);
  }

  /** A mission's legs, each to the end of its track: its runs, its `ends` as positions, and the `run` at any position. */
  reaches({ legs }) {
    return legs
      .map(([from_m, track, at_m, down]) => {
        const run = (position_m) => from_m + (down ? at_m - position_m : position_m - at_m);
        const ends = [at_m, down ? 0 : this.track.get(track).length_m];
        return { track, from_m, to_m: run(ends[1]), ends, run };
      })
      .filter(({ from_m, to_m }) => from_m < to_m);
  }

  /** The junctions and stations on one of `reaches`, as [what, run_m] in order. */
  landmarks({ track, from_m, run }) {
    const junctions = [false, true].map((high) => [this.#junctionAt.get(key(track, high)), run(high * this.track.get(track).length_m)]);
    const stations = this.stopsOn(track).map(({ id, at_m }) => [this.stationOf.get(id), run(at_m)]);
    return [...junctions, ...stations].filter(([what, run_m]) => what && run_m > from_m - 0.1).sort((a, b) => a[1] - b[1]);
  }

  missionAt(missions, t_s) {
    return missions[Math.max(bisect(missions, (mission) => mission.from_s <= t_s) - 1, 0)];
  }

  /** Where a run lies on whichever of a train's missions it was running at a time. */
  placeAt(missions, t_s, run_m) {
    return this.place(this.missionAt(missions, t_s).legs, run_m);
  }
}
