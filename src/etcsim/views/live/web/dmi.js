// The driver's display, in the cells of ERA_ERTMS_015560 6.3, without the driver's buttons.

import { clock, refill, svg } from "etcsim/dom.js";
import { speedDial } from "./dial.js";
import { BACKGROUND, BLACK, GREY, MEDIUM_GREY, SHADOW, box, label, stroke } from "./palette.js";
import { RANGES_M, planningArea } from "./planning.js";
import { announcement, brakeSymbol, levelSymbol, modeSymbol, radioSymbol, statusSymbols } from "./symbols.js";
import { textMessages } from "./texts.js";

/** A, B, D; C8, C9, the rest of C; E1, E5 to E9; G and G13. */
const AREAS = [
  [0, 0, 54, 300], [54, 0, 280, 300], [334, 0, 246, 300],
  [0, 300, 54, 25], [0, 325, 54, 25], [54, 300, 111, 50], [165, 300, 58, 50], [223, 300, 111, 50],
  [0, 350, 54, 25], [54, 350, 280, 100], [334, 300, 246, 100], [517, 400, 63, 50],
];

/** 5.1.1.1.2 */
const border = ([x, y, width, height]) => [
  stroke(`M${x + 0.5},${y + height}V${y + 0.5}H${x + width}`, BLACK, 1),
  stroke(`M${x},${y + height - 0.5}H${x + width - 0.5}V${y}`, SHADOW, 1),
];

/** Linear to 100 m, then logarithmic to 1,000 m (8.2.2.1.4, Table 12). */
const barHeight = (m) => (m < 100 ? 0.33 * m : 33 + 153 * Math.log10(Math.min(m, 1000) / 100));

/** Tables 13 and 14. */
function distanceToTarget({ mode, monitoring, target_distance_m }) {
  const shown = mode === "RV" || (["FS", "OS", "SR"].includes(mode) && monitoring !== "CSM");
  if (!shown || target_distance_m === null) return null;
  const distance_m = Math.max(target_distance_m, 0);
  const lines = Array.from({ length: 11 }, (_, i) =>
    stroke(`M${i % 5 ? 16 : 12},${270 - barHeight(i * 100)}H25`, GREY, i % 5 ? 1 : 2),
  );
  const bar = box(29, 270 - barHeight(distance_m), 10, barHeight(distance_m), GREY, { id: "target-bar" });
  return [
    label(Math.round(distance_m / 10) * 10, 44, 69, 14, GREY, { id: "target-digital", "text-anchor": "end" }),
    ["FS", "RV"].includes(mode) && [lines, bar],
  ];
}

export class Dmi {
  constructor(host) {
    this.range = RANGES_M.indexOf(4000);
    this.picture = svg("g");
    this.zoom = svg("g", {}, this.#zoomButton("+", "Shorter planning range", 293, -1), this.#zoomButton("−", "Longer planning range", 7, 1));
    host.append(svg("g", {}, AREAS.map(border)), this.picture, this.zoom);
  }

  /** `state` is null while the train is not on the network. */
  show(state, max_kmh, t_s) {
    this.again = () => this.show(state, max_kmh, t_s);
    const plans = state?.mode === "FS";
    this.zoom.setAttribute("display", plans ? "inline" : "none");
    if (!state) return refill(this.picture, label("The train is not on the network at this time.", 290, 150, 16, MEDIUM_GREY));
    return refill(
      this.picture,
      distanceToTarget(state),
      speedDial(state, max_kmh),
      modeSymbol(state.mode),
      state.level ? levelSymbol(state.level) : null,
      announcement(state),
      state.brake ? brakeSymbol(state.brake, state.acknowledgement === "brake_release") : null,
      state.radio ? radioSymbol(state.radio) : null,
      plans && svg("g", { id: "planning", transform: "translate(334,0)" }, planningArea(state, RANGES_M[this.range])),
      statusSymbols(state.symbols),
      textMessages(state.texts, state.acknowledgement === "text"),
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
    return svg("g", attributes, box(343, y - 6, 22, 12, BACKGROUND, { stroke: MEDIUM_GREY }), label(sign, 354, y, 13, GREY));
  }
}
