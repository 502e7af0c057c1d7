// The DMI's symbols. They are our own drawings, after the forms in chapter 13 of ERA_ERTMS_015560.

import { svg } from "etcsim/dom.js";
import { BACKGROUND, BLACK, DARK_GREY, GREY, MEDIUM_GREY, RED, YELLOW, box, label, stroke } from "./palette.js";

const filled = (d, ink) => svg("path", { d, fill: ink });
const ring = (r, ink, cy = 0, width = 2) => svg("circle", { r, cy, fill: "none", stroke: ink, "stroke-width": width });
const lettered = (text) => (ink) => [stroke("M-15,-13h30v26h-30z", ink), label(text, 0, 0, 13, ink)];
const SQUARE = "M-14,-14h28v28h-28z";
const LENS = "M-13,0Q0,-14 13,0Q0,14 -13,0z";
const signal = (ink) => [[-10, -2, 6].map((cy) => ring(4, ink, cy)), stroke("M-4.5,-10V6M4.5,-10V6M0,11v3M-4,14.5h8", ink)];
const cab = (ink) => [stroke("M0,-14h4l9,8v13l-7,4h-4", ink), filled("M2,-9l6,7h-7zM-1,11a4,4 0 1 0 0,-.1z", ink)];

/** Table 60 */
export const MODES = {
  FS: ["Full Supervision", (ink) => stroke(SQUARE + LENS, ink)],
  OS: ["On Sight", (ink) => [stroke("M12,-13L-14,0L12,13M6,-10v20", ink), svg("ellipse", { cx: 6.5, rx: 3.5, ry: 7, fill: ink })]],
  SR: ["Staff Responsible", (ink) => stroke(`${SQUARE}${LENS}M-14,-14l28,28M14,-14l-28,28`, ink)],
  SB: ["Stand By", (ink) => [stroke("M-5,-11A13,13 0 1 0 5,-11", ink, 2.5), stroke("M0,-15v12", ink, 4)]],
  SH: ["Shunting", (ink) => [filled("M-15,9v-12h14v-7h11v7h5v12h-3v3h-6v-3h-12v3h-6v-3z", ink), filled("M-13,3l5,-4v3h6v2h-6v3zM13,3l-5,-4v3h-6v2h6v3z", BACKGROUND)]],
  TR: ["Trip", (ink) => (ink === GREY ? [box(-16, -16, 32, 32, GREY), signal(RED)] : signal(ink))],
  PT: ["Post Trip", signal],
  UN: ["Unfitted", (ink) => stroke("M-14,14L9,-12h5L-2,14M-13,11h15M-8,6h13M-3,1h10M1,-4h9M5,-8h7", ink, 1.2)],
  RV: ["Reversing", (ink) => [cab(ink), filled("M-15,-2l7,-5v3h8l-3,4h-5v3z", ink)]],
  LS: ["Limited Supervision", (ink) => [stroke(SQUARE, ink), filled(`${LENS}M-11,-11h4v4h-4zM7,-11h4v4h-4zM-11,7h4v4h-4zM7,7h4v4h-4z`, ink), stroke("M0,-7v3m0,2v3m0,2v3", BACKGROUND)]],
  SN: ["National System", (ink) => stroke("M-4,-12h8l8,8v8l-8,8h-8l-8,-8v-8z", ink, 3.5)],
  NL: ["Non Leading", (ink) => [1, -1].map((side) => svg("g", { transform: `translate(${-14 * side},0) scale(${side},1)` }, cab(ink)))],
  SF: ["System Failure", (ink) => [box(-16, -16, 32, 32, ink), filled("M0,-15l15,29h-30z", RED), stroke("M0,-6v11m0,3v3", ink, 3)]],
};

/** Table 64: the triangle that points up, turned by so many degrees. */
export const arrow = (degrees, ink) => svg("path", { d: "M0,-10l11,20h-22z", fill: ink, transform: `rotate(${degrees})` });

