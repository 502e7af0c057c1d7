// The DMI's buttons, for the mouse and the keyboard (ERA_ERTMS_015560 5.3.2).

import { svg } from "etcsim/dom.js";
import { BLACK, DARK_GREY, GREY, SHADOW, box, label, stroke } from "./palette.js";

const DELAY_MS = 2000;

/** 5.1.1.1.3 */
const lifted = (x, y, width, height) =>
  svg(
    "g",
    { class: "lifted" },
    stroke(`M${x + 0.5},${y + height}V${y + 0.5}H${x + width}M${x + 2},${y + height - 1.5}H${x + width - 1.5}V${y + 2}`, BLACK, 1),
    stroke(`M${x},${y + height - 0.5}H${x + width - 0.5}V${y}M${x + 1.5},${y + height - 2}V${y + 1.5}H${x + width - 2}`, SHADOW, 1),
  );

const lettering = (text) => (ink) =>
  text.split("\n").map((line, i, { length }) => label(line, 0, 19 * (i - (length - 1) / 2), 16, ink));

/** A button is known by its name, so it may be drawn afresh while it is held down. */
export class Buttons {
  #known = new Map();
  #held = null;

  constructor(host, onPress) {
    this.host = host;
    this.onPress = onPress;
    const named = ({ target }) => target.closest?.("[data-button]")?.dataset.button;
    const isActivation = ({ key }) => key === "Enter" || key === " ";
    host.addEventListener("pointerdown", (event) => event.button === 0 && this.#down(named(event)));
    document.addEventListener("pointerup", (event) => this.#up(named(event)));
    host.addEventListener("mousedown", (event) => {
      // The mouse leaves no focus behind, or the next Enter would press this button again.
      event.preventDefault();
      document.activeElement.blur();
    });
    host.addEventListener("keydown", (event) => {
      if (!isActivation(event) || !named(event)) return;
      event.preventDefault();
      event.stopPropagation();
      if (!event.repeat) this.#down(named(event), event.code);
    });
    document.addEventListener("keyup", ({ code }) => this.#held?.code === code && this.#up(this.#held.name));
  }

  /** Call before drawing. Only the buttons that are drawn after it can be pressed. */
  clear() {
    this.#known.clear();
  }

  /**
   * `face` is a text, or draws round the origin in a colour. `type` is "up", "down" or "delay"
   * (5.3.2.6). A `bare` button is only a sensitive area.
   */
  add(name, [x, y, width, height], press, { face = name, enabled = true, type = "up", keys = [], bare = false } = {}) {
    if (enabled) this.#known.set(name, { press, type, keys });
    const attributes = { role: "button", "aria-label": name, "aria-disabled": String(!enabled), "data-button": name, "data-type": type };
    const draw = typeof face === "string" ? lettering(face) : face;
    return svg(
      "g",
      { ...attributes, tabindex: enabled ? 0 : null, class: this.#held?.name === name ? "pressed" : null },
      type === "delay" && svg("title", {}, "Hold for 2 s"),
      box(x, y, width, height, "transparent"),
      !bare && lifted(x, y, width, height),
      draw && svg("g", { transform: `translate(${x + width / 2},${y + height / 2})` }, draw(enabled ? GREY : DARK_GREY)),
    );
  }

  /** Returns whether the key belongs to a button. */
  takeKey({ key, code, repeat }) {
    const [name, button] = [...this.#known].find(([, { keys }]) => keys.includes(key.length > 1 ? key : key.toLowerCase())) ?? [];
    if (name && !repeat) this.#down(name, code, button.type !== "delay");
    return Boolean(name);
  }

  #down(name, code, atOnce = false) {
    const button = this.#known.get(name);
    if (!button) return;
    this.onPress();
    if (atOnce || button.type === "down") return button.press();
    this.#held = { name, code, since_ms: performance.now() };
    [...this.host.querySelectorAll("[data-button]")].find((it) => it.dataset.button === name)?.classList.add("pressed");
  }

  #up(name) {
    const [held, button] = [this.#held, this.#known.get(name)];
    this.#held = null;
    for (const it of this.host.querySelectorAll(".pressed")) it.removeAttribute("class");
    if (!button || held?.name !== name) return;
    if (button.type !== "delay" || performance.now() - held.since_ms >= DELAY_MS) button.press();
  }
}
