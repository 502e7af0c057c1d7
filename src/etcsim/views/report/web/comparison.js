// Two runs on top of each other.

import { Chart } from "etcsim/chart.js";
import { byId, embedded } from "etcsim/dom.js";
import { Run } from "etcsim/run.js";
import { drawSpeedDistances } from "etcsim/speed_distance.js";
import { drawTimeDistances } from "etcsim/time_distance.js";

const runs = (await embedded()).map((data) => new Run(data));
const diagram = new Chart(byId("time-distance"), "Time-distance diagram");
const speed = new Chart(byId("speed"), "Speed against distance");

function choose(train) {
  byId("train").value = train;
  drawTimeDistances(diagram, runs, train, choose);
  drawSpeedDistances(speed, runs, train);
}

document.addEventListener("click", ({ target }) => {
  const train = target.closest("button[data-train]")?.dataset.train;
  if (train === undefined) return;
  choose(train);
  byId("journey").scrollIntoView();
});
byId("train").addEventListener("change", ({ target }) => choose(target.value));

choose(byId("train").value);
document.body.dataset.ready = "true";
