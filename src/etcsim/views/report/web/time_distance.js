// The time-distance diagram, along a line or a train's path.

import { lineAxis } from "etcsim/axes.js";
import { clockTicks } from "etcsim/chart.js";
import { clock, figure, svg } from "etcsim/dom.js";
import { Labels, textWidth } from "etcsim/labels.js";
import { COLOURS, marks, nearest, outline, polygons, rules, shading, stroked } from "etcsim/layers.js";
import { TrainLine } from "etcsim/train_lines.js";

/** Up to this many trains in view each have a colour and their authority. */
const FEW = 24;
/** Up to this many each have a name, a booked path and blocking times, if their colours are by category. */
const MANY = 150;
const AUTHORITY = { width: 1, dash: "2 3", step: true };
const BOOKED = { width: 1, dash: "5 3" };
const INK = "#1c2430";
const SUB_SECTIONS = { occupied: "#2f6fb540", ambiguous: "#e0a10066", unknown: "#c8372d40" };
const NEAR_KM = 6;
const NEAR_S = 150;

const [END_OF_AUTHORITY, OCCUPIED, BLOCKING] = ["end of authority", "section occupied", "blocking time"];

/** The layers that are off at first. A timetable opens as a planner's graph, and any other run as a tester's. */
export const hiddenAtFirst = (run) =>
  run.isBooked ? [END_OF_AUTHORITY, OCCUPIED, ...Object.keys(SUB_SECTIONS).map((state) => `sub-section ${state}`)] : [BLOCKING];

const linesOn = (run, axis, direction) =>
  run.railway.trains
    .filter(({ id }) => run.series.has(id))
    .map(({ id, category }) => Object.assign(new TrainLine(run, id, axis, direction), { category }))
    .filter(({ isDrawn }) => isDrawn)
    .map((line, index) => Object.assign(line, { index }));

/** A train's name goes beside its line, at the first of some places along it where it covers no line. */
function names(view, lines, colourOf) {
  const points = ({ d }) => d.split("M").slice(1).map((part) => part.split("L").map((pair) => pair.split(",").map(Number)));
  const pairs = (part) => part.filter((_, i) => i % 6 === 0 || i === part.length - 1).flatMap((point, i, all) => (i ? [[all[i - 1], point]] : []));
  const labels = new Labels(view.right, lines.flatMap(points).flatMap(pairs));
  const places = (line) => {
    const along = points(line).flat().filter(([x, y]) => x > view.left && x < view.right && y > view.top + 15 && y < view.bottom - 15);
    const some = along.length ? [5, 4, 6, 3, 7, 2, 8, 1, 9, 0.2, 9.8].map((tenths) => along[Math.floor((along.length * tenths) / 10)]) : [];
    const room = textWidth(line.id) + 12;
    const sides = (x, y) => [x + room < view.right && [x + 6, y, 1], x - room > view.left && [x - 6, y, -1]];
    return [4, -5, 13].flatMap((dy) => some.flatMap(([x, y]) => sides(x, y + dy))).filter(Boolean);
  };
  const found = lines.map((line) => labels.putAt(line.id, places(line)));
  labels.lines = [];
  return lines.map((line, i) => {
    const label = found[i] ?? (lines.length <= FEW ? labels.putAt(line.id, places(line).map(([x, y, side]) => [x - 6 * side, y])) : null);
    if (label) Object.assign(label.style, { fill: colourOf(line), fontWeight: 600 });
    return label;
  });
}

