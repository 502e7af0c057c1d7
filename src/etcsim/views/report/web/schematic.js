// The line with its signals, balise groups, points and RBC areas, and what moves on it.
// Only the part in view is drawn, and labels that would overlap are left for a closer look.

import { ticks } from "etcsim/chart.js";
import { figure, html, refill, svg } from "etcsim/dom.js";
import { drawFeatures } from "etcsim/features.js";
import { Labels } from "etcsim/labels.js";

const LANE = 70;
const TOP = 62;
const MARGIN = 30;
const TURNOUT = 34;
const NEAREST_M = 200;
const KEY = [
  ["", "○", "signal"],
  ["group", "▲", "balise group"],
  ["", "▬", "stop"],
  ["", "◆", "points"],
  ["occupied", "━", "occupied"],
  ["authority", "━", "authority"],
];
export const LEVEL_COLOURS = { 0: "#dfe3e8", ntc: "#e6d9c6", 1: "#cfe3f7", 2: "#d3ecd5", 3: "#e6d8f5" };

export class Schematic {
  /** `choose` is called with the id of a train that is clicked. */
  constructor(host, railway, choose = () => {}) {
    Object.assign(this, { railway, choose, state: null });
    this.still = svg("g");
    this.moving = svg("g");
    this.picture = svg(
      "svg",
      {
        class: "schematic",
        tabindex: 0,
        role: "img",
        "aria-label": "Schematic of the line. Arrow keys move it; plus and minus zoom.",
        keydown: (event) => this.#key(event),
        pointermove: (event) => event.buttons === 1 && this.pan(-event.movementX / this.width),
        wheel: (event) => this.#wheel(event),
      },
      this.still,
      this.moving,
    );
    const button = (text, label, click) => html("button", { type: "button", "aria-label": label, click }, text);
    const tools = html(
      "div",
      { class: "tools" },
      button("◀", "Move left", () => this.pan(-0.4)),
      button("▶", "Move right", () => this.pan(0.4)),
      button("+", "Zoom in", () => this.zoom(0.5)),
      button("−", "Zoom out", () => this.zoom(2)),
      button("Whole line", null, () => this.zoom(Infinity)),
      html("span", { class: "key" }, KEY.map(([style, sign, name]) => html("span", {}, html("i", { class: style }, sign), ` ${name}`))),
    );
    host.append(html("div", { class: "schematic-frame" }, this.picture), tools);
    this.showLine(0);
    new ResizeObserver(() => this.picture.clientWidth !== this.drawnWidth && this.#draw()).observe(this.picture);
  }

  showLine(index) {
    if (this.line === this.railway.lines[index]) return;
    this.line = this.railway.lines[index];
    const lanes = this.line.tracks.map((track) => track.lane);
    this.firstLane = Math.min(...lanes);
    this.height = TOP + (Math.max(...lanes) - this.firstLane) * LANE + 56;
    this.picture.setAttribute("height", this.height);
    this.#view(this.line.from, this.line.to - this.line.from);
  }

  /** Brings a place into view, and with `span_m` comes that close. */
  reveal(track, position_m, span_m) {
    this.showLine(this.railway.lineOf(track));
    const share = (this.railway.x(track, position_m) - this.from) / this.span;
    const span = Math.min(span_m ?? Infinity, this.span);
    if (span_m || share < 0.1 || share > 0.9) this.#view(this.railway.x(track, position_m) - span / 2, span);
    const [frame, y] = [this.picture.parentNode, this.#point(track, position_m)[1]];
    if (y < frame.scrollTop + 30 || y > frame.scrollTop + frame.clientHeight - 30) frame.scrollTop = y - frame.clientHeight / 2;
  }

  pan(share) {
    this.#view(this.from + share * this.span, this.span);
  }

  zoom(factor, about = 0.5) {
    const span = Math.min(Math.max(this.span * factor, NEAREST_M), this.line.to - this.line.from);
    this.#view(this.from + about * (this.span - span), span);
  }

  /** state: {trains: [{id, chosen, body, authority}], proceed: Set, lies: Map, occupied: Set, unprotected: Set, mark} */
  show(state) {
    this.state = state;
    const { trains = [], proceed, lies, occupied = new Set(), mark } = state;
    for (const [id, lamp] of proceed ? this.lamps : []) lamp.dataset.aspect = proceed.has(id) ? "proceed" : "stop";
    for (const it of this.still.querySelectorAll(".level-crossing")) it.classList.toggle("failed", state.unprotected?.has(it.dataset.id) ?? false);
    const labels = new Labels(this.width + 2 * MARGIN);
    const chosenFirst = trains.toSorted((a, b) => b.chosen - a.chosen);
    refill(
      this.moving,
      this.railway.sections.filter(({ id }) => occupied.has(id)).map(({ parts }) => this.#band(parts, "occupied")),
      trains.map((train) => this.#authority(train)),
      lies ? this.railway.points.map((points) => this.#blade(points, lies.get(points.id) ?? "normal")) : null,
      chosenFirst.map((train) => this.#train(train, labels)).reverse(),
      mark && this.#inView(mark.track, mark.position_m, mark.position_m) ? this.#mark(mark) : null,
    );
  }

  #view(from, span) {
    from = Math.min(Math.max(from, this.line.from), this.line.to - span);
    if (from === this.from && span === this.span && this.line === this.drawnLine) return;
    Object.assign(this, { from, span });
    this.#draw();
  }

  #key(event) {
    const action = {
      ArrowLeft: () => this.pan(-0.2),
      ArrowRight: () => this.pan(0.2),
      "+": () => this.zoom(0.5),
      "=": () => this.zoom(0.5),
      "-": () => this.zoom(2),
    }[event.key];
    if (!action || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    action();
  }

  #wheel(event) {
    if (!event.ctrlKey) return;
    event.preventDefault();
    this.zoom(event.deltaY > 0 ? 1.3 : 1 / 1.3, (event.offsetX - MARGIN) / this.width);
  }

  #px(x) {
    return MARGIN + ((x - this.from) / this.span) * this.width;
  }

  #inView(trackId, from_m, to_m) {
    const [a, b] = [from_m, to_m].map((at_m) => this.#px(this.railway.x(trackId, at_m)));
    const onLine = this.railway.lines[this.railway.lineOf(trackId)] === this.line;
    return onLine && Math.max(a, b) >= 0 && Math.min(a, b) <= this.width + 2 * MARGIN;
  }

  /** How much of a track's length each of its turnouts takes. */
  #turnout_m(track) {
    const pixels = Math.abs(this.#px(track.end_x) - this.#px(track.start_x));
    return track.length_m * (track.lane % 1 ? 0.5 : Math.min(TURNOUT / pixels, 0.15));
  }

  #point(trackId, at_m) {
    const track = this.railway.track.get(trackId);
    const turn_m = this.#turnout_m(track);
    const lane =
      track.lane +
      (track.start_lane - track.lane) * Math.max(1 - at_m / turn_m, 0) +
      (track.end_lane - track.lane) * Math.max(1 - (track.length_m - at_m) / turn_m, 0);
    return [this.#px(this.railway.x(trackId, at_m)), TOP + (lane - this.firstLane) * LANE];
  }

  #band(stretches, style) {
    const path = stretches
      .filter((stretch) => this.#inView(...stretch))
      .map(([id, from_m, to_m]) => {
        const track = this.railway.track.get(id);
        const [low_m, high_m] = [Math.min(from_m, to_m), Math.max(from_m, to_m)];
        const bends = [this.#turnout_m(track), track.length_m - this.#turnout_m(track)];
        const stops = [low_m, ...bends.filter((at_m) => low_m < at_m && at_m < high_m), high_m];
        return `M${stops.map((at_m) => this.#point(id, at_m)).join("L")}`;
      });
    return path.length ? svg("path", { class: style, d: path.join("") }) : null;
  }

  #draw() {
    this.drawnWidth = this.picture.clientWidth;
    this.drawnLine = this.line;
    this.width = Math.max(this.drawnWidth, 300) - 2 * MARGIN;
    this.lamps = new Map();
    const labels = new Labels(this.width + 2 * MARGIN);
    const seen = (places) => places.filter(({ track, at_m }) => this.#inView(track, at_m, at_m));
    const sparse = (places, gap) => (places.length * gap <= this.width * (1 + this.height / LANE) ? places : []);
    const { stops, signals, groups, points, crossings } = this.railway;
    const features = this.railway.features.filter(({ track, from_m, to_m }) => this.#inView(track, from_m, to_m));
    const junctions = [...points.map((p) => [p.id, p.toe]), ...crossings.map((c) => [c.id, c.first[0], true])].map(
      ([id, [track, high], crossing]) => ({ id, crossing, track, at_m: high ? this.railway.track.get(track).length_m : 0 }),
    );
    const drawn = { signals: sparse(seen(signals), 20), groups: sparse(seen(groups), 20) };
    const hidden = drawn.signals.length < seen(signals).length || drawn.groups.length < seen(groups).length;
    refill(
      this.still,
      this.#areas(labels),
      this.#scale(),
      this.line.tracks.map(({ id, length_m }) => this.#band([[id, 0, length_m]], "track")),
      seen(junctions).map((junction) => this.#junction(junction, labels)),
      sparse(seen(stops), 80).map((stop) => this.#stop(stop, labels)),
      drawn.signals.map((signal) => this.#signal(signal, labels)),
      drawn.groups.map((group) => this.#group(group)),
      drawFeatures(sparse(features, 20), (track, at_m) => this.#point(track, at_m), labels, this.lamps.values()),
      hidden && svg("text", { class: "hint", x: MARGIN, y: 35 }, "Zoom in for signals and balise groups."),
    );
    if (this.state) this.show(this.state);
  }

  #areas(labels) {
    const spans = this.line.tracks
      .toSorted((a, b) => Math.abs(a.lane) - Math.abs(b.lane))
      .flatMap(({ id, levels, length_m, lane }) =>
        levels.map(([from_m, level, rbc], i) => {
          const ends = [from_m, levels[i + 1]?.[0] ?? length_m].map((at_m) => this.#px(this.railway.x(id, at_m)));
          const name = `Level ${level.toUpperCase()}${rbc ? ` · RBC ${rbc}` : ""}`;
          const [left, right] = [Math.max(Math.min(...ends), 0), Math.min(Math.max(...ends), this.drawnWidth)];
          return { left, right, level, name, lane };
        }),
      )
      .filter(({ left, right }) => right > left);
    const areas = [];
    for (const span of spans.toSorted((a, b) => a.left - b.left)) {
      const same = areas.findLast(({ name, right }) => name === span.name && span.left <= right + 1);
      if (same) same.right = Math.max(same.right, span.right);
      else areas.push(span);
    }
    return areas.map(({ left, right, level, name }) =>
      svg(
        "g",
        { class: "area" },
        svg("rect", { x: left, y: 2, width: right - left, height: 20, fill: LEVEL_COLOURS[level] }),
        svg("title", {}, name),
        right - left > name.length * 6 && labels.put(name, (left + right) / 2, 16),
      ),
    );
  }

  #scale() {
    const range_km = [this.from / 1000, (this.from + this.span) / 1000];
    return ticks(range_km, this.width / 110).map(([km, text]) => [
      svg("path", { class: "grid", d: `M${this.#px(km * 1000)},24V${this.height - 20}` }),
      svg("text", { class: "scale", x: this.#px(km * 1000), y: this.height - 6 }, `${text} km`),
    ]);
  }

  #title(kind, { id, track, at_m }) {
    return svg("title", {}, `${kind} ${id}, at ${figure(at_m)} m on ${track}`);
  }

  #signal(signal, labels) {
    const [x, y] = this.#point(signal.track, signal.at_m);
    const track = this.railway.track.get(signal.track);
    const way = track.end_x > track.start_x !== signal.down ? 1 : -1;
    const lamp = svg("circle", { cx: x + 9 * way, cy: y - 15 * way, r: 4.5 });
    this.lamps.set(signal.id, lamp);
    return svg(
      "g",
      { class: "signal", "data-id": signal.id },
      this.#title("Signal", signal),
      svg("path", { d: `M${x},${y}v${-15 * way}h${5 * way}` }),
      lamp,
      labels.put(signal.id, x - way * Math.max(signal.id.length * 3.3 - 14, -4), way > 0 ? y - 24 : y + 31),
    );
  }

  #group(group) {
    const [x, y] = this.#point(group.track, group.at_m);
    return svg("path", { class: "group", d: `M${x},${y + 3}l3.5,7h-7z` }, this.#title("Balise group", group));
  }

  #stop(stop, labels) {
    const [x, y] = this.#point(stop.track, stop.at_m);
    const platform = svg("rect", { x: x - 9, y: y + 12, width: 18, height: 5 });
    return svg("g", { class: "stop" }, this.#title("Stop", stop), platform, labels.put(stop.id, x, y + 32));
  }

  #junction(junction, labels) {
    const [x, y] = this.#point(junction.track, junction.at_m);
    const mark = svg("path", { d: `M${x - 5},${y}l5,-5l5,5l-5,5z` });
    // The name goes on the side of the toe, where no track branches off.
    const track = this.railway.track.get(junction.track);
    const side = junction.at_m > 0 === track.end_x > track.start_x ? -1 : 1;
    const name = labels.put(junction.id, x + side * (junction.id.length * 3.3 + (junction.crossing ? 14 : 4)), y + (junction.crossing ? 4 : 22));
    return svg("g", { class: "points" }, this.#title(junction.crossing ? "Crossing" : "Points", junction), mark, name);
  }

  /** Breaks the leg that the points do not lie for; both, while they move. */
  #blade(points, lie) {
    const cuts = ["normal", "reverse"].filter((leg) => leg !== lie).map((leg) => {
      const track = this.railway.track.get(points[leg][0]);
      const [near_m, far_m] = [0.15, 0.45].map((share) => share * this.#turnout_m(track));
      return points[leg][1] ? [track.id, track.length_m - far_m, track.length_m - near_m] : [track.id, near_m, far_m];
    });
    const title = svg("title", {}, `Points ${points.id}: ${lie}`);
    return svg("g", { "data-points": points.id, "data-lie": lie }, title, this.#band(cuts, "open"));
  }

  #authority({ authority, chosen }) {
    if (!authority.length) return null;
    const [track, , end_m] = authority.at(-1);
    const end = this.#inView(track, end_m, end_m) && svg("path", { d: `M${this.#point(track, end_m)}m0,-7v14` });
    return svg("g", { class: `authority${chosen ? " chosen" : ""}` }, this.#band(authority, "way"), end);
  }

  #train({ id, body, chosen }, labels) {
    const band = this.#band(body, "body");
    if (!band) return null;
    const [track, from_m, to_m] = body.at(-1);
    const [x, y] = this.#point(track, to_m);
    const way = this.railway.x(track, to_m) < this.railway.x(track, from_m) ? -1 : 1;
    const nose = svg("path", { class: "nose", d: `M${x - 4 * way},${y - 5}h${4 * way}l${5 * way},5l${-5 * way},5h${-4 * way}z` });
    // The name goes on the side where the train's own signals are not.
    const name = labels.put(id, x - way * id.length * 2, way > 0 ? y + 20 : y - 11);
    const attributes = { class: `train${chosen ? " chosen" : ""}`, "data-id": id, pointerdown: () => this.choose(id) };
    return svg("g", attributes, svg("title", {}, id), band, nose, name);
  }

  #mark({ track, position_m, text }) {
    const [cx, cy] = this.#point(track, position_m);
    return svg("circle", { class: "mark", cx, cy, r: 9 }, svg("title", {}, text));
  }
}
