"""Watches the unit until an expectation is met. Otherwise, says what was seen in its place."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Final

from etcsim.conformance.cases.model import Step
from etcsim.conformance.cases.observation import View, describe_seen, describe_wanted, misses
from etcsim.conformance.cases.values import Figure, Wanted
from etcsim.conformance.laboratory.rig import BenchError, Capture, Condition, OutOfReachError, Rig
from etcsim.juridical import decode_record, events
from etcsim.juridical.contents import user_bits
from etcsim.language.errors import DecodeError
from etcsim.language.inspection import inspect_telegram

_OVERRUN_M: Final = 500
"""How far the train runs on to learn where something late does come."""


class Check:
    """One expectation. `verify` raises BenchError if the unit does not meet it."""

    def __init__(self, rig: Rig, interface: str, wanted: dict[str, Wanted]) -> None:
        self._rig = rig
        self._interface = interface
        self._wanted = wanted

    def verify(self, step: Step) -> None:
        wanted = describe_wanted(self._wanted)
        if step.at_m is not None:
            wanted, met = f"{wanted} at {step.at_m} m", self._comes_at(step.at_m)
        else:
            met = self._holds() or self._rig.wait(step.within_s, until=self._holds)
            if step.never:
                wanted, met = f"anything but {wanted}", not met
        if not met:
            raise BenchError(f"expected {self._interface} {wanted}; saw {self._seen()}")

    def _run_to(self, to_m: float, until: Condition) -> bool:
        """Nothing happens if the train is already beyond."""
        ahead = (to_m - self._rig.front_m) * self._sense > 0
        return bool(until()) or (ahead and self._rig.run_on(to_m, until))

    def _run_until_it_holds(self, at: Figure) -> None:
        """The cycles end on both bounds, so that the tolerance does not depend on their length."""
        with suppress(OutOfReachError):
            for beyond_m in (-at.tolerance - 1e-6, at.tolerance, _OVERRUN_M):
                if self._run_to(at.value + beyond_m * self._sense, self._holds):
                    return

    @property
    def _sense(self) -> float:
        return math.copysign(1, self._rig.odometry.speed_ms or self._rig.odometry.acceleration_ms2)

    def _holds(self) -> bool:
        raise NotImplementedError

    def _comes_at(self, at: Figure) -> bool:
        raise NotImplementedError

    def _seen(self) -> str:
        raise NotImplementedError


class StateCheck(Check):
    """For what lasts: the DMI, the TIU and the inner state."""

    def __init__(
        self, rig: Rig, interface: str, wanted: dict[str, Wanted], view: Callable[[], View]
    ) -> None:
        super().__init__(rig, interface, wanted)
        self._view = view

    def _holds(self) -> bool:
        return not misses(self._wanted, self._view())

    def _comes_at(self, at: Figure) -> bool:
        self._run_until_it_holds(at)
        return self._holds() and at.accepts(self._rig.front_m)

    def _seen(self) -> str:
        return f"{describe_seen(self._wanted, self._view())} at {self._rig.front_m:.1f} m"


class TapeCheck(Check):
    """For records and messages: those on the tape from `start` on, with the wanted number."""

    def __init__(
        self,
        rig: Rig,
        interface: str,
        wanted: dict[str, Wanted],
        number: int,
        tape: Sequence[Capture],
        start: int,
        view: Callable[[bytes], View],
    ) -> None:
        super().__init__(rig, interface, wanted)
        self._number = bytes([number])
        self._tape = tape
        self._start = self._next = start
        self._view = view
        self._at: Figure | None = None
        self._match: Capture | None = None

    def _holds(self) -> bool:
        while self._match is None and self._next < len(self._tape):
            capture = self._tape[self._next]
            self._next += 1
            placed = self._at is None or self._at.accepts(capture.at_m)
            if placed and capture.bits.startswith(self._number) and not self._misses(capture):
                self._match = capture
        return self._match is not None

    def _misses(self, capture: Capture) -> int:
        return misses(self._wanted, self._view(capture.bits))

    def _comes_at(self, at: Figure) -> bool:
        self._at = at
        self._run_until_it_holds(at)
        return self._holds()

    def _seen(self) -> str:
        alike = [each for each in self._tape[self._start :] if each.bits.startswith(self._number)]
        if not alike:
            return f"no message {self._number[0]}"
        near_m = self._rig.front_m if self._at is None else self._at.value
        best = self._match or min(alike, key=lambda c: (self._misses(c), abs(c.at_m - near_m)))
        return f"{describe_seen(self._wanted, self._view(best.bits))} at {best.at_m:.1f} m"


def verify_recorded_as_sent(rig: Rig, sent: list[bytes], start: int, step: Step) -> None:
    """SUBSET-027 4.2.4.6, 4.2.4.9"""
    assert step.jru is not None
    number = step.jru.NID_MESSAGE_JRU
    is_same = _is_same_telegram if number == 6 else bytes.__eq__

    def missing() -> list[int]:
        tape = (each.bits for each in rig.jru_tape[start:] if each.bits[:1] == bytes([number]))
        found = (decode_record(bits).event for bits in tape)
        kinds = events.BaliseTelegram | events.RadioMessage
        recorded = [event.data for event in found if isinstance(event, kinds)]
        return [
            place
            for place, bits in enumerate(sent, 1)
            if not any(is_same(bits, each) for each in recorded)
        ]

    if missing() and not rig.wait(step.within_s, until=lambda: not missing()):
        what = f"telegram {missing()[0]} of {len(sent)}" if number == 6 else "the message"
        raise BenchError(
            f"expected JRU NID_MESSAGE_JRU {number} with {what} as it was sent; saw no such record"
        )


def _is_same_telegram(sent: bytes, recorded: bytes) -> bool:
    """What fills a telegram after packet 255, or a record after its telegram, is of no account."""
    try:
        return inspect_telegram(sent).fields == inspect_telegram(recorded).fields
    except DecodeError:
        value, size = user_bits(sent)
        more = len(recorded) * 8 - size
        return more >= 0 and int.from_bytes(recorded) >> more == value
