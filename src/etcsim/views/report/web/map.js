// The tracks where they truly lie, for a scenario that has coordinates. There is no background map.

import { ticks } from "etcsim/chart.js";
import { html, refill, svg } from "etcsim/dom.js";
import { Labels } from "etcsim/labels.js";
import { saveButton } from "etcsim/saving.js";

const HEIGHT = 520;
const MARGIN = 30;
const M_PER_DEGREE = 111195;
const FINEST_M_PER_PX = 0.2;

/** Each track's course as [metres east, metres south, share of its length]. */
function courses(tracks) {
  const [latitude, longitude] = tracks[0].coordinates[0];
  const across = M_PER_DEGREE * Math.cos((latitude * Math.PI) / 180);
  const course = ({ coordinates }) => {
    const points = coordinates.map(([lat, lon]) => [(((lon - longitude + 540) % 360) - 180) * across, (latitude - lat) * M_PER_DEGREE]);
    let run = 0;
    const runs = points.map(([x, y], i) => (run += i && Math.hypot(x - points[i - 1][0], y - points[i - 1][1])));
    return points.map((point, i) => [...point, runs[i] / (run || 1)]);
  };
  return new Map(tracks.map((track) => [track.id, course(track)]));
}

export class NetworkMap {
  /** The map in `host`, or null if the railway has no coordinates. */
  static of(host, railway) {
    const placed = railway.tracks.filter(({ coordinates }) => coordinates.length > 1);
    return placed.length ? new NetworkMap(host, railway, courses(placed)) : null;
  }

  constructor(host, railway, courses) {
    Object.assign(this, { railway, courses, state: {} });
    this.picture = svg("svg", {
      class: "schematic map",
      height: HEIGHT,
      tabindex: 0,
      role: "img",
      "aria-label": "Map of the network. Arrow keys move it; plus and minus zoom.",
      keydown: (event) => this.#key(event),
      pointermove: (event) => event.buttons === 1 && this.#pan(-event.movementX, -event.movementY),
      dblclick: ({ offsetX, offsetY }) => this.#zoom(0.5, offsetX - this.width / 2, offsetY - HEIGHT / 2),
    });
    const button = (text, label, click) => html("button", { type: "button", "aria-label": label, click }, text);
    host.append(
      html("div", {}, this.picture),
      html(
        "div",
        { class: "tools" },
        button("+", "Zoom in", () => this.#zoom(0.5)),
        button("−", "Zoom out", () => this.#zoom(2)),
        button("Whole network", null, () => this.#fit()),
        saveButton(this.picture, "Map", { credit: railway.attribution }),
        html("span", { class: "key" }, "Drag to move; double-click to zoom. North is up."),
        html("span", { class: "key credit" }, railway.attribution),
      ),
    );
    this.#fit();
    new ResizeObserver(() => this.#shownWidth() !== this.width && this.#fit()).observe(this.picture);
  }

  /** state: {way: the chosen train's track ids, trains: [{id, chosen, body}], mark} */
  show(state) {
    this.state = state;
    this.#draw();
  }

  #shownWidth() {
    return Math.max(this.picture.clientWidth, 300);
  }

  #fit() {
    this.width = this.#shownWidth();
    const points = [...this.courses.values()].flat();
    const [x, y] = [0, 1].map((axis) => [Math.min, Math.max].map((most) => points.reduce((a, point) => most(a, point[axis]), points[0][axis])));
    this.centre = [(x[0] + x[1]) / 2, (y[0] + y[1]) / 2];
    this.scale = Math.max((x[1] - x[0]) / (this.width - 2 * MARGIN), (y[1] - y[0]) / (HEIGHT - 2 * MARGIN), FINEST_M_PER_PX);
    this.widest = this.scale;
    this.#draw();
  }

  #pan(right, down) {
    this.centre = [this.centre[0] + right * this.scale, this.centre[1] + down * this.scale];
    this.#draw();
  }

  /** What lies so many pixels from the centre stays where it is. */
  #zoom(factor, right = 0, down = 0) {
    const before = this.scale;
    this.scale = Math.min(Math.max(before * factor, FINEST_M_PER_PX), this.widest);
    this.#pan(right * (before / this.scale - 1), down * (before / this.scale - 1));
  }

  #key(event) {
    const step = { ArrowLeft: [-80, 0], ArrowRight: [80, 0], ArrowUp: [0, -80], ArrowDown: [0, 80] }[event.key];
    const factor = { "+": 0.5, "=": 0.5, "-": 2 }[event.key];
    if (step) this.#pan(...step);
    else if (factor) this.#zoom(factor);
    else return;
    event.preventDefault();
  }

  #px([x, y]) {
    return [this.width / 2 + (x - this.centre[0]) / this.scale, HEIGHT / 2 + (y - this.centre[1]) / this.scale].map((px) => Math.round(px * 10) / 10);
  }

  /** In pixels; null on a track with no coordinates, or out of view. */
  #point(trackId, at_m) {
    const course = this.courses.get(trackId);
    if (!course) return null;
    const share = Math.min(at_m / this.railway.track.get(trackId).length_m, 1);
    const next = Math.max(course.findIndex((point) => point[2] >= share), 1);
    const [a, b] = [course[next - 1], course[next]];
    const along = (share - a[2]) / (b[2] - a[2] || 1);
    const [x, y] = this.#px([0, 1].map((axis) => a[axis] + along * (b[axis] - a[axis])));
    return x >= 0 && x <= this.width && y >= 0 && y <= HEIGHT ? [x, y] : null;
  }

  #tracks(ids, style) {
    const lines = [...ids].filter((id) => this.courses.has(id)).map((id) => `M${this.courses.get(id).map((point) => this.#px(point)).join("L")}`);
    return svg("path", { class: style, d: lines.join("") });
  }

  #draw() {
    const { way = [], trains = [], mark } = this.state;
    const labels = new Labels(this.width);
    const dot = (style, r, name, track, at_m) => {
      const [cx, cy] = this.#point(track, at_m) ?? [];
      return cx !== undefined && svg("g", { class: style }, svg("title", {}, name), svg("circle", { cx, cy, r }), name && labels.put(name, cx, cy - r - 4));
    };
    const moving = trains.filter(({ body }) => body.length).map(({ id, chosen, body }) => dot(chosen ? "train chosen" : "train", 5, id, body.at(-1)[0], body.at(-1)[2]));
    const [km, text] = ticks([0, (150 * this.scale) / 1000], 3).at(-1);
    refill(
      this.picture,
      this.#tracks(this.courses.keys(), "track"),
      this.#tracks(way, "way"),
      this.railway.stops.map(({ id, track, at_m }) => dot("stop", 2.5, id, track, at_m)),
      moving,
      mark && dot("mark", 9, "", mark.track, mark.position_m),
      svg("path", { class: "bar", d: `M10,${HEIGHT - 14}v5h${(km * 1000) / this.scale}v-5` }),
      svg("text", { class: "hint", x: 14, y: HEIGHT - 15 }, `${text} km`),
    );
  }
}
