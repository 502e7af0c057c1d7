// The line with its signals, balise groups, points and RBC areas, and what moves on it.
// Only the part in view is drawn, and labels that would overlap are left for a closer look.

import { areaBar, kilometreScale } from "etcsim/backdrop.js";
import { html, refill, svg } from "etcsim/dom.js";
import { drawFeatures } from "etcsim/features.js";
import { Labels } from "etcsim/labels.js";
import * as lineside from "etcsim/lineside.js";
import { Paper, Rows } from "etcsim/paper.js";
import { saveButton } from "etcsim/saving.js";

const MARGIN = 30;
const NEAREST_M = 200;
const KEY = [
  ["", "○", "signal"],
  ["group", "▲", "balise group"],
  ["", "▬", "stop"],
  ["", "◆", "points"],
  ["occupied", "━", "occupied"],
  ["authority", "━", "authority"],
];

const path = (courses, style) => (courses.length ? svg("path", { class: style, d: courses.map((points) => `M${points.join("L")}`).join("") }) : null);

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
        pointermove: (event) => event.buttons === 1 && this.#drag(event),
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
      saveButton(this.picture, "Schematic", { credit: railway.attribution }),
      html("span", { class: "key" }, KEY.map(([style, sign, name]) => html("span", {}, html("i", { class: style }, sign), ` ${name}`))),
    );
    host.append(html("div", { class: "schematic-frame" }, this.picture), tools);
    this.showLine(0);
    new ResizeObserver(() => this.picture.clientWidth !== this.drawnWidth && this.#view(this.#x(0.5), this.zoomed)).observe(this.picture);
  }

  showLine(index) {
    if (this.line === this.railway.lines[index]) return;
    this.line = this.railway.lines[index];
    this.rows = null;
    this.paper = new Paper(this.line);
    this.#view(this.line.from, 1);
  }

  /** Brings a place into view, and with `span_m` comes that close. */
  reveal(track, position_m, span_m) {
    this.showLine(this.railway.lineOf(track));
    const x = this.railway.x(track, position_m);
    const share = (this.#px(x) - MARGIN) / this.width;
    const zoomed = span_m ? this.paper.widthFor(span_m, this.width) / this.width : 1;
    if (span_m || share < 0.1 || share > 0.9) this.#view(x, Math.max(zoomed, this.zoomed));
    const [frame, y] = [this.picture.parentNode, this.#point(track, position_m)[1]];
    if (y < frame.scrollTop + 30 || y > frame.scrollTop + frame.clientHeight - 30) frame.scrollTop = y - frame.clientHeight / 2;
  }

  pan(share) {
    this.#view(this.#x(0.5 + share), this.zoomed);
  }

  zoom(factor, about = 0.5) {
    const most = 2 * (this.paper.widthFor(NEAREST_M, this.width) / this.width);
    this.#view(this.#x(about), Math.min(this.zoomed / factor, most), about);
  }

  /** state: {trains: [{id, chosen, body, authority}], proceed: Set, lies: Map, occupied: Set, unprotected: Set, mark} */
  show(state) {
    this.state = state;
    const { trains = [], proceed, lies, occupied = new Set(), mark } = state;
    for (const [id, lamp] of proceed ? this.lamps : []) lamp.dataset.aspect = proceed.has(id) ? "proceed" : "stop";
    for (const it of this.still.querySelectorAll(".level-crossing")) it.classList.toggle("failed", state.unprotected?.has(it.dataset.id) ?? false);
    const labels = new Labels(this.width + 2 * MARGIN, this.rails);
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

  /** Puts `x` at a share of the width, on paper that is `zoomed` times as wide as the picture. */
  #view(x, zoomed, share = 0.5) {
    const before = [this.drawnLine, this.drawnWidth, this.zoomed, this.offset];
    this.drawnWidth = this.picture.clientWidth;
    this.width = Math.max(this.drawnWidth, 300) - 2 * MARGIN;
    this.zoomed = Math.max(zoomed, 1);
    if (this.paper.width !== this.zoomed * this.width) this.paper.stretchTo(this.zoomed * this.width);
    this.offset = Math.min(Math.max(this.paper.px(x) - share * this.width, 0), this.paper.width - this.width);
    if ([this.line, this.drawnWidth, this.zoomed, this.offset].some((it, i) => it !== before[i])) this.#draw();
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

  #drag({ movementX, movementY }) {
    this.picture.parentNode.scrollTop -= movementY;
    this.pan(-movementX / this.width);
  }

  #wheel(event) {
    if (!event.ctrlKey) return;
    event.preventDefault();
    this.zoom(event.deltaY > 0 ? 1.3 : 1 / 1.3, (event.offsetX - MARGIN) / this.width);
  }

  #px(x) {
    return MARGIN + this.paper.px(x) - this.offset;
  }

  /** What is at a share of the width. */
  #x(share) {
    return this.paper.x(this.offset + share * this.width);
  }

  #inView(trackId, from_m, to_m) {
    const [a, b] = [from_m, to_m].map((at_m) => this.#px(this.railway.x(trackId, at_m)));
    const onLine = this.railway.lines[this.railway.lineOf(trackId)] === this.line;
    return onLine && Math.max(a, b) >= 0 && Math.min(a, b) <= this.width + 2 * MARGIN;
  }

  /** A track's start, the ends of its two ramps, and its end. */
  #corners({ start_x, end_x, lane, start_lane, end_lane }) {
    const way = Math.sign(end_x - start_x);
    return [
      [this.#px(start_x), start_lane],
      [this.#px(start_x) + (start_lane === lane ? 0 : way * this.paper.ramp(start_x, end_x)), lane],
      [this.#px(end_x) - (end_lane === lane ? 0 : way * this.paper.ramp(end_x, start_x)), lane],
      [this.#px(end_x), end_lane],
    ].map(([x, at]) => [x, this.rows.y(at)]);
  }

  /** The points of a track from one pixel to another, in either order. */
  #course(track, ...ends) {
    const corners = this.#corners(track).sort((a, b) => a[0] - b[0]);
    const at = (x) => {
      const i = corners.findIndex(([next]) => next >= x);
      if (i < 1) return [x, corners.at(i)[1]];
      const [[x0, y0], [x1, y1]] = corners.slice(i - 1);
      return [x, y0 + ((x - x0) / (x1 - x0)) * (y1 - y0)];
    };
    const [left, right] = [Math.min(...ends), Math.max(...ends)];
    return [at(left), ...corners.filter(([x]) => left < x && x < right), at(right)];
  }

  #point(trackId, at_m) {
    return this.#course(this.railway.track.get(trackId), this.#px(this.railway.x(trackId, at_m)))[0];
  }

  #courses(stretches) {
    return stretches
      .filter((stretch) => this.#inView(...stretch))
      .map(([id, ...ends_m]) => this.#course(this.railway.track.get(id), ...ends_m.map((at_m) => this.#px(this.railway.x(id, at_m)))));
  }

  #band(stretches, style) {
    return path(this.#courses(stretches), style);
  }

  /** The lane in the middle of the frame stays there. */
  #fitRows(tracks) {
    const [frame, before] = [this.picture.parentNode, this.rows];
    const middle = frame.scrollTop + frame.clientHeight / 2;
    this.rows = new Rows(this.line.tracks, tracks);
    this.height = this.rows.height;
    this.picture.setAttribute("height", this.height);
    if (before) frame.scrollTop += Math.round(this.rows.y(before.lane(middle)) - middle);
  }

  #draw() {
    this.drawnLine = this.line;
    const tracks = this.line.tracks.filter(({ id, length_m }) => this.#inView(id, 0, length_m));
    this.#fitRows(tracks);
    const courses = this.#courses(tracks.map(({ id, length_m }) => [id, 0, length_m]));
    this.rails = courses.flatMap((points) => points.slice(1).map((point, i) => [points[i], point]));
    const labels = new Labels(this.width + 2 * MARGIN, this.rails);
    const seen = (places) => places.filter(({ track, at_m }) => this.#inView(track, at_m, at_m));
    // Symbols are left for a closer look where they would have less than `gap` pixels of track each.
    const track_px = courses.reduce((sum, points) => sum + Math.min(points.at(-1)[0], this.width) - Math.max(points[0][0], 0), 0);
    const sparse = (places, gap) => (places.length * gap <= Math.max(track_px, this.width) ? places : []);
    const at = ({ track, at_m }) => this.#point(track, at_m);
    const way = ({ start_x, end_x }, down) => (end_x > start_x !== down ? 1 : -1);
    const all = { signals: seen(this.railway.signals), groups: seen(this.railway.groups) };
    const drawn = { signals: sparse(all.signals, 36), groups: sparse(all.groups, 24) };
    const signals = drawn.signals.map((it) => lineside.signal(it, at(it), way(this.railway.track.get(it.track), it.down), labels));
    this.lamps = new Map(signals.map(({ lamp }, i) => [drawn.signals[i].id, lamp]));
    const signalsOn = Map.groupBy(this.railway.signals, ({ track }) => track);
    const clearSide = ({ track, at_m }) => {
      const [nearest] = (signalsOn.get(track) ?? []).toSorted((a, b) => Math.abs(a.at_m - at_m) - Math.abs(b.at_m - at_m));
      return nearest ? way(this.railway.track.get(track), nearest.down) : 1;
    };
    const places = [
      ...tracks.flatMap((it) => it.cuts.map(([high, name]) => lineside.cut(name, this.#corners(it).at(-high), way(it, !high), labels))),
      ...sparse(seen(this.railway.stops), 40).map((it) => lineside.stop(it, at(it), clearSide(it), labels)),
      ...seen(this.railway.junctions).map((it) => lineside.junction(it, at(it), labels)),
      ...drawn.groups.map((it) => lineside.group(it, at(it), labels)),
    ];
    const ramp = (track, high) => (high ? this.#corners(track).reverse() : this.#corners(track));
    const bridges = (track) => track.bridges.map(([high, ...lanes]) => lineside.bridge(ramp(track, high), lanes.map((lane) => this.rows.y(lane))));
    const hidden = [drawn.signals.length < all.signals.length && "signals", drawn.groups.length < all.groups.length && "balise groups"].filter(Boolean);
    const areas = areaBar(this.line.tracks, (id, at_m) => this.#px(this.railway.x(id, at_m)), this.drawnWidth, labels);
    labels.reserve(0, this.height - 18, Infinity, Infinity);
    const name = (some) => some.forEach(({ picture, label }) => picture.append(label?.() ?? ""));
    name(places);
    const inView = this.railway.features.filter(({ track, from_m, to_m }) => this.#inView(track, from_m, to_m));
    const features = drawFeatures(sparse(inView, 20), (track, at_m) => this.#point(track, at_m), labels);
    name(signals);
    const hint = hidden.length ? labels.putAt(`Zoom in for ${hidden.join(" and ")}.`, [[0, 36, 1], [this.width + 2 * MARGIN, 36, -1]]) : null;
    refill(
      this.still,
      areas,
      kilometreScale([this.#x(0), this.#x(1)], (x) => this.#px(x), this.width, this.height),
      courses.map((points) => path([points], "track")),
      tracks.map(bridges),
      [...places, ...signals].map(({ picture }) => picture),
      features,
      svg("g", { class: "hint" }, hint),
    );
    if (this.state) this.show(this.state);
  }

  /** Breaks the leg that the points do not lie for; both, while they move. */
  #blade(points, lie) {
    const cuts = ["normal", "reverse"].filter((leg) => leg !== lie).flatMap((leg) => {
      const [id, high] = points[leg];
      const track = this.railway.track.get(id);
      const [x, towards_x] = high ? [track.end_x, track.start_x] : [track.start_x, track.end_x];
      if (!this.#inView(id, high * track.length_m, high * track.length_m)) return [];
      const ramp = Math.sign(towards_x - x) * Math.min(this.paper.ramp(x, towards_x), 30);
      return [this.#course(track, this.#px(x) + 0.2 * ramp, this.#px(x) + 0.55 * ramp)];
    });
    const title = svg("title", {}, `Points ${points.id}: ${lie}`);
    return svg("g", { "data-points": points.id, "data-lie": lie }, title, path(cuts, "open"));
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
    const name = labels.putAt(id, (way > 0 ? [20, -11] : [-11, 20]).flatMap((dy) => [[x - way * id.length * 2, y + dy], [x, y + dy, -way], [x, y + dy, way]]));
    const attributes = { class: `train${chosen ? " chosen" : ""}`, "data-id": id, pointerdown: () => this.choose(id) };
    return svg("g", attributes, svg("title", {}, id), band, nose, name);
  }

  #mark({ track, position_m, text }) {
    const [cx, cy] = this.#point(track, position_m);
    return svg("circle", { class: "mark", cx, cy, r: 9 }, svg("title", {}, text));
  }
}
