// The time-distance diagram of one line.

import { clock, clockTicks } from "etcsim/chart.js";
import { figure, svg } from "etcsim/dom.js";
import { Labels } from "etcsim/labels.js";
import { COLOURS, marks, nearest, outline, rules, shading, stroked } from "etcsim/layers.js";

/** Up to this many trains in view each have a colour, a name and their authority. */
const FEW = 24;
const AUTHORITY = { width: 1, dash: "2 3", step: true };
const NEAR_KM = 6;
const NEAR_S = 150;
/** A run that ends later than this is shown in clock times, from its first train on. */
const CLOCK_FROM_S = 3600;

/** A train's front end, or with `ahead` its end of authority, in km along the line. */
function kilometres(run, id, ahead) {
  const { t_s, run_m, authority_m } = run.series.get(id);
  return t_s.map((t, i) => {
    if (ahead && authority_m[i] === null) return null;
    const { track, position_m } = run.railway.placeAt(run.ways.get(id), t, run_m[i] + (ahead ? authority_m[i] : 0));
    return run.railway.x(track, position_m) / 1000;
  });
}

const pathsOfRun = new WeakMap();

function paths(run, line) {
  if (!pathsOfRun.has(run)) pathsOfRun.set(run, []);
  const path = (id, index) => ({ id, index, t_s: run.series.get(id).t_s, km: kilometres(run, id) });
  return (pathsOfRun.get(run)[line] ??= run.trainsOn(line).map(path));
}

/** The trains of a run. In a comparison they all have their run's `style`. */
function fleet(run, line, chosen, choose, style) {
  const seen = (view) => paths(run, line).map((path) => ({ ...path, d: outline(view, path.t_s, path.km) })).filter(({ d }) => d);
  const colourOf = ({ index }) => style?.colour ?? COLOURS[index % COLOURS.length];
  const name = (view, path, labels) => {
    const middle = nearest(view, path.t_s, path.km, view.px((path.t_s[0] + path.t_s.at(-1)) / 2) + 40 * (path.index % 3), 0, 0);
    const label = middle.distance < Infinity && labels.put(path.id, middle.px, Math.min(Math.max(middle.py + 4, view.top + 11), view.bottom - 3));
    if (label) Object.assign(label.style, { fill: colourOf(path), fontWeight: 600 });
    return label;
  };
  const trains = {
    name: run.label,
    swatch: style && stroked("M-10,0h20", style),
    draw(view) {
      const all = seen(view);
      const own = all.length <= FEW ? all : all.filter(({ id }) => id === chosen);
      const rest = all.filter((path) => !own.includes(path)).map(({ d }) => d);
      const labels = new Labels(view.right);
      const width = all.length > 200 ? 0.3 : 0.9;
      return [
        stroked(rest.join(""), { colour: "#7f9cc0", ...style, width, name: "other trains" }),
        own.map((path) => stroked(path.d, { ...style, colour: colourOf(path), width: path.id === chosen ? 3 : 1.6, name: path.id })),
        !style?.dash && svg("g", { class: "names" }, own.map((path) => name(view, path, labels))),
      ];
    },
    find(view, px, py) {
      const near = paths(run, line).map((path) => ({ path, ...nearest(view, path.t_s, path.km, px, py) }));
      const found = near.reduce((a, b) => (b.distance < a.distance ? b : a), { distance: 25 });
      if (!found.path) return null;
      const { path: { id, t_s, km }, i } = found;
      const who = `${run.label ? `${run.label}: ` : ""}${id}, ${figure(run.series.get(id).speed[i])} km/h`;
      const when = run.end_s > CLOCK_FROM_S ? `${clock(t_s[i])}, ` : "";
      return { ...found, lines: [who, `${when}${figure(t_s[i])} s, ${figure(km[i], 3)} km`], choose: () => choose(id) };
    },
  };
  const authorities = {
    name: "end of authority",
    swatch: stroked("M-10,0h20", { ...AUTHORITY, colour: "#1c2430" }),
    draw(view) {
      const all = seen(view);
      const authority = (path) =>
        stroked(outline(view, path.t_s, kilometres(run, path.id, true), AUTHORITY), { ...AUTHORITY, colour: colourOf(path), name: `${path.id} authority` });
      return all.filter(({ id }) => all.length <= FEW || id === chosen).map(authority);
    },
  };
  return style ? [trains] : [authorities, trains];
}

