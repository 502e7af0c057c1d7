// The message sequence chart: a row for each message, and the train's own events between them.

import { bisect, byId, figure, html, refill, seconds } from "etcsim/dom.js";
import { showFields } from "etcsim/fields.js";

const PAGE = 150;
const LANES = 6;
const BALISES = "Balises";

export class SequenceChart {
  constructor(run, { messages, contents, fields, recorded }) {
    Object.assign(this, { run, contents, fields, recorded: new Map(Object.entries(recorded)), start: 0 });
    const rows = messages.map(([t_s, balise, sender, receiver, content]) => ({ t_s, balise, sender, receiver, content }));
    const notes = run.incidents.filter(({ who }) => run.railway.train.has(who));
    this.rows = [...rows, ...notes].sort((a, b) => a.t_s - b.t_s);
    for (const id of ["sequence-train", "sequence-from", "sequence-to", "sequence-routine"]) {
      byId(id).addEventListener("change", () => this.#filter());
    }
    byId("sequence-earlier").addEventListener("click", () => this.#page(this.start - PAGE));
    byId("sequence-later").addEventListener("click", () => this.#page(this.start + PAGE));
  }

  /** Shows a train's messages; with `incident`, those that led up to it. */
  show(train, incident) {
    byId("sequence-train").value = train;
    byId("sequence-from").value = incident ? Math.max(Math.floor(incident.t_s - 60), 0) : "";
    byId("sequence-to").value = incident ? Math.ceil(incident.t_s + 20) : "";
    this.#filter(incident);
  }

  #filter(incident) {
    const train = byId("sequence-train").value;
    const from_s = Number(byId("sequence-from").value);
    const to_s = Number(byId("sequence-to").value || Infinity);
    const routine = byId("sequence-routine").checked;
    this.marked = incident;
    const held = this.rows.filter(({ sender, receiver }) => sender === train || receiver === train).length;
    const all = this.recorded.get(train);
    const advice = `etcsim report DIR --train ${train} has the rest.`;
    byId("sequence-missing").textContent = train && held < all ? `· This report holds ${figure(held)} of the train's ${figure(all)} messages; ${advice}` : "";
    this.shown = this.rows
      .slice(bisect(this.rows, (row) => row.t_s < from_s), bisect(this.rows, (row) => row.t_s <= to_s))
      .filter((row) => !train || [row.sender, row.receiver, row.who].includes(train))
      .filter((row) => routine || !this.contents[row.content]?.routine);
    this.#page(Math.floor(Math.max(this.shown.indexOf(incident), 0) / PAGE) * PAGE);
  }

  #page(start) {
    this.start = start;
    const rows = this.shown.slice(start, start + PAGE);
    const lanes = this.#lanes(rows);
    const centre = (lane) => ((lanes.names.indexOf(lane) + 0.5) * 100) / lanes.names.length;
    const head = lanes.names.map((name) => html("span", { title: name.slice(1) }, name.slice(1)));
    const list = html(
      "ol",
      {},
      rows.map((row) => html("li", {}, html("time", {}, seconds(row.t_s)), this.#row(row, lanes, centre))),
    );
    const chart = refill(byId("sequence"), html("div", { class: "lanes" }, head), list);
    chart.style.setProperty("--lanes", lanes.names.length);
    chart.scrollTop = (chart.querySelector(".marked")?.parentNode.offsetTop ?? 0) - chart.clientHeight * 0.7;
    const range = `${figure(start + 1)} to ${figure(start + rows.length)} of ${figure(this.shown.length)}`;
    byId("sequence-count").textContent = rows.length ? range : "Nothing matches.";
    byId("sequence-earlier").disabled = start === 0;
    byId("sequence-later").disabled = start + PAGE >= this.shown.length;
  }

  /** A lane's key is its kind (b, t or r) and its name. Where they are too many, one kind shares a lane. */
  #lanes(rows) {
    const parties = new Set(rows.flatMap((row) => (row.who ? [row.who] : row.balise ? [row.receiver] : [row.sender, row.receiver])));
    const isTrain = (name) => this.run.railway.train.has(name);
    const trains = [...parties].filter(isTrain);
    const rbcs = [...parties].filter((name) => !isTrain(name));
    const shared = { t: trains.length > 1 && parties.size >= LANES, r: rbcs.length >= LANES - 1 };
    const of = (name) => (isTrain(name) ? `t${shared.t ? "Trains" : name}` : `r${shared.r ? "RBCs" : `RBC ${name}`}`);
    return { of, shared: shared.t || shared.r, names: [...new Set([`b${BALISES}`, ...trains.map(of), ...rbcs.map(of)])] };
  }

  #row(row, lanes, centre) {
    if (row.who) {
      const classes = `lifelines${row === this.marked ? " marked" : ""}`;
      const text = byId("sequence-train").value ? row.text : `${row.who}: ${row.text}`;
      return html("div", { class: classes }, html("span", { class: `note ${row.kind}` }, text));
    }
    const from = centre(row.balise ? `b${BALISES}` : lanes.of(row.sender));
    const to = centre(lanes.of(row.receiver));
    const { title } = this.contents[row.content];
    const parties = lanes.shared ? `${row.sender} → ${row.receiver}: ` : row.balise ? `${row.sender}: ` : "";
    const arrow = html(
      "button",
      {
        type: "button",
        class: `arrow ${to < from ? "left" : "right"}${row.balise ? " balise" : ""}`,
        style: from === to ? { width: "100%" } : { marginLeft: `${Math.min(from, to)}%`, width: `${Math.abs(to - from)}%` },
        title: `${row.sender} → ${row.receiver}: ${title}`,
        click: () => this.#open(row, arrow),
      },
      html("span", {}, parties + title),
    );
    return html("div", { class: "lifelines" }, arrow);
  }

  #open(row, arrow) {
    byId("sequence").querySelector("[aria-current]")?.removeAttribute("aria-current");
    arrow.setAttribute("aria-current", "true");
    const content = this.contents[row.content];
    showFields(byId("fields"), { ...row, ...content, fields: content.fields.map((index) => this.fields[index]) });
  }
}
