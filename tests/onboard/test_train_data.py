"""A driver who enters wrong train data (SUBSET-026 3.18.3.2)."""

import pytest

from etcsim.language import decode_train_message, messages
from etcsim.scenario import ScenarioError
from tests.onboard.short_line import EMU, rows, short_line
from tests.onboard.test_stopping import FADING
from tests.railway.layouts import plan_of
from tests.simulation import simulate


def wrong(**keys):
    return [{"kind": "wrong_train_data", "train": "T", **keys}]


def test_the_rbc_is_told_what_the_driver_entered_at_each_start_of_mission(tmp_path):
    faults = wrong(length_m=50, max_speed_kmh=80, to_s=60)
    simulate(short_line(stops="ABA", faults=faults, max_duration_s=220), tmp_path)
    sent = rows(tmp_path, "select data from messages where sender = 'T' and channel = 'radio'")
    decoded = [decode_train_message(data) for (data,) in sent]
    told = [each.train for each in decoded if isinstance(each, messages.ValidatedTrainData)]
    assert [(it.length_m, round(it.max_speed_ms * 3.6)) for it in told] == [(50, 80), (200, 160)]


def test_a_train_that_is_longer_than_entered_speeds_up_too_soon(tmp_path):
    steps = [{"from_m": 0, "kmh": 30}, {"from_m": 1300, "kmh": 100}]
    line = short_line(track={"speeds": steps}, faults=wrong(length_m=20), max_duration_s=120)
    assert [each.kind for each in simulate(line, tmp_path).violations] == ["overspeed"]


def test_etcs_brakes_earlier_for_a_train_whose_brakes_are_understated(tmp_path):
    def permitted_kmh(out, **keys):
        steps = [{"from_m": 0, "kmh": 100}, {"from_m": 3000, "kmh": 40}]
        simulate(short_line(track={"speeds": steps}, max_duration_s=150, **keys), out)
        return rows(
            out, "select min(permitted_kmh) from samples where position_m between 2000 and 2250"
        )[0][0]

    understated = permitted_kmh(tmp_path / "wrong", faults=wrong(brake_percent=60))
    assert understated < permitted_kmh(tmp_path / "true") - 15


@pytest.mark.parametrize(
    ("stock", "keys", "complaint"),
    [
        (EMU, {}, "give length_m, max_speed_kmh or brake_percent"),
        (EMU, {"length_m": 1200}, "outside the conversion model"),
        (FADING, {"brake_percent": 100}, "only a train with lambda brakes"),
    ],
)
def test_data_that_no_unit_would_take_is_refused_at_load(stock, keys, complaint):
    with pytest.raises((ScenarioError, ValueError), match=complaint):
        plan_of(short_line(stock=stock, faults=wrong(**keys)))
