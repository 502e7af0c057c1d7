// Which window of the DMI is open, what it offers, and what follows it (ERA_ERTMS_015560 11).
//
// The unit decides what it accepts, and its prompt leads through Start of Mission. The conditions
// here only grey out a button as Tables 33 to 37 do.

import { spanner } from "./symbols.js";
import { trainDataFields, trainDataOf, within } from "./train_data.js";
import { DataEntry, DataView, Menu } from "./windows.js";

const LEVELS = { "Level 1": "1", "Level 2": "2", "Level 3": "3", "Level 0": "0", NTC: "ntc" };
const ADHESION = { "Non slippery rail": "non_slippery_rail", "Slippery rail": "slippery_rail" };
const STEPS = { Off: 0, Low: 0.4, Medium: 0.7, High: 1 };
const ON_A_MISSION = ["FS", "LS", "SR", "OS", "UN", "SN"];

const nameOf = (table, value) => Object.keys(table).find((name) => table[name] === value);

/** What the tables' conditions speak of. */
function conditions({ mode, level, radio, speed_kmh, desk }) {
  const byRadio = ["2", "3"].includes(level);
  return {
    stands: speed_kmh === 0,
    modeIs: (...modes) => modes.flat().includes(mode),
    byRadio,
    reachesRbc: !byRadio || radio === "up",
    hasTrainData: mode !== "SB" || ["running_number", "start"].includes(desk.prompt),
  };
}

export class Dialogue {
  #windows = [];
  #state = null;
  #prompted = null;
  #answered_s = 0;
  #afterwards = null;

  /** `send` takes an action without its train, and gives the time at which the run took it. */
  constructor(send, settings) {
    Object.assign(this, { send, settings });
  }

  get window() {
    return this.#windows.at(-1);
  }

