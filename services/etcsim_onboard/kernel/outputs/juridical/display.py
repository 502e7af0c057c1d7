"""Records what the driver sees and hears (SUBSET-027 4.2.4.16 to 4.2.4.23, 4.2.4.44)."""

from typing import Final

from etcsim.baselines import Baseline
from etcsim.braking.indication_cycle import TIME_TO_INDICATION_SHOWN_S
from etcsim.braking.supervision import (
    CEILING_MONITORING,
    NORMAL_STATUS,
    OVERSPEED_STATUS,
    PRE_INDICATION_MONITORING,
    RELEASE_MONITORING,
    TARGET_MONITORING,
    WARNING_STATUS,
)
from etcsim.juridical import events
from etcsim.juridical.symbols import Sound, StatusMessage, Symbol
from etcsim.juridical.writer import monitoring_content, monitoring_figures
from etcsim.language.states import Mode
from etcsim.ports import Acknowledgement, Display, Text, TextKind
from etcsim_onboard.kernel.state.juridical_log import JuridicalLog
from etcsim_onboard.kernel.state.system_messages import SystemMessage
from etcsim_onboard.kernel.stored.texts import PHRASES

_NOT_MONITORED: Final = monitoring_figures(0, 0, None, None, None, None, None, 0)
_PHRASES: Final = {words: phrase for phrase, words in PHRASES.items()}
_STATUS_MESSAGES: Final = {
    message.value: bit for message, bit in zip(SystemMessage, StatusMessage, strict=False)
}
_TYPES_3_3_0: Final = {CEILING_MONITORING: 0, TARGET_MONITORING: 1, RELEASE_MONITORING: 2}
"""M_SDMTYPE, where there is no pre-indication."""
_FULL: Final = Mode.FS
_LIMITED: Final = Mode.LS


class DisplayLog:
    """For one spell with power. It begins with a dark display."""

    def __init__(self, log: JuridicalLog, display: Display, baseline: Baseline) -> None:
        self._pre_indicates = bool(baseline.pre_indication_s)
        self._announcements = 0
        self._log = log
        self._display = display
        self._revision = -1
        self._braking = self._attended = False
        self._symbols: frozenset[Symbol] = frozenset()
        self._texts: tuple[Text, ...] = ()
        self._asked: Acknowledgement | None = None
        self._lowest_speed_ms: float | None = None
        self._figures = _NOT_MONITORED
        self._baseline = baseline
        self._monitoring = CEILING_MONITORING
        self._status = NORMAL_STATUS

    def follow(self, attended: bool, braking: bool) -> None:
        """All but the figures of speed monitoring. `attended` is whether a desk is open."""
        display, informs = self._display, False
        if (
            display.revision != self._revision
            or braking != self._braking
            or attended != self._attended
        ):
            informs = self._follow_indications(attended, braking)
        shown = display.supervision
        if shown.announcements != self._announcements:  # ERA_ERTMS_015560 3.6.0, 7.4.1.1, 8.2.2.5.7
            informs |= shown.announcements > self._announcements and display.mode is not _LIMITED
            self._announcements = shown.announcements
        if informs or shown.monitoring is not self._monitoring or shown.status is not self._status:
            self._play(informs)

    def follow_figures(self) -> None:
        """Message 20, with what the mode displays (SUBSET-026 4.7.2)."""
        display = self._display
        shown, on, mode = display.supervision, display.speeds_shown, display.mode
        figures = _NOT_MONITORED
        if display.supervised:
            figures = monitoring_figures(
                int(shown.monitoring) if self._pre_indicates else _TYPES_3_3_0[shown.monitoring],
                shown.status,
                shown.permitted_speed_ms if on else None,
                shown.intervention_speed_ms if mode is _FULL else None,
                shown.target_speed_ms if on else None,
                shown.target_distance_m if on else None,
                shown.release_speed_ms if on or mode is _LIMITED else None,
                _square(shown.time_to_indication_s) if on and not self._pre_indicates else 0,
            )
        if figures != self._figures:
            self._figures = figures
            self._log.write(monitoring_content(figures, self._baseline))

    def _follow_indications(self, attended: bool, braking: bool) -> bool:
        """True if that calls for the sound Sinfo (ERA_ERTMS_015560 5.4.1.5, 8.2.2.3.6)."""
        display, asked = self._display, self._display.acknowledgement
        informs = asked is not None and asked is not self._asked
        informs |= self._braking and not braking and self._asked is None
        self._revision, self._attended, self._braking = display.revision, attended, braking
        self._asked = asked
        symbols = display.symbols or frozenset()
        if symbols != self._symbols:
            self._symbols = symbols
            self._log.note(events.SymbolsShown(symbols))
        if display.lowest_speed_ms != self._lowest_speed_ms:
            self._lowest_speed_ms = display.lowest_speed_ms
            self._log.note(events.LowestSpeed(display.lowest_speed_ms))
        if display.texts != self._texts:
            informs |= self._follow_texts(display.texts)
        return informs and attended

    def _follow_texts(self, texts: tuple[Text, ...]) -> bool:
        """True if an important one is new."""
        gone, new = list(self._texts), []
        for text in texts:
            if text in gone:
                gone.remove(text)
            else:
                new.append(text)
        self._texts = texts
        for changed, shown in ((gone, False), (new, True)):
            for text in changed:
                if text.kind is not TextKind.SYSTEM_STATUS:
                    words = _PHRASES[text.text] if text.kind is TextKind.FIXED else text.text
                    self._log.note(events.TextDisplay(words, shown))
        if any(text.kind is TextKind.SYSTEM_STATUS for text in gone + new):
            system = [text.text for text in texts if text.kind is TextKind.SYSTEM_STATUS]
            bits = [_STATUS_MESSAGES[words] for words in system if words in _STATUS_MESSAGES]
            self._log.note(events.StatusMessagesShown(frozenset(bits)))
        return any(text.important for text in new)

    def _play(self, informs: bool) -> None:
        """ERA_ERTMS_015560 7.2.3.3, 7.3.1.2, 7.4.3.3, 7.4.4.3"""
        monitoring, status = self._display.supervision.monitoring, self._display.supervision.status
        sounds = []
        if informs or (monitoring is PRE_INDICATION_MONITORING and monitoring != self._monitoring):
            sounds.append(Sound.INFORMATION)
        if status is OVERSPEED_STATUS and self._status < status and monitoring is TARGET_MONITORING:
            sounds.append(Sound.OVERSPEED)
        starts = bool(sounds) or (status is WARNING_STATUS and status != self._status)
        if status is WARNING_STATUS:
            sounds.append(Sound.WARNING)
        self._monitoring, self._status = monitoring, status
        if starts:
            self._log.note(events.SoundsPlayed(frozenset(sounds)))


def _square(time_s: float | None) -> int:
    """M_TTI: the size of the white square, in tenths (ERA_ERTMS_015560 3.6.0, 8.2.2.5.3)."""
    return 0 if time_s is None else max(10 - int(10 * time_s / TIME_TO_INDICATION_SHOWN_S), 1)
