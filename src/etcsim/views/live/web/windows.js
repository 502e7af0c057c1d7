// The kinds of window of the DMI: menu, data view, data entry and validation (ERA_ERTMS_015560 10).

import { svg } from "etcsim/dom.js";
import { BACKGROUND, BLACK, DARK_GREY, GREY, MEDIUM_GREY, RED, WHITE, box, label, stroke } from "./palette.js";
import { arrow, hourGlass } from "./symbols.js";

const [X, WIDTH] = [334, 306];
const FIELDS_A_PAGE = 4;
const LETTERS = ["", "abc", "def", "ghi", "jkl", "mno", "pqrs", "tuv", "wxyz"];
const NEXT_LETTER_MS = 2000;
const START = { "text-anchor": "start" };
const END = { "text-anchor": "end" };

/** 5.3.1. A `whole` window also covers the speed dial. `close` is null where it is disabled. */
function frame(buttons, title, whole, close, ...contents) {
  const cross = (ink) => stroke("M-11,-11l22,22M11,-11l-22,22", ink, 2.5);
  return svg(
    "g",
    { id: "window", "data-title": title },
    box(whole ? 0 : X, 0, whole ? X + WIDTH : WIDTH, 450, BACKGROUND),
    box(whole ? 0 : X, 0, whole ? X : WIDTH, 24, BLACK),
    label(title, whole ? X - 3 : X + 3, 12, 15, GREY, whole ? END : START),
    buttons.add("Close", [X, 400, 82, 50], close, { face: cross, enabled: Boolean(close), keys: ["Escape"] }),
    contents,
  );
}

/** 5.1.5.1 */
const grouped = (text) => (text.length > 5 ? text.replace(/.{4}(?=.)/g, "$& ") : text);

/** Rows of [label, value, colour], either side of one line (10.3.3, 10.5.1). */
const listing = (x, y, rows) =>
  rows.map(([name, value, ink = GREY, valueInk = ink], i) => [
    label(name, x + 199, y + 24 * i, 15, ink, END),
    label(value, x + 209, y + 24 * i, 15, valueInk, START),
  ]);

/** 10.2.1. An item is [name, press, options], or null for a gap. Its number is its key. */
export class Menu {
  constructor(title, items) {
    Object.assign(this, { title, items });
  }

  /** While it `waits`, all is disabled and the hour glass moves (11.2.1.6). */
  draw(buttons, close, state, waits) {
    const button = (item, i) => {
      if (!item) return null;
      const [name, press, { enabled = true, ...more } = {}] = item;
      const place = [X + 153 * (i % 2), 50 + 50 * (i >> 1), 153, 50];
      return buttons.add(name, place, press, { ...more, enabled: enabled && !waits && !state.acknowledgement, keys: [`${i + 1}`] });
    };
    const glass = waits && svg("g", { id: "hour-glass", transform: `translate(${X + 52 + 26 * (state.t_s % 10)},12)` }, hourGlass(GREY));
    return frame(buttons, this.title, false, close, this.items(state).map(button), glass);
  }
}

/** 10.5.1 */
export class DataView {
  constructor(rows) {
    Object.assign(this, { title: "Data view", rows });
  }

  draw(buttons, close, state) {
    return frame(buttons, this.title, false, close, listing(X, 56, this.rows(state)));
  }
}

/**
 * 10.3.5 and 10.4.1. A field has a `name`, a `value` to propose, and either `choices` for its keys,
 * or at most `digits` or `characters`, which may have to be `fitting`. `done` gets the values by name.
 * A window with a `question` covers the whole display. So does one that shows `echoes` for validation.
 */
export class DataEntry {
  #at = 0;
  #typed = null;
  #tapped = null;
  #firstChoice = 0;
  #accepted = new Set();
  #isWrong = false;

  constructor(title, fields, done, { question = false, echoed = question, echoes = null, extras = () => [] } = {}) {
    Object.assign(this, { title, fields, done, question, echoed, echoes, extras });
    this.values = fields.map(({ value }) => String(value ?? ""));
  }

  /** The echo texts (10.3.3), with "++++" for a value out of range (10.3.4.2). */
  get rows() {
    return this.fields.map(({ name }, i) => {
      const ink = this.#accepted.has(i) ? WHITE : GREY;
      return i === this.#at && this.#isWrong ? [name, "++++", ink, RED] : [name, this.values[i], ink];
    });
  }

  get isWhole() {
    return this.question || Boolean(this.echoes);
  }

