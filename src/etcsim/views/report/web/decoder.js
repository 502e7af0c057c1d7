// Lists the fields of a telegram or radio message, by the layouts that report/layouts.py exports.
// It holds no layout of its own, and reads on past spare values, as `etcsim decode` does.

const END_OF_INFORMATION = 255;
const SCALES_M = [0.1, 1, 10];
const ROUTINE = [136, 146];

class Unreadable extends Error {}

const plain = (number) => String(Number(number.toPrecision(10)));
const metres = (raw, scale) => (scale in SCALES_M ? `${plain(raw * SCALES_M[scale])} m` : "no valid scale");

const FORMS = {
  quantity: (raw, _, step, unit) => `${plain(Number(raw) * step)} ${unit}`.trim(),
  distance: (raw, scale) => metres(Number(raw), scale),
  signed_distance: (raw, scale) => metres(Number(BigInt.asIntN(16, raw)), scale),
  bitset: (raw, _, labels) => labels.filter((_, bit) => (raw >> BigInt(bit)) & 1n).join(", ") || "none",
  group: (raw) => `NID_C ${raw >> 14n}, NID_BG ${raw & 0x3fffn}`,
  digits: (raw, _, count) => raw.toString(16).padStart(count, "0").replaceAll("f", ""),
};

function meaning({ words, spare, form }, raw, scale) {
  if (spare && spare[0] <= raw && raw < spare[1]) return "spare";
  return words[raw] ?? (form ? FORMS[form[0]](raw, scale, ...form.slice(1)) : "");
}

/** One pass over some bits. A field is [depth, name, raw, meaning]; a heading has no raw value. */
class Reading {
  fields = [];
  titles = [];
  #position = 0;
  #values = { Q_SCALE: 1 };
  #place = [];
  #depth = 0;
  #packetStart = 0;

  constructor(layouts, hex) {
    Object.assign(this, { layouts, size: hex.length * 4, value: BigInt(`0x0${hex}`) });
  }

  telegram() {
    this.#part("Header", () => this.#items(this.layouts.header));
    const packets = this.layouts.telegram[this.#values.M_VERSION < 32 ? 1 : 2];
    while (this.#packet(packets) !== END_OF_INFORMATION);
  }

  message({ number, layouts }) {
    const identity = this.#peek(8, "the message's number");
    if (!layouts[identity]) throw new Unreadable(`message ${identity} is unknown`);
    const [title, items] = layouts[identity];
    this.#part(title, () => this.#items([number, ...items]));
    const bytes = Math.ceil(this.#position / 8);
    if (this.#values.L_MESSAGE !== bytes || bytes * 8 !== this.size) {
      throw new Unreadable(`L_MESSAGE says ${this.#values.L_MESSAGE} bytes; the content takes ${bytes} of ${this.size / 8}`);
    }
  }

  #peek(bits, name) {
    const left = this.size - this.#position - bits;
    if (left < 0) throw new Unreadable(`bit ${this.#position}: the data ends before ${name}`);
    return BigInt.asUintN(bits, this.value >> BigInt(left));
  }

  #take(variable) {
    const raw = this.#peek(variable.bits, variable.name);
    this.#position += variable.bits;
    this.#values[variable.name] = Number(raw);
    const name = this.#place.length ? `${variable.name}(${this.#place})` : variable.name;
    this.fields.push([this.#depth + this.#place.length, name, String(raw), meaning(variable, raw, this.#values.Q_SCALE)]);
    return Number(raw);
  }

  #part(title, read) {
    this.titles.push(title);
    this.fields.push([this.#depth++, title, null, ""]);
    read();
    this.#depth--;
  }

  #packet(set) {
    const [start, number] = [this.#position, Number(this.#peek(8, "NID_PACKET"))];
    const layout = number === END_OF_INFORMATION ? ["Packet 255: End of information", []] : this.layouts.packet_sets[set][number];
    if (!layout) throw new Unreadable(`bit ${start}: packet ${number} is unknown`);
    this.#packetStart = start;
    this.#values.L_PACKET = null;
    this.#part(layout[0], () => this.#items([this.layouts.packet_number, ...layout[1]]));
    const [stated, found] = [this.#values.L_PACKET, this.#position - start];
    if ((stated ?? found) !== found) throw new Unreadable(`bit ${start}: L_PACKET says ${stated} bits, but the content takes ${found}`);
    return number;
  }

  #items(items) {
    for (const item of items) {
      if (typeof item === "number") this.#take(this.layouts.variables[item]);
      else this.#parts[item[0]](...item.slice(1));
    }
  }

  #parts = {
    when: (name, values, body) => values.includes(this.#values[name]) && this.#items(body),
    repeat: (count, implied, body) => {
      const times = this.#take(this.layouts.variables[count]) + implied;
      for (let iteration = 1; iteration <= times; iteration++) {
        this.#place.push(iteration);
        this.#items(body);
        this.#place.pop();
      }
    },
    data: () => {
      const left = () => this.#packetStart + this.#values.L_PACKET - this.#position;
      while (left() > 0) this.#take({ name: "DATA", bits: Math.min(left(), 32), words: {} });
    },
    packet: (set) => this.#packet(set),
    packets: (set) => {
      while (this.size - this.#position >= 8) this.#packet(set);
    },
  };
}

function attempt(layouts, hex, read) {
  const reading = new Reading(layouts, hex);
  try {
    read(reading);
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    reading.error = error.message;
  }
  return reading;
}

/** {title, fields, error, routine}. Of bits that make no sense, the fields up to the fault. */
export function decode(layouts, channel, hex) {
  if (channel === "balise") {
    const { fields, titles, error } = attempt(layouts, hex, (reading) => reading.telegram());
    const names = new Set(titles.slice(1, -1).map((title) => title.slice(title.indexOf(": ") + 2)));
    const title = error ? "Unreadable telegram" : [...names].join(", ") || "Empty telegram";
    return { title, fields, error, routine: !error && !names.size };
  }
  let first = null;
  for (const messages of layouts[channel] ?? layouts.radio) {
    const reading = attempt(layouts, hex, (it) => it.message(messages));
    if (!first || !reading.error) first = reading;
    if (!reading.error) break;
  }
  const { fields, titles, error } = first;
  return { title: error ? "Unreadable message" : titles[0].replace("Message ", ""), fields, error };
}

/** Position reports, acknowledgements and telegrams without a packet. */
export const isRoutine = (layouts, channel, hex) =>
  channel === "balise" ? decode(layouts, channel, hex).routine : ROUTINE.includes(parseInt(hex.slice(0, 2), 16));
