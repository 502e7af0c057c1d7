"""Serves units of one kind as DeviceService."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import Final

import grpc

from etcsim.conformance.device.address import split_address
from etcsim.conformance.device.inputs import apply_input, read_odometry, read_passage, write_radio
from etcsim.conformance.device.outputs import write_commands, write_display
from etcsim.conformance.laboratory.bench import UnitMaker
from etcsim.errors import InputError, ServiceError
from etcsim.ports import Configuration, OnboardUnit
from etcsim.wire.v1 import device_pb2 as wire
from etcsim.wire.v1 import device_pb2_grpc as service

_MOST_UNITS: Final = 64
"""Beyond these the one that has been idle longest goes, for its bench has probably died."""


@contextmanager
def serve(address: str, maker: UnitMaker) -> Iterator[str]:
    """Yields HOST:PORT, in which a port of 0 has become a free one."""
    host, port = split_address(address, "--serve")
    # One thread: a unit is not made to be shared, and its cycles are short.
    with ThreadPoolExecutor(1) as thread:
        server = grpc.server(thread, options=(("grpc.so_reuseport", 0),))
        service.add_DeviceServiceServicer_to_server(_Device(maker), server)
        try:
            port = server.add_insecure_port(f"{host}:{port}")
        except RuntimeError:
            raise ServiceError(
                f"cannot listen on {address}: the port is taken, or the host is not this machine"
            ) from None
        server.start()
        try:
            yield f"{host}:{port}"
        finally:
            server.stop(None).wait()


class _Device(service.DeviceServiceServicer):
    def __init__(self, maker: UnitMaker) -> None:
        self._maker = maker
        self._units: dict[str, OnboardUnit] = {}

    def Open(self, request: wire.OpenRequest, context: grpc.ServicerContext) -> wire.OpenResponse:
        with _refusing(context):
            ends_m = request.antenna_to_cab_a_m, request.antenna_to_cab_b_m
            unit = self._maker(Configuration(request.nid_engine, *ends_m))
        self._units[request.session] = unit
        if len(self._units) > _MOST_UNITS:
            del self._units[next(iter(self._units))]
        response = wire.OpenResponse
        features = [response.FEATURE_TIME_TO_INDICATION, response.FEATURE_FURTHER_ENTRIES]
        if unit.display.symbols is not None:
            features.append(response.FEATURE_SYMBOLS)
        return response(features=features)

    def Cycle(
        self, request: wire.CycleRequest, context: grpc.ServicerContext
    ) -> wire.CycleResponse:
        if request.session not in self._units:
            context.abort(grpc.StatusCode.NOT_FOUND, "this session is not open")
        unit = self._units[request.session] = self._units.pop(request.session)
        with _refusing(context):
            for passage in request.balises:
                unit.pass_balise(read_passage(passage))
            for given in request.inputs:
                apply_input(unit, given)
        unit.cycle(request.now_ms, read_odometry(request))
        response = wire.CycleResponse(
            dmi=write_display(unit.display),
            tiu=write_commands(unit.commands),
            rtm=map(write_radio, unit.radio_requests),
            jru=unit.juridical_records,
        )
        for output in (unit.radio_requests, unit.juridical_records, unit.happenings):
            output.clear()
        return response

    def Close(
        self, request: wire.CloseRequest, context: grpc.ServicerContext
    ) -> wire.CloseResponse:
        self._units.pop(request.session, None)
        return wire.CloseResponse()


@contextmanager
def _refusing(context: grpc.ServicerContext) -> Iterator[None]:
    try:
        yield
    except (ValueError, InputError) as error:
        context.abort(grpc.StatusCode.INVALID_ARGUMENT, str(error))
