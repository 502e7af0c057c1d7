"""What the cab shows of why a train stands, in the driver's words to the signaller."""

from typing import Final

from etcsim.language.states import Level, Mode
from etcsim.ports import Acknowledgement, Display, Prompt, RadioStatus, TrainCommands

DRIVING_MODES: Final = (Mode.FS, Mode.SR, Mode.OS, Mode.LS, Mode.UN, Mode.SN, Mode.IS, Mode.SH)
BY_THE_DISPLAY: Final = (Mode.FS, Mode.LS)
"""The trackside describes an area of Limited Supervision in full, so it is driven like any."""

_TO_ACKNOWLEDGE: Final = {
    Acknowledgement.LEVEL: "the level transition",
    Acknowledgement.BRAKE_RELEASE: "the brake intervention",
    Acknowledgement.TEXT: "a text message",
}
"""The others are changes of mode."""


def held_by_etcs(display: Display, commands: TrainCommands) -> str:
    """Why ETCS lets the train make no move at all, or nothing if it does."""
    asked = display.acknowledgement
    braking = commands.emergency_brake or commands.service_brake
    driving = display.mode in DRIVING_MODES
    if display.mode in (Mode.TR, Mode.PT):
        return "it has been tripped"
    if display.mode in (Mode.SF, Mode.NP):
        return "its on-board unit has failed"
    if asked is not None and (braking or not driving):
        what = _TO_ACKNOWLEDGE.get(asked) or f"the change to {asked.value.replace('_', ' ')}"
        return f"the driver has not acknowledged {what}"
    if display.radio is RadioStatus.LOST and display.level in (Level.TWO, Level.THREE):
        return "it has no connection with the RBC"
    if display.mode is Mode.SB and display.prompt is Prompt.WAITING:
        return "Start of Mission waits for the RBC"
    if not driving:
        return f"ETCS is in {display.mode.name}, which lets it make no move"
    if braking:
        return f"ETCS commands the {'emergency' if commands.emergency_brake else 'service'} brake"
    return ""


def end_on_display(display: Display) -> str:
    """The end that the train may not pass, if the display shows one as its target."""
    if not display.supervised or display.supervision.target_speed_ms != 0:
        return ""
    if display.mode is Mode.SR:
        return "it has run as far as it may in Staff Responsible"
    return "it is at the end of its authority"
