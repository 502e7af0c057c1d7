// Area E of the DMI: text messages (ERA_ERTMS_015560 8.2.3.4).

import { clock, svg } from "etcsim/dom.js";
import { WHITE, label } from "./palette.js";
import { flashingFrame } from "./symbols.js";

const LINES = 5;
const LINE = /\S.{0,32}(?=\s|$)|\S{33}/g;

/** texts: [since_s, text, important]. The important ones come first and in bold, the newest on top. */
export function textMessages(texts, asks) {
  const ordered = texts.toSorted((a, b) => b[2] - a[2] || b[0] - a[0]);
  let row = 0;
  const message = ([since_s, text, important]) => {
    const y = (line) => 361 + 20 * line;
    const first = row;
    const lines = (text.match(LINE) ?? [""]).slice(0, LINES - first);
    row += lines.length;
    const style = { "text-anchor": "start", "font-weight": important ? "bold" : "normal" };
    return svg(
      "g",
      { class: "text-message", "data-value": text },
      svg("title", {}, text),
      lines.length > 0 && label(clock(since_s).slice(0, 5), 58, y(first), 10, WHITE, { "text-anchor": "start" }),
      lines.map((line, i) => label(line, 93, y(first + i), 13, WHITE, style)),
    );
  };
  return [ordered.map(message), asks && flashingFrame(54, 350, 280, 100)];
}
