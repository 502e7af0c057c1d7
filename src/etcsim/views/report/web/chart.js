// A chart of panes that share a horizontal axis. It owns the axes, the zoom and the pointer;
// what is drawn comes from the layers of layers.js.

import { clock, figure, html, refill, svg } from "etcsim/dom.js";
import { saveButton } from "etcsim/saving.js";

const [LEFT, RIGHT, TOP, BOTTOM, GAP] = [64, 84, 8, 42, 8];
const CLICK_PX = 5;

/** Round values between two others, about `count` of them, each with its text. */
export function ticks([from, to], count) {
  const rough = (to - from) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = [1, 2, 5, 10].map((n) => n * power).find((size) => size >= rough);
  const digits = Math.max(-Math.floor(Math.log10(step) + 1e-9), 0);
  const first = Math.ceil(from / step);
  const values = Array.from({ length: Math.floor(to / step) - first + 1 }, (_, i) => (first + i) * step + 0);
  return values.map((value) => [value, figure(value, digits)]);
}

const CLOCK_STEPS_S = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21600, 43200, 86400];

/** As `ticks`, for times of day. */
export function clockTicks([from, to], count) {
  const step = CLOCK_STEPS_S.find((size) => size >= (to - from) / count) ?? 2 * CLOCK_STEPS_S.at(-1);
  const first = Math.ceil(from / step);
  const values = Array.from({ length: Math.floor(to / step) - first + 1 }, (_, i) => (first + i) * step);
  return values.map((value) => [value, step < 60 ? clock(value) : clock(value).slice(0, -3)]);
}

/** `range` moved and, if need be, cut to lie within `whole`. */
function within([from, to], whole) {
  const all = whole[1] - whole[0];
  const span = Math.min(Math.max(to - from, all / 1e5), all);
  const start = Math.min(Math.max(from, whole[0]), whole[1] - span);
  return [start, start + span];
}

/** One pane's part of the picture, and the way from values to pixels. */
function paneView(xs, ys, left, right, top, bottom) {
  const px = (x) => left + ((x - xs[0]) / (xs[1] - xs[0])) * (right - left);
  const py = (y) => bottom - ((y - ys[0]) / (ys[1] - ys[0])) * (bottom - top);
  const x = (at) => xs[0] + ((at - left) / (right - left)) * (xs[1] - xs[0]);
  const y = (at) => ys[0] + ((bottom - at) / (bottom - top)) * (ys[1] - ys[0]);
  return { xs, ys, left, right, top, bottom, px, py, x, y };
}

export class Chart {
  #hidden;
  #pressed = null;

