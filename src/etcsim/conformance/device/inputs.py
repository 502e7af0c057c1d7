"""What the bench gives a unit, to its messages and back."""

import math
from typing import Final

from etcsim import ports
from etcsim.conformance.device.names import from_wire, to_wire
from etcsim.conformance.device.train_data import read_train, write_train
from etcsim.language.states import Level, RbcId
from etcsim.wire.v1 import device_pb2 as wire

_FLAGS: Final = ("powered", "sleeping", "passive_shunting", "non_leading", "failed")


def write_reading(source: ports.Odometry | ports.BalisePassage) -> wire.OdometerReading:
    return wire.OdometerReading(
        distance_m=source.distance_m,
        over_reading_m=source.over_reading_m,
        under_reading_m=source.under_reading_m,
    )


def read_odometry(request: wire.CycleRequest) -> ports.Odometry:
    odometry, reading = ports.Odometry(), request.odometer
    odometry.distance_m = reading.distance_m
    odometry.over_reading_m = reading.over_reading_m
    odometry.under_reading_m = reading.under_reading_m
    odometry.speed_ms = request.speed_ms
    odometry.speed_accuracy_ms = request.speed_accuracy_ms
    odometry.acceleration_ms2 = request.acceleration_ms2
    return odometry


def write_passage(passage: ports.BalisePassage) -> wire.BtmPassage:
    return wire.BtmPassage(
        telegram=passage.telegram,
        time_ms=passage.time_ms,
        odometer=write_reading(passage),
        accuracy_m=passage.accuracy_m,
    )


def read_passage(passage: wire.BtmPassage) -> ports.BalisePassage:
    reading = passage.odometer
    return ports.BalisePassage(
        passage.telegram if passage.HasField("telegram") else None,
        passage.time_ms,
        reading.distance_m,
        reading.over_reading_m,
        reading.under_reading_m,
        passage.accuracy_m,
    )


def write_radio(event: ports.RadioEvent) -> wire.RtmPrimitive:
    primitive = to_wire(wire.RtmPrimitive.Primitive, event.primitive)
    return wire.RtmPrimitive(primitive=primitive, rbc=_write_rbc(event.rbc), data=event.data)


def read_radio(message: wire.RtmPrimitive) -> ports.RadioEvent:
    primitive = from_wire(wire.RtmPrimitive.Primitive, message.primitive, ports.Primitive)
    return ports.RadioEvent(primitive, _read_rbc(message.rbc), message.data)


def _write_rbc(rbc: RbcId) -> wire.RtmPeer:
    return wire.RtmPeer(nid_c=rbc.country, nid_rbc=rbc.number)


def _read_rbc(peer: wire.RtmPeer) -> RbcId:
    return RbcId(peer.nid_c, peer.nid_rbc)


def write_tiu(inputs: ports.TrainInputs) -> wire.TiuInputs:
    return wire.TiuInputs(
        cab=to_wire(wire.TiuInputs.Cab, inputs.cab),
        controller=to_wire(wire.TiuInputs.Controller, inputs.controller),
        integrity=to_wire(wire.TiuInputs.Integrity, inputs.integrity),
        **{name: getattr(inputs, name) for name in _FLAGS},
    )


def _read_tiu(tiu: wire.TiuInputs) -> ports.TrainInputs:
    return ports.TrainInputs(
        cab=from_wire(wire.TiuInputs.Cab, tiu.cab, ports.Cab),
        controller=from_wire(wire.TiuInputs.Controller, tiu.controller, ports.Controller),
        integrity=from_wire(wire.TiuInputs.Integrity, tiu.integrity, ports.Integrity),
        **{name: getattr(tiu, name) for name in _FLAGS},
    )


def write_action(action: ports.DriverAction) -> wire.DeviceInput:
    match action:
        case ports.Button():
            return wire.DeviceInput(button=to_wire(wire.DmiButton, action))
        case ports.EnterDriverId(driver_id):
            return wire.DeviceInput(driver_id=driver_id)
        case ports.EnterLevel(level, system):
            return wire.DeviceInput(level=wire.DmiLevelEntry(m_level=level, nid_ntc=system))
        case ports.EnterRbc(rbc):
            if rbc is None:
                return wire.DeviceInput(last_rbc=True)
            return wire.DeviceInput(rbc=_write_rbc(rbc))
        case ports.EnterTrainData(train):
            return wire.DeviceInput(train_data=write_train(train))
        case ports.EnterRunningNumber(number):
            return wire.DeviceInput(running_number=number)
        case ports.EnterStaffResponsibleLimits(speed_ms, distance_m):
            limits = wire.DmiStaffResponsibleEntry(
                speed_ms=speed_ms, distance_m=distance_m if distance_m < math.inf else None
            )
            return wire.DeviceInput(staff_responsible=limits)
        case ports.EnterBaliseCover(country, marker, days):
            cover = wire.DmiBaliseCoverEntry(nid_c=country, nid_vbcmk=marker, t_vbc=days)
            return wire.DeviceInput(balise_cover=cover)


def apply_input(unit: ports.OnboardUnit, given: wire.DeviceInput) -> None:
    match given.WhichOneof("input"):
        case "tiu":
            unit.set_inputs(_read_tiu(given.tiu))
        case "brake_pipe_kpa":
            unit.set_brake_pressure(given.brake_pipe_kpa)
        case "rtm":
            unit.receive(read_radio(given.rtm))
        case _:
            unit.act(_read_action(given))


def _read_action(given: wire.DeviceInput) -> ports.DriverAction:
    match given.WhichOneof("input"):
        case "button":
            return from_wire(wire.DmiButton, given.button, ports.Button)
        case "driver_id":
            return ports.EnterDriverId(given.driver_id)
        case "level":
            return ports.EnterLevel(Level(given.level.m_level), given.level.nid_ntc)
        case "rbc":
            return ports.EnterRbc(_read_rbc(given.rbc))
        case "last_rbc":
            return ports.EnterRbc(None)
        case "train_data":
            return ports.EnterTrainData(read_train(given.train_data))
        case "running_number":
            return ports.EnterRunningNumber(given.running_number)
        case "staff_responsible":
            limits = given.staff_responsible
            distance_m = limits.distance_m if limits.HasField("distance_m") else math.inf
            return ports.EnterStaffResponsibleLimits(limits.speed_ms, distance_m)
        case "balise_cover":
            cover = given.balise_cover
            return ports.EnterBaliseCover(cover.nid_c, cover.nid_vbcmk, cover.t_vbc)
    raise ValueError("an input is empty")
