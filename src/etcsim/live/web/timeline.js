// Which second is shown. At the head of a live run the controls act on the run; anywhere else,
// and in a replay, they only move through the recording.

export class Timeline {
  /** null follows the head of the recording. */
  cursor_s = null;
  playing = false;
  factor = 1;
  #frame = null;
  #ticked_ms = performance.now();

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
    if (this.playing && this.cursor_s !== null) {
      this.cursor_s += (Math.min(now_ms - this.#ticked_ms, 1000) / 1000) * (this.factor ?? 300);
      if (this.cursor_s >= this.#frame.last_s) {
        this.cursor_s = this.live ? null : this.#frame.last_s;
        this.playing = false;
      }
    }
    this.#ticked_ms = now_ms;
    return this.cursor_s === null ? null : Math.floor(this.cursor_s);
  }

  took(frame) {
    if (!frame.pace && this.cursor_s === null) this.cursor_s = this.#frame ? frame.t_s : 0;
    this.#frame = frame;
    if (this.atHead) this.factor = frame.pace.factor;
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
    this.playing = false;
    const wanted_s = Math.floor(this.cursor_s ?? this.#frame.t_s) + by_s;
    this.seek(wanted_s);
    if (this.live && wanted_s >= this.#frame.last_s) this.toHead();
  }

  async setFactor(text) {
    this.factor = text === "max" ? null : Number(text);
    if (this.atHead) await control(`speed?factor=${text}`);
  }
}

const control = (action) => fetch(`api/control/${action}`, { method: "POST" });
