"""Draws the delays of a scenario's `disturbances`."""

from collections import Counter
from random import Random

from etcsim.scenario.model.scenario import Scenario
from etcsim.scenario.model.timetable import Train


def delays_s(scenario: Scenario, train: Train) -> list[float]:
    """For each stop: at the first, the train's delay on entry; further on, its longer dwell.

    Each draw has a random stream of its own. So it stays the same whatever else differs between
    two variants of a scenario: the line, the other trains, or disturbances of another kind.
    """
    delays = [0.0] * len(train.stops)
    seen: Counter[tuple[str, str | None]] = Counter()
    for each in scenario.disturbances:
        if each.category not in (None, train.category):
            continue
        seen[each.kind, each.category] += 1
        name = f"{each.kind}/{each.category or ''}/{seen[each.kind, each.category]}"
        dwells = [n for n in range(1, len(delays) - 1) if not train.stops[n].passes]
        for call in [0] if each.kind == "entry_delay" else dwells:
            random = Random(f"{scenario.seed}/disturbance/{train.id}/{name}/{call}")
            if random.random() < each.share:
                delays[call] += round(each.mean_s * random.expovariate(1), 1)
    return delays


def undisturbed(scenario: Scenario, trains: tuple[Train, ...], duration_s: float) -> Scenario:
    """The same line with those trains, and nothing that goes wrong or is ordered."""
    changes = {
        "trains": trains,
        "max_duration_s": duration_s,
        "radio": scenario.radio.model_copy(update={"loss": 0}),
        "air_gap": None,
        **dict.fromkeys(("faults", "actions", "expect", "disturbances"), ()),
    }
    return scenario.model_copy(update=changes)
