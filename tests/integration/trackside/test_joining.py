"""Trains that join and split, in whole runs."""

import pytest

from etcsim.language import messages as m
from etcsim.language.codec import decode_train_message
from tests.simulation import CONFIG, simulate

pytestmark = pytest.mark.slow

HYBRID = ("engineering.hybrid_level_3=true",)
JOIN = "{stop: Junction, joined_by: B}"


def only(*trains):
    listed = ", ".join(f"{{stock: emu, {each}}}" for each in trains)
    return (f"trains=[{listed}]", "expect=[]")


@pytest.mark.parametrize(
    "options", [{"level": 1}, {}, {"level": 3}, {"level": 3, "settings": HYBRID}], ids=str
)
def test_a_train_is_called_on_couples_sleeps_and_is_split_off_again(example, options):
    run = example("joining", **options)
    run.assert_undisturbed()
    assert run.summary.train("B").modes == ["SB", "SR", "FS", "OS", "SB", "SL"]
    (coupled,) = run.events("coupled")
    stands_m = run.events("stopped", train="A")[0].detail["position_m"]
    assert coupled.detail["position_m"] == pytest.approx(stands_m - 100, abs=0.1)
    assert 0 < coupled.detail["speed_kmh"] <= 3
    assert "sleeping signal ended" in run.events("mode", train="C")[0].detail["cause"]
    assert run.arrived_s("A") < run.arrived_s("C")


def test_the_rbc_gets_each_formation_as_train_data(example):
    rows = example("joining").query("SELECT sender, data FROM messages WHERE receiver = 'rbc'")
    sent = [(train, decode_train_message(data)) for train, data in rows]
    lengths = [(t, it.train.length_m) for t, it in sent if isinstance(it, m.ValidatedTrainData)]
    assert [length_m for train, length_m in lengths if train == "A"] == [100, 200, 100]
    assert ("C", 100) in lengths


def test_the_results_tell_of_both_couplings(example):
    run = example("joining")
    assert run.query(
        "SELECT train, stop, coupling, other_train FROM calls WHERE coupling != ''"
    ) == [
        ("A", "Junction", "joined_by", "B"),
        ("A", "City", "splits_off", "C"),
        ("B", "Junction", "joins", "A"),
        ("C", "City", "splits_from", "A"),
    ]
    assert [(it.kind, it.stop) for it in run.summary.train("A").couplings] == [
        ("joined_by", "Junction"),
        ("splits_off", "City"),
    ]


def test_no_section_shows_free_under_vehicles_that_change_trains(example):
    run = example("joining")
    freed_s = [it.t_s for it in run.events("section") if not it.detail["occupied"]]
    for event in run.events("joined", "split"):
        assert [t_s for t_s in freed_s if event.t_s <= t_s <= event.t_s + 2] == []


def test_coupling_takes_the_dwell_of_the_portion(example):
    run = example("joining", settings=("trains.1.stops.1={stop: Junction, dwell_s: 400}",))
    run.assert_undisturbed()
    assert run.events("joined")[0].t_s - run.events("coupled")[0].t_s == pytest.approx(400, abs=3)


def test_a_unit_that_wakes_has_ended_no_mission(example):
    ended = [it for it in example("joining").events("session", train="C") if "cause" in it.detail]
    causes = [it.detail["cause"] for it in ended]
    assert causes == ["it has reported that it left Sleeping", "End of Mission"]


def test_workers_and_steps_do_not_change_the_run(example, tmp_path):
    other = simulate(CONFIG / "joining.yaml", tmp_path, level=3, workers=3, step_ms=700)
    assert other.digest == example("joining", level=3).summary.digest


@pytest.mark.parametrize("level", [2, 3])
def test_an_early_portion_and_a_follower_wait_their_turns(example, level):
    trains = only(
        "id: B, stops: [North, Junction]",
        f"id: A, depart_s: 30, stops: [North, {JOIN}, City]",
        "id: X, depart_s: 31, stops: [North, City]",
    )
    run = example("joining", level=level, settings=trains)
    run.assert_undisturbed()
    assert [it.train for it in run.events("departed")] == ["A", "B", "X"]


