// The driver's desk beside the DMI: the handle, the direction controller, and the view ahead.

import { byId, clock, figure } from "etcsim/dom.js";

const NOTCHES = 5;
const REJECTION_S = 10;

export class Desk {
  #desk = null;
  #moves = 0;
  #moved_s = 0;

  /** `send` takes an action without its train, and gives the time at which the run took it. */
  constructor(send) {
    this.send = send;
    byId("handle").addEventListener("input", ({ target }) => this.#setHandle(Number(target.value)));
    byId("emergency").addEventListener("click", () => this.#move({ emergency_brake: !this.#desk.emergency_brake }));
    for (const direction of ["forward", "neutral"]) byId(direction).addEventListener("click", () => this.#move({ direction }));
    byId("ask").addEventListener("click", () => send({ kind: "ask_signaller" }));
  }

  /** `works` is whether the train can be driven now. */
  show(state, works, log) {
    byId("cab").hidden = !state?.desk;
    byId("controls").disabled = !works;
    if (!state?.desk) return;
    // The recording lags behind the driver's hand.
    if (!works || !this.#desk || (!this.#moves && state.t_s >= this.#moved_s)) this.#desk = { ...state.desk };
    this.#showControls();
    const { signal, stop, dwells_until_s, signaller } = state.desk;
    const away = (run_m) => `${figure(Math.abs(run_m - state.run_m))} m${run_m < state.run_m - 0.5 ? " back" : ""}`;
    byId("signal").textContent = signal ? `${signal[0]}, ${away(signal[1])}: ${signal[2] ? "proceed" : "stop"}` : "none in sight";
    byId("signal").dataset.aspect = signal ? (signal[2] ? "proceed" : "stop") : "";
    const departure = state.t_s < dwells_until_s ? `; depart at ${clock(dwells_until_s)}` : "";
    byId("stop").textContent = stop ? `${stop[0]}, ${away(stop[1])}${departure}` : "–";
    const rejected = log.find(({ kind, text, t_s }) => kind === "rejected" && text.includes("the driver's") && state.t_s - t_s < REJECTION_S);
    byId("told").textContent = rejected ? `ETCS ${rejected.text}` : signaller && `Signaller: ${signaller}`;
  }

  /** Returns whether the key is one of the desk's. */
  takeKey({ key, repeat }) {
    if (byId("controls").disabled) return false;
    const notch = Math.round(this.#desk.handle * NOTCHES);
    const name = { arrowup: "w", arrowdown: "s" }[key.toLowerCase()] ?? key.toLowerCase();
    const to = { w: notch + 1, s: notch - 1, x: 0 }[name];
    const button = { e: "emergency", f: "forward", n: "neutral", a: "ask" }[name];
    if (to !== undefined && to !== notch && Math.abs(to) <= NOTCHES) this.#setHandle(to);
    if (button && !repeat) byId(button).click();
    return to !== undefined || Boolean(button);
  }

  #setHandle(notch) {
    this.#move({ handle: notch / NOTCHES });
  }

  async #move(change) {
    Object.assign(this.#desk, change);
    this.#showControls();
    this.#moves++;
    this.#moved_s = (await this.send({ kind: "drive", ...change })) ?? 0;
    this.#moves--;
  }

  #showControls() {
    const { handle, emergency_brake, direction } = this.#desk;
    const notch = handle ? `${handle > 0 ? "Power" : "Brake"} ${figure(100 * Math.abs(handle))} %` : "Coast";
    byId("handle").value = Math.round(handle * NOTCHES);
    byId("handle").setAttribute("aria-valuetext", notch);
    byId("notch").textContent = notch;
    byId("emergency").setAttribute("aria-pressed", emergency_brake);
    for (const it of ["forward", "neutral"]) byId(it).setAttribute("aria-pressed", it === direction);
  }
}
