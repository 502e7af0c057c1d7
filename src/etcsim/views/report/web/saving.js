// Saves a picture as an SVG file that needs neither the page nor its style sheet.

import { html, svg } from "etcsim/dom.js";

const INHERITED = [
  ...["fill", "fill-opacity", "stroke", "stroke-opacity", "stroke-width", "stroke-dasharray", "stroke-linejoin", "paint-order"],
  ...["font-family", "font-size", "font-style", "font-weight", "text-anchor"],
];
const LEGEND_ROW = 22;

/** A copy in which what the style sheet says is written out as attributes. */
function styled(node, inherited = null) {
  if (!(node instanceof Element) || node.tagName === "title") return node.cloneNode(true);
  const [copy, style] = [node.cloneNode(), getComputedStyle(node)];
  for (const name of ["class", "style", "tabindex", "aria-label"]) copy.removeAttribute(name);
  const values = INHERITED.map((name) => style.getPropertyValue(name));
  values.forEach((value, i) => {
    if (value === inherited?.[i]) return copy.removeAttribute(INHERITED[i]);
    // Drawing programs take no colour with an alpha.
    const [, colour, alpha] = value.match(/^rgba\((.*), (.*)\)$/) ?? [];
    copy.setAttribute(INHERITED[i], colour ? `rgb(${colour})` : value);
    if (colour) copy.setAttribute("opacity", alpha);
  });
  if (style.opacity !== "1") copy.setAttribute("opacity", style.opacity);
  for (const child of node.childNodes) if (!child.matches?.(".cursor, .hint")) copy.append(styled(child, values));
  return copy;
}

/** The legend's entries that are on, each a swatch and a text, in rows. Returns them and their height. */
function legendOf(entries, width) {
  let [x, y] = [12, entries.length ? LEGEND_ROW : 0];
  const drawn = entries.map((entry) => {
    if (x + entry.offsetWidth > width) [x, y] = [12, y + LEGEND_ROW];
    const swatch = styled(entry.querySelector("svg"));
    for (const [name, value] of Object.entries({ x, y: y - 17, width: 20, height: 14 })) swatch.setAttribute(name, value);
    const text = svg("text", { x: x + 26, y: y - 6, fill: "#1c2430", "font-size": 12 }, entry.textContent);
    x += entry.offsetWidth + 8;
    return [swatch, text];
  });
  return [drawn, y];
}

/** `entries` gives the legend's, and `credit` is whose data the picture shows. */
export function saveButton(picture, name, { entries = () => [], credit = "" } = {}) {
  const click = () => {
    const { clientWidth: width, clientHeight } = picture;
    const [legend, top] = legendOf(entries(), width);
    const [copy, height] = [styled(picture), top + clientHeight + (credit ? LEGEND_ROW : 0)];
    for (const [key, value] of Object.entries({ y: top, width, height: clientHeight })) copy.setAttribute(key, value);
    const whole = svg(
      "svg",
      { width, height, viewBox: `0 0 ${width} ${height}`, "font-family": getComputedStyle(picture).fontFamily },
      svg("title", {}, `${name}: ${document.title}`),
      svg("rect", { width, height, fill: "white" }),
      legend,
      copy,
      credit ? svg("text", { x: 12, y: height - 7, fill: "#5b6470", "font-size": 12 }, credit) : null,
    );
    const href = URL.createObjectURL(new Blob([new XMLSerializer().serializeToString(whole)], { type: "image/svg+xml" }));
    html("a", { href, download: `${name.toLowerCase().replaceAll(" ", "-")}.svg` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  };
  return html("button", { type: "button", class: "save", click }, "Save as SVG");
}
