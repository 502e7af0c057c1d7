// Level crossings, track conditions, texts and kilometre posts, as the schematic draws them.

import { figure, svg } from "etcsim/dom.js";

/** By kind: its short name on the picture, and the class that colours it. */
const AREAS = {
  powerless_section: ["neutral", "power"],
  change_of_traction: ["supply", "power"],
  non_stopping_area: ["no stop", "caution"],
  low_adhesion: ["slippery", "caution"],
  route_suitability: ["suitability", "caution"],
  radio_hole: ["radio hole", "radio"],
  limited_supervision: ["LS", "mode"],
  shunting_area: ["SH", "mode"],
  reversing: ["RV", "mode"],
  tunnel_stopping_area: ["tunnel", "other"],
  sound_horn: ["horn", "other"],
  air_tightness: ["airtight", "other"],
  big_metal_mass: ["metal", "other"],
  platform: ["platform", "other"],
  text: ["text", "other"],
};
const NO_BRAKE = ["no brake", "caution"];
const ROWS = 3;

function title({ kind, name, track, from_m, to_m }) {
  const words = kind[0].toUpperCase() + kind.slice(1).replaceAll("_", " ");
  const place = to_m > from_m ? `${figure(from_m)} to ${figure(to_m)}` : `at ${figure(from_m)}`;
  return svg("title", {}, `${words}${name ? ` ${name}` : ""}, ${place} m on ${track}`);
}

/** `point` gives [x, y] of a place on a track. Areas that overlap are stacked above their track. */
export function drawFeatures(features, point, labels) {
  const rowEnds = new Map();
  const placed = features.map((it) => ({ ...it, ends: [it.from_m, it.to_m].map((at_m) => point(it.track, at_m)).sort(([a], [b]) => a - b) }));
  return placed.sort((a, b) => a.ends[0][0] - b.ends[0][0]).map((it) => {
    const [[left, y], [right]] = it.ends;
    const x = (left + right) / 2;
    if (it.kind === "level_crossing") {
      const road = svg("path", { d: `M${x - 3},${y - 9}v18M${x + 3},${y - 9}v18` });
      return svg("g", { class: "level-crossing", "data-id": it.name }, title(it), road, labels.putAt(it.name, [[x, y + 22], [x, y - 12]]));
    }
    if (it.kind === "kilometre_post") {
      return svg("g", { class: "post" }, title(it), svg("path", { d: `M${x},${y}v11` }), labels.putAt(it.name, [[x, y + 22], [x, y - 12]]));
    }
    const [name, style] = AREAS[it.kind] ?? NO_BRAKE;
    const ends = rowEnds.get(y) ?? rowEnds.set(y, Array(ROWS).fill(-Infinity)).get(y);
    const row = Math.max(ends.findIndex((end) => end < left), 0);
    ends[row] = Math.max(right, left + 3);
    const bar = svg("rect", { x: left, y: y - 8 - 4 * row, width: Math.max(right - left, 3), height: 3 });
    const label = (!row && labels.put(name, x, y - 15)) || labels.put(name, x, y + 22);
    return svg("g", { class: `feature ${style}`, "data-kind": it.kind }, title(it), bar, label);
  });
}
