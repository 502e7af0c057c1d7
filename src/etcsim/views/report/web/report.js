// Joins the parts of a run's report: choosing a train or an incident anywhere shows it everywhere.

import { lineAxis, pathAxis, pathsOf } from "etcsim/axes.js";
import { Chart } from "etcsim/chart.js";
import { byId, embedded, figure, html, refill, seconds } from "etcsim/dom.js";
import { NetworkMap } from "etcsim/map.js";
import { Run } from "etcsim/run.js";
import { Schematic } from "etcsim/schematic.js";
import { SequenceChart } from "etcsim/sequence.js";
import { drawSpeedDistance } from "etcsim/speed_distance.js";
import { sortable } from "etcsim/table.js";
import { drawTimeDistance, hiddenAtFirst } from "etcsim/time_distance.js";
import { TrainLine } from "etcsim/train_lines.js";

const LISTED = 200;
const LEADING_UP = 3;
const NEAR_M = 8000;
const OVERVIEW_M = 40000;

const data = await embedded();
const run = new Run(data);
const schematic = new Schematic(byId("schematic"), run.railway);
const map = NetworkMap.of(byId("map"), run.railway);
byId("map-view").hidden = !map;
const diagram = new Chart(byId("time-distance"), "Time-distance diagram", hiddenAtFirst(run));
const paths = pathsOf(run);
const speed = new Chart(byId("speed"), "Speed against distance");
const sequence = new SequenceChart(run, data.layouts, data.conversations);

function listIncidents(most = LISTED) {
  const [train, kind] = [byId("why-train").value, byId("why-kind").value];
  const found = run.incidents
    .filter(({ who, others }) => !train || who === train || others.includes(train))
    .filter((incident) => (kind ? kind === "all" || incident.kind === kind : !incident.routine));
  const row = (incident) =>
    html(
      "button",
      { type: "button", class: `incident ${incident.kind}`, click: () => explain(incident) },
      html("time", {}, run.time(incident.t_s)),
      html("b", {}, incident.who),
      html("span", {}, incident.text),
    );
  const more = html("button", { type: "button", click: () => listIncidents(most * 3) }, `Show more of the ${figure(found.length)}`);
  refill(
    byId("incidents"),
    found.slice(0, most).map(row),
    found.length > most && more,
    !found.length && html("p", { class: "quiet" }, kind ? "Nothing of this kind happened." : "No intervention, trip, rejected message, fault or wait."),
  );
}

/** The incident, after what last befell the same train: a fault in force comes first. */
function showCause(incident) {
  const cause = byId("cause");
  cause.hidden = !incident;
  if (!incident) return;
  const before = run.incidents.slice(0, incident.index).filter(({ who, routine }) => who === incident.who && !routine);
  const latest = new Set([before.findLast(({ kind }) => kind === "fault"), ...before.slice(-LEADING_UP)]);
  const message = sequence.blamedBy(incident);
  const toMessage = () => {
    sequence.show(byId("sequence-train").value, incident);
    byId("messages").scrollIntoView();
    byId("fields").focus({ preventScroll: true });
  };
  cause.className = `cause ${incident.kind}`;
  refill(
    cause,
    html("p", {}, html("b", {}, `${run.time(incident.t_s)}, ${incident.who}: ${incident.text}`)),
    incident.blame && html("p", {}, incident.blame),
    message &&
      html(
        "p",
        {},
        html("button", { type: "button", class: "link", click: toMessage }, `${message.title}, ${message.sender} → ${message.receiver} at ${run.time(message.t_s)}`),
      ),
    before
      .filter((it) => latest.has(it))
      .reverse()
      .map((it) => html("p", { class: "quiet" }, `${seconds(incident.t_s - it.t_s)} before: ${it.text}`)),
  );
}