/** The trains of a run. In a comparison they all have their run's `style`. */
function fleet(run, lines, chosen, choose, style) {
  const categories = style ? [] : [...new Set(run.railway.trains.flatMap(({ category }) => category ?? []))];
  const categoryColour = (category) => (category === null ? COLOURS.at(-1) : COLOURS[categories.indexOf(category) % (COLOURS.length - 1)]);
  const colourOf = ({ index, category }) => style?.colour ?? (categories.length ? categoryColour(category) : COLOURS[index % COLOURS.length]);
  const shown = (hidden) => lines.filter(({ category }) => style || !hidden.has(category));
  const outlines = new WeakMap();
  const seen = (view, hidden) => {
    if (!outlines.has(view)) outlines.set(view, shown(hidden).filter((line) => (line.d = outline(view, line.front.t_s, line.front.km))));
    return outlines.get(view);
  };
  const upTo = (most, all) => (all.length <= most ? all : all.filter(({ id }) => id === chosen));
  const singled = (view, hidden) => upTo(categories.length ? MANY : FEW, seen(view, hidden));
  const trains = {
    name: run.label,
    swatch: style && stroked("M-10,0h20", style),
    draw(view, hidden) {
      const [all, own] = [seen(view, hidden), singled(view, hidden)];
      const rest = Map.groupBy(all.filter((line) => !own.includes(line)), (line) => (categories.length ? colourOf(line) : "#7f9cc0"));
      const width = all.length > 200 ? 0.3 : 0.9;
      return [
        [...rest].map(([colour, each]) => stroked(each.map(({ d }) => d).join(""), { colour, ...style, width, name: "other trains" })),
        own.map((line) => stroked(line.d, { ...style, colour: colourOf(line), width: line.id === chosen ? 3 : 1.6, name: line.id })),
        !style?.dash && svg("g", { class: "names" }, names(view, own, colourOf)),
      ];
    },
    find(view, px, py, hidden) {
      const near = shown(hidden).map((line) => ({ line, ...nearest(view, line.front.t_s, line.front.km, px, py) }));
      const found = near.reduce((a, b) => (b.distance < a.distance ? b : a), { distance: 25 });
      if (!found.line) return null;
      const { line: { id, front: { t_s, km, sample } }, i } = found;
      const who = `${run.label ? `${run.label}: ` : ""}${id}, ${figure(run.series.get(id).speed[sample[i]])} km/h`;
      return { ...found, lines: [who, `${run.byClock ? `${clock(t_s[i])}, ` : ""}${figure(t_s[i])} s, ${figure(km[i], 3)} km`], choose: () => choose(id) };
    },
  };
  if (style) return [trains];
  const dashed = (name, key, dashes, which) => ({
    name,
    swatch: stroked("M-10,0h20", { ...dashes, colour: INK }),
    draw: (view, hidden) =>
      which(view, hidden).map((line) => stroked(outline(view, line[key].t_s, line[key].km, dashes), { ...dashes, colour: colourOf(line), name: `${line.id} ${key}` })),
  });
  const stairways = {
    name: BLOCKING,
    swatch: svg("path", { d: "M-10,6v-6h5v-6h15v6h-5v6z", fill: INK, opacity: 0.25 }),
    draw: (view, hidden) =>
      singled(view, hidden).map((line) =>
        svg("path", { d: polygons(view, line.stairway), fill: colourOf(line), "fill-opacity": 0.16, "data-name": `${line.id} blocking` }),
      ),
  };
  const keys = categories.map((name) => ({ name, swatch: stroked("M-10,0h20", { colour: categoryColour(name), width: 2.5 }), draw: () => null }));
  return [
    ...keys.filter(({ name }) => lines.some(({ category }) => category === name)),
    run.blocking.size && stairways,
    run.isBooked && dashed("booked", "booked", BOOKED, singled),
    dashed(END_OF_AUTHORITY, "authority", AUTHORITY, (view, hidden) => upTo(FEW, seen(view, hidden))),
    trains,
  ].filter(Boolean);
}

/** Parallel tracks share the axis, so only its own are shaded. */
function occupation({ railway, blocks }, axis) {
  const boxes = railway.sections.flatMap(({ id, parts }) => {
    const ends = parts.filter(([track]) => axis.owns(track)).flatMap(([track, ...at_m]) => at_m.map((m) => axis.place(track, m)));
    return ends.length ? (blocks.get(id) ?? []).map((times_s) => [...times_s, Math.min(...ends), Math.max(...ends)]) : [];
  });
  return shading(OCCUPIED, boxes, "#5b64701f");
}

