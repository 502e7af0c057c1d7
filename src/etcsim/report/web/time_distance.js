// The time-distance diagram of one line.

import { COLOURS, axis, literal, markers, plot } from "etcsim/plot.js";

/** Up to this many trains each have a colour, and show their authority. */
const FEW = COLOURS.length;

function path(run, id, ahead = () => 0) {
  const { t_s, run_m } = run.series.get(id);
  const y = t_s.map((t, i) => {
    if (ahead(i) === null) return null;
    const { track, position_m } = run.railway.placeAt(run.ways.get(id), t, run_m[i] + ahead(i));
    return Math.round(run.railway.x(track, position_m)) / 1000;
  });
  return { x: t_s, y };
}

function trainTrace(run, ids, name, line) {
  const trace = { name: literal(name), legendgroup: name, mode: "lines", line, x: [], y: [], text: [], customdata: [] };
  for (const id of ids) {
    const { x, y } = path(run, id);
    const [text, datum, { speed }] = [literal(id), { train: id }, run.series.get(id)];
    for (let i = 0; i <= x.length; i++) {
      trace.x.push(x[i] ?? null);
      trace.y.push(y[i] ?? null);
      trace.text.push(`${text}: ${Math.round(speed[i])} km/h`);
      trace.customdata.push(datum);
    }
  }
  return { ...trace, hovertemplate: "%{text}<br>%{x:,} s, %{y:.3f} km<extra></extra>" };
}

function authorityTrace(run, id, color) {
  const { authority_m } = run.series.get(id);
  return {
    ...path(run, id, (i) => authority_m[i]),
    name: literal(`${id}: end of authority`),
    legendgroup: id,
    showlegend: false,
    mode: "lines",
    line: { color, width: 1, dash: "dot", shape: "hv" },
    hovertemplate: "%{fullData.name}<br>%{x:,} s, %{y:.3f} km<extra></extra>",
  };
}

function blockTrace({ railway, blocks }, line) {
  const [x, y] = [[], []];
  for (const { id, parts } of railway.sections) {
    if (!blocks.has(id) || railway.lineOf(parts[0][0]) !== line) continue;
    const ends = parts.flatMap(([track, ...at_m]) => at_m.map((m) => railway.x(track, m) / 1000));
    const [low, high] = [Math.min(...ends), Math.max(...ends)];
    for (const [from_s, to_s] of blocks.get(id)) {
      x.push(from_s, to_s, to_s, from_s, from_s, null);
      y.push(low, low, high, high, low, null);
    }
  }
  return { name: "block occupied", x, y, mode: "none", fill: "toself", fillcolor: "#5b647024", hoverinfo: "skip" };
}

function frame(railway, line, traces) {
  const { from, to } = railway.lines[line];
  const range = [from - (to - from) * 0.02, to + (to - from) * 0.02].map((x) => x / 1000);
  const stops = [];
  for (const stop of railway.stops.filter(({ track }) => railway.lineOf(track) === line)) {
    const km = railway.x(stop.track, stop.at_m) / 1000;
    if (stops.every((other) => Math.abs(other.km - km) > (range[1] - range[0]) / 30)) stops.push({ km, ...stop });
  }
  // The axis of stops needs a trace of its own to be drawn.
  traces.push({ x: [null], y: [null], yaxis: "y2", showlegend: false });
  const ticks = { tickvals: stops.map((s) => s.km), ticktext: stops.map((s) => literal(s.id)) };
  return {
    xaxis: axis("Time (s)", { rangemode: "nonnegative" }),
    yaxis: axis("Along the line (km)", { range }),
    yaxis2: axis("", { overlaying: "y", matches: "y", side: "right", range, gridcolor: "#5b647055", ...ticks }),
    hovermode: "closest",
    uirevision: `line ${line}`,
  };
}

export function drawTimeDistance(host, run, line, chosen, click) {
  const ids = run.trainsOn(line);
  const named = ids.length <= FEW ? ids : ids.filter((id) => id === chosen);
  const others = ids.filter((id) => !named.includes(id));
  const traces = [blockTrace(run, line)];
  if (others.length) traces.push(trainTrace(run, others, "other trains", { color: "#7f9cc0", width: 1 }));
  named.forEach((id, i) => {
    const color = COLOURS[others.length ? 1 : i];
    traces.push(authorityTrace(run, id, color), trainTrace(run, [id], id, { color, width: id === chosen ? 3 : 1.7 }));
  });
  const where = ({ t_s, track, position_m }) =>
    run.railway.track.get(track)?.line === line && [t_s, run.railway.x(track, position_m) / 1000];
  traces.push(...markers(run.incidents, where));
  return plot(host, traces, frame(run.railway, line, traces), click);
}

/** Runs on top of each other, one colour each. */
export function drawTimeDistances(host, runs, chosen, click) {
  const line = runs[0].lineOfTrain(chosen) ?? 0;
  const traces = runs.flatMap((run, i) => {
    const ids = run.trainsOn(run.lineOfTrain(chosen) ?? 0);
    const others = ids.filter((id) => id !== chosen);
    const style = { color: COLOURS[i], dash: i ? "dash" : "solid" };
    return [
      trainTrace(run, others, `${run.label}: other trains`, { ...style, width: 1 }),
      trainTrace(run, ids.filter((id) => id === chosen), `${run.label}: ${chosen}`, { ...style, width: 3 }),
    ];
  });
  return plot(host, traces, frame(runs[0].railway, line, traces), click);
}
