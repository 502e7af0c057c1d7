// The signaller's panel: each form sends one action of docs/commands.md.

import { byId, html, refill, seconds } from "etcsim/dom.js";
import { command } from "./commands.js";

const options = (pairs) => pairs.map(([value, text = value]) => html("option", { value }, text));

export class Signaller {
  #restrictions = [];

  /** `load` gives the routes and the restrictions. */
  constructor(railway, signalBox, load) {
    const { route, track, stopped, from_m, to_m, kmh, restriction, hold_s } = byId("box").elements;
    const routes = new Map(signalBox.routes.map(([id, entry]) => [id, entry]));
    refill(route, options(signalBox.routes.map(([id]) => [id])));
    refill(track, options(railway.tracks.map(({ id }) => [id])));
    refill(stopped, options(railway.trains.map(({ id }) => [id])));
    const figureIn = (field) => (field.value === "" ? null : Number(field.value));
    const actions = {
      set_route: () => ({ route: route.value }),
      cancel_route: () => ({ signal: routes.get(route.value), hold_s: figureIn(hold_s) }),
      automatic_route_setting: ({ value }) => ({ enabled: value === "on" }),
      impose_tsr: () => ({ id: this.#freeName(), track: track.value, from_m: figureIn(from_m), to_m: figureIn(to_m), kmh: figureIn(kmh) }),
      revoke_tsr: () => ({ id: restriction.value }),
      stop_train: () => ({ train: stopped.value, hold_s: figureIn(hold_s) }),
      end_run: () => ({}),
    };
    byId("box").addEventListener("click", async ({ target }) => {
      const { kind } = target.dataset;
      if (!kind) return;
      await command({ kind, ...actions[kind](target) }, "box-refusal");
      if (kind.endsWith("_tsr")) this.#list((await load()).restrictions);
    });
    this.#list(signalBox.restrictions);
    byId("signaller").hidden = false;
  }

  show({ dispatcher }, works) {
    byId("box").disabled = !works;
    byId("box-answer").textContent = dispatcher ? `${seconds(dispatcher.t_s)}: ${dispatcher.text.replace(/^dispatcher[^:]*: /, "")}` : "";
  }

  #list(restrictions) {
    this.#restrictions = restrictions.map(([id]) => id);
    const inForce = restrictions.filter(([, holds]) => holds).map(([id]) => [id]);
    refill(byId("box").elements.restriction, options(inForce));
    byId("revoke").hidden = !inForce.length;
  }

  #freeName() {
    for (let number = 1; ; number++) if (!this.#restrictions.includes(`TSR ${number}`)) return `TSR ${number}`;
  }
}
