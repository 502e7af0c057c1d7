// The distance axis of the time-distance diagram: a whole line, or the path of one train.
// An axis turns a mission into `pieces`, [from_m, to_m, from_km, to_km]: where its run is drawn.

import { bisect } from "etcsim/dom.js";

/** Between two places of a path, another way counts as alongside if its length is this near. */
const ALONGSIDE = { m: 1500, share: 0.2 };

/** Null where the mission is not on the axis. */
export function kilometre(pieces, run_m) {
  const piece = pieces[bisect(pieces, ([, to_m]) => to_m + 0.1 < run_m)];
  if (!piece || run_m < piece[0] - 0.1) return null;
  const [from_m, to_m, from_km, to_km] = piece;
  return from_km + ((run_m - from_m) / (to_m - from_m)) * (to_km - from_km);
}

const padded = (from, to) => [from - (to - from) * 0.02, to + (to - from) * 0.02];

/** One rule for each station, at the first of its stops that is given. */
function stationRules(railway, stops) {
  const rules = new Map();
  for (const [stop, y] of stops) {
    const text = railway.stationOf.get(stop) ?? stop;
    if (!rules.has(text)) rules.set(text, { text, y });
  }
  return [...rules.values()];
}

/** Parallel tracks share it, and so do branches. Its own tracks are those of the chosen train. */
export function lineAxis(run, line, chosen) {
  const { railway } = run;
  const km = (track, at_m) => railway.x(track, at_m) / 1000;
  const isOn = ({ track }) => railway.lineOf(track) === line;
  const own = run.lineOfTrain(chosen) === line && new Set(run.ways.get(chosen).flatMap(({ legs }) => legs.map(([, track]) => track)));
  const owns = (track) => (own ? own.has(track) : isOn({ track }));
  const stops = railway.stops.filter(isOn).sort((a, b) => owns(b.track) - owns(a.track));
  return {
    title: "Along the line (km)",
    range: padded(railway.lines[line].from / 1000, railway.lines[line].to / 1000),
    rules: stationRules(railway, stops.map(({ id, track, at_m }) => [id, km(track, at_m)])),
    owns,
    place: (track, at_m) => (isOn({ track }) ? km(track, at_m) : null),
    pieces: (mission) => railway.reaches(mission).filter(isOn).map(({ track, from_m, to_m, ends }) => [from_m, to_m, ...ends.map((at_m) => km(track, at_m))]),
  };
}

/** The ways that trains took from end to end, or to where they changed ends, each once. */
export function pathsOf(run) {
  const paths = new Map();
  for (const id of run.series.keys()) {
    const calls = run.calls(id);
    run.ways.get(id).forEach((mission, n) => {
      const own = calls.filter((call) => call.mission === n);
      const first = n ? calls.findLast((call) => call.mission < n) : own[0];
      const [from_m, to_m] = [n ? run.setsOff_m(id, n) : first?.run_m, own.at(-1)?.run_m];
      if (!first || !(from_m < to_m)) return;
      const name = [first, own.at(-1)].map(({ stop }) => run.railway.stationOf.get(stop) ?? stop).join(" – ");
      const key = `${name} ${Math.round((to_m - from_m) / 2000)}`;
      if (!paths.has(key)) paths.set(key, { name, mission, from_m, to_m, trains: new Set() });
      paths.get(key).trains.add(id);
    });
  }
  return [...paths.values()];
}

/**
 * The distance run along a path. Another train is drawn where it is on the path's tracks, and between
 * the junctions and stations that it shares with the path: so on the other line, and in a loop.
 */
export function pathAxis({ railway }, { name, mission, from_m, to_m }) {
  const km = (run_m) => (run_m - from_m) / 1000;
  const reaches = railway.reaches(mission);
  const own = new Map(reaches.toReversed().map((reach) => [reach.track, reach]));
  const place = (track, at_m) => (own.has(track) ? km(own.get(track).run(at_m)) : null);
  const landmarks = new Map(reaches.flatMap((reach) => railway.landmarks(reach)).reverse().map(([key, run_m]) => [key, km(run_m)]));
  const stops = reaches.flatMap(({ track, run }) => railway.stopsOn(track).map(({ id, at_m }) => [id, km(run(at_m))]));
  const pieces = (other) => {
    const knots = railway.reaches(other).flatMap((reach) =>
      own.has(reach.track)
        ? reach.ends.map((at_m) => [reach.run(at_m), place(reach.track, at_m)])
        : railway.landmarks(reach).flatMap(([key, run_m]) => (landmarks.has(key) ? [[run_m, landmarks.get(key)]] : [])),
    );
    return knots
      .slice(1)
      .map(([b_m, b_km], i) => [knots[i][0], b_m, knots[i][1], b_km])
      .filter(([a_m, b_m, a_km, b_km]) => b_m - a_m > 0.1 && Math.abs(b_m - a_m - 1000 * Math.abs(b_km - a_km)) < Math.max(ALONGSIDE.m, ALONGSIDE.share * (b_m - a_m)));
  };
  return { title: `${name} (km)`, range: padded(0, km(to_m)), rules: stationRules(railway, stops), owns: (track) => own.has(track), place, pieces };
}
