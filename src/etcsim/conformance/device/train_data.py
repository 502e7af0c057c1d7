"""Train data to its message, and back."""

from collections.abc import Iterable
from typing import Any, Final

from etcsim.braking import train as t
from etcsim.conformance.device.names import from_wire, to_wire
from etcsim.language.packets import AxleLoad, TrainCategory
from etcsim.ports import TrainData
from etcsim.wire.v1.device_pb2 import DmiTrainData

_ALIKE: Final = (
    *("length_m", "max_speed_ms", "traction_cut_off_s", "traction_cut_off_command"),
    *("service_brake_command", "service_brake_feedback", "adhesion_independent_brake"),
)


def write_train(train: TrainData) -> DmiTrainData:
    braking = train.braking
    message = DmiTrainData(
        position=to_wire(DmiTrainData.Position, braking.position),
        rotating_mass_percent=braking.rotating_mass_percent,
        cant_deficiency_mm=train.cant_deficiency_mm,
        nc_train=train.categories,
        m_axleloadcat=train.axle_load,
        **{name: getattr(braking, name) for name in _ALIKE},
    )
    if isinstance(braking.brakes, t.LambdaBrakes):
        message.brake_percent = braking.brakes.percent
    else:
        message.models.extend(map(_write_model, braking.brakes.models))
    if (normal := braking.normal_service) is not None:
        message.normal_service.extend(_write_steps(normal.decelerations[0]))
        message.kn_plus.extend(_write_steps(normal.kn_plus))
        message.kn_minus.extend(_write_steps(normal.kn_minus))
    return message


def read_train(message: DmiTrainData) -> TrainData:
    given: dict[str, Any] = {name: getattr(message, name) for name in _ALIKE}
    if message.HasField("rotating_mass_percent"):
        given["rotating_mass_percent"] = message.rotating_mass_percent
    if message.HasField("brake_percent"):
        given["brakes"] = t.LambdaBrakes(message.brake_percent)
    else:
        given["brakes"] = t.GammaBrakes(tuple(map(_read_model, message.models)))
    if message.normal_service:
        given["normal_service"] = t.NormalService(
            (_read_steps(message.normal_service),),
            kn_plus=_read_steps(message.kn_plus),
            kn_minus=_read_steps(message.kn_minus),
        )
    position = from_wire(DmiTrainData.Position, message.position, t.BrakePosition)
    return TrainData(
        t.BrakingData(position=position, **given),
        message.cant_deficiency_mm,
        TrainCategory(message.nc_train),
        axle_load=AxleLoad(message.m_axleloadcat),
    )


def _write_model(model: t.BrakeModel) -> DmiTrainData.BrakeModel:
    return DmiTrainData.BrakeModel(
        special_brakes=model.special_brakes,
        emergency=[
            DmiTrainData.EmergencyStep(
                from_speed_ms=step.from_speed_ms,
                deceleration_ms2=step.deceleration_ms2,
                kdry=step.kdry,
                kwet=step.kwet,
            )
            for step in model.emergency
        ],
        service=_write_steps(model.service),
        emergency_build_up_s=model.emergency_build_up_s,
        service_build_up_s=model.service_build_up_s,
    )


def _read_model(model: DmiTrainData.BrakeModel) -> t.BrakeModel:
    return t.BrakeModel(
        tuple(
            t.EmergencyStep(step.from_speed_ms, step.deceleration_ms2, tuple(step.kdry), step.kwet)
            for step in model.emergency
        ),
        _read_steps(model.service),
        model.emergency_build_up_s,
        model.service_build_up_s,
        t.SpecialBrake(model.special_brakes),
    )


def _write_steps(steps: t.Steps) -> list[DmiTrainData.Step]:
    return [DmiTrainData.Step(from_speed_ms=speed, value=value) for speed, value in steps]


def _read_steps(steps: Iterable[DmiTrainData.Step]) -> t.Steps:
    return tuple((step.from_speed_ms, step.value) for step in steps)
