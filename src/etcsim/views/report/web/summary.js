// The page of a summary recording has no diagrams, so its buttons lead to the events, or nowhere.

import { byId, html } from "etcsim/dom.js";
import { sortable } from "etcsim/table.js";

for (const button of document.querySelectorAll("button[data-train]")) {
  const leads = button.dataset.kind && byId("why");
  const attributes = { class: button.classList.contains("bad") ? "bad" : "", ...(leads && { href: "#why" }) };
  button.replaceWith(html(leads ? "a" : "span", attributes, button.textContent));
}
if (byId("why")) sortable(byId("trains"));
document.body.dataset.ready = "true";