function choose(train, incident) {
  byId("train").value = train;
  for (const row of document.querySelectorAll("#trains tr[data-train]")) {
    row.classList.toggle("chosen", row.dataset.train === train);
  }
  showCause(incident);
  sequence.show(train, incident);
  showLine(run.lineOfTrain(train) ?? Number(byId("line").value));
  // The diagram keeps its path for as long as the train is drawn on it.
  const isDrawn = () => run.series.has(train) && new TrainLine(run, train, axis(), Number(byId("direction").value)).isDrawn;
  if (!isDrawn()) byId("direction").value = 0;
  if (byId("path").value && !isDrawn()) choosePath(train);
  showDiagram({ t_s: incident?.t_s });
  drawSpeedDistance(speed, run, train, incident?.t_s, explain);
  const state = incident ? run.lineAt(incident.t_s, train) : {};
  const front = state.trains?.find(({ chosen }) => chosen)?.body.at(-1);
  const placed = run.railway.track.has(incident?.track);
  if (placed) schematic.reveal(incident.track, incident.position_m, NEAR_M);
  else if (front) schematic.reveal(front[0], front[2], NEAR_M);
  else if (run.ways.has(train)) schematic.reveal(...run.ways.get(train)[0].legs[0].slice(1, 3), OVERVIEW_M);
  schematic.show({ ...state, mark: placed ? incident : null });
  const way = run.ways.get(train)?.flatMap(({ legs }) => legs.map(([, track]) => track));
  map?.show({ ...state, way, mark: placed ? incident : null });
  byId("line-time").textContent = incident ? `at ${run.time(incident.t_s)}` : "";
}

function showLine(line) {
  byId("line").value = line;
  schematic.showLine(line);
}

function choosePath(train) {
  const found = paths.findIndex(({ trains }) => trains.has(train));
  byId("path").value = found < 0 ? "" : found;
}

function axis() {
  const path = paths[byId("path").value];
  return path ? pathAxis(run, path) : lineAxis(run, Number(byId("line").value), byId("train").value);
}

function showDiagram(near) {
  const along = { axis: axis(), direction: Number(byId("direction").value) };
  drawTimeDistance(diagram, run, along, byId("train").value, near, { choose, explain });
}

function explain(incident) {
  const isShown = [...byId("train").options].some(({ value }) => value === incident.who);
  choose(isShown ? incident.who : byId("train").value, incident);
  if (!isShown) sequence.show("", incident);
  byId("journey").scrollIntoView();
  byId("cause").focus({ preventScroll: true });
}

// The verdict's buttons name a train, and may name a kind of incident, its time and the kind of violation.
document.addEventListener("click", ({ target }) => {
  const { train, kind, time, violation } = target.closest("button[data-train]")?.dataset ?? {};
  if (train === undefined) return;
  const same = (it) => it.who === train && it.kind === kind && (!time || it.t_s === Number(time)) && (!violation || it.violation === violation);
  const incident = run.incidents.find(same);
  if (incident) return explain(incident);
  choose(train);
  byId("journey").scrollIntoView();
});
byId("train").addEventListener("change", ({ target }) => choose(target.value));
byId("line").addEventListener("change", ({ target }) => {
  showLine(Number(target.value));
  byId("path").value = "";
  showDiagram();
});
byId("path").addEventListener("change", () => showDiagram());
byId("direction").addEventListener("change", () => showDiagram());
byId("why-train").addEventListener("change", () => listIncidents());
byId("why-kind").addEventListener("change", () => listIncidents());

refill(byId("line"), run.railway.lines.map(({ name }, value) => html("option", { value }, name)));
byId("line").parentNode.hidden = run.railway.lines.length < 2;
byId("path").append(...paths.map(({ name }, value) => html("option", { value }, name)));
// Where the line is cut open, its distances jump.
if (run.railway.stationOf.size || run.railway.tracks.some(({ cuts }) => cuts.length)) choosePath(byId("train").value);
listIncidents();
sortable(byId("trains"));
choose(byId("train").value);
document.body.dataset.ready = "true";
