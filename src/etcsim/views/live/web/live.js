// Asks the recorder for one second after another, and shows each.

import { decode, isRoutine } from "etcsim/decoder.js";
import { byId, clock, figure, html, refill, seconds } from "etcsim/dom.js";
import { showFields } from "etcsim/fields.js";
import { NetworkMap } from "etcsim/map.js";
import { Railway } from "etcsim/railway.js";
import { Schematic } from "etcsim/schematic.js";
import { command } from "./commands.js";
import { Desk } from "./desk.js";
import { Dmi } from "./dmi.js";
import { showReadings } from "./readings.js";
import { Signaller } from "./signaller.js";
import { Timeline } from "./timeline.js";

const EVERY_MS = 100;
const TROUBLES_EVERY = 20;
const FIRST_SPAN_M = 30000;

class ServerGone extends Error {}

const pause = (ms) => new Promise((wake) => setTimeout(wake, ms));

/** A browser drops its requests when any network interface comes or goes, so one failure means little. */
async function get(path, tries = 4) {
  let response, text;
  try {
    response = await fetch(path);
    text = await response.text();
  } catch {
    if (tries === 1) throw new ServerGone();
    await pause(500);
    return get(path, tries - 1);
  }
  if (!response.ok) throw new Error(text);
  return JSON.parse(text);
}

const railway = new Railway(await get("api/railway"));
const layouts = await get("api/layouts");
const link = new URLSearchParams(location.hash.slice(1));
const timeline = new Timeline(link.has("t") ? Math.max(Math.floor(Number(link.get("t"))) || 0, 0) : null);
const signalBox = await get("api/signal-box");
const signaller = signalBox && new Signaller(railway, signalBox, () => get("api/signal-box"));
const toDriver = (action) => command({ ...action, train: byId("train").value }, "cab-refusal");
const dmi = new Dmi(byId("dmi"), toDriver);
const desk = new Desk(toDriver);
const schematic = new Schematic(byId("schematic"), railway, (id) => (byId("train").value = id));
const map = NetworkMap.of(byId("map"), railway);
byId("map").hidden = !map;
const shown = { query: null, picture: null, log: null, train: false };

function showLine(frame, chosen) {
  const lies = new Map(frame.lies);
  const trains = frame.trains.map(({ train, track, position_m, run_m, authority_m, legs, length_m }) => {
    const body = railway.between(legs, run_m - (length_m ?? railway.train.get(train).length_m), run_m);
    const authority = railway.walk(track, position_m, legs.at(-1)[3], authority_m ?? 0, lies);
    return { id: train, chosen: train === chosen, body, authority };
  });
  if (frame.dmi && byId("follow").checked) {
    schematic.reveal(frame.dmi.track, frame.dmi.position_m, shown.train ? undefined : FIRST_SPAN_M);
    shown.train = true;
  }
  schematic.show({ trains, lies, proceed: new Set(frame.proceed), occupied: new Set(frame.occupied), unprotected: new Set(frame.unprotected) });
  map?.show({ trains });
}

function showLog(entries) {
  const log = entries.filter(({ kind, channel, hex }) => kind || byId("routine").checked || !isRoutine(layouts, channel, hex));
  if (shown.log === JSON.stringify(log)) return;
  shown.log = JSON.stringify(log);
  const focused = document.activeElement.dataset.message;
  const cells = (t_s, who, text) => [html("time", {}, seconds(t_s)), html("b", { title: who }, who), html("span", {}, text)];
  const row = (entry) => {
    if (entry.kind) return html("div", { class: `incident ${entry.kind}` }, cells(entry.t_s, entry.who, entry.text));
    const message = { ...entry, ...decode(layouts, entry.channel, entry.hex) };
    const open = (event) => {
      // A row may be replaced between press and release, so the mouse acts on the press.
      if (event.button !== 0 || (event.type === "click" && event.detail > 0)) return;
      showFields(byId("fields"), message);
      byId("opened").showModal();
    };
    const attributes = { type: "button", class: "incident", "data-message": entry.id, pointerdown: open, click: open };
    return html("button", attributes, cells(entry.t_s, `${entry.sender} → ${entry.receiver}`, message.title));
  };
  refill(byId("log"), log.map(row));
  byId("log").querySelector(`[data-message="${focused}"]`)?.focus({ preventScroll: true });
}

function showFrame(frame, chosen) {
  showLine(frame, chosen);
  const state = frame.dmi && { ...frame.dmi, t_s: frame.t_s };
  const takesCommands = Boolean(signalBox) && timeline.atHead && !frame.ended;
  const works = takesCommands && Boolean(state?.desk?.open);
  dmi.show(state, railway.train.get(chosen).max_speed_kmh, works);
  desk.show(state, works, frame.log);
  signaller?.show(frame, takesCommands);
  showReadings(byId("readings"), frame.dmi);
  byId("where").textContent = frame.dmi ? `${figure(frame.dmi.position_m)} m on ${frame.dmi.track}` : "";
  showLog(frame.log);
  byId("clock").textContent = `${clock(frame.t_s)} · ${figure(frame.t_s)} s`;
  byId("slider").max = frame.last_s;
  if (timeline.cursor_s === null || Math.floor(timeline.cursor_s) === frame.t_s) byId("slider").value = frame.t_s;
  Object.assign(document.body.dataset, { time: frame.t_s, train: chosen });
}

