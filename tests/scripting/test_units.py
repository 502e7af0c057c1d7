"""A unit of one's own in a whole run."""

import time

import pytest

from etcsim.conformance.device.client import connect
from etcsim.conformance.device.server import serve
from etcsim.conformance.laboratory.centre import Centre
from etcsim.errors import InputError, ServiceError
from etcsim.federation.units import Units
from etcsim.language import RbcId, encode_message, messages
from etcsim.ports import Configuration, Odometry, Primitive, RadioEvent
from etcsim_onboard.kernel import Kernel
from tests.scripting import units
from tests.scripting.lines import line, written
from tests.simulation import CONFIG, simulate

pytestmark = pytest.mark.slow

ANY_PORT = "127.0.0.1:0"
RECKLESS = [{"kind": "reckless_driver", "train": "T", "from_s": 30}]


async def test_our_kernel_over_grpc_runs_within_two_seconds_of_the_built_in_one(etcsim_run):
    own = await etcsim_run(CONFIG / "mixed.yaml")
    name = own.trains[0].id
    with serve(ANY_PORT, Kernel) as address:
        served = await etcsim_run(CONFIG / "mixed.yaml", units={name: f"grpc://{address}"})
    assert served.passed
    assert served.digest != own.digest
    assert served.train(name).arrived_s == pytest.approx(own.train(name).arrived_s, abs=2)
    assert served.train(name).modes == own.train(name).modes
    assert served.train(name).levels == own.train(name).levels


async def test_the_monitor_catches_a_served_unit_that_does_not_brake(etcsim_run, tmp_path):
    document = line(110, faults=RECKLESS)
    assert not simulate(document, tmp_path / "sound").violations
    with serve(ANY_PORT, units.Brakeless) as address:
        chosen = {"T": f"grpc://{address}"}
        result = await etcsim_run(written(document, tmp_path), units=chosen, runtime="processes")
    first = result.violations[0]
    assert (first.kind, first.at_fault, first.culprit) == ("overspeed", "train", "T")


def test_a_unit_in_python_that_only_wraps_ours_changes_nothing(etcsim_simulation, tmp_path):
    sim = etcsim_simulation(written(line(40), tmp_path), units={"T": "units.py:Wrapped"})
    assert sim.finish().digest == simulate(line(40), tmp_path / "own").digest


@pytest.mark.parametrize("served", [False, True])
@pytest.mark.parametrize(
    ("unit", "said"), [("Crashing", "a wire is loose"), ("Hanging", "not answered for 2 s")]
)
async def test_a_unit_that_fails_or_hangs_is_named_by_its_train(
    served, unit, said, etcsim_run, tmp_path
):
    units.Hanging.released.clear()
    with serve(ANY_PORT, getattr(units, unit)) as address:
        chosen = {"T": f"grpc://{address}" if served else f"units.py:{unit}"}
        try:
            with pytest.raises(ServiceError, match=f'the unit of train "T".*{said}'):
                await etcsim_run(written(line(), tmp_path), units=chosen, timeout_s=4)
        finally:
            units.Hanging.released.set()


@pytest.mark.parametrize(
    ("choice", "said"),
    [
        ("T", "takes TRAIN=UNIT"),
        ("T=grpc://nowhere", "HOST:PORT"),
        ("T=http://localhost:1", "is not grpc://HOST:PORT"),
        ("T=absent.py:Unit", 'the unit "absent.py:Unit" cannot be loaded'),
        ("X=grpc://localhost:1", 'unknown train "X"'),
    ],
)
def test_a_wrong_choice_is_refused(choice, said):
    with pytest.raises(InputError, match=said):
        Units.chosen([choice], 30).check_trains(["T"])


def test_in_real_time_no_cycle_comes_before_its_time():
    with serve(ANY_PORT, Kernel) as address, connect(address, realtime=True) as make:
        started_s = time.monotonic()
        make(Configuration()).cycle(300, Odometry())
        assert time.monotonic() - started_s >= 0.3


def test_the_benchs_rbc_follows_a_unit_whose_clock_is_not_its_own():
    """SUBSET-026 3.16.3.2.2"""
    rbc = RbcId(1, 1)
    centre = Centre(rbc, clock=lambda: 500, deliver=lambda event: None)
    call = encode_message(messages.SessionInitiation(time_ms=3_600_000, engine=1))
    centre.take(RadioEvent(Primitive.CONNECT, rbc))
    centre.take(RadioEvent(Primitive.DATA, rbc, call))
    assert centre.header()["time_ms"] == pytest.approx(3_600_000, abs=20)
