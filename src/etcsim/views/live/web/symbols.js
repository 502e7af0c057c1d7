// The DMI's symbols. They are our own drawings, after the meanings that the specification gives.

import { svg } from "etcsim/dom.js";
import { BLACK, DARK_GREY, GREY, MEDIUM_GREY, RED, YELLOW, box, label, stroke } from "./palette.js";

const ring = (r, ink) => svg("circle", { r, fill: "none", stroke: ink, "stroke-width": 2.5 });
const dot = (r, ink) => svg("circle", { r, fill: ink });
const lettered = (text) => (ink) => [stroke("M-15,-13h30v26h-30z", ink), label(text, 0, 0, 13, ink)];
const OCTAGON = "M-6,-14h12l8,8v12l-8,8h-12l-8,-8v-12z";

export const MODES = {
  FS: ["Full Supervision", (ink) => [ring(12, ink), stroke("M-12,0h7M5,0h7M0,-12v7M0,5v7", ink), dot(2.5, ink)]],
  OS: ["On Sight", (ink) => [stroke("M-14,0Q0,-15 14,0Q0,15 -14,0z", ink), dot(4, ink)]],
  SR: ["Staff Responsible", (ink) => stroke("M-12,-12h24v24h-24zM-12,-12l24,24M12,-12l-24,24", ink)],
  SB: ["Stand By", (ink) => stroke("M-7,-9A11.5,11.5 0 1 0 7,-9M0,-14v14", ink, 2.5)],
  SH: ["Shunting", (ink) => stroke("M-13,-5h24l-6,-6M13,5h-24l6,6", ink, 2.5)],
  TR: ["Trip", (ink) => [svg("path", { d: OCTAGON, fill: ink === GREY ? RED : "none", stroke: ink }), box(-9, -2.5, 18, 5, ink)]],
  PT: ["Post Trip", (ink) => stroke(`${OCTAGON}M-8,0h16`, ink)],
  UN: ["Unfitted", (ink) => [ring(12, ink), stroke("M-9,9l18,-18", ink, 2.5)]],
  RV: ["Reversing", (ink) => stroke("M0,-13v24M-8,3l8,9l8,-9", ink, 2.5)],
  LS: ["Limited Supervision", lettered("LS")],
  SN: ["National System", lettered("SN")],
  NL: ["Non Leading", lettered("NL")],
  SF: ["System Failure", (ink) => [box(-15, -13, 30, 26, RED), label("!", 0, 0, 20, ink)]],
};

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
  ["neutral section", (ink) => stroke("M-8,-11v22M8,-11v22M-4,11h8", ink, 3)],
  ["radio hole", (ink) => stroke("M0,12V-4M-7,-10l7,6l7,-6M-12,11l24,-22", ink)],
  ["non stopping", (ink) => [ring(11, ink), stroke("M-8,-8l16,16M8,-8l-16,16", ink)]],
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

function levelShapes(level, ink) {
  const waves = ["2", "3"].includes(level) && stroke("M-20,-1a5,5 0 0 1 5,5M-20,-6a10,10 0 0 1 10,10", ink, 1.5);
  const balise = level === "1" && svg("path", { d: "M-20,6l5,-8l5,8z", fill: ink });
  return [stroke("M-23,8h46", ink), waves, balise, label(level.toUpperCase(), 4, -1, 15, ink)];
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
  if (mode) return symbol("announcement", 194, 325, `Acknowledge ${MODES[mode][0]}`, mode, MODES[mode][1](YELLOW), frame);
  const asks = acknowledgement === "level";
  const next = announced_level || (asks && level);
  if (!next) return null;
  const title = `${asks ? "Acknowledge" : "Approaching"} Level ${next.toUpperCase()}`;
  return symbol("announcement", 194, 325, title, next, levelShapes(next, asks ? YELLOW : GREY), asks && frame);
}

/** Area C9. */
export function brakeSymbol(brake, asks) {
  const shoes = stroke("M-11,-8a14,14 0 0 0 0,16M11,-8a14,14 0 0 1 0,16", GREY, 2.5);
  const shapes = [box(-26, -10.5, 52, 21, RED), ring(7, GREY), shoes, asks && flashingFrame(-27, -12.5, 54, 25)];
  return symbol("brake", 27, 337.5, `ETCS commands the ${brake} brake`, brake, shapes);
}

/** Area E1. */
export function radioSymbol(radio) {
  const mast = stroke("M0,9V-3M-5,-7a6,6 0 0 0 0,8M5,-7a6,6 0 0 1 0,8M-10,-9a10,10 0 0 0 0,12M10,-9a10,10 0 0 1 0,12", GREY, 1.5);
  const shapes = radio === "lost" ? [box(-26, -10.5, 52, 21, RED), mast, stroke("M-14,9l28,-18", GREY)] : mast;
  return symbol("radio", 27, 362.5, `The radio connection is ${radio}`, radio, shapes);
}

const PLACED = {
  override: [315.5, 325, () => [box(-11, -11, 22, 22, "none", { stroke: GREY, "stroke-width": 2 }), stroke("M-15,0h26l-6,-6m6,6l-6,6", GREY)]],
  "reversing permitted": [278.5, 325, () => MODES.RV[1](GREY)],
  "slippery rail": [27, 287.5, () => [ring(6, GREY), stroke("M-20,9q5,-4 10,0t10,0t10,0t10,0", GREY)]],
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

/** The symbols that come and go: each in its own area, or in the next free one of B3/4/5. */
export function statusSymbols(names) {
  let taken = 0;
  return names.map((name) => {
    if (name in PLACED) return symbol(null, PLACED[name][0], PLACED[name][1], name, name, PLACED[name][2]());
    const draw = CONDITIONS.find(([words]) => name.includes(words))?.[1];
    const ink = name.endsWith("announcement") ? YELLOW : GREY;
    return draw && taken < 3 && symbol(null, 158 + 36 * taken++, 274, name, name, draw(ink));
  });
}
