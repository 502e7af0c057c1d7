"""A short plain line, as the keys of a scenario file."""

import json

from etcsim.recording import Recording

EMU = {
    "length_m": 200,
    "mass_t": 400,
    "max_speed_kmh": 160,
    "rotating_mass_percent": 0,
    "traction": {"max_force_kn": 200, "max_power_kw": 4000},
    "brakes": {"model": "lambda", "percent": 150},
}
FREIGHT = {
    "length_m": 600,
    "mass_t": 1200,
    "max_speed_kmh": 100,
    "traction": {"max_force_kn": 400, "max_power_kw": 5600},
    "resistance": {"a_n": 15000, "b_n_per_ms": 100, "c_n_per_ms2": 40},
    "brakes": {"model": "lambda", "percent": 70, "position": "freight_g"},
}


def short_line(level=2, stock=EMU, stops=("A", "C"), track=None, **keys):
    return {
        "max_duration_s": 1500,
        "tracks": [
            {
                "id": "main",
                "length_m": 5000,
                "speeds": [{"from_m": 0, "kmh": 100}],
                "levels": [{"from_m": 0, "level": level}],
                "signals": {"every_m": 1000},
                "stops": [
                    {"id": "A", "at_m": 950},
                    {"id": "B", "at_m": 2950},
                    {"id": "C", "at_m": 4500},
                ],
                **(track or {}),
            }
        ],
        "rolling_stock": {"stock": stock},
        "trains": [{"id": "T", "stock": "stock", "stops": list(stops)}],
        **keys,
    }


def rows(out, query, *arguments):
    with Recording(out) as recording:
        return [tuple(row) for row in recording.query(query, *arguments)]


def events(out, kind):
    found = rows(out, "select t_s, detail from events where kind = ?", kind)
    return [{"t_s": t_s, **json.loads(detail)} for t_s, detail in found]
