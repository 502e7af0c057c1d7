// Keeps the labels of a picture from overlapping, and off the lines that must stay whole.

import { svg } from "etcsim/dom.js";

const [ABOVE, BELOW] = [10, 3];
const pen = document.createElement("canvas").getContext("2d");
const widths = new Map();

/** In the boldest type that a label has. */
export function textWidth(text) {
  if (!widths.size) pen.font = `600 11px ${getComputedStyle(document.body).fontFamily}`;
  if (!widths.has(text)) widths.set(text, pen.measureText(text).width);
  return widths.get(text);
}

function crosses([[x0, y0], [x1, y1]], { left, right, top, bottom }) {
  if (Math.max(x0, x1) < left || Math.min(x0, x1) > right || Math.max(y0, y1) < top || Math.min(y0, y1) > bottom) return false;
  const sides = [[left, top], [left, bottom], [right, top], [right, bottom]].map(([x, y]) => (x1 - x0) * (y - y0) - (y1 - y0) * (x - x0));
  return Math.min(...sides) <= 0 && Math.max(...sides) >= 0;
}

/** Gives out room for labels, first come first served. */
export class Labels {
  /** `lines` are pairs of points, which no label covers. */
  constructor(width, lines = []) {
    Object.assign(this, { width, lines, taken: [] });
  }

  reserve(left, top, right, bottom) {
    this.taken.push({ left, top, right, bottom });
  }

  put(text, x, y) {
    return this.putAt(text, [[x, y]]);
  }

  /** At the first place that is free. A place is [x, y], and -1 or 1 for a label to the left or right of it. */
  putAt(text, places) {
    const half = textWidth(text) / 2 + 3;
    for (const [at, y, side = 0] of places) {
      const x = Math.min(Math.max(at + side * half, half), this.width - half);
      const box = { left: x - half, right: x + half, top: y - ABOVE, bottom: y + BELOW };
      const overlaps = ({ left, right, top, bottom }) => left < box.right && box.left < right && top < box.bottom && box.top < bottom;
      const wider = { ...box, top: box.top - 2, bottom: box.bottom + 2 };
      if (this.taken.some(overlaps) || this.lines.some((line) => crosses(line, wider))) continue;
      this.taken.push(box);
      return svg("text", { x, y }, text);
    }
    return null;
  }
}
