// Which second is shown. At the head of a live run the controls act on the run; anywhere else,
// and in a replay, they only move through the recording.

export class Timeline {
  /** null follows the head of the recording. */
  cursor_s;
  playing = false;
  factor = 1;
  #frame = null;
  #ticked_ms = performance.now();

  constructor(cursor_s) {
    this.cursor_s = cursor_s;
  }

  get live() {
    return Boolean(this.#frame?.pace);
  }

  get atHead() {
    return this.live && this.cursor_s === null;
  }

  get paused() {
    return this.atHead ? this.#frame.pace.paused : !this.playing;
  }

  /** The second to ask for next. */
  tick() {
    const now_ms = performance.now();
    if (this.playing && this.cursor_s !== null && this.#frame) {
      this.cursor_s += (Math.min(now_ms - this.#ticked_ms, 1000) / 1000) * (this.factor ?? 300);
      if (this.cursor_s >= this.#frame.last_s) {
        this.cursor_s = this.live ? null : this.#frame.last_s;
        this.playing = false;
      }
    }
    this.#ticked_ms = now_ms;
    return this.cursor_s === null ? null : Math.floor(this.cursor_s);
  }

  /** Returns whether the frame is one to show: a replay begins at its start, not at its head. */
  took(frame) {
    this.#frame = frame;
    if (this.atHead) this.factor = frame.pace.factor;
    if (this.cursor_s > frame.last_s) this.cursor_s = frame.last_s;
    if (this.live || this.cursor_s !== null) return true;
    this.cursor_s = 0;
    return false;
  }

  halt(t_s) {
    this.playing = false;
    this.seek(t_s);
  }

  seek(t_s) {
    this.cursor_s = Math.min(Math.max(t_s, 0), this.#frame.last_s);
  }

  toHead() {
    this.cursor_s = null;
    this.playing = false;
  }

  async toggle() {
    if (this.atHead) return control(this.paused ? "resume" : "pause");
    if (!this.live && !this.playing && this.cursor_s >= this.#frame.last_s) this.cursor_s = 0;
    this.playing = !this.playing;
  }

  async step(by_s) {
    if (this.atHead && by_s > 0) return control("step");
    const wanted_s = Math.floor(this.cursor_s ?? this.#frame.t_s) + by_s;
    this.halt(wanted_s);
    if (this.live && wanted_s >= this.#frame.last_s) this.toHead();
  }

  async setFactor(text) {
    this.factor = text === "max" ? null : Number(text);
    if (this.atHead) await control(`speed?factor=${text}`);
  }
}

// If the request is lost, the next frame still shows the run as it is.
const control = (action) => fetch(`api/control/${action}`, { method: "POST" }).catch(() => {});