export const hourGlass = (ink) => [stroke("M-8,-8h16M-8,8h16M-6,-8v3l12,10v3M6,-8v3l-12,10v3", ink, 1.5), filled("M0,3l5,5h-10zM0,0l-4,-4h8z", ink)];

export const spanner = (ink) => [stroke("M-11,11L2,-2", ink, 5), stroke("M13,-6A7,7 0 1 1 6,-13", ink, 4)];

const ACKNOWLEDGED_MODES = {
  trip: "TR",
  staff_responsible: "SR",
  on_sight: "OS",
  limited_supervision: "LS",
  shunting: "SH",
  unfitted: "UN",
  national_system: "SN",
  reversing: "RV",
};

/** Those of area B3/4/5, by words of their names (8.2.3.5, 8.2.3.8). */
const CONDITIONS = [
  ["level crossing", (ink) => [stroke("M-12,-7l24,14M-12,7l24,-14", RED, 4), stroke("M0,0v14", ink)]],
  ["pantograph", (ink) => stroke("M-11,-10h22M0,-10l-9,10l9,10l9,-10z", ink)],
  ["neutral section", (ink) => stroke("M-8,-11v15M8,-11v15M-10,10h20", ink, 4)],
  ["radio hole", (ink) => stroke("M0,12V-4M-7,-10l7,6l7,-6M-12,11l24,-22", ink)],
  ["non stopping", (ink) => [stroke("M-13,-13l26,26M13,-13l-26,26M-14,14h28", ink), label("0", -10, 0, 14, ink)]],
  ["tunnel", (ink) => stroke("M-11,11V0a11,11 0 0 1 22,0v11", ink, 3)],
  ["horn", (ink) => stroke("M-12,-3h7l14,-8v22l-14,-8h-7z", ink)],
  ["air intake", (ink) => stroke("M-11,-7h22M-11,0h22M-11,7h22", ink, 3)],
  ["brake", (ink) => [ring(8, ink), stroke("M-12,12l24,-24", ink)]],
  ["traction", (ink) => stroke("M4,-13l-10,14h12l-10,13", ink, 2.5)],
];

const symbol = (id, x, y, title, value, ...shapes) =>
  svg("g", { id, "data-value": value, transform: `translate(${x},${y})` }, svg("title", {}, title), shapes);

/** What waits for the driver's acknowledgement has a flashing frame (5.1.1.3, 5.4.1.5). */
export const flashingFrame = (x, y, width, height) =>
  box(x + 1, y + 1, width - 2, height - 2, "none", { class: "flashing", stroke: YELLOW, "stroke-width": 2 });

/** Table 59: the level over a bar that is hollow, broken or whole. An announcement has an arrow. */
function levelShapes(level, ink, isAnnounced = false) {
  const pointer = isAnnounced && [stroke("M-23,-4h18", ink), filled("M1,-4l-8,-4v8z", ink)];
  if (level.toUpperCase() === "NTC") return [pointer, label("NTC", isAnnounced ? 14 : 0, isAnnounced ? -3 : 0, isAnnounced ? 12 : 18, ink)];
  const bar = { 0: stroke("M-23,4h46v5h-46z", ink, 1.5), 1: stroke("M-24,7h8m2,0h8m2,0h8m2,0h8m2,0h8", ink, 6) }[level] ?? box(-24, 4, 48, 6, ink);
  return [pointer, bar, label(level, isAnnounced ? 13 : 0, -4, 14, ink, { "font-weight": "bold" })];
}

/** Area B7. */
export function modeSymbol(mode) {
  const [title, draw] = MODES[mode] ?? [mode, lettered(mode)];
  return symbol("mode", 308, 274, title, mode, draw(GREY));
}

/** Area C8. */
export const levelSymbol = (level) => symbol("level", 27, 313, `Level ${level.toUpperCase()}`, level, levelShapes(level, GREY));

