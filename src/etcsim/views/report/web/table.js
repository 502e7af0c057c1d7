// Sorts a table by the column whose heading is pressed.

import { html, refill } from "etcsim/dom.js";

const inOrder = new Intl.Collator("en", { numeric: true }).compare;

export function sortable(table) {
  const headings = [...table.tHead.rows[0].cells];
  const sort = (heading) => {
    const numeric = heading.classList.contains("number");
    const descending = heading.ariaSort ? heading.ariaSort === "ascending" : numeric;
    const text = (row) => row.cells[heading.cellIndex].textContent;
    const number = (row) => parseFloat(text(row).replaceAll(/[,:]/g, "")) || 0;
    const compare = numeric ? (a, b) => number(a) - number(b) : (a, b) => inOrder(text(a), text(b));
    refill(table.tBodies[0], [...table.tBodies[0].rows].sort((a, b) => compare(a, b) * (descending ? -1 : 1)));
    for (const other of headings) other.ariaSort = null;
    heading.ariaSort = descending ? "descending" : "ascending";
  };
  for (const heading of headings) refill(heading, html("button", { type: "button", click: () => sort(heading) }, heading.textContent));
}
