// A telegram or radio message, opened to its fields.

import { html, refill, seconds } from "etcsim/dom.js";

/** fields: [depth, name, raw, meaning]; a heading has no raw value. */
export function showFields(host, { t_s, sender, receiver, title, bits, hex, fields, error }) {
  const row = ([depth, name, raw, meaning]) =>
    raw === null
      ? html("tr", { class: "heading" }, html("th", { colspan: 3, style: { paddingLeft: `${depth}em` } }, name))
      : html(
          "tr",
          {},
          html("td", { style: { paddingLeft: `${depth}em` } }, name),
          html("td", { class: "number" }, raw),
          html("td", {}, meaning),
        );
  refill(
    host,
    html("h3", {}, title),
    html("p", { class: "quiet" }, `${sender} → ${receiver} at ${seconds(t_s)}, ${bits} bits`),
    error && html("p", { class: "bad" }, error),
    html("table", { class: "fields" }, html("tbody", {}, fields.map(row))),
    html("p", { class: "hex" }, hex),
  );
  host.scrollTop = 0;
}
