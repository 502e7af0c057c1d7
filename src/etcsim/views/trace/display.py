"""The texts and symbols of the driver's display, as juridical records tell them."""

from typing import Final

from etcsim.juridical.meanings import ACKNOWLEDGEMENTS, LEVELS, TRACK_CONDITIONS
from etcsim.juridical.symbols import StatusMessage, Symbol
from etcsim.wire.v1.recording_pb2 import Indications, Sample

_CAPITALS: Final = ("FS", "OS", "SH", "SR", "RV", "MA")
_NAMED: Final = {
    "override": Symbol.MO03,
    "slippery rail": Symbol.ST02,
    "reversing permitted": Symbol.ST06,
    "track ahead free": Symbol.DR02,
    "level crossing not protected": Symbol.LX01,
    **TRACK_CONDITIONS,
}
"""By their names in a sample."""


def in_words(name: str) -> str:
    """Such as "entering FS", for ENTERING_FS."""
    return " ".join(word if word in _CAPITALS else word.lower() for word in name.split("_"))


class RecordedDisplay:
    """Keeps a sample's indications true to the records."""

    def __init__(self, sample: Sample) -> None:
        self._sample = sample
        self._texts: dict[str, int] = {}
        self._statuses: dict[str, int] = {}
        """Each with the time since which it is shown."""
        self._symbols: frozenset[Symbol] = frozenset()
        self._indicate()

    def show_text(self, text: str, t_ms: int, *, is_shown: bool) -> None:
        self._texts.pop(text, None)
        if is_shown:
            self._texts[text] = t_ms
        self._indicate()

    def show_statuses(self, messages: frozenset[StatusMessage], t_ms: int) -> list[str]:
        """Returns those that are new."""
        texts = [
            text[0].upper() + text[1:] for text in (in_words(it.name) for it in sorted(messages))
        ]
        new = [text for text in texts if text not in self._statuses]
        self._statuses = {text: self._statuses.get(text, t_ms) for text in texts}
        self._indicate()
        return new

    def show_symbols(self, symbols: frozenset[Symbol]) -> None:
        self._symbols = symbols
        self._sample.radio = (
            "up" if Symbol.ST03 in symbols else "lost" if Symbol.ST04 in symbols else ""
        )
        self._indicate()

    def _indicate(self) -> None:
        shown = Indications(symbols=[name for name, it in _NAMED.items() if it in self._symbols])
        for texts, important in ((self._statuses, True), (self._texts, False)):
            for text, t_ms in texts.items():
                shown.texts.add(text=text, since_ms=t_ms, important=important)
        for what, symbol in ACKNOWLEDGEMENTS.items():
            if what and symbol in self._symbols:
                shown.acknowledgement = what.value
        for level, (_, announced, asked) in LEVELS.items():
            if self._symbols & {announced, asked}:
                shown.announced_level = level.label
            if asked in self._symbols:
                shown.acknowledgement = "level"
        self._sample.indications.CopyFrom(shown)