  /** A key of the computer's keyboard. Returns whether the field takes it as a character. */
  takeKey(key) {
    const { choices, characters } = this.fields[this.#at];
    const takes = !choices && (characters ? /^[a-z\d]$/i : /^\d$/).test(key);
    if (takes) this.#type(key);
    return takes;
  }

  draw(buttons, close) {
    const page = Math.floor(this.#at / FIELDS_A_PAGE);
    const pages = Math.ceil(this.fields.length / FIELDS_A_PAGE);
    const turn = (name, x, by, key) => {
      const options = { face: (ink) => arrow(90 * by, ink), enabled: !this.#isWrong && page + by >= 0 && page + by < pages, keys: [key] };
      return buttons.add(name, [x, 400, 82, 50], () => this.#select((page + by) * FIELDS_A_PAGE), options);
    };
    return frame(
      buttons,
      pages > 1 ? `${this.title} (${page + 1}/${pages})` : this.title,
      this.isWhole,
      close,
      this.fields.map((_, i) => Math.floor(i / FIELDS_A_PAGE) === page && this.#field(buttons, i)),
      this.#keys().map((key, i) => key && buttons.add(key[0], [X + 102 * (i % 3), 200 + 50 * Math.floor(i / 3), 102, 50], key[1], { type: "down", ...key[2] })),
      pages > 1 && [turn("Previous", X + 82, -1, "PageUp"), turn("Next", X + 164, 1, "PageDown")],
      listing(0, 106, this.echoes ?? (this.question ? this.rows.filter(([, value]) => this.echoed || value === "++++") : [])),
      this.question && this.#complete(buttons),
      this.extras(buttons),
    );
  }

  /** 10.3.1. The data area of the selected field is its Enter button. */
  #field(buttons, i) {
    const { name, choices } = this.fields[i];
    const isSelected = i === this.#at;
    const y = this.isWhole ? 50 * (i % FIELDS_A_PAGE) : 50;
    const dataX = this.question ? X + 204 : X;
    const text = isSelected ? (this.#typed ?? this.values[i]) : this.values[i];
    const ink = isSelected ? BLACK : this.#accepted.has(i) ? WHITE : GREY;
    const cursor = isSelected && !choices && svg("tspan", { class: "flashing" }, "_");
    const press = () => (isSelected ? this.#accept() : this.#select(i));
    return [
      box(X + 0.5, y + 0.5, WIDTH - 1, 49, DARK_GREY, { stroke: MEDIUM_GREY }),
      box(dataX + 0.5, y + 0.5, X + WIDTH - dataX - 1, 49, isSelected ? MEDIUM_GREY : DARK_GREY, { stroke: isSelected ? GREY : MEDIUM_GREY }),
      this.question && label(name, dataX - 10, y + 25, 15, GREY, END),
      label([choices ? text : grouped(text), cursor], dataX + 10, y + 25, 15, ink, { ...START, "data-field": name }),
      buttons.add(name, [X, y, WIDTH, 50], press, { face: null, bare: true, enabled: !this.#isWrong, keys: isSelected ? ["Enter"] : [] }),
    ];
  }

  /** 10.3.5.15 to 10.3.5.19, as [name, press, options]. */
  #keys() {
    const { choices, characters } = this.fields[this.#at];
    if (choices) {
      const hasMore = choices.length > 12;
      const choice = (text, i) => text && [text, () => (this.#typed = text), { face: text.replace(/(?<=.{10,}) /, "\n"), keys: [this.echoes ? text[0].toLowerCase() : `${i + 1}`] }];
      const keys = choices.slice(this.#firstChoice, this.#firstChoice + (hasMore ? 11 : 12)).map(choice);
      const more = () => (this.#firstChoice = this.#firstChoice + 11 < choices.length ? this.#firstChoice + 11 : 0);
      if (hasMore) keys[11] = ["More", more, { type: "up", face: "…", keys: ["0"] }];
      return Array.from(keys);
    }
    const digit = (figure) => {
      const letters = (characters && LETTERS[figure - 1]) || "";
      const face = (ink) => label([figure, letters && svg("tspan", { "font-size": 13 }, ` ${letters}`)], 0, 0, 21, ink);
      return [`${figure}`, () => this.#tap(`${figure}${letters}`), { face }];
    };
    const erase = () => this.#retype((this.#typed ?? this.values[this.#at]).slice(0, -1));
    return [...[1, 2, 3, 4, 5, 6, 7, 8, 9].map(digit), ["Del", erase, { keys: ["Backspace", "Delete"] }], digit(0), [".", null, { enabled: false }]];
  }

  /** The same key again, within 2 s, gives its next character (10.3.2.5). */
  #tap(characters) {
    const [before, now_ms] = [this.#tapped, performance.now()];
    const again = characters.length > 1 && before?.characters === characters && now_ms - before.at_ms < NEXT_LETTER_MS;
    const turn = again ? (before.turn + 1) % characters.length : 0;
    if (again) this.#retype(this.#typed.slice(0, -1));
    if (this.#type(characters[turn])) this.#tapped = { characters, turn, at_ms: now_ms };
  }

  #type(character) {
    const { digits, characters } = this.fields[this.#at];
    const hasRoom = (this.#typed ?? "").length < (digits ?? characters);
    if (hasRoom) this.#retype((this.#typed ?? "") + character);
    return hasRoom;
  }

  #retype(text) {
    [this.#typed, this.#tapped, this.#isWrong] = [text, null, false];
  }

  /** What was typed and not accepted takes the old value with it (10.3.1.20). */
  #select(i) {
    if (this.#typed !== null) this.values[this.#at] = "";
    [this.#at, this.#firstChoice] = [i, 0];
    this.#retype(null);
  }

  #accept() {
    const text = this.#typed ?? this.values[this.#at];
    if (!text) return;
    this.values[this.#at] = text;
    this.#retype(null);
    this.#isWrong = !(this.fields[this.#at].fitting?.(Number(text)) ?? true);
    if (this.#isWrong) return;
    this.#accepted.add(this.#at);
    if (this.question) this.#select((this.#at + 1) % this.fields.length);
    else this.#finish();
  }

  #finish() {
    this.done(Object.fromEntries(this.fields.map(({ name }, i) => [name, this.values[i]])), this);
  }

  /** 10.3.5.7 to 10.3.5.10 */
  #complete(buttons) {
    const enabled = this.#typed === null && !this.#isWrong && this.values.every(Boolean);
    return [
      label(`${this.title} entry complete?`, X / 2, 375, 15, GREY),
      box(0.5, 400.5, X - 1, 49, enabled ? MEDIUM_GREY : DARK_GREY, { stroke: enabled ? GREY : MEDIUM_GREY }),
      label("Yes", X / 2, 425, 15, BLACK),
      buttons.add("Yes", [0, 350, X, 100], () => this.#finish(), { face: null, bare: true, enabled, keys: ["y"] }),
    ];
  }
}
