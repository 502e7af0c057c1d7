"""Cases give the same verdicts on a unit that is served over gRPC."""

import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import grpc
import pytest

from etcsim.conformance import COMBINATIONS, Bench
from etcsim.conformance.cases.running import run_case
from etcsim.conformance.device import client
from etcsim.conformance.device.client import connect
from etcsim.conformance.device.names import from_wire, to_wire
from etcsim.conformance.device.server import serve
from etcsim.conformance.device.train_data import read_train, write_train
from etcsim.errors import InputError, ServiceError
from etcsim.ports import Acknowledgement, Button, Cab, Controller, Integrity, Primitive
from etcsim.wire.v1 import device_pb2 as wire
from etcsim.wire.v1 import device_pb2_grpc as service
from etcsim_onboard.kernel import Kernel
from tests.conformance.planting import kernel_with
from tests.conformance.shipped import CASES

ANY_PORT = "127.0.0.1:0"


@pytest.fixture
def device():
    with serve(ANY_PORT, Kernel) as address, connect(address) as unit:
        yield unit


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "index"),
    [("3130233.6", 2), ("3130237.3", 0), ("3130237.11", 6), ("4080409.2", 19), ("9990502.1", 0)],
)
def test_cases_pass_on_the_device(device, name, index):
    assert run_case(CASES[name], *CASES[name].combinations[index], device).failure is None


@pytest.mark.slow
def test_the_device_reaches_every_mode_as_the_kernel_does(device):
    for mode, level in {mode: level for level, mode in COMBINATIONS}.items():
        near, far = Bench(), Bench(unit=device)
        near.start(level, mode), far.start(level, mode)
        assert (far.jru_tape, far.rtm_tape) == (near.jru_tape, near.rtm_tape)


@pytest.mark.slow
def test_a_defect_is_found_through_the_device():
    faulty = kernel_with(
        "etcsim.braking.deceleration", "national.inhibit_speed_inaccuracy", "False"
    )
    case = CASES["3130237.4"]
    with serve(ANY_PORT, faulty) as address, connect(address) as unit:
        failure = run_case(case, *case.combinations[1], unit).failure
    assert failure == run_case(case, *case.combinations[1], faulty).failure
    assert failure.startswith("step 8 ")


def test_the_trains_of_the_cases_cross_the_wire_unchanged():
    trains = {start.train.data() for case in CASES.values() for start in case.start if start.train}
    assert len(trains) > 5
    for train in trains:
        assert read_train(write_train(train)) == train


@pytest.mark.parametrize(
    ("enumeration", "kind"),
    [
        (wire.DmiButton, Button),
        (wire.DmiState.Acknowledgement, Acknowledgement),
        (wire.TiuInputs.Cab, Cab),
        (wire.TiuInputs.Controller, Controller),
        (wire.TiuInputs.Integrity, Integrity),
        (wire.RtmPrimitive.Primitive, Primitive),
    ],
)
def test_the_contract_has_every_member(enumeration, kind):
    assert [from_wire(enumeration, to_wire(enumeration, each), kind) for each in kind] == list(kind)


@contextmanager
def foreign(cycle):
    """A device that was not made from etcsim's server."""

    class Device(service.DeviceServiceServicer):
        def Open(self, request, context):
            return wire.OpenResponse()

        def Cycle(self, request, context):
            return cycle(context)

        def Close(self, request, context):
            return wire.CloseResponse()

    server = grpc.server(ThreadPoolExecutor(2))
    service.add_DeviceServiceServicer_to_server(Device(), server)
    port = server.add_insecure_port(ANY_PORT)
    server.start()
    try:
        with connect(f"127.0.0.1:{port}") as unit:
            yield unit
    finally:
        server.stop(None).wait()


def run_on(unit):
    case = CASES["4080409.1"]
    return run_case(case, *case.combinations[0], unit)


def test_a_device_that_does_nothing_passes_nothing():
    with foreign(lambda context: wire.CycleResponse()) as unit:
        assert run_on(unit).failure.startswith("on the way to the starting mode")


@pytest.mark.parametrize(
    ("cycle", "message"),
    [
        (lambda context: context.abort(grpc.StatusCode.INTERNAL, "fuse blown"), "fuse blown"),
        (lambda context: wire.CycleResponse(dmi=wire.DmiState(m_level=9)), "broke the contract"),
        (lambda context: wire.CycleResponse(rtm=[wire.RtmPrimitive()]), "PRIMITIVE_UNSPECIFIED"),
    ],
)
def test_a_faulty_device_is_named(cycle, message):
    with foreign(cycle) as unit, pytest.raises(ServiceError, match=f"the device at .*{message}"):
        run_on(unit)


def test_a_device_that_hangs_is_given_up(monkeypatch):
    def hang(context):
        ended = threading.Event()
        context.add_callback(ended.set)
        ended.wait(5)
        return wire.CycleResponse()

    monkeypatch.setattr(client, "CALL_S", 0.2)
    with foreign(hang) as unit, pytest.raises(ServiceError, match="DEADLINE_EXCEEDED"):
        run_on(unit)


@pytest.mark.parametrize("address", ["localhost", ":80", "localhost:70000", "grpc://localhost:1"])
def test_an_address_needs_a_host_and_a_port(address):
    with pytest.raises(InputError, match="--device takes HOST:PORT"), connect(address):
        pass


def test_a_port_that_is_taken_is_reported():
    with (
        serve(ANY_PORT, Kernel) as address,
        pytest.raises(ServiceError, match="cannot listen"),
        serve(address, Kernel),
    ):
        pass