  /** Until a frame shows what the last command did, and while the RBC has yet to answer. */
  get #waits() {
    const { t_s, mode, desk } = this.#state;
    return t_s < this.#answered_s || (desk.prompt === "waiting" && (mode === "SB" || Boolean(this.#afterwards)));
  }

  /** Keeps up with the train. `state` is null where it cannot be driven. */
  follow(state) {
    const before = this.#state;
    this.#state = state;
    if (!state) return this.#reset();
    if (!before && state.mode === "SB") this.#windows = [this.#main()];
    if (this.#waits) return;
    const afterwards = this.#afterwards;
    this.#afterwards = null;
    afterwards?.();
    this.#followPrompt(state.desk.prompt);
    const isInterrupted = state.acknowledgement || (before && before.speed_kmh === 0 && state.speed_kmh > 0);
    while (isInterrupted && !this.#prompted && this.window instanceof DataEntry) this.#windows.pop(); // 11.7.1.7 to 9
  }

  /** The open window, or else the buttons of area F (8.5). */
  draw(buttons) {
    if (this.window) {
      const isDue = this.#prompted && this.#windows.length === 2; // 11.7.2.2
      return this.window.draw(buttons, isDue ? null : () => this.#windows.pop(), this.#state, this.#waits);
    }
    const selections = [
      ["Main", "Main", "m", () => this.#main()],
      ["Override", "Over-\nride", "o", () => this.#override()],
      ["Data view", "Data\nview", "v", () => this.#dataView()],
      ["Special", "Spec", "p", () => this.#special()],
      ["Settings", spanner, "u", () => this.#settings()],
    ];
    return selections.map(([name, face, key, window], i) =>
      buttons.add(name, [580, 50 * i, 60, 50], this.#opens(window), { face, keys: [key], enabled: Boolean(this.#state) }),
    );
  }

  #reset() {
    [this.#windows, this.#prompted, this.#afterwards] = [[], null, null];
  }

  /** 11.7.2 */
  #followPrompt(prompt) {
    const window = { driver_id: () => this.#driverId(true), level: () => this.#level(), rbc: () => this.#rbcContact() }[prompt];
    if (window && this.#prompted !== prompt) this.#windows = [this.#main(), window()];
    if (!window && this.#prompted) this.#windows = [this.#main()];
    this.#prompted = window ? prompt : null;
  }

  #opens(window) {
    return () => this.#windows.push(window());
  }

  /** Goes back to the first window. `afterwards` is called once the unit has answered. */
  async #command(action, afterwards = () => {}) {
    [this.#windows, this.#prompted] = [this.#windows.slice(0, 1), null];
    [this.#answered_s, this.#afterwards] = [Infinity, afterwards];
    this.#answered_s = (await this.send(action)) ?? 0;
  }

  #enter(data, afterwards) {
    return this.#command({ kind: "enter", ...data }, afterwards);
  }

  /** These lead to the default window, unless the unit stays in Stand By with nothing to offer. */
  #presses(button) {
    const leave = () => (this.#state.mode !== "SB" || this.#state.acknowledgement) && this.#reset();
    return () => this.#command({ kind: "press", button }, leave);
  }

  #stored(key) {
    return this.#state.desk.entered[key] ?? this.#state.desk.proposed[key];
  }

  /** Table 33 */
  #main() {
    return new Menu("Main", (state) => {
      const { stands, modeIs, byRadio, reachesRbc } = conditions(state);
      const shunts = stands && reachesRbc && modeIs("SB", "PT", ON_A_MISSION);
      return [
        ["Start", this.#presses("start"), { enabled: (stands && state.desk.prompt === "start") || (modeIs("SR") && byRadio) }],
        ["Driver ID", this.#opens(() => this.#driverId(false)), { enabled: modeIs("SB", "SH", ON_A_MISSION) }],
        ["Train data", this.#opens(() => this.#trainData()), { enabled: stands && modeIs("SB", ON_A_MISSION) }],
        null,
        ["Level", this.#opens(() => this.#level()), { enabled: stands && modeIs("SB", ON_A_MISSION) }],
        ["Train running number", this.#opens(() => this.#runningNumber()), { face: "Train running\nnumber", enabled: modeIs("SB", ON_A_MISSION) }],
        modeIs("SH")
          ? ["Exit Shunting", this.#presses("exit_shunting"), { type: "delay", enabled: stands }]
          : ["Shunting", this.#presses("shunting"), { type: "delay", enabled: shunts }],
        ["Non-Leading", null, { enabled: false }],
        ["Maintain Shunting", null, { enabled: false }],
      ];
    });
  }

  /** Table 34 */
  #override() {
    return new Menu("Override", (state) => {
      const { modeIs, byRadio, hasTrainData } = conditions(state);
      return [["EOA", this.#presses("override"), { enabled: modeIs("PT", "SH", ON_A_MISSION) || (modeIs("SB") && byRadio && hasTrainData) }]];
    });
  }

  /** Table 35 */
  #special() {
    return new Menu("Special", (state) => {
      const { stands, modeIs, hasTrainData } = conditions(state);
      const confirms = stands && hasTrainData && modeIs("SB", "FS", "LS", "SR", "OS", "PT");
      return [
        ["Adhesion", this.#opens(() => this.#adhesion()), { enabled: hasTrainData && modeIs("SB", ON_A_MISSION) }],
        ["SR speed/distance", this.#opens(() => this.#staffResponsible()), { enabled: stands && modeIs("SR") }],
        ["Train integrity", this.#presses("confirm_integrity"), { type: "delay", enabled: confirms }],
      ];
    });
  }

  /** Table 36. These concern only the page. */
  #settings() {
    const setting = (name, key, choices) => {
      const done = (values) => {
        this.settings[key] = STEPS[values[name]];
        this.#windows.pop();
      };
      return [name, this.#opens(() => new DataEntry(name, [{ name, value: nameOf(STEPS, this.settings[key]), choices }], done))];
    };
    const absent = (name) => [name, null, { enabled: false }];
    return new Menu("Settings", () => [
      absent("Language"),
      setting("Volume", "volume", Object.keys(STEPS)),
      setting("Brightness", "brightness", Object.keys(STEPS).slice(1)),
      ...["System version", "Set VBC", "Remove VBC"].map(absent),
    ]);
  }

  /** Table 37 */
  #rbcContact() {
    return new Menu("RBC contact", ({ desk }) => [
      ["Contact last RBC", () => this.#enter({ rbc_id: desk.entered.rbc_id }), { enabled: "rbc_id" in desk.entered }],
      ["Use short number", () => this.#enter({ rbc_id: "own" }), { enabled: desk.proposed.rbc_id !== null }],
      ["Enter RBC data", this.#opens(() => this.#rbcData())],
      ["Radio Network ID", null, { enabled: false }],
    ]);
  }

  /** 11.3.5 */
  #rbcData() {
    const value = [this.#stored("rbc_id"), this.#state.desk.proposed.rbc_id].find(Number.isInteger);
    const field = { name: "RBC ID", value, digits: 8, fitting: within(0, 2 ** 24 - 2) };
    return new DataEntry("RBC data", [field], (values) => this.#enter({ rbc_id: Number(values["RBC ID"]) }), { question: true, echoed: false });
  }

  #single(name, field, done, options) {
    return new DataEntry(name, [{ name, ...field }], (values) => done(values[name]), options);
  }

  /** 11.3.3 */
  #driverId(atStartUp) {
    const extras = (buttons) =>
      atStartUp && [
        buttons.add("TRN", [476, 400, 82, 50], this.#opens(() => this.#runningNumber())),
        buttons.add("Settings", [558, 400, 82, 50], this.#opens(() => this.#settings()), { face: spanner }),
      ];
    return this.#single("Driver ID", { value: this.#stored("driver_id"), characters: 16 }, (driver_id) => this.#enter({ driver_id }), { extras });
  }

  /** 11.3.2 */
  #level() {
    const value = nameOf(LEVELS, this.#state.level?.toLowerCase() ?? this.#stored("level"));
    return this.#single("Level", { value, choices: Object.keys(LEVELS) }, (name) => this.#enter({ level: LEVELS[name] }));
  }

  /** 11.3.1 */
  #runningNumber() {
    const field = { value: this.#stored("running_number"), digits: 8 };
    return this.#single("Train running number", field, (text) => this.#enter({ running_number: Number(text) }));
  }

  /** 11.3.9, 11.4.1, and steps S3-1 to S3-3 of Table 50. */
  #trainData() {
    const proposed = { ...this.#state.desk.proposed.train_data, ...this.#state.desk.entered.train_data };
    const askForNumber = () => this.#state.desk.prompt === "running_number" && this.#windows.push(this.#runningNumber());
    const validate = (values, entry) => {
      const answered = (answer) => {
        if (answer === "Yes") this.#enter({ train_data: trainDataOf(values, proposed) }, askForNumber);
        else this.#windows.splice(-1, 1, entry);
      };
      const field = { value: "Yes", choices: [...Array(6).fill(null), "No", "Yes"] };
      this.#windows.splice(-1, 1, this.#single("Validate train data", field, answered, { echoes: entry.rows }));
    };
    return new DataEntry("Train data", trainDataFields(proposed), validate, { question: true });
  }

  /** 11.3.10 */
  #staffResponsible() {
    const { kmh = Math.round(this.#state.mrsp_kmh), distance_m } = this.#stored("staff_responsible") ?? {};
    const fields = [
      { name: "SR speed (km/h)", value: kmh, digits: 3, fitting: within(5, 600, 5) },
      { name: "SR distance (m)", value: distance_m, digits: 6, fitting: within(0, 100000) },
    ];
    const done = (values) => {
      const [kmh, distance_m] = Object.values(values).map(Number);
      this.#enter({ staff_responsible: { kmh, distance_m } });
    };
    return new DataEntry("SR speed/distance", fields, done, { question: true });
  }

  /** 11.3.11 */
  #adhesion() {
    const choices = Object.keys(ADHESION);
    const value = choices[Number(this.#state.symbols.includes("slippery rail"))];
    return this.#single("Adhesion", { value, choices }, (name) => this.#command({ kind: "press", button: ADHESION[name] }));
  }

  /** 11.5.1 */
  #dataView() {
    return new DataView(({ desk: { entered, proposed } }) => [
      ["Driver ID", entered.driver_id ?? ""],
      ["", ""],
      ["Train running number", entered.running_number ?? ""],
      ["", ""],
      ...trainDataFields({ ...proposed.train_data, ...entered.train_data }).map(({ name, value }) => [name, entered.train_data ? value : ""]),
      ["", ""],
      ["RBC ID", (entered.rbc_id === "own" ? proposed : entered).rbc_id ?? ""],
    ]);
  }
}
