// One train's speed against distance, with its limits, the gradient, and its modes and levels.

import { figure } from "etcsim/dom.js";
import { COLOURS, axis, literal, markers, plot } from "etcsim/plot.js";
import { LEVEL_COLOURS } from "etcsim/schematic.js";

const LIMITS = [
  ["mrsp", "MRSP", { color: "#5b6470", width: 1.5, shape: "hv" }],
  ["intervention", "intervention", { color: "#bf0002", width: 1 }],
  ["warning", "warning", { color: "#ea9100", width: 1 }],
  ["permitted", "permitted", { color: "#1d8a4e", width: 1.3 }],
];
const MODE_COLOURS = { FS: "#e3eefa", TR: "#f3b3b3", PT: "#f8dcc0", SR: "#f6eeb4", OS: "#f6eeb4" };

/** The axis is the position on the track where that only ever rises, and else the distance run. */
function distanceAxis(run, id) {
  const [mission, ...later] = run.ways.get(id);
  const [[run_m, track, position_m, down], ...further] = mission.legs;
  if (down || later.length || further.length) return { offset_m: 0, title: "Distance run (m)" };
  return { offset_m: position_m - run_m, title: literal(`Position on ${track} (m)`) };
}

function gradientTrace(run, id, offset_m) {
  const { run_m } = run.series.get(id);
  const missions = run.ways.get(id);
  const [x, y] = [[], []];
  missions.forEach(({ from_s, legs }, m) => {
    const [first_m, last_m] = [from_s, missions[m + 1]?.from_s ?? Infinity].map((t) => run.sampleAt(id, t).run_m);
    for (const [leg_m, trackId, at_m, down] of legs) {
      const { gradients, length_m } = run.railway.track.get(trackId);
      const steps = gradients.map(([from_m, permille], i) => {
        const ends = [from_m, gradients[i + 1]?.[0] ?? length_m].map((p) => leg_m + (down ? at_m - p : p - at_m));
        return [Math.max(Math.min(...ends), first_m), Math.min(Math.max(...ends), last_m), down ? -permille : permille];
      });
      for (const [from_m, to_m, permille] of down ? steps.reverse() : steps) {
        if (from_m >= to_m || from_m > run_m.at(-1)) continue;
        x.push(from_m + offset_m, to_m + offset_m);
        y.push(permille, permille);
      }
    }
  });
  const look = { mode: "lines", fill: "tozeroy", line: { color: "#8a94a1", width: 1 }, fillcolor: "#8a94a140" };
  return { name: "gradient", x, y, yaxis: "y2", ...look, hovertemplate: "%{y}<extra></extra>" };
}

/** A bar for each spell of one mode or level, named if enough of it lies within `range`. */
function bandTraces(name, values, x, colours, range) {
  const starts = values.flatMap((value, i) => (value === values[i - 1] ? [] : [i]));
  const spells = starts.map((i, n) => ({ value: values[i], from: x[i], to: x[starts[n + 1] ?? x.length - 1] }));
  const common = { name, yaxis: "y3", showlegend: false };
  const labels = spells
    .map(({ value, from, to }) => ({ value, from: Math.max(from, range[0]), to: Math.min(to, range[1]) }))
    .filter(({ from, to }) => to - from > (range[1] - range[0]) / 60);
  return [
    {
      ...common,
      type: "bar",
      orientation: "h",
      y: spells.map(() => name),
      base: spells.map(({ from }) => from),
      x: spells.map(({ from, to }) => to - from),
      marker: { color: spells.map(({ value }) => colours[value] ?? colours[value.toLowerCase()] ?? "#dfe3e8") },
      hoverinfo: "skip",
    },
    {
      ...common,
      mode: "text",
      y: labels.map(() => name),
      x: labels.map(({ from, to }) => (from + to) / 2),
      text: labels.map(({ value }) => literal(value)),
      hoverinfo: "skip",
    },
  ];
}

