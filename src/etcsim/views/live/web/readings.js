// What the DMI shows, in words and figures, for those who do not drive trains.

import { figure, html, refill } from "etcsim/dom.js";
import { MODES } from "./symbols.js";

const MONITORING = { CSM: "ceiling speed", PIM: "pre-indication", TSM: "target speed", RSM: "release speed" };
const STATUS = { NoS: "normal", IndS: "indication", OvS: "overspeed", WaS: "warning", IntS: "intervention" };

const kmh = (value) => `${figure(value)} km/h`;

export function showReadings(host, state) {
  if (!state) return refill(host);
  const { mode, level, monitoring, status, permitted_kmh, target_kmh, target_distance_m, authority_m, brake } = state;
  const readings = {
    Mode: `${MODES[mode]?.[0] ?? mode}${level ? `, Level ${level.toUpperCase()}` : ""}`,
    Monitoring: monitoring && permitted_kmh !== null && `${MONITORING[monitoring]}: ${STATUS[status]}`,
    Brake: brake && `${brake} brake`,
    "True speed": `${kmh(state.speed_kmh)}${permitted_kmh === null ? "" : `, ${figure(permitted_kmh)} permitted`}`,
    Target: target_distance_m !== null && `${kmh(target_kmh ?? 0)} in ${figure(target_distance_m)} m`,
    Authority: authority_m !== null && (authority_m < 0 ? `passed by ${figure(-authority_m)} m` : `ends in ${figure(authority_m)} m`),
  };
  const reading = ([name, text]) => html("div", { "data-reading": name }, html("dt", {}, name), html("dd", { title: text || null }, text || "–"));
  return refill(host, Object.entries(readings).map(reading));
}
