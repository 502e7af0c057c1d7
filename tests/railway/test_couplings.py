"""What engineering makes of trains that join and split, and which bookings it refuses."""

import pytest
import yaml

from etcsim.errors import InputError
from etcsim.federation.roster import Roster
from etcsim.railway.engineering import engineer
from etcsim.railway.traction import Dynamics
from etcsim.scenario import ScenarioError
from etcsim.scenario.loading import ScenarioFile, read_document
from tests.simulation import CONFIG

JOIN, SPLIT = "{stop: Junction, joined_by: B}", "{stop: City, splits_off: C}"
EMU = yaml.safe_load((CONFIG / "joining.yaml").read_text())["rolling_stock"]["emu"]


def plan_with(*settings):
    document = read_document(CONFIG / "joining.yaml", print)
    return engineer(ScenarioFile(document, None, None, ("expect=[]", *settings)).scenario)


def other_stock(**keys):
    stocks = f"rolling_stock.other={yaml.safe_dump(EMU | keys, default_flow_style=True)}"
    return stocks, "trains.1.stock=other", "trains.2.stock=other"


def test_the_joined_train_has_the_length_mass_pull_and_braked_weight_of_both():
    weaker = {"max_force_kn": 100, "max_power_kw": 1000}
    brakes = {"model": "lambda", "percent": 90}
    keys = {"length_m": 60, "mass_t": 95, "max_speed_kmh": 120}
    plan = plan_with(*other_stock(**keys, traction=weaker, brakes=brakes))
    alone, joined, split = (mission.stock for mission in plan.trains["A"].missions)
    assert (joined.length_m, joined.mass_t, joined.max_speed_kmh) == (160, 285, 120)
    assert joined.brakes.percent == pytest.approx(130)
    pull = Dynamics(joined)
    forces_kn = [pull.traction_ms2(ms) * pull.inert_mass_kg / 1000 for ms in (0, 25)]
    assert forces_kn == pytest.approx([300, 3600 / 25])
    assert alone.length_m == split.length_m == 100


def test_a_portion_stands_behind_its_host_and_keeps_its_unit():
    trains = plan_with().trains
    assert trains["B"].missions[0].calls[-1].position == ("main", 300, True)
    assert trains["C"].missions[0].start == ("main", 2700, True)
    assert trains["C"].nid_engine == trains["B"].nid_engine != trains["A"].nid_engine


def test_a_portion_that_never_joined_is_hauled_from_the_start():
    plan = plan_with(f"trains.0.stops=[North, {SPLIT}, Airport]")
    assert [(it.hauls, it.body.length_m) for it in plan.trains["A"].missions] == [
        (("C",), 200),
        ((), 100),
    ]


def test_repeats_couple_by_their_numbers_and_share_a_worker():
    plan = plan_with(*(f"trains.{n}.repeat={{count: 2, every_s: 600}}" for n in range(3)))
    hosted = [it.hosts for it in Roster(plan, 2).members if it.service == "onboard"]
    assert hosted == [("A-1", "B-1", "C-1"), ("A-2", "B-2", "C-2")]


def stops(*calls, train=0):
    return (f"trains.{train}.stops=[{', '.join(calls)}]",)


def signals(*places_m):
    given = [f"{{id: S{at_m}, at_m: {at_m}}}" for at_m in places_m]
    return (f"tracks.2.signals=[{', '.join(given)}]",)


REFUSED = {
    'there is no train "D"': stops("North", "{stop: Junction, joined_by: D}", "City"),
    "its own portion": stops("North", "{stop: Junction, joined_by: A}", "City"),
    "between the first and the last stop": stops("North", JOIN),
    "but not both": stops("North", "{stop: Junction, joined_by: B, splits_off: C}", "City"),
    "must stand": stops("North", "{stop: Junction, joined_by: B, pass: true}", "City"),
    '"B" joins "A" already': stops("North", JOIN, "{stop: City, joined_by: B}", "Airport"),
    '"Junction" must be the last stop of "B"': stops("South", "City", train=1),
    "has portions of its own": stops("City", "{stop: South, joined_by: B}", "North", train=2),
    "is split off only afterwards": (
        *stops("North", "{stop: Junction, joined_by: C}", SPLIT, "Airport"),
        *stops("City", "Junction", train=2),
    ),
    "from behind the train that it joins": stops("Airport", "Junction", train=1),
    "cannot split where it changes ends": stops("North", JOIN, SPLIT, "North"),
    'must have the rolling stock "other"': other_stock()[:2],
    "take its nid_engine out": ("trains.2.nid_engine=7",),
    "differs in axle_load": other_stock(axle_load="D4"),
    "of model lambda in one position": other_stock(
        brakes={"model": "lambda", "percent": 100, "position": "freight_g"}
    ),
    "too long for the plain track": other_stock(length_m=350),
    'across signal "S350"': signals(350, 500),
    'in the overlap of signal "S250"': signals(250, 500),
    "across a border": ("tracks.2.levels=[{from_m: 0, level: 2}, {from_m: 280, level: 1}]",),
    'must be free for it to set off from "Halt"': (
        "tracks.2.levels=[{from_m: 0, level: 3}]",
        "tracks.2.stops=[{id: Halt, at_m: 2550}, {id: City, at_m: 2800}, {id: End, at_m: 3800}]",
        "trains=[{id: A, stock: emu, stops: [North, {stop: City, joined_by: B}, End]},"
        " {id: B, stock: emu, stops: [Halt, City]}]",
    ),
    "cannot also come apart": ("faults=[{kind: train_parts, train: B, from_s: 9, rear_m: 20}]",),
}


@pytest.mark.parametrize("reason", REFUSED)
def test_an_impossible_booking_is_refused(reason):
    with pytest.raises((InputError, ScenarioError), match=reason):
        plan_with(*REFUSED[reason])
