// What a chart's panes hold. A layer has `draw(view)`, and may have `find(view, px, py)` for the
// pointer, `beside(view)` for the right margin, and a `name` with a `swatch` for the legend.
// `draw` and `find` also get the names that are switched off in the legend.

import { seconds, svg } from "etcsim/dom.js";

export const COLOURS = ["#1b63b7", "#d1600a", "#1d8a4e", "#8a4fbf", "#b5326f", "#0b8793", "#7a6a12", "#5b6470"];

const MARKS = {
  service_brake: ["service brake", "#ea9100", "m-6,-5h12l-6,11z"],
  emergency_brake: ["emergency brake", "#bf0002", "m-6,-5h12l-6,11z"],
  trip: ["trip", "#bf0002", "m-2.5,-6h5l3.5,3.5v5l-3.5,3.5h-5l-3.5,-3.5v-5z"],
  violation: ["violation", "#7a0001", "m0,-3l4,-4l3,3l-4,4l4,4l-3,3l-4,-4l-4,4l-3,-3l4,-4l-4,-4l3,-3z"],
};

const tenth = (pixels) => Math.round(pixels * 10) / 10;

export const stroked = (d, { colour, width = 1.5, dash, name }) =>
  svg("path", { d, fill: "none", stroke: colour, "stroke-width": width, "stroke-dasharray": dash, "data-name": name });

/** The path through points, broken at each null, without what is out of view or within a pixel. */
export function outline(view, xs, ys, { step = false } = {}) {
  const outside = (x, y) => (x < view.left) | ((x > view.right) << 1) | ((y < view.top) << 2) | ((y > view.bottom) << 3);
  let [d, pen, before] = ["", null, null];
  for (let i = 0; i < xs.length; i++) {
    const point = ys[i] === null ? null : [tenth(view.px(xs[i])), tenth(view.py(ys[i]))];
    if (!point || !before || outside(...point) & outside(...before)) {
      pen = null;
    } else if (!pen || Math.abs(point[0] - pen[0]) + Math.abs(point[1] - pen[1]) >= 1 || ys[i + 1] == null) {
      d += `${pen ? "" : `M${before}`}${step ? `H${point[0]}V${point[1]}` : `L${point}`}`;
      pen = point;
    }
    before = point;
  }
  return d;
}

/** The point in view that is nearest to a pixel: {i, px, py, distance}. */
export function nearest(view, xs, ys, px, py, upright = 1) {
  let found = { distance: Infinity };
  for (let i = 0; i < xs.length; i++) {
    if (ys[i] === null || xs[i] < view.xs[0] || xs[i] > view.xs[1] || ys[i] < view.ys[0] || ys[i] > view.ys[1]) continue;
    const distance = Math.hypot(view.px(xs[i]) - px, (view.py(ys[i]) - py) * upright);
    if (distance < found.distance) found = { i, px: view.px(xs[i]), py: view.py(ys[i]), distance };
  }
  return found;
}

/** With `tell`, which puts the point of an index into lines of text, it answers the pointer. */
export const line = (name, xs, ys, style, tell) => ({
  name,
  swatch: stroked("M-10,0h20", style),
  draw: (view) => stroked(outline(view, xs, ys, style), { ...style, name }),
  find(view, px, py) {
    const found = tell && nearest(view, xs, ys, px, py, 0.05);
    return found?.distance < 40 ? { ...found, lines: tell(found.i) } : null;
  },
});

/** boxes: [from_x, to_x, low_y, high_y] */
export const shading = (name, boxes, fill) => ({
  name,
  swatch: svg("path", { d: "M-10,-5h20v10h-20z", fill }),
  draw(view) {
    const seen = boxes.filter(([from, to, low, high]) => to > view.xs[0] && from < view.xs[1] && high > view.ys[0] && low < view.ys[1]);
    const box = ([from, to, low, high]) =>
      `M${tenth(view.px(from))},${tenth(view.py(low))}H${tenth(view.px(to))}V${tenth(view.py(high))}H${tenth(view.px(from))}z`;
    return svg("path", { d: seen.map(box).join(""), fill, "data-name": name });
  },
});

/** The path of closed shapes of [x, y], without those that are out of view. */
export function polygons(view, shapes) {
  const pixels = (shape) => shape.map(([x, y]) => `${tenth(view.px(x))},${tenth(view.py(y))}`);
  const seen = shapes.filter((shape) => shape.some(([x]) => x > view.xs[0]) && shape.some(([x]) => x < view.xs[1]));
  return seen.map((shape) => `M${pixels(shape).join("L")}z`).join("");
}

/** spells: {from, to, text, colour}. Each is named where there is room. */
export const band = (spells) => ({
  draw: ({ px, left, right, top, bottom }) =>
    spells.map(({ from, to, text, colour }) => {
      const [x, end] = [Math.max(px(from), left), Math.min(Math.max(px(to), px(from) + 2), right)];
      if (end <= x) return null;
      const name = end - x > text.length * 8 && svg("text", { class: "ink", x: (x + end) / 2, y: bottom - 4 }, text);
      const bar = svg("rect", { x, y: top, width: end - x, height: bottom - top, fill: colour });
      return svg("g", { "data-spell": text }, svg("title", {}, text), bar, name);
    }),
});

/** Named levels, such as stops: {y, text}. Those that would crowd each other wait for a closer look. */
export function rules(levels) {
  const seen = (view) => {
    const inView = levels.filter(({ y }) => view.ys[0] <= y && y <= view.ys[1]);
    const kept = [];
    for (const level of inView.length > 40 ? [] : inView) {
      if (kept.every(({ y }) => Math.abs(view.py(y) - view.py(level.y)) > 13)) kept.push(level);
    }
    return kept;
  };
  const short = (text) => (text.length > 11 ? `${text.slice(0, 10)}…` : text);
  return {
    draw: (view) => seen(view).map(({ y }) => svg("path", { class: "rule", d: `M${view.left},${view.py(y)}H${view.right}` })),
    beside: (view) =>
      seen(view).map(({ y, text }) => svg("text", { class: "start ink", x: view.right + 6, y: view.py(y) + 4 }, short(text), svg("title", {}, text))),
  };
}

/** A layer for each kind of incident that is marked, at the [x, y] that `where` gives. */
export function marks(incidents, where, explain) {
  return Object.entries(MARKS).flatMap(([kind, [name, fill, shape]]) => {
    const found = incidents.filter((incident) => incident.kind === kind && where(incident));
    if (!found.length) return [];
    const [xs, ys] = [0, 1].map((axis) => found.map((incident) => where(incident)[axis]));
    const path = (d) => svg("path", { d, fill, stroke: "white", "data-name": name });
    return {
      name,
      swatch: path(`M0,0${shape}`),
      draw: (view) => path(xs.map((x, i) => `M${tenth(view.px(x))},${tenth(view.py(ys[i]))}${shape}`).join("")),
      find(view, px, py) {
        const mark = nearest(view, xs, ys, px, py);
        if (mark.distance > 9) return null;
        const { t_s, who, text } = found[mark.i];
        return { ...mark, lines: [`${seconds(t_s)}, ${who}`, text], choose: () => explain(found[mark.i]) };
      },
    };
  });
}

export const notice = (text) => ({
  draw: ({ left, right, top, bottom }) => svg("text", { x: (left + right) / 2, y: (top + bottom) / 2 }, text),
});
