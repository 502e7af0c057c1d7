// The message sequence chart: a row for each message, and the train's own events between them.

import { decode, isRoutine } from "etcsim/decoder.js";
import { bisect, byId, figure, html, refill } from "etcsim/dom.js";
import { showFields } from "etcsim/fields.js";

const PAGE = 150;
const LANES = 6;
const BALISES = "Balises";
const [BEFORE_S, AFTER_S] = [60, 20];

const messageRow = ([t_ms, channel, sender, receiver, bits, hex]) => ({ t_s: t_ms / 1000, channel, sender, receiver, bits, hex });

export class SequenceChart {
  constructor(run, layouts, { messages, left_out }) {
    Object.assign(this, { run, layouts, leftOut: new Set(left_out), start: 0 });
    const rows = messages.map(messageRow);
    const notes = run.incidents.filter(({ who }) => run.railway.train.has(who));
    this.rows = rows.concat(notes).sort((a, b) => a.t_s - b.t_s);
    for (const id of ["sequence-train", "sequence-from", "sequence-to", "sequence-routine"]) {
      byId(id).addEventListener("change", () => this.#filter());
    }
    byId("sequence-earlier").addEventListener("click", () => this.#page(this.start - PAGE));
    byId("sequence-later").addEventListener("click", () => this.#page(this.start + PAGE));
  }

  /** Shows a train's messages; with `incident`, those that led up to it, and opens the one that it blames. */
  show(train, incident) {
    this.blamed = this.blamedBy(incident);
    const first_s = incident && Math.min(incident.t_s - BEFORE_S, this.blamed?.t_s ?? Infinity);
    byId("sequence-train").value = train;
    byId("sequence-from").value = incident ? Math.max(Math.floor(first_s), 0) : "";
    byId("sequence-to").value = incident ? Math.ceil(Math.max(incident.t_s + AFTER_S, this.blamed?.t_s ?? 0)) : "";
    this.#filter(incident);
    if (this.blamed) showFields(byId("fields"), this.blamed);
  }

  /** The message or telegram that a violation names, decoded. */
  blamedBy(incident) {
    const row = incident?.message && messageRow(incident.message);
    return row && { ...row, ...decode(this.layouts, row.channel, row.hex) };
  }

  #isBlamed(row) {
    return Boolean(this.blamed) && ["t_s", "receiver", "hex"].every((key) => row[key] === this.blamed[key]);
  }

  /** The NID_ENGINE in a message, by which RBCs name a train to each other. */
  #engine(row) {
    return row && (row.engine ??= decode(this.layouts, row.channel, row.hex).fields.find(([, name]) => name === "NID_ENGINE")?.[2]);
  }

  #filter(incident) {
    const train = byId("sequence-train").value;
    const from_s = Number(byId("sequence-from").value);
    const to_s = Number(byId("sequence-to").value || Infinity);
    const routine = byId("sequence-routine").checked;
    const engine = this.#engine(this.rows.find(({ channel, sender }) => channel === "radio" && sender === train));
    const concerns = (row) =>
      row.channel === "rbc" ? engine && this.#engine(row) === engine : row.sender === train || row.receiver === train || row.who === train;
    this.marked = incident;
    this.shown = this.rows
      .slice(bisect(this.rows, (row) => row.t_s < from_s), bisect(this.rows, (row) => row.t_s <= to_s))
      .filter((row) => !train || concerns(row))
      .filter((row) => routine || row.who || !isRoutine(this.layouts, row.channel, row.hex));
    byId("sequence-missing").hidden = !this.leftOut.has(train);
    byId("sequence-missing").textContent = `This report has no room for the messages of ${train}. To see them: etcsim report DIR --train ${train}`;
    const first = incident ? this.shown.findIndex((row) => row === incident || this.#isBlamed(row)) : 0;
    this.#page(Math.floor(Math.max(first, 0) / PAGE) * PAGE);
  }

  #page(start) {
    this.start = start;
    const rows = this.shown.slice(start, start + PAGE);
    const lanes = this.#lanes(rows);
    const at = (lane) => ({ left: `${lanes.centre(lane)}%` });
    const head = lanes.names.map((lane) => html("span", { title: lane.slice(1), style: at(lane) }, lane.slice(1)));
    const lifelines = html("div", { class: "lifelines" }, lanes.names.map((lane) => html("span", { style: at(lane) })));
    const item = (row) =>
      html("li", { class: row === this.marked && "marked" }, html("time", {}, this.run.time(row.t_s)), html("div", {}, this.#row(row, lanes)));
    const chart = refill(byId("sequence"), html("div", { class: "lanes" }, head), html("div", { class: "rows" }, lifelines, html("ol", {}, rows.map(item))));
    chart.scrollTop = (chart.querySelector("[aria-current]")?.closest("li")?.offsetTop ?? chart.querySelector(".marked")?.offsetTop ?? 0) - chart.clientHeight * 0.7;
    const range = `${figure(start + 1)} to ${figure(start + rows.length)} of ${figure(this.shown.length)}`;
    byId("sequence-count").textContent = rows.length ? range : "Nothing matches.";
    byId("sequence-earlier").disabled = start === 0;
    byId("sequence-later").disabled = start + PAGE >= this.shown.length;
  }

  /** A lane's key is its kind (b, t or r) and its name. Where they are too many, one kind shares a lane. */
  #lanes(rows) {
    const parties = new Set(rows.flatMap((row) => (row.who ? [row.who] : row.channel === "balise" ? [row.receiver] : [row.sender, row.receiver])));
    const isTrain = (name) => this.run.railway.train.has(name);
    const trains = [...parties].filter(isTrain);
    const rbcs = [...parties].filter((name) => !isTrain(name));
    const shared = { t: trains.length > 1 && parties.size >= LANES, r: rbcs.length >= LANES - 1 };
    const of = (name) => (isTrain(name) ? `t${shared.t ? "Trains" : name}` : `r${shared.r ? "RBCs" : `RBC ${name}`}`);
    const names = [...new Set([`b${BALISES}`, ...trains.map(of), ...rbcs.map(of)])];
    const centre = (lane) => 7 + (names.indexOf(lane) * 86) / Math.max(names.length - 1, 1);
    return { of, names, centre, shared: shared.t || shared.r };
  }

  #row(row, lanes) {
    if (row.who) return html("span", { class: `note ${row.kind}` }, byId("sequence-train").value ? row.text : `${row.who}: ${row.text}`);
    const balise = row.channel === "balise";
    const [from, to] = [balise ? `b${BALISES}` : lanes.of(row.sender), lanes.of(row.receiver)].map(lanes.centre);
    const content = decode(this.layouts, row.channel, row.hex);
    const parties = lanes.shared ? `${row.sender} → ${row.receiver}: ` : balise ? `${row.sender} · ` : "";
    const open = ({ currentTarget }) => {
      byId("sequence").querySelector("[aria-current]")?.removeAttribute("aria-current");
      currentTarget.setAttribute("aria-current", "true");
      showFields(byId("fields"), { ...row, ...content });
    };
    const attributes = {
      type: "button",
      class: `arrow ${to < from ? "left" : "right"}${balise ? " balise" : ""}`,
      style: from === to ? { width: "100%" } : { marginLeft: `${Math.min(from, to)}%`, width: `${Math.abs(to - from)}%` },
      title: `${row.sender} → ${row.receiver}: ${content.title}`,
      "aria-current": this.#isBlamed(row) && "true",
      click: open,
    };
    return html("button", attributes, html("span", {}, parties + content.title));
  }
}
