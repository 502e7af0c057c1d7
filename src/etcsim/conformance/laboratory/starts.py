"""How a laboratory brings a unit from No Power to each level and mode (SUBSET-026 4.6, 5.4)."""

import math
from dataclasses import dataclass
from typing import Final

from etcsim.braking.train import BrakePosition, BrakingData, LambdaBrakes
from etcsim.conformance.laboratory import track
from etcsim.conformance.laboratory.rig import BenchError, Rig
from etcsim.language import packets as p
from etcsim.language.messages import MovementAuthority, StaffResponsibleAuthorisation
from etcsim.language.national import NationalValues
from etcsim.language.states import Level, Mode
from etcsim.ports import (
    Acknowledgement,
    Button,
    Cab,
    Controller,
    DriverAction,
    EnterDriverId,
    EnterLevel,
    EnterRbc,
    EnterRunningNumber,
    EnterTrainData,
    Prompt,
    TrainData,
)
from etcsim.units import KMH

TRAIN: Final = TrainData(BrakingData(200, 160 * KMH, BrakePosition.PASSENGER_P, LambdaBrakes(135)))
NATIONAL_SYSTEM: Final = 20
DEPOT_M: Final = -40.0
READY_M: Final = 20.0
"""Where the front end stands at power-up, and once the starting mode has been reached."""

_APPROACH_KMH: Final = 25
_PATIENCE_S: Final = 30
_RADIO_LEVELS: Final = (Level.TWO, Level.THREE)
_WITH_AUTHORITY: Final = (Mode.FS, Mode.LS, Mode.OS, Mode.RV)
_TRIPPED: Final = (Mode.TR, Mode.PT)
_EVERYWHERE: Final = (Mode.SB, Mode.SH, Mode.PS, Mode.SL, Mode.NL, Mode.TR, Mode.SF, Mode.IS)
_EQUIPPED: Final = (*_WITH_AUTHORITY, Mode.SR, Mode.PT)
_FIRST_MODES: Final = {Level.ZERO: Mode.UN, Level.NTC: Mode.SN}

COMBINATIONS: Final = tuple(
    (level, mode)
    for level in Level
    for mode in (*((_FIRST_MODES[level],) if level in _FIRST_MODES else _EQUIPPED), *_EVERYWHERE)
)
"""The levels and modes in which a powered unit can be (SUBSET-026 4.4)."""


@dataclass(frozen=True)
class Preparation:
    """What a unit is given on the way to its starting mode."""

    train: TrainData = TRAIN
    national: NationalValues | None = None
    """Sent by the group at 0 m."""
    authority_m: float = 5000
    """In FS, LS, OS and RV. The mode profile and the reversing area cover all of it."""
    line_kmh: float = track.LINE_KMH
    packets: tuple[p.TrackPacket, ...] = ()
    """These come with the authority or, where there is none, from the group at 0 m. An authority,
    a speed profile, a gradient profile or a mode profile among them replaces the usual one."""


def start_of_mission(rig: Rig, level: Level, train: TrainData) -> None:
    """Power up, open desk A, and answer the unit until it offers Start (SUBSET-026 5.4.3.2)."""
    rig.switch(powered=True, cab=Cab.A, controller=Controller.FORWARD)
    answers: dict[Prompt, DriverAction] = {
        Prompt.DRIVER_ID: EnterDriverId("1234"),
        Prompt.LEVEL: EnterLevel(level, NATIONAL_SYSTEM if level is Level.NTC else 0),
        Prompt.RBC: EnterRbc(track.RBC),
        Prompt.TRAIN_DATA: EnterTrainData(train),
        Prompt.RUNNING_NUMBER: EnterRunningNumber(5678),
    }
    while rig.dmi.prompt is not Prompt.START:
        if rig.dmi.prompt in answers:
            rig.act(answers.pop(rig.dmi.prompt))
        elif not rig.wait(_PATIENCE_S, until=lambda: rig.dmi.prompt in (*answers, Prompt.START)):
            raise BenchError(f"Start of Mission does not get past '{rig.dmi.prompt.value}'")


