"""Draws the timers, speeds and safeguards that a line's authorities may have."""

from random import Random

from etcsim.railway.engineering import engineer
from etcsim.railway.plan import Plan
from etcsim.scenario import Scenario, ScenarioError
from etcsim.studies.fuzzing.tracklaying import Data


def add_authorities(random: Random, data: Data, plan: Plan) -> None:
    """One railway in two gets some. What `etcsim check` refuses or calls unsafe is left out."""
    if random.random() < 0.5:
        return
    options = {
        "overlap_timer_s": random.choice(("auto", "auto", 120)),
        "danger_point_m": random.choice((40, 70)),
        "section_timer_s": random.choice((120, 300)),
        "signalled_speeds": True,
        "stop_if_in_sr": True,
        "list_balises_in_sr": True,
        "duplicate_balises": True,
        "unlinked_groups": ["stop_if_in_sr"],
        "radio_network": 26210,
        "fallback_levels": [1, 0],
    }
    data["engineering"] |= {key: value for key, value in options.items() if random.random() < 0.6}
    listed = [track.get("signals") for track in data["tracks"]]
    for signal in (each for signals in listed if isinstance(signals, list) for each in signals):
        if (built := plan.signals.get(signal["id"])) and not built.area.rbc:
            key, value = random.choice((("signalled_kmh", 60), ("limit_of_authority_kmh", 40)))
            if built.group is None:
                key, value = "limit_of_authority_kmh", 40
            elif len(plan.routes_from[built.id]) > 1:
                key, value = "repositioning", True
            if random.random() < 0.5:
                signal[key] = value
                if not _is_sound(data):
                    del signal[key]


def _is_sound(data: Data) -> bool:
    try:
        warnings = engineer(Scenario.model_validate(data)).warnings
    except ScenarioError:
        return False
    return not any("limit of authority" in warning.message for warning in warnings)
