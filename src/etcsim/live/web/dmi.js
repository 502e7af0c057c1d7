// The driver's display, in the cells of ERA_ERTMS_015560 6.3, without its buttons.

import { clock, refill, svg } from "etcsim/dom.js";
import { speedDial } from "./dial.js";
import { BACKGROUND, GREY, MEDIUM_GREY, SHADOW, WHITE, box, label, stroke } from "./palette.js";
import { RANGES_M, planningArea } from "./planning.js";
import { brakeSymbol, levelSymbol, modeSymbol, radioSymbol } from "./symbols.js";

const FRAMES = "M54,0V450M334,0V450M0,300H580M0,350H334";

/** Linear to 100 m, then logarithmic to 1,000 m (8.2.2.1.4, Table 12). */
const barHeight = (m) => (m < 100 ? 0.33 * m : 33 + 153 * Math.log10(Math.min(m, 1000) / 100));

function distanceToTarget({ mode, monitoring, target_distance_m }) {
  if (target_distance_m === null || !["PIM", "TSM", "RSM"].includes(monitoring)) return null;
  const distance_m = Math.max(target_distance_m, 0);
  const lines = Array.from({ length: 11 }, (_, i) =>
    stroke(`M${i % 5 ? 16 : 12},${270 - barHeight(i * 100)}H25`, GREY, i % 5 ? 1 : 2),
  );
  return [
    label(Math.round(distance_m / 10) * 10, 46, 66, 14, GREY, { id: "target-digital", "text-anchor": "end" }),
    mode === "FS" && [lines, box(29, 270 - barHeight(distance_m), 10, barHeight(distance_m), GREY, { id: "target-bar" })],
  ];
}

function textMessages(texts) {
  const line = ([t_s, text], i) =>
    svg(
      "g",
      { class: "text-message" },
      svg("title", {}, text),
      label(clock(t_s).slice(0, 5), 58, 361 + 20 * i, 10, WHITE, { "text-anchor": "start" }),
      label(text.length > 38 ? `${text.slice(0, 37)}…` : text, 90, 361 + 20 * i, 13, WHITE, { "text-anchor": "start" }),
    );
  return texts.map(line);
}

export class Dmi {
  constructor(host) {
    this.range = RANGES_M.indexOf(4000);
    this.picture = svg("g");
    this.zoom = svg("g", {}, this.#zoomButton("+", "Shorter planning range", 293, -1), this.#zoomButton("−", "Longer planning range", 7, 1));
    host.append(this.picture, this.zoom);
  }

  /** `state` is null while the train is not on the network. */
  show(state, max_kmh, t_s) {
    this.again = () => this.show(state, max_kmh, t_s);
    const plans = state?.mode === "FS";
    this.zoom.setAttribute("display", plans ? "inline" : "none");
    if (!state) return refill(this.picture, label("The train is not on the network at this time.", 290, 225, 16, MEDIUM_GREY));
    return refill(
      this.picture,
      stroke(FRAMES, SHADOW),
      distanceToTarget(state),
      speedDial(state, max_kmh),
      modeSymbol(state.mode),
      levelSymbol(state.level),
      state.brake ? brakeSymbol(state.brake) : null,
      state.radio ? radioSymbol(state.radio) : null,
      plans && svg("g", { id: "planning", transform: "translate(334,0)" }, planningArea(state, RANGES_M[this.range])),
      textMessages(state.texts),
      label(clock(t_s), 548, 425, 13, GREY),
    );
  }

  #zoomButton(sign, name, y, step) {
    const press = () => {
      this.range = Math.min(Math.max(this.range + step, 0), RANGES_M.length - 1);
      this.again();
    };
    const keydown = (event) => {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      press();
    };
    const attributes = { role: "button", tabindex: 0, "aria-label": name, click: press, keydown };
    return svg("g", attributes, box(336, y - 6, 22, 13, BACKGROUND, { stroke: MEDIUM_GREY }), label(sign, 347, y, 13, GREY));
  }
}
