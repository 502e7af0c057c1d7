// The schematic's symbols for what stands still. Each takes its room from `labels` at once, and
// gives {picture, label}: the labels come later, when all the symbols have their room.

import { figure, svg } from "etcsim/dom.js";

const title = (kind, { id, track, at_m }) => svg("title", {}, `${kind} ${id}, at ${figure(at_m)} m on ${track}`);

/** On the left of its trains, which go to the right if `way` is 1. */
export function signal(it, [x, y], way, labels) {
  const [cx, cy] = [x + 9 * way, y - 15 * way];
  const lamp = svg("circle", { cx, cy, r: 4.5 });
  labels.reserve(Math.min(x, cx - 5), Math.min(cy - 5, y), Math.max(x, cx + 5), Math.max(cy + 5, y));
  const beyond = way > 0 ? y - 24 : y + 31;
  return {
    lamp,
    picture: svg("g", { class: "signal", "data-id": it.id }, title("Signal", it), svg("path", { d: `M${x},${y}v${-15 * way}h${5 * way}` }), lamp),
    label: () => labels.putAt(it.id, [[cx, beyond], [cx + 8 * way, beyond, -way], [x - way, cy + 4, -way], [cx + 6 * way, cy + 4, way]]),
  };
}

export function group(it, [x, y], labels) {
  labels.reserve(x - 3, y + 3, x + 3, y + 10);
  return { picture: svg("path", { class: "group", d: `M${x},${y + 3}l3.5,7h-7z` }, title("Balise group", it)) };
}

/** Below its track if `side` is 1, and above if it is -1. */
export function stop(it, [x, y], side, labels) {
  const top = y + 13 * side - 2.5;
  labels.reserve(x - 9, top, x + 9, top + 5);
  const row = (away) => y + 3.5 + away * side;
  const places = [[x, row(24)], [x - 10, row(14), -1], [x + 10, row(14), 1], [x + 10, row(24), -1], [x - 10, row(24), 1], [x + 20, row(14), 1], [x - 20, row(14), -1]];
  return {
    picture: svg("g", { class: "stop" }, title("Stop", it), svg("rect", { x: x - 9, y: top, width: 18, height: 5 })),
    label: () => labels.putAt(it.id, [...places, [x, row(-11)]]),
  };
}

export function junction(it, [x, y], labels) {
  const places = [y + 16, y - 7, y + 24].flatMap((at) => [[x, at], [x, at, -1], [x, at, 1]]);
  return {
    picture: svg("g", { class: "points" }, title(it.kind, it), svg("path", { d: `M${x - 4},${y}l4,-4l4,4l-4,4z` })),
    label: () => labels.putAt(it.id, places),
  };
}

/** An end that is drawn apart from what it meets. */
export function cut(name, [x, y], way, labels) {
  const text = `to ${name}`;
  return {
    picture: svg("g", { class: "cut" }, svg("title", {}, text), svg("path", { d: `M${x - 6 * way},${y - 5}l${6 * way},5l${-6 * way},5` })),
    label: () => labels.putAt(text, [[x + 2 * way, y + 4, way], [x, y - 9, -way], [x, y + 24, -way], [x, y - 24, -way]]),
  };
}

/** The ramp from `a` to `b` passes over a track, which has these two heights there, and is broken. */
export function bridge([[ax, ay], [bx, by]], [from_y, to_y]) {
  const share = (from_y - ay) / (from_y - ay - (to_y - by));
  const degrees = (Math.atan2(by - ay, bx - ax) * 180) / Math.PI;
  return svg(
    "g",
    { class: "bridge", transform: `translate(${ax + share * (bx - ax)},${ay + share * (by - ay)}) rotate(${degrees})` },
    svg("title", {}, "These tracks cross without meeting"),
    svg("rect", { x: -7, y: -5, width: 14, height: 10 }),
    svg("path", { class: "deck", d: "M-7.5,0h15" }),
    svg("path", { d: "M-9,-7l2,2h14l2,-2M-9,7l2,-2h14l2,2" }),
  );
}
