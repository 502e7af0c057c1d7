// The DMI's symbols. They are our own drawings, after the meanings that the specification gives.

import { svg } from "etcsim/dom.js";
import { GREY, RED, YELLOW, box, label, stroke } from "./palette.js";

const ring = (r, colour = GREY) => svg("circle", { r, fill: "none", stroke: colour, "stroke-width": 2.5 });

const MODES = {
  FS: ["Full Supervision", () => [ring(12), stroke("M-12,0h7M5,0h7M0,-12v7M0,5v7", GREY), svg("circle", { r: 2.5, fill: GREY })]],
  OS: ["On Sight", () => [stroke("M-14,0Q0,-15 14,0Q0,15 -14,0z", GREY), svg("circle", { r: 4, fill: GREY })]],
  SR: ["Staff Responsible", () => [stroke("M-12,-12h24v24h-24zM-12,-12l24,24M12,-12l-24,24", GREY)]],
  SB: ["Stand By", () => [stroke("M-7,-9A11.5,11.5 0 1 0 7,-9M0,-14v14", GREY, 2.5)]],
  SH: ["Shunting", () => [stroke("M-13,-5h24l-6,-6M13,5h-24l6,6", GREY, 2.5)]],
  TR: ["Trip", () => [svg("path", { d: "M-6,-14h12l8,8v12l-8,8h-12l-8,-8v-12z", fill: RED }), box(-9, -2.5, 18, 5, GREY)]],
  PT: ["Post Trip", () => [stroke("M-5,-13h10l8,8v10l-8,8h-10l-8,-8v-10zM-8,0h16", GREY)]],
  UN: ["Unfitted", () => [ring(12), stroke("M-9,9l18,-18", GREY, 2.5)]],
  RV: ["Reversing", () => [stroke("M0,-13v24M-8,3l8,9l8,-9", GREY, 2.5)]],
};

const symbol = (id, x, y, title, value, ...shapes) =>
  svg("g", { id, "data-value": value, transform: `translate(${x},${y})` }, svg("title", {}, title), shapes);

/** Area B7, with the mode's letters below for those who do not know the picture. */
export function modeSymbol(mode) {
  const [title, draw] = MODES[mode] ?? [mode, () => [stroke("M-13,-12h26v24h-26z", GREY), label(mode, 0, 0, 13, GREY)]];
  return symbol("mode", 308, 274, title, mode, draw(), label(mode, 0, 27, 13, GREY));
}

/** Area C8. */
export function levelSymbol(level) {
  const waves = ["2", "3"].includes(level) && stroke("M-20,-1a5,5 0 0 1 5,5M-20,-6a10,10 0 0 1 10,10", GREY, 1.5);
  const balise = level === "1" && svg("path", { d: "M-20,6l5,-8l5,8z", fill: GREY });
  const name = level.toUpperCase();
  return symbol("level", 27, 313, `Level ${name}`, level, stroke("M-23,8h46", GREY), waves, balise, label(name, 4, -1, 15, GREY));
}

/** Area C9. */
export function brakeSymbol(brake) {
  const shoes = stroke("M-11,-8a14,14 0 0 0 0,16M11,-8a14,14 0 0 1 0,16", GREY, 2.5);
  const title = `ETCS commands the ${brake} brake`;
  return symbol("brake", 27, 338, title, brake, box(-26, -11, 52, 22, RED), ring(7), shoes);
}

/** Area E1. */
export function radioSymbol(radio) {
  const mast = stroke("M0,10V-3M-5,-7a6,6 0 0 0 0,8M5,-7a6,6 0 0 1 0,8M-10,-10a11,11 0 0 0 0,14M10,-10a11,11 0 0 1 0,14", GREY, 1.5);
  const lost = radio === "lost" && stroke("M-14,9l28,-18", YELLOW, 2.5);
  return symbol("radio", 27, 364, `The radio connection is ${radio}`, radio, mast, lost);
}
