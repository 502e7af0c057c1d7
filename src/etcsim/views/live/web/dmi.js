// The driver's display, in the cells of ERA_ERTMS_015560 6.3, for a touch screen.

import { clock, refill, svg } from "etcsim/dom.js";
import { Buttons } from "./buttons.js";
import { speedDial } from "./dial.js";
import { Dialogue } from "./dialogue.js";
import { BLACK, GREY, MEDIUM_GREY, SHADOW, box, label, stroke } from "./palette.js";
import { RANGES_M, planningArea } from "./planning.js";
import { Sounds } from "./sounds.js";
import { announcement, arrow, brakeSymbol, levelSymbol, modeSymbol, radioSymbol, statusSymbols } from "./symbols.js";
import { TEXT_AREA, hiddenLines, textMessages } from "./texts.js";

/** A, B, D; C8, C9, C1; E1, E5 to E9; G and G13; A4, E2 to E4; B3 to B7. */
const AREAS = [
  [0, 0, 54, 300], [54, 0, 280, 300], [334, 0, 246, 300],
  [0, 300, 54, 25], [0, 325, 54, 25], [165, 300, 58, 50],
  [0, 350, 54, 25], TEXT_AREA, [334, 300, 246, 100], [517, 400, 63, 50],
  ...[275, 375, 400, 425].map((y) => [0, y, 54, 25]), ...[62, 140, 176, 212, 290].map((x) => [x, 256, 36, 36]),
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

/** Where each request for an acknowledgement is pressed (5.4.1.4). Any other is in C1. */
const ACKNOWLEDGED_IN = { text: TEXT_AREA, brake_release: [0, 300, 54, 75] };
const C1 = [165, 300, 58, 50];
const SPEEDS_ON_REQUEST = ["SR", "OS", "SH"];

export class Dmi {
  #range = RANGES_M.indexOf(4000);
  #scrolled = 0;
  #shown = { state: null, max_kmh: 0, works: false };
  #picture = svg("g");
  #touch = svg("g");
  #settings = { volume: 0.7, brightness: 1 };

  /** `send` takes an action without its train, and gives the time at which the run took it. */
  constructor(host, send) {
    this.host = host;
    this.send = send;
    this.sounds = new Sounds(host, this.#settings);
    this.dialogue = new Dialogue(send, this.#settings);
    this.buttons = new Buttons(host, () => {
      if (this.#shown.works) this.sounds.play("click");
      queueMicrotask(() => this.#draw());
    });
    for (const kind of ["pointerup", "keyup"]) document.addEventListener(kind, () => this.#draw());
    host.append(svg("g", { transform: "translate(0,15)" }, AREAS.map(border), this.#picture, this.#touch));
  }

  /** `state` is null while the train is not on the network. `works` is whether it can be driven now. */
  show(state, max_kmh, works) {
    if (state?.train !== this.#shown.state?.train) this.#follow(null);
    this.#shown = { state, max_kmh, works };
    this.#follow(works ? state : null);
    this.#draw();
  }

  /** Returns whether the key is one of the DMI's. */
  takeKey(event) {
    const isTyped = this.dialogue.window?.takeKey?.(event.key);
    if (isTyped) this.sounds.play("click");
    const isTaken = isTyped || this.buttons.takeKey(event);
    if (isTaken) this.#draw();
    return isTaken;
  }

  #follow(state) {
    this.dialogue.follow(state);
    this.sounds.follow(state);
  }

  #draw() {
    const { state } = this.#shown;
    this.host.style.filter = `brightness(${this.#settings.brightness})`;
    this.buttons.clear();
    if (!state) {
      refill(this.#touch);
      return refill(this.#picture, label("The train is not on the network at this time.", 320, 150, 16, MEDIUM_GREY));
    }
    this.#scrolled = Math.min(this.#scrolled, hiddenLines(state.texts));
    refill(this.#picture, this.#readings(state));
    const touch = svg("g", {}, !this.dialogue.window?.isWhole && this.#sensitiveAreas(state), this.dialogue.draw(this.buttons));
    if (touch.isEqualNode(this.#touch)) return;
    const focused = this.#touch.querySelector(":focus")?.dataset.button;
    this.#touch.replaceWith((this.#touch = touch));
    [...touch.querySelectorAll("[tabindex]")].find(({ dataset }) => dataset.button === focused)?.focus();
  }

  /** A train that drives itself is shown as if its driver had asked for the speeds (8.2.2.4). */
  #readings(state) {
    const hidesSpeeds = state.desk && !state.desk.speeds_shown && SPEEDS_ON_REQUEST.includes(state.mode);
    return [
      !hidesSpeeds && distanceToTarget(state),
      speedDial(state, this.#shown.max_kmh, hidesSpeeds),
      modeSymbol(state.mode),
      state.level ? levelSymbol(state.level) : null,
      announcement(state),
      state.brake ? brakeSymbol(state.brake, state.acknowledgement === "brake_release") : null,
      state.radio ? radioSymbol(state.radio) : null,
      state.mode === "FS" && svg("g", { id: "planning", transform: "translate(334,0)" }, planningArea(state, RANGES_M[this.#range])),
      statusSymbols(state.symbols),
      textMessages(state.texts, state.acknowledgement === "text", this.#scrolled),
      label(clock(state.t_s), 548, 425, 13, GREY),
    ];
  }

  #sensitiveAreas({ mode, texts, symbols, acknowledgement, desk }) {
    const { buttons, dialogue } = this;
    const area = (name, place, button, key) =>
      this.#shown.works && buttons.add(name, place, () => this.send({ kind: "press", button }), { face: null, bare: true, keys: [key] });
    const zoom = (name, y, by, path) => {
      const options = { face: (ink) => stroke(path, ink), bare: true, enabled: Boolean(RANGES_M[this.#range + by]) };
      return buttons.add(name, [334, y, 40, 15], () => (this.#range += by), options);
    };
    const scroll = (name, y, by, enabled) =>
      buttons.add(name, [288, y, 46, 50], () => (this.#scrolled += by), { face: (ink) => arrow(90 + 90 * by, ink), type: "down", enabled });
    return [
      SPEEDS_ON_REQUEST.includes(mode) && area("Show or hide the speeds", [0, 0, 334, 300], desk?.speeds_shown ? "hide_speeds" : "show_speeds", "t"),
      acknowledgement ? area("Acknowledge", ACKNOWLEDGED_IN[acknowledgement] ?? C1, "acknowledge", " ") : null,
      !dialogue.window && symbols.includes("track ahead free") && area("Track ahead free", [497, 50, 82, 50], "track_ahead_free", "y"),
      !dialogue.window && mode === "FS" && [zoom("Shorter planning range", 285, -1, "M-5,0h10M0,-5v10"), zoom("Longer planning range", 0, 1, "M-5,0h10")],
      scroll("Scroll up", 350, -1, this.#scrolled > 0),
      scroll("Scroll down", 400, 1, this.#scrolled < hiddenLines(texts)),
    ];
  }
}
