// Keeps the labels of a picture from overlapping.

import { svg } from "etcsim/dom.js";

/** Gives out room for labels, first come first served. */
export class Labels {
  constructor(width) {
    Object.assign(this, { width, taken: [] });
  }

  keepClear(x, y, half) {
    this.taken.push({ x, y, half });
  }

  put(text, x, y) {
    const half = text.length * 3.3 + 3;
    x = Math.min(Math.max(x, half), this.width - half);
    if (this.taken.some((box) => Math.abs(box.y - y) < 12 && Math.abs(box.x - x) < box.half + half)) return null;
    this.taken.push({ x, y, half });
    return svg("text", { x, y }, text);
  }
}
