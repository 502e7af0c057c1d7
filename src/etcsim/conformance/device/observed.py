"""A served unit in a whole run, where a driver and a recorder want more than its contract gives."""

import math

from etcsim import ports
from etcsim.braking.supervision import Monitoring
from etcsim.conformance.device.client import RemoteUnit
from etcsim.language.states import Mode
from etcsim.ports import Happening, HappeningKind


class ObservedUnit(RemoteUnit):
    """Works the rest out as a person in the cab would: from the speedometer and the display.

    It asks for the speeds in the modes that show them only on request. Its happenings are the
    changes of the display and the brakes, so they cannot say why.
    """

    _asked_in: Mode | None = None
    _ceiling_ms = 0.0

    def cycle(self, now_ms: int, odometry: ports.Odometry) -> None:
        display, commands = self.display, self.commands
        mode, level, texts, shown = display.mode, display.level, display.texts, self._shown()
        braking = commands.emergency_brake, commands.service_brake
        supervision = display.supervision
        super().cycle(now_ms, odometry)
        display.speed_ms, display.front_m = abs(odometry.speed_ms), odometry.distance_m
        display.revision += shown != self._shown()
        if display.supervised and not display.speeds_shown:
            display.supervision = supervision
            if self._asked_in is not display.mode:
                self._asked_in = display.mode
                self.act(ports.Button.SHOW_SPEEDS)
        else:
            self._asked_in = None
            self._read_speeds()

        def note(kind: HappeningKind, subject: str = "") -> None:
            self.happenings.append(Happening(now_ms, kind, "seen at the unit", subject=subject))

        if display.level is not level and display.level is not None:
            note(HappeningKind.LEVEL, display.level.label)
        if display.mode is not mode:
            if display.mode is Mode.TR:
                note(HappeningKind.TRIP)
            note(HappeningKind.MODE, display.mode.name)
        if commands.emergency_brake and not braking[0] and display.mode is not Mode.NP:
            note(HappeningKind.EMERGENCY_BRAKE)
        if commands.service_brake and not braking[1]:
            note(HappeningKind.SERVICE_BRAKE)
        for text in display.texts:
            if text not in texts:
                note(HappeningKind.TEXT, text.text)

    def _shown(self) -> tuple[object, ...]:
        it = self.display
        return (
            it.texts,
            it.acknowledgement,
            it.override,
            it.slippery_rail,
            it.track_ahead_free_request,
        )

    def _read_speeds(self) -> None:
        """The ceiling is the permitted speed, as last seen outside a braking curve."""
        display = self.display
        supervision = display.supervision
        is_ceiling = supervision.monitoring in (Monitoring.CEILING, Monitoring.PRE_INDICATION)
        known_ms = 0.0 if is_ceiling else self._ceiling_ms
        supervision.mrsp_speed_ms = self._ceiling_ms = max(known_ms, supervision.permitted_speed_ms)
        to_end_m = supervision.target_distance_m if supervision.target_speed_ms == 0 else None
        end_m = math.inf if to_end_m is None else display.front_m + to_end_m
        if end_m != display.planning.end_m:
            display.planning = ports.Planning(end_m=end_m)
