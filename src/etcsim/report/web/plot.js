// What the Plotly charts share.

export const COLOURS = ["#1b63b7", "#d1600a", "#1d8a4e", "#8a4fbf", "#b5326f", "#0b8793", "#7a6a12", "#5b6470"];

export const MARKED = {
  violation: { name: "violation", color: "#bf0002", symbol: "x", size: 13 },
  trip: { name: "trip", color: "#bf0002", symbol: "octagon", size: 12 },
  emergency_brake: { name: "emergency brake", color: "#bf0002", symbol: "triangle-down", size: 11 },
  service_brake: { name: "service brake", color: "#ea9100", symbol: "triangle-down", size: 11 },
};

/** Plotly reads some HTML and its own templates in labels; this keeps a name as it is written. */
export const literal = (text) => String(text).replace(/[&<>%]/g, (c) => `&#${c.charCodeAt(0)};`);

export const axis = (title, more = {}) => ({
  title: { text: title, standoff: 8 },
  gridcolor: "#e9ecf0",
  zeroline: false,
  automargin: true,
  exponentformat: "none",
  separatethousands: true,
  ...more,
});

/** One trace for each kind of incident that is marked, at the [x, y] that `where` gives. */
export function markers(incidents, where) {
  return Object.entries(MARKED).flatMap(([kind, { name, ...marker }]) => {
    const found = incidents.filter((incident) => incident.kind === kind && where(incident));
    if (!found.length) return [];
    return {
      name,
      mode: "markers",
      marker: { ...marker, line: { color: "white", width: 1 } },
      x: found.map((incident) => where(incident)[0]),
      y: found.map((incident) => where(incident)[1]),
      text: found.map(({ who, text }) => literal(`${who}: ${text}`).replace(/(.{60,}?) /g, "$1<br>")),
      customdata: found.map((incident) => ({ incident: incident.index })),
      hovertemplate: "%{text}<extra></extra>",
    };
  });
}

export async function plot(host, traces, layout, click) {
  const base = {
    font: { family: getComputedStyle(host).fontFamily, size: 12, color: "#1c2430" },
    margin: { l: 60, r: 20, t: 36, b: 44 },
    legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom" },
    showlegend: true,
    hoverlabel: { bgcolor: "white" },
    modebar: { orientation: "v" },
  };
  const config = { responsive: true, displaylogo: false, modeBarButtons: [["zoom2d", "pan2d", "autoScale2d"]] };
  await Plotly.react(host, traces, { ...base, ...layout }, config);
  host.removeAllListeners("plotly_click");
  if (click) host.on("plotly_click", ({ points }) => click(points.find((p) => p.customdata?.incident >= 0) ?? points[0]));
}