/** The tracks that a train runs over. Parallel tracks share the axis, so only its own are shaded. */
const tracksOf = (run, id) => new Set(run.ways.get(id)?.flatMap(({ legs }) => legs.map(([, track]) => track)));

function occupation(run, line, chosen) {
  const [{ railway, blocks }, own] = [run, tracksOf(run, chosen)];
  const boxes = railway.sections.flatMap(({ id, parts }) => {
    if (!blocks.has(id) || railway.lineOf(parts[0][0]) !== line) return [];
    if (run.lineOfTrain(chosen) === line && !parts.some(([track]) => own.has(track))) return [];
    const ends = parts.flatMap(([track, ...at_m]) => at_m.map((m) => railway.x(track, m) / 1000));
    return blocks.get(id).map((times_s) => [...times_s, Math.min(...ends), Math.max(...ends)]);
  });
  return shading("section occupied", boxes, "#5b64701f");
}

function plan(runs, line, chosen, layers) {
  const [{ railway }] = runs;
  const { from, to } = railway.lines[line];
  const range = [from - (to - from) * 0.02, to + (to - from) * 0.02].map((x) => x / 1000);
  const stops = railway.stops.filter(({ track }) => railway.lineOf(track) === line);
  const own = tracksOf(runs[0], chosen);
  stops.sort((a, b) => own.has(b.track) - own.has(a.track));
  const levels = stops.map(({ id, track, at_m }) => ({ text: id, y: railway.x(track, at_m) / 1000 }));
  const pane = { title: "Along the line (km)", range, zooms: true, layers: [rules(levels), ...layers] };
  const end_s = Math.max(...runs.map((run) => run.end_s), 1);
  if (end_s <= CLOCK_FROM_S) return { title: "Time (s)", range: [0, end_s], panes: [pane] };
  const starts_s = runs.flatMap((run) => paths(run, line).flatMap(({ t_s }) => (t_s.length ? [t_s[0]] : [])));
  const start_s = starts_s.length ? starts_s.reduce((a, b) => Math.min(a, b), end_s - 1) : 0;
  return { title: "Time", range: [start_s, end_s], ticks: clockTicks, panes: [pane] };
}

/** Among many trains, the stretch that one runs over, or with `about_s` its surroundings at that time. */
function surroundings(run, line, id, about_s) {
  const path = paths(run, line).find((it) => it.id === id);
  if (!path || paths(run, line).length <= FEW) return [];
  const km = path.km.filter((_, i) => about_s === undefined || Math.abs(path.t_s[i] - about_s) <= NEAR_S);
  const range = [km.reduce((a, b) => Math.min(a, b), Infinity) - NEAR_KM, km.reduce((a, b) => Math.max(a, b), 0) + NEAR_KM];
  return [about_s === undefined ? undefined : [about_s - NEAR_S, about_s + NEAR_S], km.length ? range : undefined];
}

/** `near` is falsy for the whole line, or {t_s} to come close to the chosen train. */
export function drawTimeDistance(chart, run, line, chosen, near, { choose, explain }) {
  const where = ({ t_s, track, position_m }) =>
    run.railway.track.get(track)?.line === line && [t_s, run.railway.x(track, position_m) / 1000];
  const layers = [occupation(run, line, chosen), ...fleet(run, line, chosen, choose), ...marks(run.incidents, where, explain)];
  chart.show(plan([run], line, chosen, layers), ...(near ? surroundings(run, line, chosen, near.t_s) : []));
}

/** Runs on top of each other, one colour each. */
export function drawTimeDistances(chart, runs, chosen, choose) {
  const layers = runs.flatMap((run, i) => fleet(run, run.lineOfTrain(chosen) ?? 0, chosen, choose, { colour: COLOURS[i], dash: i ? "7 4" : null }));
  const line = runs[0].lineOfTrain(chosen) ?? 0;
  chart.show(plan(runs, line, chosen, layers), ...surroundings(runs[0], line, chosen));
}