  /** The layers that are named in `hidden` are off until their legend entry is pressed. */
  constructor(host, name, hidden = []) {
    this.#hidden = new Set(hidden);
    this.legend = html("div", { class: "legend" });
    this.whole = html("button", { type: "button", click: () => this.zoom() }, "Show all");
    this.tip = html("div", { class: "tip", hidden: "" });
    this.drawing = svg("g");
    this.cursor = svg("g", { class: "cursor" });
    const events = {
      pointerdown: (event) => this.#press(event),
      pointermove: (event) => this.#move(event),
      pointerup: (event) => this.#release(event),
      pointerleave: () => this.#point(null),
      dblclick: () => this.zoom(),
      keydown: (event) => this.#key(event),
    };
    const label = `${name}. Arrow keys move it; plus and minus zoom; Escape shows all.`;
    this.picture = svg("svg", { tabindex: 0, role: "img", "aria-label": label, ...events }, this.drawing, this.cursor);
    host.classList.add("chart");
    const save = saveButton(this.picture, name, { entries: () => [...this.legend.querySelectorAll("[aria-pressed=true]")] });
    host.append(html("div", { class: "tools" }, this.legend, this.whole, save), this.picture, this.tip);
    new ResizeObserver(() => this.plan && this.picture.clientWidth !== this.width && this.#draw()).observe(this.picture);
  }

  /**
   * plan: {title, range, ticks, panes: [{title, range, height, zooms, unit, layers}]}. The first pane takes
   * the height that the others leave, and with `zooms` its vertical axis zooms too.
   */
  show(plan, xs, ys) {
    this.plan = plan;
    const named = new Map(plan.panes.flatMap(({ layers }) => layers).filter(({ name }) => name).map((it) => [it.name, it]));
    refill(this.legend, [...named.values()].map((layer) => this.#legendEntry(layer)));
    this.zoom(xs, ys);
  }

  zoom(xs = this.plan.range, ys) {
    const [{ range, zooms }] = this.plan.panes;
    this.xs = within(xs, this.plan.range);
    this.ys = zooms && ys ? within(ys, range) : range;
    const share = ([from, to], whole) => (to - from) / (whole[1] - whole[0]);
    this.whole.disabled = share(this.xs, this.plan.range) * share(this.ys, range) > 0.9999;
    this.#draw();
  }

  #legendEntry({ name, swatch }) {
    const click = ({ currentTarget }) => {
      if (!this.#hidden.delete(name)) this.#hidden.add(name);
      currentTarget.setAttribute("aria-pressed", !this.#hidden.has(name));
      this.#draw();
    };
    const pressed = String(!this.#hidden.has(name));
    return html("button", { type: "button", "aria-pressed": pressed, click }, svg("svg", { viewBox: "-10 -7 20 14" }, swatch), name);
  }

  #layers(pane) {
    return pane.layers.filter(({ name }) => !this.#hidden.has(name));
  }

  #draw() {
    const { panes, title } = this.plan;
    this.width = this.picture.clientWidth;
    const [right, bottom] = [Math.max(this.width - RIGHT, 200), this.picture.clientHeight - BOTTOM];
    const spare = bottom - TOP - panes.slice(1).reduce((sum, { height }) => sum + height + GAP, 0);
    let top = TOP;
    const views = panes.map(({ range, height }, i) => {
      const view = paneView(this.xs, i ? range : this.ys, LEFT, right, top, top + (height ?? spare));
      top = view.bottom + GAP;
      return view;
    });
    [this.view] = views;
    const tick = ([x, text]) => [
      svg("path", { class: "grid", d: `M${this.view.px(x)},${TOP}V${bottom + 4}` }),
      svg("text", { x: this.view.px(x), y: bottom + 17 }, text),
    ];
    refill(
      this.drawing,
      (this.plan.ticks ?? ticks)(this.xs, (right - LEFT) / 100).map(tick),
      svg("text", { class: "title", x: (LEFT + right) / 2, y: bottom + 36 }, title),
      panes.map((pane, i) => this.#pane(pane, views[i])),
    );
    this.#point(null);
  }

  #pane(pane, view) {
    const { left, right, top, bottom } = view;
    const [width, height, middle] = [right - left, bottom - top, (top + bottom) / 2];
    const tick = ([y, text]) => [
      svg("path", { class: "grid", d: `M${left - 4},${view.py(y)}H${right}` }),
      svg("text", { class: "end", x: left - 7, y: view.py(y) + 4 }, text + (pane.unit ?? "")),
    ];
    const layers = this.#layers(pane);
    const title = pane.height
      ? svg("text", { class: "start", x: right + 8, y: middle + 4 }, pane.title)
      : svg("text", { class: "title", transform: `translate(13,${middle}) rotate(-90)` }, pane.title);
    // A picture within the picture cuts off what lies outside the pane.
    const frame = { x: left, y: top, width, height, viewBox: `${left} ${top} ${width} ${height}` };
    return [
      height > 30 && ticks(view.ys, Math.max(height / 40, 3)).map(tick),
      title,
      svg("svg", frame, layers.map((layer) => layer.draw(view, this.#hidden))),
      layers.map((layer) => layer.beside?.(view)),
    ];
  }

  #at({ clientX, clientY }) {
    const { left, top } = this.picture.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }

  /** What a layer has at the pointer: {px, py, lines, choose}. Those drawn last come first. */
  #find(at) {
    for (const layer of this.#layers(this.plan.panes[0]).reverse()) {
      const found = layer.find?.(this.view, ...at, this.#hidden);
      if (found) return found;
    }
    return null;
  }

  #point(found) {
    this.tip.hidden = !found;
    this.picture.style.cursor = found?.choose ? "pointer" : "";
    refill(this.cursor, found && svg("circle", { cx: found.px, cy: found.py, r: 4 }));
    if (!found) return;
    refill(this.tip, found.lines.map((line) => html("div", {}, line)));
    const left = found.px > this.width / 2 ? found.px - this.tip.offsetWidth - 14 : found.px + 14;
    Object.assign(this.tip.style, { left: `${left}px`, top: `${Math.min(found.py, this.view.bottom - 60) + 44}px` });
  }

  #press(event) {
    if (event.button !== 0 || event.pointerType === "touch") return;
    this.#pressed = this.#at(event);
    this.picture.setPointerCapture(event.pointerId);
  }

  /** The corners of what is being dragged over, or null while it is still a click. */
  #dragged(at) {
    const from = this.#pressed;
    if (!from || Math.hypot(at[0] - from[0], at[1] - from[1]) < CLICK_PX) return null;
    const side = (axis, whole, free) => {
      const [low, high] = [Math.min(from[axis], at[axis]), Math.max(from[axis], at[axis])];
      return free && high - low >= CLICK_PX ? [low, high] : whole;
    };
    const { left, right, top, bottom } = this.view;
    return [...side(0, [left, right], true), ...side(1, [top, bottom], this.plan.panes[0].zooms)];
  }

  #move(event) {
    const box = this.#dragged(this.#at(event));
    this.#point(box ? null : this.#find(this.#at(event)));
    if (box) refill(this.cursor, svg("rect", { x: box[0], y: box[2], width: box[1] - box[0], height: box[3] - box[2] }));
  }

  #release(event) {
    const box = this.#dragged(this.#at(event));
    this.#pressed = null;
    if (box) this.zoom([box[0], box[1]].map(this.view.x), [box[3], box[2]].map(this.view.y));
    else if (event.button === 0) this.#find(this.#at(event))?.choose?.();
  }

  #key(event) {
    const moves = { ArrowLeft: [-0.2, 0, 1], ArrowRight: [0.2, 0, 1], "+": [0, 0, 0.5], "=": [0, 0, 0.5], "-": [0, 0, 2] };
    const vertical = this.plan.panes[0].zooms && { ArrowUp: [0, 0.2, 1], ArrowDown: [0, -0.2, 1] };
    const move = { ...moves, ...vertical, Escape: [0, 0, 1e6] }[event.key];
    if (!move || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    const moved = ([from, to], by) => [-0.5, 0.5].map((side) => from + (0.5 + by + side * move[2]) * (to - from));
    this.zoom(moved(this.xs, move[0]), moved(this.ys, move[1]));
  }
}