/** Area C1: a mode to acknowledge, or else a level that is announced (8.2.3.1.6). */
export function announcement({ acknowledgement, announced_level, level }) {
  const frame = flashingFrame(-29, -25, 58, 50);
  const mode = ACKNOWLEDGED_MODES[acknowledgement];
  if (mode) return symbol("announcement", 194, 325, `Acknowledge ${MODES[mode][0]}`, mode, svg("g", { transform: mode === "SR" ? "scale(1.44)" : null }, MODES[mode][1](YELLOW)), frame);
  const asks = acknowledgement === "level";
  const next = announced_level || (asks && level);
  if (!next) return null;
  const title = `${asks ? "Acknowledge" : "Approaching"} Level ${next.toUpperCase()}`;
  return symbol("announcement", 194, 325, title, next, levelShapes(next, asks ? YELLOW : GREY, true), asks && frame);
}

/** Area C9. */
export function brakeSymbol(brake, asks) {
  const shapes = [box(-26, -10.5, 52, 21, RED), ring(9.5, GREY, 0, 2.5), stroke("M-23,-10.5v21M23,-10.5v21", GREY, 4), asks && flashingFrame(-27, -12.5, 54, 25)];
  return symbol("brake", 27, 337.5, `ETCS commands the ${brake} brake`, brake, shapes);
}

/** Area E1. */
export function radioSymbol(radio) {
  const ends = "M-17,-9l4,4v10l-4,4M13,-9v18";
  const shapes = radio === "lost" ? [box(-26, -10.5, 52, 21, GREY), stroke(`${ends}M-13,0h7M6,0h7`, RED, 3)] : stroke(`${ends}M-13,0h26`, GREY, 3);
  return symbol("radio", 27, 362.5, `The radio connection is ${radio}`, radio, shapes);
}

const PLACED = {
  override: [315.5, 325, () => [signal(GREY), filled("M-16,-3h10v5h-6zM6,-3h4v-4l6,6.5l-6,6.5v-4h-4z", GREY)]],
  "reversing permitted": [278.5, 325, () => stroke("M-15,-10l7,7v10l-5,4M0,-7h8l7,7l-7,7M4,-11l-5,4l5,4", GREY, 2.5)],
  "slippery rail": [27, 287.5, () => [ring(7, GREY, -3), stroke("M-24,9.5h48M-17,5h34M-13,2l-4,3l4,3M13,2l4,3l-4,3", GREY, 1.5)]],
  "track ahead free": [
    457,
    75,
    () => [
      box(-122, -25, 162, 50, DARK_GREY),
      box(40, -25, 82, 50, MEDIUM_GREY),
      stroke("M-66,18l12,-36M-30,18l-12,-36", GREY),
      label("?", -12, 0, 26, GREY),
      label("Yes", 81, 0, 16, BLACK),
    ],
  ],
};

const POSITION = "geographical position ";

/** In area G12, always toggled on (8.4.4). */
function geographicalPosition(metres) {
  const digits = metres.padStart(4, "0");
  const text = `${digits.slice(0, -3)} ${digits.slice(-3)}`;
  return symbol("position", 457, 425, "Geographical position", metres, box(-59, -24, 118, 48, GREY), label(text, 0, 0, 16, BLACK));
}

/** The symbols that come and go: each in its own area, or in the next free one of B3/4/5. */
export function statusSymbols(names) {
  let taken = 0;
  return names.map((name) => {
    if (name in PLACED) return symbol(null, PLACED[name][0], PLACED[name][1], name, name, PLACED[name][2]());
    if (name.startsWith(POSITION)) return geographicalPosition(name.slice(POSITION.length));
    const draw = CONDITIONS.find(([words]) => name.includes(words))?.[1];
    const ink = name.endsWith("announcement") ? YELLOW : GREY;
    return draw && taken < 3 && symbol(null, 158 + 36 * taken++, 274, name, name, draw(ink));
  });
}
