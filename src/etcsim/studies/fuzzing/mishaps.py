"""Random faults, dispatcher actions and radio conditions."""

from random import Random
from typing import Final

from etcsim.language.states import Level
from etcsim.railway.plan import Plan
from etcsim.railway.trackside import Purpose
from etcsim.studies.fuzzing.tracklaying import Data

BUSY_S: Final = 300
"""Most trains are under way for this long."""


def random_faults(random: Random, plan: Plan) -> list[Data]:
    """Up to four faults, of the kinds for which the plan has the equipment. Nearly all end."""
    targets = {kind: each for kind, each in _targets(plan).items() if each}
    faults = []
    for _ in range(random.choice((0, 1, 1, 2, 2, 3, 4))):
        kind = random.choice(list(targets))
        fault = {"kind": kind, **random.choice(targets[kind])}
        # What lies beside the line is met at one instant only, so it must last.
        lineside = "train" not in fault and kind not in ("radio_outage", "rbc_restart")
        from_s = random.randint(0, BUSY_S // 3 if lineside else BUSY_S)
        lasts_s = random.randint(100, 400) if lineside else random.randint(2, 150)
        ends = {"to_s": from_s + lasts_s} if random.random() < 0.95 else {}
        faults.append(fault | _severity(random, plan, fault) | {"from_s": from_s} | ends)
    return faults


def random_parting(random: Random, plan: Plan) -> list[Data]:
    """On one railway in six a train comes apart, and its rear is later cleared away."""
    if random.random() >= 1 / 6:
        return []
    train = plan.trains[random.choice(list(plan.trains))]
    rear_m = round(train.stock.length_m * random.uniform(0.2, 0.7))
    from_s = random.randint(0, BUSY_S)
    when = {"from_s": from_s, "to_s": from_s + random.randint(2, 150)}
    return [{"kind": "train_parts", "train": train.id, "rear_m": rear_m, **when}]


def _targets(plan: Plan) -> dict[str, list[Data]]:
    trains: list[Data] = [{"train": name} for name in plan.trains]
    levels = {
        Level.from_label(step.level) for track in plan.scenario.tracks for step in track.levels
    }
    # A group that gives orders or authorities is struck more often than one that only locates.
    groups = [
        {"group": group.id}
        for group in plan.groups.values()
        for _ in range(1 if all(d.purpose is Purpose.LOCATION for d in group.duties) else 3)
    ]
    return {
        "train_stall": trains,
        "odometer_slip": trains,
        # In Levels 0 and NTC, ETCS does not protect against a driver. Nor does it in SH and IS.
        "reckless_driver": [] if levels & {Level.ZERO, Level.NTC} else _always_supervised(plan),
        "integrity_loss": trains if Level.THREE in levels else [],
        "radio_outage": [*trains, {}] if plan.rbcs else [],
        "rbc_restart": [{"rbc": name} for name in plan.rbcs],
        "leu_failure": [
            {"signal": name} for name in _given_signals(plan) if plan.signals[name].group
        ],
        "missing_balise": groups,
        "corrupt_balise": groups,
        "displaced_balise": groups,
        "points_failure": [{"points": n.id} for n in plan.network.nodes.values() if n.moves],
        "detection_failure": [{"section": name} for name in plan.sections],
    }


def _always_supervised(plan: Plan) -> list[Data]:
    """The trains that neither shunt, couple, nor may be isolated."""
    scenario = plan.scenario
    failures = [it for it in scenario.faults if it.kind == "onboard_failure"]
    isolated = {it.train for it in failures if it.isolate_after_s is not None}
    return [
        {"train": name}
        for name, train in plan.trains.items()
        if name not in isolated
        and not train.couples
        and not any(it.shunts for it in scenario.trains[train.entry].stops)
    ]


def _severity(random: Random, plan: Plan, fault: Data) -> Data:
    match fault["kind"]:
        case "odometer_slip":
            return {"percent": random.choice((-1, 1)) * random.randint(2, 30)}
        case "displaced_balise":
            return {"by_m": random.choice((-1, 1)) * random.choice((5, 20, 100, 300))}
        case "missing_balise" | "corrupt_balise" if random.random() < 0.5:
            return {"balise": random.randrange(len(plan.groups[fault["group"]].balises_m))}
    return {}


def random_actions(random: Random, plan: Plan) -> list[Data]:
    """Up to two things that the dispatcher does."""
    actions: list[Data] = []
    signals = _given_signals(plan)
    for number in range(random.choice((0, 0, 0, 1, 1, 2))):
        at_s, hold_s = random.randint(0, BUSY_S), random.randint(5, 150)
        kind = random.choice(("impose_tsr", "stop_train", "cancel_route"))
        action = {"kind": kind, "at_s": at_s}
        if kind == "impose_tsr":
            name = f"TSR{number + 1}"
            limit = {"id": name, "kmh": random.choice((20, 40, 60, 80))}
            actions.append(action | limit | _extent(random, plan, 600))
            actions.append({"kind": "revoke_tsr", "at_s": at_s + 2 * hold_s, "id": name})
        elif kind == "stop_train":
            actions.append(action | {"train": random.choice(list(plan.trains)), "hold_s": hold_s})
        elif signals:
            actions.append(action | {"signal": random.choice(signals), "hold_s": hold_s})
    return actions


def random_radio(random: Random, plan: Plan) -> Data:
    """A radio that may be slow, lose frames, or have a hole."""
    options = {
        "connection_s": random.randint(0, 20),
        "jitter_ms": random.choice((0, 500, 1500)),
        "bit_rate_bps": random.choice((2400, 9600, 100_000)),
        "loss": random.choice((0.01, 0.05, 0.15)),
        "holes": [_extent(random, plan, 300)],
    }
    return {key: value for key, value in options.items() if plan.rbcs and random.random() < 0.12}


def random_euroradio(random: Random, plan: Plan) -> list[Data] | None:
    """One railway in four with a radio has Euroradio, and then up to two of its faults."""
    if not plan.rbcs or random.random() >= 0.25:
        return None
    faults = []
    for _ in range(random.choice((0, 1, 2))):
        towards = {"towards": random.choice(("train", "rbc"))}
        corrupt = {"kind": "corrupt_frame", "part": random.choice(("message", "header"))}
        kinds = ({"kind": "wrong_key"}, corrupt | towards, {"kind": "replayed_frame"} | towards)
        from_s = random.choice((0, random.randint(0, BUSY_S)))
        when = {"from_s": from_s, "to_s": from_s + random.randint(2, 150)}
        faults.append({**random.choice(kinds), "train": random.choice(list(plan.trains)), **when})
    return faults


def _given_signals(plan: Plan) -> list[str]:
    """Those that a scenario can name, and that a train can pass."""
    return [s.id for s in plan.signals.values() if not s.added and plan.routes_from[s.id]]


def _extent(random: Random, plan: Plan, longest_m: int) -> Data:
    tracks = plan.scenario.tracks
    (track,) = random.choices(tracks, [each.length_m for each in tracks])
    from_m = random.randrange(int(track.length_m) - 1)
    to_m = min(from_m + random.randint(10, longest_m), int(track.length_m))
    return {"track": track.id, "from_m": from_m, "to_m": to_m}
