"""Random level crossings, track conditions, texts, kilometre posts and given balise groups."""

import math
from collections.abc import Callable
from contextlib import suppress
from copy import deepcopy
from itertools import product
from random import Random
from typing import Final, get_args

from etcsim.railway.engineering import engineer
from etcsim.scenario import Scenario, ScenarioError
from etcsim.scenario.model.features import PlainCondition
from etcsim.studies.fuzzing.tracklaying import Data

_ATTEMPTS: Final = 3
_SHORTEST_TRACK_M: Final = 300
_METRES_EACH: Final = 900
"""Of track for each feature, on average."""

_KEYS: Final[dict[str, Callable[[Random], Data]]] = {
    **{kind: lambda _: {} for kind in get_args(PlainCondition.model_fields["kind"].annotation)},
    "powerless_section": lambda it: {"lower_pantograph": it.random() < 0.5, "rescue_s": 30},
    "change_of_traction": lambda _: {"before": "ac_25kv", "after": "dc_3kv", "rescue_s": 30},
    "platform": lambda it: {"side": it.choice(("left", "right", "both"))},
    "route_suitability": lambda _: {"max_axle_load": "E5", "loading_gauges": ["G1"]},
    "limited_supervision": lambda it: {"kmh": it.choice((40, 80, 120))},
    "reversing": lambda _: {},
}
"""The further keys of each kind of condition. Every train suits every track."""
_ONE_WAY: Final = 0.2


def with_lineside(random: Random, data: Data) -> Data:
    """Two railways in three get features. What engineering refuses is drawn afresh, or left out.

    So is a given group of which `etcsim check` says that a train would read only a part.
    """
    for _ in range(_ATTEMPTS if random.random() < 2 / 3 else 0):
        drawn = deepcopy(data)
        for track in drawn["tracks"]:
            if track["length_m"] >= _SHORTEST_TRACK_M:
                _furnish(random, track, drawn.setdefault("faults", []))
        _leave_time_for_written_orders(drawn.get("faults", []))
        with suppress(ScenarioError):
            warnings = engineer(Scenario.model_validate(drawn)).warnings
            if not any("under the antenna" in warning.message for warning in warnings):
                return drawn
    return data


def _leave_time_for_written_orders(faults: list[Data]) -> None:
    """A crossing that would fail before a reckless driver who has no radio has failed all along.

    ETCS supervises no crossing in Staff Responsible (SUBSET-026 4.5.2), and its speed can be
    entered only at a stand (4.4.11.1.5). So nothing slows such a train once it is under way.
    """

    def of_kind(*kinds: str) -> list[Data]:
        return [fault for fault in faults if fault["kind"] in kinds]

    for failure, reckless, silence in product(
        of_kind("level_crossing_failure"),
        of_kind("reckless_driver"),
        of_kind("radio_outage", "rbc_restart", "wrong_key"),
    ):
        is_cut_off = silence.get("train", reckless["train"]) == reckless["train"]
        is_late = silence["from_s"] < failure["from_s"] < reckless.get("to_s", math.inf)
        if is_cut_off and is_late and reckless["from_s"] < failure["to_s"]:
            failure["from_s"] = 0


def _furnish(random: Random, track: Data, faults: list[Data]) -> None:
    length_m = int(track["length_m"])
    count = random.randint(0, 2 * length_m // _METRES_EACH + 1)
    for at_m in random.sample(range(20, length_m - 40, 20), min(count, 12)):
        name, what = f"{track['id']}-{at_m}", random.random()
        area: Data = {"from_m": at_m, "to_m": min(at_m + random.choice((30, 200, 900)), length_m)}
        if random.random() < _ONE_WAY:
            area["direction"] = random.choice(("up", "down"))
        if what < 0.25:
            crossing = {"id": name, "at_m": at_m, "kmh": random.choice((10, 20, 60))}
            track.setdefault("level_crossings", []).append(crossing | {"stop": what < 0.05})
            if random.random() < 0.5:
                from_s = random.choice((0, random.randint(0, 300)))
                times = {"from_s": from_s, "to_s": from_s + random.randint(100, 900)}
                faults.append({"kind": "level_crossing_failure", "crossing": name, **times})
        elif what < 0.35:
            text = {"text": f"Text {name}", "acknowledge": random.random() < 0.5}
            track.setdefault("texts", []).append(area | text)
        elif what < 0.4:
            posts = track.setdefault("kilometre_posts", [])
            posts.append({"at_m": at_m, "km": random.randint(20, 300)})
            posts.sort(key=lambda post: post["at_m"])
        elif what < 0.45:
            packets = [{"NID_PACKET": 72, "Q_DIR": 2, "X_TEXT": name, "T_TEXTDISPLAY": 10}]
            group = {"id": name, "at_m": at_m, "packets": packets, "linked": random.random() < 0.5}
            track.setdefault("balise_groups", []).append(group)
        else:
            kind = random.choice(list(_KEYS))
            track.setdefault("conditions", []).append({"kind": kind} | area | _KEYS[kind](random))
