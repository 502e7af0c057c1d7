"""What the driver keeps to where ETCS does not, and says of why the train stands."""

import pytest

from etcsim.ports import Acknowledgement, Button
from etcsim_onboard.core import OnboardCore
from etcsim_onboard.kernel import Kernel
from tests.onboard.short_line import EMU, FREIGHT, events, rows, short_line
from tests.onboard.test_driving import undisturbed
from tests.simulation import simulate


def works(from_m, to_m, kmh=20):
    place = {"track": "main", "from_m": from_m, "to_m": to_m}
    return {"kind": "impose_tsr", "at_s": 0, "id": "works", "kmh": kmh, **place}


def fastest_kmh(out, from_m, to_m):
    query = "select max(speed_kmh) from samples where position_m between ? and ?"
    return rows(out, query, from_m, to_m)[0][0]


def levels(first, then):
    return {"levels": [{"from_m": 0, "level": first}, {"from_m": 3000, "level": then}]}


@pytest.mark.parametrize("level", [0, "ntc"])
@pytest.mark.parametrize(("stops", "under_m"), [("AC", (2500, 2800)), ("CA", (2300, 2600))])
def test_the_whole_train_keeps_to_a_restriction_without_etcs(level, stops, under_m, tmp_path):
    line = short_line(level, stops=stops, actions=[works(2500, 2600)])
    assert undisturbed(simulate(line, tmp_path))
    assert 18 < fastest_kmh(tmp_path, *under_m) < 21


def test_a_revoked_restriction_no_longer_slows_the_driver(tmp_path):
    revoke = {"kind": "revoke_tsr", "at_s": 30, "id": "works"}
    simulate(short_line(0, actions=[works(2500, 2600), revoke]), tmp_path)
    assert fastest_kmh(tmp_path, 2500, 2600) > 95


def test_the_driver_keeps_to_a_restriction_in_staff_responsible(tmp_path):
    failure = {"kind": "leu_failure", "signal": "main-2"}
    simulate(short_line(1, faults=[failure], actions=[works(2700, 2750, 10)]), tmp_path)
    modes = "select distinct mode from samples where position_m between 2700 and 2950"
    assert rows(tmp_path, modes) == [("SR",)]
    assert 8 < fastest_kmh(tmp_path, 2700, 2950) < 11


def test_on_entry_in_full_supervision_the_driver_keeps_to_a_limit_under_the_rear(tmp_path):
    """SUBSET-026 4.4.9.3.3. The group that ends Staff Responsible lies beyond the restriction."""
    failure = {"kind": "leu_failure", "signal": "main-2"}
    simulate(short_line(1, faults=[failure], actions=[works(2900, 2970, 10)]), tmp_path)
    modes = "select distinct mode from samples where position_m between 3000 and 3160"
    assert rows(tmp_path, modes) == [("FS",)]
    assert 8 < fastest_kmh(tmp_path, 3000, 3160) < 11


@pytest.mark.slow
@pytest.mark.parametrize("stock", [EMU, FREIGHT], ids=["emu", "freight"])
@pytest.mark.parametrize("border", [(0, 1), (0, 2), (1, 0), (2, "ntc")], ids=str)
def test_the_driver_brakes_in_time_for_a_restriction_just_beyond_a_border(stock, border, tmp_path):
    line = short_line(stock=stock, track=levels(*border), actions=[works(3020, 3200)])
    simulate(line, tmp_path)
    assert fastest_kmh(tmp_path, 3015, 3030) < 22


class Unheeded:
    """A unit whose driver's acknowledgement of a level transition does not get through."""

    def __init__(self, configuration):
        self._kernel = Kernel(configuration)

    def __getattr__(self, name):
        return getattr(self._kernel, name)

    def act(self, action):
        asked = self.display.acknowledgement
        if action is not Button.ACKNOWLEDGE or asked is not Acknowledgement.LEVEL:
            self._kernel.act(action)


def test_an_unacknowledged_level_transition_is_named_as_what_holds_the_train(tmp_path):
    """SUBSET-026 5.10.4.2"""
    cores = {"onboard": lambda assignment: OnboardCore(assignment, Unheeded)}
    simulate(short_line(track=levels(1, 0), max_duration_s=300), tmp_path, cores=cores)
    cause = "the driver has not acknowledged the level transition"
    assert [each["cause"] for each in events(tmp_path, "waiting") if "track" in each] == [cause]
    assert cause in events(tmp_path, "not_arrived")[0]["cause"]
