// Area B of the DMI: the speed dial, its pointer and the circular speed gauge (ERA_ERTMS_015560 8.2.1).

import { svg } from "etcsim/dom.js";
import { BLACK, DARK_GREY, GREY, MEDIUM_GREY, ORANGE, RED, WHITE, YELLOW, label, stroke } from "./palette.js";

const OUTER = 137;

/** The least of the four dials that the train's speeds fit on (8.2.1.1.3). */
function dialFor(max_kmh) {
  const top = [140, 180, 250].find((kmh) => kmh >= max_kmh + 15) ?? 400;
  const degrees = (kmh) => (top < 400 ? (288 * kmh) / top - 144 : kmh < 200 ? 0.96 * kmh - 144 : 0.48 * kmh - 48);
  return { top, angle: (kmh) => degrees(Math.min(kmh, top)) };
}

const at = (degrees, radius) => [radius * Math.sin((degrees * Math.PI) / 180), -radius * Math.cos((degrees * Math.PI) / 180)];

function arc(part, from, to, colour, width = 9, outer = OUTER) {
  if (to <= from) return null;
  const radius = outer - width / 2;
  const path = stroke(`M${at(from, radius)}A${radius},${radius} 0 ${to - from > 180 ? 1 : 0} 1 ${at(to, radius)}`, colour, width);
  path.dataset.part = part;
  return path;
}

const hook = (part, degrees, colour, cells) => arc(part, degrees - (cells * 180) / Math.PI / 127, degrees, colour, 20);

function scale({ top, angle }) {
  const marks = [];
  for (let kmh = 0; kmh <= top; kmh += 10) {
    const long = kmh % (top === 400 ? 50 : 20) === 0;
    marks.push(stroke(`M${at(angle(kmh), 125)}L${at(angle(kmh), long ? 100 : 110)}`, WHITE, 1));
    if (long && (top < 400 || kmh <= 200 || kmh % 100 === 0)) marks.push(label(kmh, ...at(angle(kmh), 82), 18, WHITE, { "font-weight": "bold" }));
  }
  return marks;
}

/** The colour between the target speed and the permitted speed (Tables 8 and 9). */
function approachColour({ monitoring, status }) {
  if (monitoring === "RSM" || (monitoring === "TSM" && status !== "NoS")) return YELLOW;
  return monitoring === "TSM" || monitoring === "PIM" ? WHITE : null;
}

function pointerColour(state, kmh) {
  const { mode, monitoring, status, permitted_kmh, target_kmh, release_kmh } = state;
  if (mode === "TR") return RED;
  if (permitted_kmh === null) return GREY;
  if (status === "IndS") return YELLOW;
  if (status === "OvS" || status === "WaS") return ORANGE;
  if (status === "IntS" && kmh > (monitoring === "RSM" ? release_kmh : permitted_kmh)) return RED;
  return (kmh >= target_kmh && approachColour(state)) || GREY;
}

/** Table 9, and for the release speed 8.2.1.6.4. */
function gauge(state, angle) {
  const { status, permitted_kmh, target_kmh, intervention_kmh, release_kmh } = state;
  const colour = approachColour(state);
  const permitted = angle(permitted_kmh);
  const target = colour ? Math.min(angle(target_kmh ?? 0), permitted) : permitted;
  const release = colour && release_kmh !== null ? angle(release_kmh) : -144;
  const alarm = state.monitoring !== "RSM" && { OvS: ORANGE, WaS: ORANGE, IntS: RED }[status];
  return [
    arc("ceiling", -149, target, DARK_GREY),
    arc("release", -144, release, MEDIUM_GREY, 5),
    arc("release", permitted, release, MEDIUM_GREY),
    arc("approach", target, Math.min(release, permitted), colour, 3, 131),
    arc("approach", Math.max(target, release), permitted, colour),
    hook("hook", permitted, colour ?? DARK_GREY, 6),
    alarm && arc("alarm", permitted, angle(intervention_kmh), alarm, 20),
  ];
}

/** Table 10 */
function hooks(state, angle) {
  const target = approachColour(state) && hook("target", angle(state.target_kmh ?? 0), MEDIUM_GREY, 10);
  const permitted = !(state.mode === "LS" && target) && hook("hook", angle(state.permitted_kmh), WHITE, 10);
  return [target, permitted];
}

/** Each digit has its third of area B1 (8.2.1.3.3). */
function digits(kmh, colour) {
  const figures = [...String(Math.round(kmh))];
  const digit = (figure, i) => label(figure, 19 - 13 * (figures.length - 1 - i), 1, 23, colour, { "text-anchor": "end", "font-weight": "bold" });
  return svg("g", { id: "speed-digital" }, figures.map(digit));
}

export function speedDial(state, max_kmh, hidesSpeeds) {
  const dial = dialFor(max_kmh);
  const kmh = Math.abs(state.estimated_kmh ?? state.speed_kmh);
  const colour = pointerColour(state, kmh);
  const supervised = state.permitted_kmh !== null && !hidesSpeeds;
  const showsRelease = !hidesSpeeds && ["FS", "OS", "LS"].includes(state.mode) && approachColour(state) && state.release_kmh > 0;
  return svg(
    "g",
    { transform: "translate(194,150)" },
    scale(dial),
    supervised && state.mode === "FS" && gauge(state, dial.angle),
    supervised && ["OS", "SR", "LS", "SH", "RV"].includes(state.mode) && hooks(state, dial.angle),
    svg(
      "g",
      { id: "pointer", fill: colour, transform: `rotate(${dial.angle(kmh)})` },
      svg("path", { d: "M-4.5,0V-82L-1.5,-90V-105h3V-90L4.5,-82V0z" }),
      svg("circle", { r: 25 }),
    ),
    digits(kmh, colour === RED ? WHITE : BLACK),
    showsRelease && label(Math.floor(state.release_kmh), -114, 124, 17, MEDIUM_GREY, { id: "release-digital" }),
  );
}
