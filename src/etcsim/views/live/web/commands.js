// Sends actions to a driven run, in the order in which they were given.

import { byId } from "etcsim/dom.js";

let last = Promise.resolve();

async function post(action) {
  try {
    const response = await fetch("api/command", { method: "POST", body: JSON.stringify(action) });
    return response.ok || response.status === 422 ? await response.json() : { refusal: await response.text() };
  } catch {
    return { refusal: "the run did not answer" };
  }
}

/** Gives the time at which the run took the action. If it was refused, gives null and says why in `where`. */
export function command(action, where) {
  last = last.then(async () => {
    const { at_s = null, refusal } = await post(action);
    byId(where).textContent = refusal ? `Refused: ${refusal}` : "";
    return at_s;
  });
  return last;
}
