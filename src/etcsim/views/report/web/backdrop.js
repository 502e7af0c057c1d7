// What lies behind the schematic's tracks: the levels, and the kilometres.

import { ticks } from "etcsim/chart.js";
import { svg } from "etcsim/dom.js";

export const LEVEL_COLOURS = { 0: "#dfe3e8", ntc: "#e6d9c6", 1: "#cfe3f7", 2: "#d3ecd5", 3: "#e6d8f5" };

/** A bar of the levels and RBCs along the top. `px` gives the pixel of a place on a track. */
export function areaBar(tracks, px, width, labels) {
  const spans = tracks
    .toSorted((a, b) => Math.abs(a.lane) - Math.abs(b.lane))
    .flatMap(({ id, levels, length_m, lane }) =>
      levels.map(([from_m, level, rbc], i) => {
        const ends = [from_m, levels[i + 1]?.[0] ?? length_m].map((at_m) => px(id, at_m));
        const name = `Level ${level.toUpperCase()}${rbc ? ` · RBC ${rbc}` : ""}`;
        const [left, right] = [Math.max(Math.min(...ends), 0), Math.min(Math.max(...ends), width)];
        return { left, right, level, name, lane };
      }),
    )
    .filter(({ left, right }) => right > left);
  const areas = [];
  for (const span of spans.toSorted((a, b) => a.left - b.left)) {
    const same = areas.findLast(({ name, right }) => name === span.name && span.left <= right + 1);
    if (same) same.right = Math.max(same.right, span.right);
    else areas.push(span);
  }
  return areas.map(({ left, right, level, name }) =>
    svg(
      "g",
      { class: "area" },
      svg("rect", { x: left, y: 2, width: right - left, height: 20, fill: LEVEL_COLOURS[level] }),
      svg("title", {}, name),
      right - left > name.length * 6 && labels.put(name, (left + right) / 2, 16),
    ),
  );
}

/** Its marks lie further apart at junctions, which are drawn longer than they are. */
export function kilometreScale(range_m, px, width, height) {
  const range_km = range_m.map((x) => x / 1000);
  let free = 0;
  return ticks(range_km, width / 70).map(([km, text]) => {
    const x = px(km * 1000);
    const isNamed = x >= free;
    if (isNamed) free = x + 64;
    return [svg("path", { class: "grid", d: `M${x},24V${height - 20}` }), isNamed && svg("text", { class: "scale", x, y: height - 6 }, `${text} km`)];
  });
}
