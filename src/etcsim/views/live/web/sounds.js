// When the DMI sounds (ERA_ERTMS_015560 14). The tones are our own.

/** As [hertz, seconds] after one another. */
const TONES = {
  click: [[1800, 0.015]],
  Sinfo: [[660, 0.12], [880, 0.2]],
  S1: [[990, 0.15], [0, 0.08], [990, 0.15], [0, 0.08], [990, 0.3]],
  S2: [[1100, 0.25], [830, 0.25]],
};
const S2_EVERY_MS = 500;

/** The sounds that a change of the display calls for. */
function calledFor(before, now) {
  const isNewText = ([since_s, text, important]) => important && !before.texts.some((it) => it[0] === since_s && it[1] === text);
  const informs = [
    now.acknowledgement && now.acknowledgement !== before.acknowledgement, // 5.4.1.5
    now.monitoring === "PIM" && before.monitoring === "CSM" && now.mode !== "LS", // 7.3.1.2
    now.monitoring === "TSM" && before.monitoring === "CSM" && now.mode !== "LS", // Its place in 3.6.0
    before.brake && !now.brake && !before.acknowledgement, // 8.2.2.3.6
    now.texts.some(isNewText), // 8.2.3.4.7 h)
  ];
  const isOver = ({ monitoring, status }) => monitoring === "TSM" && ["OvS", "WaS"].includes(status);
  return [informs.some(Boolean) && "Sinfo", isOver(now) && !isOver(before) && before.status !== "IntS" && "S1"].filter(Boolean); // 7.4.3.3
}

export class Sounds {
  #audio = null;
  #before = null;
  #warning = null;

  /** Each sound is also told to `host`, as a "sound" event. A browser stays silent until it is touched. */
  constructor(host, settings) {
    Object.assign(this, { host, settings });
    const wake = () => navigator.userActivation.hasBeenActive && (this.#audio ??= new AudioContext());
    for (const kind of ["pointerup", "keydown"]) document.addEventListener(kind, wake, true);
  }

  /** `state` is null for a display that is to be silent. */
  follow(state) {
    if (state && this.#before) for (const name of calledFor(this.#before, state)) this.play(name);
    this.#before = state;
    if (state?.status === "WaS") {
      if (!this.#warning) this.play("S2"); // 7.2.3.3, 7.4.4.3
      this.#warning ??= setInterval(() => this.play("S2"), S2_EVERY_MS);
    } else {
      clearInterval(this.#warning);
      this.#warning = null;
    }
  }

  play(name) {
    this.host.dispatchEvent(new CustomEvent("sound", { detail: name }));
    if (!this.#audio || !this.settings.volume) return;
    let at_s = this.#audio.currentTime;
    for (const [frequency, length_s] of TONES[name]) {
      const tone = new OscillatorNode(this.#audio, { frequency, type: "triangle" });
      const loudness = new GainNode(this.#audio, { gain: 0.25 * this.settings.volume });
      loudness.gain.setTargetAtTime(0, at_s + 0.7 * length_s, 0.1 * length_s);
      tone.connect(loudness).connect(this.#audio.destination);
      tone.start(at_s);
      tone.stop((at_s += length_s));
    }
  }
}
