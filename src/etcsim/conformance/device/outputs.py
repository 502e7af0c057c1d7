"""What a unit shows and commands, to its messages and back."""

import math

from etcsim.braking.supervision import Monitoring, Status, Supervision
from etcsim.conformance.device.names import from_wire, to_wire
from etcsim.conformance.laboratory.figures import Figures, displayed_figures
from etcsim.juridical.symbols import Symbol
from etcsim.language.states import Level, Mode
from etcsim.ports import Acknowledgement, Display, Prompt, RadioStatus, Text, TrainCommands
from etcsim.wire.v1.device_pb2 import DmiState, DmiSupervision, TiuCommands


def write_commands(commands: TrainCommands) -> TiuCommands:
    return TiuCommands(
        service_brake=commands.service_brake,
        emergency_brake=commands.emergency_brake,
        traction_cut_off=commands.traction_cut_off,
    )


def read_commands(message: TiuCommands, into: TrainCommands) -> None:
    into.service_brake = message.service_brake
    into.emergency_brake = message.emergency_brake
    into.traction_cut_off = message.traction_cut_off


def write_display(dmi: Display) -> DmiState:
    supervision = None
    if dmi.supervised:
        supervision = DmiSupervision(
            m_sdmtype=dmi.supervision.monitoring,
            m_sdmsupstat=dmi.supervision.status,
            **displayed_figures(dmi)._asdict(),
        )
    return DmiState(
        m_mode=None if dmi.mode is Mode.NP else dmi.mode,
        m_level=dmi.level,
        prompt=to_wire(DmiState.Prompt, dmi.prompt),
        acknowledgement=to_wire(DmiState.Acknowledgement, dmi.acknowledgement),
        radio=to_wire(DmiState.Radio, dmi.radio),
        texts=[text.text for text in dmi.texts],
        slippery_rail=dmi.slippery_rail,
        override=dmi.override,
        track_ahead_free_request=dmi.track_ahead_free_request,
        supervision=supervision,
        symbols=[symbol.name for symbol in sorted(dmi.symbols or ())],
    )


def read_display(state: DmiState, into: Display) -> None:
    """Raises ValueError for a value that the contract does not have.

    The symbols of a display that has None for them stay None.
    """
    into.mode = Mode(state.m_mode) if state.HasField("m_mode") else Mode.NP
    into.level = Level(state.m_level) if state.HasField("m_level") else None
    into.prompt, into.acknowledgement, into.radio = Prompt.NONE, None, RadioStatus.NONE
    if state.prompt:
        into.prompt = from_wire(DmiState.Prompt, state.prompt, Prompt)
    if asked := state.acknowledgement:
        into.acknowledgement = from_wire(DmiState.Acknowledgement, asked, Acknowledgement)
    if state.radio:
        into.radio = from_wire(DmiState.Radio, state.radio, RadioStatus)
    into.texts = tuple(map(Text, state.texts))
    if into.symbols is not None:
        if unknown := sorted(set(state.symbols) - Symbol.__members__.keys()):
            raise ValueError(f"{unknown[0][:40]!r} is no symbol")
        into.symbols = frozenset(Symbol[name] for name in state.symbols)
    into.slippery_rail, into.override = state.slippery_rail, state.override
    into.track_ahead_free_request = state.track_ahead_free_request
    into.supervised = state.HasField("supervision")
    into.speeds_shown = state.supervision.HasField("permitted_speed_ms")
    into.supervision = _read_supervision(state.supervision)


def _read_supervision(message: DmiSupervision) -> Supervision:
    supervision = Supervision()
    supervision.monitoring = Monitoring(message.m_sdmtype)
    supervision.status = Status(message.m_sdmsupstat)
    for field, value in message.ListFields():
        if field.name in Figures._fields:
            if not math.isfinite(value):
                raise ValueError(f"{field.name} is {value}")
            setattr(supervision, field.name, value)
    return supervision
