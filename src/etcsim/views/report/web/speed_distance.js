// One train's speed against distance, with its limits, the gradient, and its modes and levels.

import { LEVEL_COLOURS } from "etcsim/backdrop.js";
import { figure } from "etcsim/dom.js";
import { COLOURS, band, line, marks, notice, shading } from "etcsim/layers.js";

const LIMITS = [
  ["mrsp", "MRSP", { colour: "#8a94a1", width: 2.5, step: true }],
  ["intervention", "intervention", { colour: "#bf0002", width: 1 }],
  ["warning", "warning", { colour: "#ea9100", width: 1 }],
  ["permitted", "permitted", { colour: "#1d8a4e", width: 1.3 }],
];
const MODE_COLOURS = { FS: "#e3eefa", TR: "#f3b3b3", PT: "#f8dcc0", SR: "#f6e68c", OS: "#f6eeb4" };
const [BEFORE_S, AFTER_S] = [60, 30];

const highest = (...columns) => columns.flat().reduce((a, b) => Math.max(a, b), -Infinity);

/** The axis is the position on the track where that only ever rises, and else the distance run. */
function distanceAxis(run, id) {
  const [mission, ...later] = run.ways.get(id);
  const [[run_m, track, position_m, down], ...further] = mission.legs;
  if (down || later.length || further.length) return { offset_m: 0, title: "Distance run (m)" };
  return { offset_m: position_m - run_m, title: `Position on ${track} (m)` };
}

function padded([from_m, to_m], least_m) {
  const spare_m = Math.max((to_m - from_m) * 0.02, least_m);
  return [from_m - spare_m, to_m + spare_m];
}

/** As the train meets them: [from, to, per mille], uphill positive. */
function gradients(run, id, offset_m) {
  const missions = run.ways.get(id);
  return missions.flatMap(({ from_s, legs }, m) => {
    const [first_m, last_m] = [from_s, missions[m + 1]?.from_s ?? Infinity].map((t) => run.sampleAt(id, t).run_m);
    return legs.flatMap(([leg_m, trackId, at_m, down]) => {
      const { gradients: steps, length_m } = run.railway.track.get(trackId);
      return steps.flatMap(([from_m, permille], i) => {
        const ends = [from_m, steps[i + 1]?.[0] ?? length_m].map((p) => leg_m + (down ? at_m - p : p - at_m));
        const [start_m, end_m] = [Math.max(Math.min(...ends), first_m), Math.min(Math.max(...ends), last_m)];
        return start_m < end_m ? [[start_m + offset_m, end_m + offset_m, down ? -permille : permille]] : [];
      });
    });
  });
}

function gradientPane(steps) {
  const most = highest(steps.map(([, , permille]) => Math.abs(permille)));
  const steepest = ([5, 10, 20, 50].find((round) => round * 1.25 >= most) ?? most) * 1.3;
  const boxes = steps.map(([from, to, permille]) => [from, to, Math.min(permille, 0), Math.max(permille, 0)]);
  return { title: "Gradient", unit: " ‰", range: [-steepest, steepest], height: 56, layers: [shading(null, boxes, "#8a94a180")] };
}

function bandPane(title, values, x, colours) {
  const starts = values.flatMap((value, i) => (value === values[i - 1] ? [] : [i]));
  const spell = (i, n) => {
    const colour = colours[values[i]] ?? colours[values[i].toLowerCase()] ?? "#dfe3e8";
    return { text: values[i], colour, from: x[i], to: x[starts[n + 1] ?? x.length - 1] };
  };
  return { title, range: [0, 1], height: 17, layers: [band(starts.map(spell))] };
}

function speedLine(run, id, x, name, style) {
  const series = run.series.get(id);
  const tell = (i) => {
    const { track, position_m } = run.railway.placeAt(run.ways.get(id), series.t_s[i], series.run_m[i]);
    const limits = LIMITS.toReversed().filter(([key]) => series[key][i] !== null);
    return [
      `${name} ${figure(series.speed[i], 1)} km/h`,
      `${figure(series.t_s[i])} s, ${figure(position_m)} m on ${track}`,
      `${series.mode[i]}${series.level[i] ? ` in Level ${series.level[i]}` : ""}`,
      ...limits.map(([key, limit]) => `${limit} ${figure(series[key][i], 1)} km/h`),
    ];
  };
  return line(name, x, series.speed, { width: 2.5, ...style }, tell);
}

const speedPane = (top_kmh, layers) => ({ title: "Speed (km/h)", range: [-2, Math.max(top_kmh, 10) * 1.05], layers });

const nothing = (id) => ({ title: "", range: [0, 1000], panes: [speedPane(100, [notice(`${id} never entered the network.`)])] });

/** With `about_s`, shows the approach to where the train was at that time. */
export function drawSpeedDistance(chart, run, id, about_s, explain) {
  if (!run.series.has(id)) return chart.show(nothing(id));
  const series = run.series.get(id);
  const { offset_m, title } = distanceAxis(run, id);
  const x = series.run_m.map((run_m) => run_m + offset_m);
  const where = ({ t_s }) => {
    const { run_m, speed } = run.sampleAt(id, t_s);
    return [run_m + offset_m, speed];
  };
  const layers = [
    ...LIMITS.map(([key, name, style]) => line(name, x, series[key], style)),
    speedLine(run, id, x, "speed", { colour: COLOURS[0] }),
    ...marks(run.incidents.filter(({ who }) => who === id), where, explain),
  ];
  const panes = [
    speedPane(highest(series.speed, series.intervention, series.mrsp), layers),
    gradientPane(gradients(run, id, offset_m)),
    bandPane("Mode", series.mode, x, MODE_COLOURS),
    bandPane("Level", series.level, x, LEVEL_COLOURS),
  ];
  const near = about_s !== undefined && [about_s - BEFORE_S, about_s + AFTER_S].map((t_s) => where({ t_s })[0]);
  return chart.show({ title, range: padded([x[0], highest(x)], 100), panes }, near ? padded(near, 100) : undefined);
}

/** The same train in several runs. */
export function drawSpeedDistances(chart, runs, id) {
  const present = runs.filter((run) => run.series.has(id));
  if (!present.length) return chart.show(nothing(id));
  const { offset_m, title } = distanceAxis(present[0], id);
  const layers = present.flatMap((run) => {
    const { run_m, permitted } = run.series.get(id);
    const x = run_m.map((m) => m + offset_m);
    const colour = COLOURS[runs.indexOf(run)];
    return [
      line(`${run.label}: permitted`, x, permitted, { colour, width: 1, dash: "2 3" }),
      speedLine(run, id, x, `${run.label}: speed`, { colour, dash: run === runs[0] ? null : "7 4" }),
    ];
  });
  const top = (key) => highest(...present.map((run) => run.series.get(id)[key]));
  const range = padded([offset_m, top("run_m") + offset_m], 100);
  return chart.show({ title, range, panes: [speedPane(Math.max(top("speed"), top("permitted")), layers)] });
}
