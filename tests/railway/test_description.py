import math
from bisect import bisect_right
from random import Random

import pytest

from etcsim.language.codec import packet_bits
from etcsim.language.packets import AxleLoad
from etcsim.language.states import Direction, Validity
from etcsim.railway.description import Describer
from etcsim.railway.geometry import Path, Position, Stretch
from etcsim.units import KMH
from tests.railway.layouts import linked_line, passing_loop, plain_line, plan_of

NOMINAL = Validity.NOMINAL


def speeds_kmh(profile):
    return [(round(step.start_m, 3), round(step.speed_ms / KMH)) for step in profile.steps]


def step_at(steps, at_m):
    return steps[bisect_right(steps, at_m, key=lambda step: step.start_m) - 1]


def rough_line(seed):
    random = Random(seed)
    places_m = [0, *sorted(random.sample(range(1, 6000), 300))]
    speeds = [{"from_m": m, "kmh": random.randrange(30, 200, 5)} for m in places_m]
    for step in random.sample(speeds, 40 * (seed % 2)):
        step |= {"by_category": {"freight_g": 25}, "by_cant_deficiency_mm": {150: 220}}
    for step in random.sample(speeds, 40 * (seed % 2)):
        step |= {"by_axle_load": {"D4": 20}}
    gradients = [{"from_m": m, "permille": round(random.uniform(-25, 25), 1)} for m in places_m]
    return plan_of(plain_line(track_keys={"speeds": speeds, "gradients": gradients}))


def true_steps(steps, up):
    """Each step of the file, after the offset of its middle along the whole track."""
    for step, to_m in zip(steps, [s.from_m for s in steps[1:]] + [6000], strict=True):
        middle_m = (step.from_m + to_m) / 2
        yield (middle_m if up else 6000 - middle_m), step


def whole_track(up):
    return Path([Stretch("main", 0, 6000) if up else Stretch("main", 6000, 0, up=False)])


@pytest.mark.parametrize("up", [True, False])
@pytest.mark.parametrize("bits", [300, 772, 4000])
def test_a_rough_gradient_is_simplified_on_the_safe_side(bits, up):
    """SUBSET-026 3.11.12, SUBSET-040 4.3.2.1.1 f"""
    plan = rough_line(0)
    profile = Describer(plan).gradients(whole_track(up), NOMINAL, bits)
    assert packet_bits(profile) <= bits
    assert min((bits - 54) // 24, 31) - 3 <= len(profile.steps) <= 31
    assert profile.end_m >= 6000
    for offset_m, step in true_steps(plan.scenario.tracks[0].gradients, up):
        assert step_at(profile.steps, offset_m).permille <= (1 if up else -1) * step.permille


@pytest.mark.parametrize("up", [True, False])
@pytest.mark.parametrize(("seed", "bits"), [(0, 300), (1, 300), (2, 772), (3, 772), (5, 4000)])
def test_a_rough_speed_profile_lets_no_train_go_faster_than_the_line(seed, bits, up):
    plan = rough_line(seed)
    profile, *loads = packets = Describer(plan).speeds(whole_track(up), NOMINAL, bits)
    assert sum(map(packet_bits, packets)) <= bits
    for offset_m, step in true_steps(plan.scenario.tracks[0].speeds, up):
        told = step_at(profile.steps, offset_m)
        by_category = {each.category: each.speed_ms for each in told.categories}
        heavy_ms = [
            each.speed_ms
            for area in (loads[0].areas if loads else ())
            for each in area.speeds
            if area.start_m <= offset_m < area.end_m and each.category <= AxleLoad.D4
        ]
        for told_ms, allowed_kmh in [
            (told.speed_ms, step.kmh),
            (by_category.get(150, told.speed_ms), step.by_cant_deficiency_mm.get(150, step.kmh)),
            (
                min(by_category.get(2, math.inf), told.speed_ms),
                step.by_category.get("freight_g", 600),
            ),
            (min([told.speed_ms, *heavy_ms]), step.by_axle_load.get("D4", 600)),
        ]:
            assert told_ms <= allowed_kmh * KMH + 1e-9


def test_points_limit_the_turning_way_only():
    plan = plan_of(passing_loop())
    describer = Describer(plan)
    straight, turning = (describer.speeds(r.path, NOMINAL)[0] for r in plan.routes_from["A"])
    assert speeds_kmh(straight) == [(0, 120)]
    assert speeds_kmh(turning) == [(0, 120), (300, 40), (301, 120)]
    assert turning.steps[1].length_delay


def test_linking_gives_the_distances_and_directions_of_the_groups():
    """SUBSET-026 3.4.4.2.1"""
    plan = plan_of(linked_line(2500))
    names = {group.nid_bg: group.id for group in plan.groups.values()}
    up = Describer(plan).describe(plan.groups["G1"], Path([Stretch("main", 0, 2550)]))[-1]
    assert [(names[x.group.number], x.at_m) for x in up.links] == [("G2", 1000), ("G3", 2500)]
    down = Describer(plan).describe(plan.groups["G3"], Path([Stretch("main", 2500, 0, False)]))[-1]
    assert down.validity is Validity.REVERSE
    assert [(x.at_m, x.direction) for x in down.links] == [
        (1500, Direction.REVERSE),
        (2500, Direction.REVERSE),
    ]


def test_a_train_that_changes_ends_is_told_of_the_limit_and_gradient_under_it():
    """Its body lies from 5,400 to 5,800 m, and it sets off going down."""
    speeds = [{"from_m": 0, "kmh": 120}, {"from_m": 5500, "kmh": 40}, {"from_m": 5600, "kmh": 120}]
    gradients = [{"from_m": 0, "permille": 0}, {"from_m": 5450, "permille": 12}]
    document = plain_line(track_keys={"speeds": speeds, "gradients": gradients}, train_m=400)
    document["trains"][0]["stops"] = ["A", "B", "A"]
    plan = plan_of(document)
    back = plan.trains["T1"].missions[1]
    group = plan.groups[back.group]
    assert back.start == Position("main", 5400, up=False)
    slopes, line = Describer(plan).describe(group, plan.network.walk(group.position, 1000))[:2]
    assert speeds_kmh(line) == [(0, 40), (1, 120)]
    assert line.steps[0].length_delay
    assert [(step.start_m, step.permille) for step in slopes.steps] == [(0, -12), (1, 0)]
