"""Each test steps through line.yaml. Clauses are of SUBSET-026."""

import pytest

from etcsim.testing import NotReachedError

T1 = {"train": "T1"}


@pytest.fixture
def sim(etcsim_simulation):
    """T1 is under way, in Full Supervision."""
    sim = etcsim_simulation("line.yaml")
    sim.run_until(T1 | {"passes_m": 700, "mode": "FS"})
    return sim


def test_a_stopped_train_stands_until_the_stop_is_revoked(sim):
    sim.do(T1 | {"kind": "stop_train", "hold_s": 60})
    sim.run_for(55)
    assert (sim.train("T1").speed_kmh, sim.train("T1").mode) == (0, "PT")
    sim.run_until(T1 | {"mode": "FS"})
    assert sim.finish().passed


def test_a_temporary_restriction_is_obeyed(sim):
    sim.do(
        {"kind": "impose_tsr", "id": "w", "track": "main", "from_m": 1800, "to_m": 2000, "kmh": 40}
    )
    sim.run_until(T1 | {"nid_message": 3, "V_TSR": 8}, within_s=5)
    sim.run_until(T1 | {"passes_m": 1800})
    assert sim.train("T1").speed_kmh <= sim.train("T1").permitted_kmh == 40


def test_etcs_brakes_a_driver_who_speeds(sim):
    """3.13.10.3"""
    sim.do(T1 | {"kind": "reckless_driver"})
    sim.run_until(T1 | {"event": "service_brake"})
    assert 100 < sim.train("T1").speed_kmh < 112


def test_the_train_calls_again_after_a_radio_outage(sim):
    """3.5.4"""
    sim.do(T1 | {"kind": "radio_outage", "for_s": 25})
    sim.run_until(T1 | {"event": "message_lost"})
    sim.run_until(T1 | {"nid_message": 136}, within_s=60)
    assert sim.finish().passed


def test_a_cancelled_route_shortens_the_authority(etcsim_simulation):
    """3.8.6"""
    sim = etcsim_simulation("line.yaml")
    sim.run_until(T1 | {"passes_m": 500})
    before_m = sim.train("T1").position_m + sim.train("T1").authority_m
    sim.do({"kind": "cancel_route", "signal": "main-2"})
    sim.run_until(T1 | {"nid_message": 137}, within_s=5)
    assert sim.train("T1").position_m + sim.train("T1").authority_m < 1610 < before_m


def test_a_stalled_train_does_not_get_there(sim):
    sim.do(T1 | {"kind": "train_stall"})
    sim.run_until(lambda: sim.train("T1").speed_kmh == 0)
    with pytest.raises(NotReachedError):
        sim.run_until(T1 | {"passes_m": 2000}, within_s=60)


async def test_a_stepped_run_repeats_from_the_file_that_it_leaves(sim, etcsim_run):
    sim.do(T1 | {"kind": "train_stall", "for_s": 10})
    stepped = sim.finish()
    assert (await etcsim_run(stepped.folder / "scenario.yaml")).digest == stepped.digest
