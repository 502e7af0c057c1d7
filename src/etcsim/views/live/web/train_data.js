// Train data as the DMI names it, and as the action `enter` does (ERA_ERTMS_015560 11.3.9).

const series = (name, position, cants) => cants.map((cant_deficiency_mm, i) => [`${name} ${i + 1}`, { position, cant_deficiency_mm }]);

/** Table 41 */
const CATEGORIES = new Map([
  ...series("PASS", "passenger_p", [80, 130, 150]),
  ...series("FP", "freight_p", [80, 100, 130, 150]),
  ...series("FG", "freight_g", [80, 100, 130, 150]),
  ...series("TILT", "passenger_p", [165, 180, 210, 225, 245, 275, 300]),
]);
const AXLE_LOADS = ["A", "HS17", "B1", "B2", "C2", "C3", "C4", "D2", "D3", "D4", "D4XL", "E4", "E5"];

export const within = (least, most, step = 1) => (value) => value >= least && value <= most && value % step === 0;

/** The ranges are those of a scenario's rolling stock, and speeds go in steps of 5 km/h. */
const FIGURES = [
  ["length_m", "Length (m)", within(5, 4095)],
  ["brake_percent", "Brake percentage", within(30, 250)],
  ["max_speed_kmh", "Max speed (km/h)", within(5, 600, 5)],
];

/** A scenario may pair a brake position and a cant deficiency that the table does not. */
function categoryOf({ position, cant_deficiency_mm }) {
  const [name] = [...CATEGORIES].find(([, it]) => it.position === position && it.cant_deficiency_mm === cant_deficiency_mm) ?? [];
  return name ?? `${cant_deficiency_mm} mm`;
}

/** The input fields, proposing `data`. A train with a brake model has no brake percentage. */
export const trainDataFields = (data) => [
  { name: "Train category", value: categoryOf(data), choices: [...CATEGORIES.keys()] },
  ...FIGURES.filter(([key]) => key in data).map(([key, name, fits]) => {
    const value = Math.round(data[key]);
    return { name, value, digits: 4, fitting: (entered) => entered === value || fits(entered) };
  }),
  { name: "Axle load category", value: data.axle_load, choices: AXLE_LOADS },
];

/** What the driver has left as it was proposed keeps its exact value. */
export function trainDataOf(values, proposed) {
  const changed = FIGURES.filter(([key, name]) => name in values && Number(values[name]) !== Math.round(proposed[key]));
  const figures = Object.fromEntries(changed.map(([key, name]) => [key, Number(values[name])]));
  return { ...proposed, ...figures, ...CATEGORIES.get(values["Train category"]), axle_load: values["Axle load category"] };
}