/** While a replay stands still, its address leads back to the same train and second. */
function keepLink(frame, chosen) {
  const hash = `#${new URLSearchParams({ train: chosen, t: frame.t_s })}`;
  if (!timeline.live && timeline.paused && location.hash !== hash) history.replaceState(null, "", hash);
}

async function listTroubles() {
  const troubles = await get("api/troubles");
  const select = byId("troubles");
  if (troubles.length === select.length - 1) return;
  const option = ({ t_s, who, text }) => html("option", { value: Math.ceil(t_s), "data-train": who }, `${seconds(t_s)} ${who}: ${text}`);
  refill(select, html("option", { value: "" }, `Incidents (${figure(troubles.length)})`), troubles.map(option));
  select.disabled = !troubles.length;
}

function goToTrouble({ target }) {
  if (!target.value) return;
  const { train } = target.selectedOptions[0].dataset;
  if (railway.train.has(train)) byId("train").value = train;
  timeline.halt(Number(target.value));
}

function showControls(frame) {
  const replay = frame.complete ? "Replay" : "Replay, incomplete";
  byId("state").textContent = timeline.atHead ? "Live" : timeline.live ? "Looking back" : replay;
  byId("play").textContent = timeline.paused ? "Play" : "Pause";
  byId("now").hidden = !timeline.live || timeline.atHead;
  const [select, value] = [byId("factor"), String(timeline.factor ?? "max")];
  if (![...select.options].some((option) => option.value === value)) select.append(html("option", { value }, `${value} ×`));
  if (document.activeElement !== select) select.value = value;
}

async function watch() {
  let frame = null;
  for (let round = 0; !frame?.ended; round++) {
    if (round === 0 || (timeline.live && round % TROUBLES_EVERY === 0)) await listTroubles();
    const [t_s, chosen] = [timeline.tick(), byId("train").value];
    const query = new URLSearchParams({ train: chosen });
    if (t_s !== null) query.set("t", t_s);
    if (byId("own").checked) query.set("own", "");
    if (`${query}` !== shown.query || frame.pace || !frame.complete) frame = await get(`api/frame?${query}`);
    shown.query = `${query}`;
    if (!timeline.took(frame)) continue;
    const picture = `${query} ${frame.t_s} ${frame.last_s} ${frame.ended} ${byId("follow").checked} ${byId("routine").checked}`;
    if (picture !== shown.picture) showFrame(frame, chosen);
    shown.picture = picture;
    showControls(frame);
    keepLink(frame, chosen);
    await pause(EVERY_MS);
  }
}

/** A server that was killed cannot say so: the next request just fails. */
function end(error) {
  const broke = error && !(error instanceof ServerGone);
  if (broke) reportError(error);
  byId("state").textContent = broke ? error.message : "Ended. To look again: etcsim replay DIR";
  dmi.sounds.follow(null);
  for (const control of document.querySelectorAll("header :is(button, select, input), .desk :is(select, input, button), #box")) control.disabled = true;
}

document.title = `${railway.name} · etcsim`;
byId("name").textContent = railway.name;
refill(byId("train"), railway.trains.map(({ id }) => html("option", { value: id }, id)));
if (signalBox?.driven.length) byId("train").value = signalBox.driven[0];
if (railway.train.has(link.get("train"))) byId("train").value = link.get("train");
if (signalBox?.driven.length) {
  // A control that kept the focus after a click would take the driver's keys.
  document.addEventListener("click", ({ target, detail }) => detail && target.matches("button, [type=checkbox]") && target.blur());
  for (const id of ["factor", "train"]) byId(id).addEventListener("change", ({ target }) => target.blur());
}
byId("troubles").addEventListener("change", goToTrouble);
byId("play").addEventListener("click", () => timeline.toggle());
byId("back").addEventListener("click", () => timeline.step(-1));
byId("step").addEventListener("click", () => timeline.step(1));
byId("now").addEventListener("click", () => timeline.toHead());
byId("factor").addEventListener("change", ({ target }) => timeline.setFactor(target.value));
byId("slider").addEventListener("input", ({ target }) => timeline.seek(Number(target.value)));
document.addEventListener("keydown", (event) => {
  const { key, target, ctrlKey, metaKey, altKey, defaultPrevented } = event;
  if (ctrlKey || metaKey || altKey || defaultPrevented || target.matches("select, [type=number], dialog *")) return;
  const isTheFocusedControls = target.matches("button, [type=checkbox]") && ["Enter", " "].includes(key);
  if (!isTheFocusedControls && !target.matches("#slider") && (dmi.takeKey(event) || desk.takeKey(event))) return event.preventDefault();
  byId({ j: "back", k: "play", l: "step" }[key])?.click();
});

watch().then(end, end);