@pytest.mark.parametrize("level", [1, 3])
def test_a_joined_train_changes_ends_and_its_portion_goes_back(example, level):
    trains = only(
        "id: A, stops: [North, {stop: Airport, joined_by: B}, {stop: City, splits_off: C}, North]",
        "id: B, stops: [South, Airport]",
        "id: C, stops: [City, Airport]",
    )
    signals = "tracks.2.signals={every_m: 1100, direction: both}"
    example("joining", level=level, settings=(*trains, signals)).assert_undisturbed()


@pytest.mark.parametrize("level", [2, 3])
def test_a_train_that_is_ahead_of_the_portion_goes_before_the_host(example, level):
    trains = only(
        f"id: A, stops: [North, {JOIN}, City]",
        "id: X, depart_s: 1, stops: [South, Airport]",
        "id: B, depart_s: 2, stops: [South, Junction]",
    )
    example("joining", level=level, settings=trains).assert_undisturbed()


@pytest.mark.parametrize("level", [2, 3])
def test_no_train_follows_a_host_down_the_line_by_which_its_portion_goes_back(example, level):
    trains = only(
        "id: A, stops: [North, {stop: City, splits_off: C}, Airport]",
        "id: C, stops: [City, South]",
        "id: X, depart_s: 30, stops: [North, Airport]",
    )
    signals = "tracks.2.signals={every_m: 1100, direction: both}"
    run = example("joining", level=level, settings=(*trains, signals))
    run.assert_undisturbed()
    assert run.arrived_s("C") < run.arrived_s("X")


def test_an_early_portion_waits_for_a_host_that_splits_twice_in_one_moving_block(example):
    splits = "{stop: Mill, splits_off: C}, {stop: City, splits_off: D}"
    trains = only(
        f"id: A, depart_s: 60, stops: [North, {JOIN}, {splits}, Airport]",
        "id: B, stops: [South, Junction]",
        "id: C, stops: [Mill, Airport]",
        "id: D, stops: [City, Airport]",
    )
    places = {"Junction": 500, "Mill": 1500, "City": 2800, "Airport": 3800}
    stops = ", ".join(f"{{id: {name}, at_m: {at_m}}}" for name, at_m in places.items())
    run = example("joining", level=3, settings=(*trains, f"tracks.2.stops=[{stops}]"))
    run.assert_undisturbed()
    assert run.arrived_s("A") < run.arrived_s("D") < run.arrived_s("C")


UNCONFIRMED = {
    "integrity lost": "faults=[{kind: integrity_loss, train: A, from_s: 1, to_s: 400}]",
    "no monitor": "rolling_stock.emu.integrity_monitoring=false",
    "no radio": "faults=[{kind: radio_outage, train: A, from_s: 35, to_s: 400}]",
}


@pytest.mark.parametrize("hybrid", [(), HYBRID], ids=["moving", "hybrid"])
@pytest.mark.parametrize("cause", UNCONFIRMED)
def test_a_portion_enters_behind_a_host_whose_rear_was_never_confirmed(example, cause, hybrid):
    trains = only(
        "id: A, stops: [Junction, {stop: Mill, joined_by: B}, City]",
        "id: B, depart_s: 60, stops: [Halt, Mill]",
    )
    places = {"Junction": 400, "Halt": 900, "Mill": 1500, "City": 2800}
    stops = ", ".join(f"{{id: {name}, at_m: {at_m}}}" for name, at_m in places.items())
    line = (f"tracks.2.stops=[{stops}]", "tracks.2.signals=[]", "national_values={}")
    run = example("joining", level=3, settings=(*trains, *line, *hybrid, UNCONFIRMED[cause]))
    assert run.summary.violations == []
    assert run.events("stopped", train="A")[0].t_s < run.events("departed", train="B")[0].t_s
    assert run.events("coupled")[0].t_s < run.arrived_s("A")


def test_a_driver_who_does_not_brake_collides(example):
    fault = "faults=[{kind: reckless_driver, train: B, from_s: 170, to_s: 230}]"
    run = example("joining", settings=(fault, "max_duration_s=230"))
    assert [(it.kind, it.trains) for it in run.summary.violations] == [("collision", ["B", "A"])]
