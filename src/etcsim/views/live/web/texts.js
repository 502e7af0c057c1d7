// Area E of the DMI: text messages (ERA_ERTMS_015560 8.2.3.4).

import { clock, svg } from "etcsim/dom.js";
import { WHITE, label } from "./palette.js";
import { flashingFrame } from "./symbols.js";

export const TEXT_AREA = [54, 350, 234, 100];
const ROWS = 5;
const LINE = /\S.{0,25}(?=\s|$)|\S{26}/g;

const linesOf = (text) => text.match(LINE) ?? [""];

/** How many lines can be scrolled out at the top. */
export const hiddenLines = (texts) => Math.max(texts.flatMap(([, text]) => linesOf(text)).length - ROWS, 0);

/** texts: [since_s, text, important]. The important ones come first and in bold, the newest on top. */
export function textMessages(texts, asks, scrolled) {
  const ordered = texts.toSorted((a, b) => b[2] - a[2] || b[0] - a[0]);
  let next = -scrolled;
  const inRow = (row, text, x, size, style) => row >= 0 && row < ROWS && label(text, x, 361 + 20 * row, size, WHITE, { "text-anchor": "start", ...style });
  const message = ([since_s, text, important]) => {
    const [first, lines] = [next, linesOf(text)];
    next += lines.length;
    return svg(
      "g",
      { class: "text-message", "data-value": text },
      svg("title", {}, text),
      inRow(first, clock(since_s).slice(0, 5), 57, 11),
      lines.map((line, i) => inRow(first + i, line, 94, 14, { "font-weight": important ? "bold" : "normal" })),
    );
  };
  return [ordered.map(message), asks && flashingFrame(...TEXT_AREA)];
}
