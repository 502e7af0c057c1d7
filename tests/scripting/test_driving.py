"""A train that is driven by commands, as the live view and a script give them."""

import pytest

from etcsim.errors import InputError
from etcsim.railway.loading import load_plan
from etcsim.recording import Recording
from etcsim.testing import Simulation
from etcsim.views.live.frames import troubles
from tests.scripting.lines import Run, line, written
from tests.simulation import simulate

LEVEL_1 = [{"from_m": 0, "level": 1}]


def by_hand(*actions, until_s=70, levels=None, driver="manual"):
    document = line(until_s, levels, actions=[{"train": "T"} | each for each in actions])
    document["trains"][0]["driver"] = driver
    return document


def at(at_s, kind, **keys):
    return {"kind": kind, "at_s": at_s, **keys}


def in_staff_responsible(**train_data):
    """Start of Mission in Level 1 (SUBSET-026 5.4.3.2), which is over after 8 s."""
    data = {"driver_id": "A1", "level": 1, "train_data": train_data, "running_number": 7}
    return [
        at(5, "enter", **data),
        at(6, "press", button="start"),
        at(7, "press", button="acknowledge"),
    ]


def modes(run):
    return [event["mode"] for event in run.events("mode")]


def test_a_train_that_is_left_standing_keeps_the_run_going_until_it_is_ended(tmp_path):
    """A train that drives itself is given up 300 s after it is held."""
    document = by_hand(until_s=900)
    document["actions"] = [at(400, "end_run")]
    run = Run(tmp_path, document)
    assert run.summary.complete and run.summary.simulated_s == pytest.approx(400.5)
    assert modes(run) == ["SB"]
    assert [event["t_s"] for event in run.events("not_arrived")] == [400]


def test_power_moves_the_train_only_with_the_controller_at_forward(tmp_path):
    actions = [at(8, "drive", handle=1), at(20, "drive", direction="forward")]
    actions += [at(25, "drive", emergency_brake=True)]
    run = Run(tmp_path, by_hand(*in_staff_responsible(), *actions, until_s=40, levels=LEVEL_1))
    kmh = dict(run.rows("SELECT t_s, speed_kmh FROM samples"))
    assert kmh[19] == kmh[39] == 0
    assert kmh[25] == pytest.approx(3.6 * 0.5 * 4, abs=0.3)  # 200 kN on 400 t, rising for 2 s
    assert run.events("driver")[-1]["cause"] == "sets emergency brake on"


def test_the_unit_supervises_the_train_data_that_was_entered(tmp_path):
    actions = in_staff_responsible(max_speed_kmh=15)
    run = Run(tmp_path, by_hand(*actions, until_s=10, levels=LEVEL_1))
    assert run.rows("SELECT mode, permitted_kmh FROM samples WHERE t_s = 9") == [("SR", 15)]


def test_what_the_unit_does_not_offer_is_rejected_and_a_train_not_yet_there_is_refused(tmp_path):
    start = at(5, "press", button="start")
    run = Run(tmp_path, by_hand(start | {"at_s": 0}, start, until_s=7))
    assert "no driver on the network" in run.events("dispatcher")[0]["cause"]
    assert run.events("rejected")[0]["cause"] == "the driver ID comes first"


def test_a_button_can_be_pressed_in_a_train_that_drives_itself(tmp_path):
    override = {"kind": "press", "button": "shunting", "when": {"train": "T", "mode": "SR"}}
    run = Run(tmp_path, by_hand(override, until_s=15, levels=LEVEL_1, driver="standard"))
    assert modes(run) == ["SB", "SR", "SH"]


def test_the_live_view_blames_a_driver_who_overrides_a_signal_without_permission(tmp_path):
    actions = [at(8, "press", button="override"), at(8, "drive", direction="forward", handle=1)]
    document = by_hand(*in_staff_responsible(), *actions, until_s=35, levels=LEVEL_1)
    document["actions"].append(at(4, "cancel_route", signal="main-1"))
    Run(tmp_path, document)
    with Recording(tmp_path) as recording:
        [text, *_] = [each["text"] for each in troubles(recording) if each["kind"] == "violation"]
    assert "main-1" in text and "At fault: the driver of T." in text


@pytest.mark.slow
def test_a_new_mission_is_begun_by_hand_in_the_other_cab(tmp_path):
    document = by_hand(*in_staff_responsible(), until_s=400, levels=LEVEL_1)
    track = document["tracks"][0]
    track["signals"] = {"every_m": 1000, "direction": "both"}
    track["stops"] = [{"id": "A", "at_m": 950}, {"id": "C", "at_m": 1300}, {"id": "Z", "at_m": 500}]
    document["trains"][0]["stops"] = ["A", "C", "Z"]
    with Simulation(written(document, tmp_path), out=tmp_path / "out") as sim:
        sim.run_for(8)
        sim.do({"kind": "drive", "train": "T", "direction": "forward", "handle": 0.2})
        sim.run_until({"train": "T", "passes_m": 1270})
        sim.do({"kind": "drive", "train": "T", "handle": -1})
        sim.run_until({"train": "T", "event": "changed_ends"})
        sim.run_for(20)
        with sim.recording() as recording:
            desk = recording.events("desk")[-1].detail
    assert (desk["prompt"], desk["direction"], desk["stop"][0]) == ("driver_id", "neutral", "Z")


@pytest.mark.parametrize(
    ("action", "driver", "complaint"),
    [
        (at(1, "drive", handle=1), "standard", 'give it "driver: manual"'),
        (at(1, "drive"), "manual", "give handle"),
        (at(1, "drive", handle=2), "manual", "handle"),
        (at(1, "enter"), "manual", "give driver_id"),
        (at(1, "press", button="strat"), "manual", "start"),
        (at(1, "enter", train_data={"length_m": 4000}), "manual", 'train data of "T"'),
    ],
)
def test_a_wrong_action_is_refused_with_its_line(action, driver, complaint, tmp_path):
    with pytest.raises(InputError, match=rf"line\.yaml:\d+: .*{complaint}"):
        load_plan(written(by_hand(action, driver=driver), tmp_path))


@pytest.mark.slow
def test_a_program_drives_past_a_signal_with_permission_and_on_to_the_last_stop(tmp_path):
    document = by_hand(*in_staff_responsible(), until_s=600, levels=LEVEL_1)
    document["faults"] = [{"kind": "leu_failure", "signal": "main-1"}]
    with Simulation(written(document, tmp_path), out=tmp_path / "out") as sim:

        def do(kind, **keys):
            sim.do({"kind": kind, "train": "T", **keys})
            sim.run_for(1)

        sim.run_for(8)
        do("drive", direction="forward", handle=0.3)
        sim.run_until({"train": "T", "mode": "TR"})
        do("drive", handle=-1)
        sim.run_until(lambda: sim.train("T").speed_kmh == 0)
        do("press", button="acknowledge")
        do("ask_signaller")
        sim.run_until({"train": "T", "event": "permission_taken"}, within_s=5)
        do("press", button="start")
        do("press", button="acknowledge")
        while (train := sim.train("T")).position_m < 2650:
            do("drive", handle=0.5 if train.speed_kmh < 32 else 0)
        do("drive", handle=-0.5)
        result = sim.finish()
    assert result.passed and result.train("T").trips == 1
    assert result.train("T").arrived_s is not None
    assert simulate(result.folder / "scenario.yaml", tmp_path / "again").digest == result.digest
