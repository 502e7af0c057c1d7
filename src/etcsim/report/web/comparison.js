// Two runs on top of each other.

import { byId, embedded } from "etcsim/dom.js";
import { Run } from "etcsim/run.js";
import { drawSpeedDistances } from "etcsim/speed_distance.js";
import { drawTimeDistances } from "etcsim/time_distance.js";

const runs = (await embedded()).map((data) => new Run(data));

async function choose(train) {
  byId("train").value = train;
  const clicked = ({ customdata }) => customdata?.train && choose(customdata.train);
  await drawTimeDistances(byId("time-distance"), runs, train, clicked);
  await drawSpeedDistances(byId("speed"), runs, train);
}

document.addEventListener("click", async ({ target }) => {
  const train = target.closest("button[data-train]")?.dataset.train;
  if (train === undefined) return;
  await choose(train);
  byId("journey").scrollIntoView();
});
byId("train").addEventListener("change", ({ target }) => choose(target.value));

await choose(byId("train").value);
document.body.dataset.ready = "true";