def reach(rig: Rig, level: Level, mode: Mode, given: Preparation) -> None:
    """Start a mission, pass the group at 0 m, stop at `READY_M`, and enter the mode there."""
    if (level, mode) not in COMBINATIONS:
        raise ValueError(f"there is no mode {mode.name} in Level {level.label}")
    # Level 0 and NTC have no trip of their own: a tripped train rolls into them.
    first = Level.ONE if mode is Mode.TR and level in _FIRST_MODES else level
    start_of_mission(rig, first, given.train)
    rig.act(Button.START)
    if first in _RADIO_LEVELS:
        rig.send(StaffResponsibleAuthorisation, math.inf)
    rig.wait(_PATIENCE_S, until=lambda: rig.dmi.acknowledgement)
    rig.act(Button.ACKNOWLEDGE)
    _await(rig, first, _FIRST_MODES.get(first, Mode.SR))
    _lay_approach(rig, level, mode, given)
    if rig.drive(READY_M, _APPROACH_KMH, lambda: rig.dmi.acknowledgement is Acknowledgement.LEVEL):
        rig.act(Button.ACKNOWLEDGE)
        rig.drive(READY_M, _APPROACH_KMH)
    rig.stop()
    if mode in _WITH_AUTHORITY and level in _RADIO_LEVELS:
        authority, *description = _authority(level, mode, given)
        rig.send(MovementAuthority, authority, packets=tuple(description))
    _enter(rig, level, mode, given)
    _await(rig, level, mode)


def _lay_approach(rig: Rig, level: Level, mode: Mode, given: Preparation) -> None:
    packets: list[p.TrackPacket] = []
    if given.national is not None:
        packets.append(p.NationalValuesOrder(given.national, (track.COUNTRY,)))
    if mode not in _WITH_AUTHORITY:
        packets += given.packets
    elif level is Level.ONE:
        packets += _authority(level, mode, given)
    if mode is Mode.TR and level in _FIRST_MODES:
        rig.lay_group(-20, p.StopIfInStaffResponsible(), group=track.ORIGIN._replace(number=0))
        system = NATIONAL_SYSTEM if level is Level.NTC else None
        packets.append(p.LevelTransition(None, (p.LevelOption(level, system),)))
    rig.lay_group(0, *packets, group=track.ORIGIN)
    if mode in _TRIPPED and level not in _FIRST_MODES:
        rig.lay_group(12, p.StopIfInStaffResponsible(), linked=False)


def _authority(level: Level, mode: Mode, given: Preparation) -> list[p.TrackPacket]:
    end_m = given.authority_m
    make = track.level_one_authority if level is Level.ONE else track.radio_authority
    usual: list[p.TrackPacket] = [make(end_m), *track.plain_line(given.line_kmh)]
    if mode in (Mode.OS, Mode.LS):
        usual.append(p.ModeProfile((p.ModeArea(0, math.inf, mode),)))
    if mode is Mode.RV:
        usual += p.ReversingArea(0, end_m), p.ReversingSupervision(math.inf, 30 * KMH)
    others = list(given.packets)
    for index, packet in enumerate(usual):
        if own := [each for each in others if type(each) is type(packet)]:
            usual[index] = own[0]
            others.remove(own[0])
    return usual + others


def _enter(rig: Rig, level: Level, mode: Mode, given: Preparation) -> None:
    if mode in (Mode.OS, Mode.LS, Mode.PT, Mode.RV):
        if mode is Mode.RV:
            rig.switch(controller=Controller.BACKWARD)
        rig.wait(_PATIENCE_S, until=lambda: rig.dmi.acknowledgement)
        rig.act(Button.ACKNOWLEDGE)
    elif mode in (Mode.SH, Mode.PS):
        rig.act(Button.SHUNTING)
        if mode is Mode.PS:
            _await(rig, level, Mode.SH)
            rig.act(Button.CONTINUE_SHUNTING)
            rig.switch(passive_shunting=True, cab=Cab.NONE, controller=Controller.NEUTRAL)
    elif mode is Mode.SL:
        rig.switch(cab=Cab.NONE, controller=Controller.NEUTRAL)
        rig.switch(sleeping=True)
    elif mode in (Mode.SB, Mode.NL):
        rig.switch(cab=Cab.NONE, controller=Controller.NEUTRAL)
        start_of_mission(rig, level, given.train)
        if mode is Mode.NL:
            rig.switch(non_leading=True)
            rig.act(Button.NON_LEADING)
    elif mode is Mode.SF:
        rig.switch(failed=True)
    elif mode is Mode.IS:
        rig.act(Button.ISOLATE)


def _await(rig: Rig, level: Level, mode: Mode) -> None:
    def reached() -> bool:
        return rig.dmi.mode is mode and rig.dmi.level is level

    if not (reached() or rig.wait(_PATIENCE_S, until=reached)):
        seen = "no level" if rig.dmi.level is None else f"Level {rig.dmi.level.label}"
        raise BenchError(
            f"expected {mode.name} in Level {level.label}, but saw {rig.dmi.mode.name} in {seen}"
        )