/** Hybrid Level 3: one layer for each state but "free". */
const subSections = (run, axis) =>
  Object.entries(run.sub_sections).map(([state, spells]) => {
    const boxes = spells.flatMap(([from_s, to_s, track, ...at_m]) => {
      const ends = axis.owns(track) ? at_m.map((m) => axis.place(track, m)) : [];
      return ends.length ? [[from_s, to_s, Math.min(...ends), Math.max(...ends)]] : [];
    });
    return shading(`sub-section ${state}`, boxes, SUB_SECTIONS[state]);
  });

function plan(runs, axis, lines, layers) {
  const pane = { title: axis.title, range: axis.range, zooms: true, layers: [rules(axis.rules), ...layers] };
  const end_s = Math.max(...runs.map((run) => run.end_s), 1);
  if (!runs.some(({ byClock }) => byClock)) return { title: "Time (s)", range: [0, end_s], panes: [pane] };
  const drawn = lines.flatMap((line) => (line.run.isBooked ? [line.front, line.booked] : [line.front]));
  const ends_s = drawn.flatMap(({ t_s, km }) => [t_s[km.findIndex((it) => it !== null)], t_s[km.findLastIndex((it) => it !== null)]]).filter((t_s) => t_s >= 0);
  const [first_s, last_s] = ends_s.length ? [ends_s.reduce((a, b) => Math.min(a, b)), ends_s.reduce((a, b) => Math.max(a, b))] : [0, end_s];
  return { title: "Time", range: [Math.max(first_s - 60, 0), last_s + 60], ticks: clockTicks, panes: [pane] };
}

/** Among many trains, the stretch that one runs over, or with `about_s` its surroundings at that time. */
function surroundings(lines, id, about_s) {
  const front = lines.find((line) => line.id === id)?.front;
  if (!front || lines.length <= FEW) return [];
  const km = front.km.filter((it, i) => it !== null && (about_s === undefined || Math.abs(front.t_s[i] - about_s) <= NEAR_S));
  const range = [km.reduce((a, b) => Math.min(a, b), Infinity) - NEAR_KM, km.reduce((a, b) => Math.max(a, b), 0) + NEAR_KM];
  return [about_s === undefined ? undefined : [about_s - NEAR_S, about_s + NEAR_S], km.length ? range : undefined];
}

/** `near` is falsy for all of the axis, or {t_s} to come close to the chosen train. */
export function drawTimeDistance(chart, run, { axis, direction }, chosen, near, { choose, explain }) {
  const lines = linesOn(run, axis, direction);
  const lineOf = new Map(lines.map((line) => [line.id, line]));
  const where = ({ t_s, who, track, position_m }) => {
    if (!run.railway.track.has(track) || (run.series.has(who) && !lineOf.has(who))) return null;
    const km = axis.place(track, position_m) ?? lineOf.get(who)?.kilometreAt(t_s) ?? null;
    return km !== null && [t_s, km];
  };
  const layers = [...fleet(run, lines, chosen, choose), ...marks(run.incidents, where, explain)];
  layers.splice(layers.findIndex(({ name }) => name === END_OF_AUTHORITY), 0, occupation(run, axis), ...subSections(run, axis));
  chart.show(plan([run], axis, lines, layers), ...(near ? surroundings(lines, chosen, near.t_s) : []));
}

/** Runs on top of each other, one colour each. */
export function drawTimeDistances(chart, runs, chosen, choose) {
  const axes = runs.map((run) => lineAxis(run, run.lineOfTrain(chosen) ?? 0, chosen));
  const lines = runs.map((run, i) => linesOn(run, axes[i]));
  const layers = runs.flatMap((run, i) => fleet(run, lines[i], chosen, choose, { colour: COLOURS[i], dash: i ? "7 4" : null }));
  chart.show(plan(runs, axes[0], lines.flat(), layers), ...surroundings(lines[0], chosen));
}
