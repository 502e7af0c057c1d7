// The DMI's colours (ERA_ERTMS_015560 5.2.1.3), and its plainest shapes.

import { svg } from "etcsim/dom.js";

export const WHITE = "rgb(255,255,255)";
export const BLACK = "rgb(0,0,0)";
export const GREY = "rgb(195,195,195)";
export const MEDIUM_GREY = "rgb(150,150,150)";
export const DARK_GREY = "rgb(85,85,85)";
export const BACKGROUND = "rgb(3,17,34)";
export const SHADOW = "rgb(8,24,57)";
export const YELLOW = "rgb(223,223,0)";
export const ORANGE = "rgb(234,145,0)";
export const RED = "rgb(191,0,2)";
export const PASP_DARK = "rgb(33,49,74)";
export const PASP_LIGHT = "rgb(41,74,107)";

export const box = (x, y, width, height, fill, more = {}) => svg("rect", { x, y, width, height, fill, ...more });

export const stroke = (d, colour, width = 2) => svg("path", { d, stroke: colour, "stroke-width": width, fill: "none" });

export const label = (text, x, y, size, fill, more = {}) =>
  svg("text", { x, y, fill, "font-size": size, "text-anchor": "middle", "dominant-baseline": "central", ...more }, text);
