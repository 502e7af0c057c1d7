"""Stands in for a unit that is served elsewhere."""

import secrets
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Final, TypeVar

import grpc

from etcsim import ports
from etcsim.conformance.device.address import split_address
from etcsim.conformance.device.inputs import (
    read_radio,
    write_action,
    write_passage,
    write_radio,
    write_reading,
    write_tiu,
)
from etcsim.conformance.device.outputs import read_commands, read_display
from etcsim.conformance.laboratory.bench import UnitMaker
from etcsim.conformance.laboratory.rig import NotOfferedError
from etcsim.errors import InputError, ServiceError
from etcsim.wire.v1 import device_pb2 as wire
from etcsim.wire.v1.device_pb2_grpc import DeviceServiceStub

OPEN_S: Final = 60.0
"""Real equipment may have to be restarted."""
CALL_S: Final = 10.0
_FURTHER_ENTRIES: Final = ("last_rbc", "staff_responsible", "balise_cover")

_Request = TypeVar("_Request")
_Response = TypeVar("_Response")


@contextmanager
def connect(
    address: str,
    kind: "type[RemoteUnit] | None" = None,
    *,
    realtime: bool = False,
    closing_s: float | None = None,
) -> Iterator[UnitMaker]:
    """Makes units on the device at HOST:PORT. Each is closed before the next is opened.

    In `realtime`, each cycle waits for its time on the wall clock. `closing_s` is how long the last
    unit gets to close.
    """
    host, port = split_address(address, "--device")
    with grpc.insecure_channel(
        f"dns:///{host}:{port}", (("grpc.enable_http_proxy", 0),)
    ) as channel:
        stub = DeviceServiceStub(channel)
        opened: list[RemoteUnit] = []

        def make(configuration: ports.Configuration) -> RemoteUnit:
            if opened:
                opened.pop().close()
            opened.append((kind or RemoteUnit)(address, stub, configuration, realtime=realtime))
            return opened[0]

        try:
            yield make
        finally:
            with suppress(ServiceError):
                for unit in opened:
                    unit.close(closing_s)


class RemoteUnit:
    """An `OnboardUnit` that gathers its inputs, and makes one call for each cycle."""

    def __init__(
        self,
        address: str,
        stub: DeviceServiceStub,
        configuration: ports.Configuration,
        *,
        realtime: bool = False,
    ) -> None:
        self._address = address
        self._stub = stub
        self._session = secrets.token_hex(8)
        self._balises: list[wire.BtmPassage] = []
        self._inputs: list[wire.DeviceInput] = []
        self.display = ports.Display()
        self.commands = ports.TrainCommands()
        self.radio_requests: list[ports.RadioEvent] = []
        self.juridical_records: list[bytes] = []
        self.happenings: list[ports.Happening] = []
        request = wire.OpenRequest(
            session=self._session,
            nid_engine=configuration.engine,
            antenna_to_cab_a_m=configuration.antenna_to_cab_a_m,
            antenna_to_cab_b_m=configuration.antenna_to_cab_b_m,
        )
        features = self._call(stub.Open, request, OPEN_S).features
        if wire.OpenResponse.FEATURE_SYMBOLS in features:
            self.display.symbols = frozenset()
        self.tells_time_to_indication = wire.OpenResponse.FEATURE_TIME_TO_INDICATION in features
        self._takes_further_entries = wire.OpenResponse.FEATURE_FURTHER_ENTRIES in features
        self._opened_s = time.monotonic() if realtime else None

    def set_inputs(self, inputs: ports.TrainInputs) -> None:
        self._inputs.append(wire.DeviceInput(tiu=write_tiu(inputs)))

    def set_brake_pressure(self, pipe_kpa: float) -> None:
        self._inputs.append(wire.DeviceInput(brake_pipe_kpa=pipe_kpa))

    def change_train_data(self, train: ports.TrainData) -> None:
        raise InputError("DeviceService cannot carry train data from the vehicle")

    def pass_balise(self, passage: ports.BalisePassage) -> None:
        self._balises.append(write_passage(passage))

    def receive(self, event: ports.RadioEvent) -> None:
        self._inputs.append(wire.DeviceInput(rtm=write_radio(event)))

    def act(self, action: ports.DriverAction) -> None:
        given = write_action(action)
        kind = given.WhichOneof("input")
        if kind in _FURTHER_ENTRIES and not self._takes_further_entries:
            raise NotOfferedError(f"the device at {self._address} does not take the entry {kind}")
        self._inputs.append(given)

    def cycle(self, now_ms: int, odometry: ports.Odometry) -> None:
        request = wire.CycleRequest(
            session=self._session,
            now_ms=now_ms,
            odometer=write_reading(odometry),
            speed_ms=odometry.speed_ms,
            speed_accuracy_ms=odometry.speed_accuracy_ms,
            acceleration_ms2=odometry.acceleration_ms2,
            balises=self._balises,
            inputs=self._inputs,
        )
        self._balises, self._inputs = [], []
        if self._opened_s is not None:
            time.sleep(max(self._opened_s + now_ms / 1000 - time.monotonic(), 0))
        response = self._call(self._stub.Cycle, request, CALL_S)
        try:
            read_display(response.dmi, self.display)
            self.radio_requests += map(read_radio, response.rtm)
        except ValueError as error:
            raise ServiceError(
                f"the device at {self._address} broke the contract: {error}"
            ) from error
        read_commands(response.tiu, self.commands)
        self.juridical_records += response.jru

    def close(self, timeout_s: float | None = None) -> None:
        self._call(self._stub.Close, wire.CloseRequest(session=self._session), timeout_s or CALL_S)

    def _call(
        self,
        method: "grpc.UnaryUnaryMultiCallable[_Request, _Response]",
        request: _Request,
        timeout_s: float,
    ) -> _Response:
        try:
            return method(request, timeout_s)
        except grpc.RpcError as error:
            raise ServiceError(
                f"the device at {self._address} failed: {error.code().name}: {error.details()}"
            ) from error