function speedTrace(run, id, x, name, line) {
  const { t_s, run_m, speed, mode, level } = run.series.get(id);
  const text = t_s.map((t, i) => {
    const { track, position_m } = run.railway.placeAt(run.ways.get(id), t, run_m[i]);
    return literal(`${figure(t)} s, ${figure(position_m)} m on ${track}, ${mode[i]} in Level ${level[i]}`);
  });
  return { name: literal(name), x, y: speed, text, mode: "lines", line, hovertemplate: "%{y:.1f} km/h at %{text}" };
}

/** With `about_s`, shows the approach to where the train was at that time. */
export function drawSpeedDistance(host, run, id, about_s, click) {
  if (!run.series.has(id)) return plot(host, [], nothing(`${id} has no samples in this report.`));
  const series = run.series.get(id);
  const { offset_m, title } = distanceAxis(run, id);
  const x = series.run_m.map((run_m) => run_m + offset_m);
  const where = ({ t_s }) => {
    const { run_m, speed } = run.sampleAt(id, t_s);
    return [run_m + offset_m, speed];
  };
  const range = about_s === undefined ? [x[0], x.at(-1)] : [about_s - 60, about_s + 45].map((t_s) => where({ t_s })[0]);
  const traces = [
    ...LIMITS.map(([key, name, line]) => ({ name, x, y: series[key], mode: "lines", line, hovertemplate: "%{y:.1f} km/h" })),
    speedTrace(run, id, x, "speed", { color: COLOURS[0], width: 2.5 }),
    gradientTrace(run, id, offset_m),
    ...bandTraces("Level", series.level, x, LEVEL_COLOURS, range),
    ...bandTraces("Mode", series.mode, x, MODE_COLOURS, range),
    ...markers(run.incidents.filter(({ who }) => who === id), where),
  ];
  const spare_m = Math.max((range[1] - range[0]) * 0.02, about_s === undefined ? 20 : 100);
  const layout = {
    xaxis: axis(title, { range: [range[0] - spare_m, range[1] + spare_m], anchor: "y3", hoverformat: ",.0f" }),
    yaxis: axis("Speed (km/h)", { domain: [0.32, 1], rangemode: "tozero" }),
    yaxis2: axis("", { domain: [0.14, 0.27], fixedrange: true, nticks: 4, ticksuffix: " ‰" }),
    yaxis3: axis("", { domain: [0, 0.11], fixedrange: true, type: "category", range: [-0.5, 1.5], showgrid: false }),
    barmode: "overlay",
    bargap: 0.08,
    hovermode: "x unified",
  };
  return plot(host, traces, layout, click);
}

/** The same train in several runs. */
export function drawSpeedDistances(host, runs, id) {
  const present = runs.filter((run) => run.series.has(id));
  if (!present.length) return plot(host, [], nothing(`${id} has no samples in this report.`));
  const { offset_m, title } = distanceAxis(present[0], id);
  const traces = present.flatMap((run) => {
    const x = run.series.get(id).run_m.map((run_m) => run_m + offset_m);
    const color = COLOURS[runs.indexOf(run)];
    const permitted = { name: `${run.label}: permitted`, x, y: run.series.get(id).permitted, mode: "lines" };
    return [
      speedTrace(run, id, x, `${run.label}: speed`, { color, width: 2.5, dash: run === runs[0] ? "solid" : "dash" }),
      { ...permitted, line: { color, width: 1, dash: "dot" }, hovertemplate: "%{y:.1f} km/h" },
    ];
  });
  const yaxis = axis("Speed (km/h)", { rangemode: "tozero" });
  return plot(host, traces, { xaxis: axis(title, { hoverformat: ",.0f" }), yaxis, hovermode: "x unified" });
}

function nothing(text) {
  const annotations = [{ text: literal(text), showarrow: false, xref: "paper", yref: "paper", x: 0.5, y: 0.5 }];
  return { xaxis: { visible: false }, yaxis: { visible: false }, annotations };
}
