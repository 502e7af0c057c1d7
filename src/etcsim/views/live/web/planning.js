// Area D of the DMI: the line ahead, up to the end of authority (ERA_ERTMS_015560 8.3).

import { svg } from "etcsim/dom.js";
import { BLACK, DARK_GREY, GREY, MEDIUM_GREY, PASP_DARK, PASP_LIGHT, WHITE, box, label, stroke } from "./palette.js";

export const RANGES_M = [1000, 2000, 4000, 8000, 16000, 32000];

/** The scale's lines, in fortieths of the range (Table 16). */
const LINES = [0, 1, 2, 3, 4, 5, 10, 20, 40];

/** Linear up to the second line, then logarithmic (8.3.3.3, Table 17). */
function height(distance_m, range_m) {
  const fortieths = (Math.max(distance_m, 0) * 40) / range_m;
  return Math.max(fortieths < 1 ? 283 - 33 * fortieths : 250 - (229 * Math.log(fortieths)) / Math.log(40), 15);
}

/** Steps [from_m, value] as [from_m, to_m, value], between the train and `end_m`. */
const ahead = (steps, end_m) =>
  steps
    .map(([from_m, value], i) => [Math.max(from_m, 0), Math.min(steps[i + 1]?.[0] ?? Infinity, end_m), value])
    .filter(([from_m, to_m]) => from_m < to_m);

/** Quarters of the present ceiling: at most three reductions, and none after a rise (8.3.7). */
function speedProfile(speeds, y) {
  let [quarters, reductions, risen] = [4, 0, false];
  return speeds.map(([from_m, to_m, speed], i) => {
    risen ||= speed > speeds[i - 1]?.[2];
    const falls = !risen && speed < speeds[i - 1]?.[2];
    if (falls && reductions++ < 3) quarters = Math.max(Math.floor((4 * speed) / speeds[0][2]), 1);
    return box(147, y(to_m), (93 * quarters) / 4, y(from_m) - y(to_m), PASP_LIGHT);
  });
}

function gradient([from_m, to_m, permille], y) {
  const [top, size, down] = [y(to_m), y(from_m) - y(to_m), permille < 0];
  const [ink, sign] = [down ? WHITE : BLACK, down ? "−" : "+"];
  return svg(
    "g",
    { "data-gradient": permille },
    box(115, top, 18, size, down ? DARK_GREY : GREY),
    stroke(`M115.5,${top + size}V${top + 0.5}H133`, down ? GREY : WHITE, 1),
    stroke(`M115,${top + size - 0.5}H133`, BLACK, 1),
    size > 22 && permille !== 0 && [label(sign, 124, top + 7, 11, ink), label(sign, 124, top + size - 7, 11, ink)],
    size > 36 && label(Math.abs(Math.round(permille)), 124, top + size / 2, 11, ink),
  );
}

/** With its speed, as in version 3.6.0 (Figure 78). */
function discontinuity(y, kmh, rises, numbered) {
  const arrow = rises ? `M142,${y - 3}h10l-5,-8z` : `M142,${y + 2}h10l-5,8z`;
  return svg(
    "g",
    { "data-discontinuity": kmh },
    stroke(`M137,${y - 1}h20`, GREY),
    svg("path", { d: arrow, fill: GREY }),
    numbered && label(kmh, 160, y + (rises ? -7 : 6), 13, GREY, { "text-anchor": "start" }),
  );
}

export function planningArea(state, range_m) {
  const y = (distance_m) => height(distance_m, range_m);
  const end_m = Math.max(state.authority_m ?? Infinity, 0);
  const speeds = ahead(state.speeds, Math.min(end_m, range_m));
  const changes = speeds.slice(1).map(([from_m, , speed], i) => [y(from_m), Math.round(speed * 3.6), speed > speeds[i][2]]);
  if (end_m <= range_m) changes.push([y(end_m), Math.round((state.end_speed_ms ?? 0) * 3.6), false]);
  return [
    box(147, 15, 99, 270, PASP_DARK),
    speedProfile(speeds, y),
    LINES.map((fortieths, i) => {
      const distance_m = (fortieths * range_m) / 40;
      const bold = [0, 5, 8].includes(i);
      return [
        stroke(`M40,${y(distance_m)}h200`, bold ? MEDIUM_GREY : DARK_GREY, bold ? 2 : 1),
        fortieths % 5 === 0 && label(distance_m, 37, y(distance_m), 11, MEDIUM_GREY, { "text-anchor": "end" }),
      ];
    }),
    ahead(state.gradients, Math.min(end_m, range_m)).map((step) => gradient(step, y)),
    changes.map(([at, kmh, rises], i) => discontinuity(at, kmh, rises, !(changes[i + 1]?.[0] > at - 14))),
  ];
}
