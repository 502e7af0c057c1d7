"""When a condition occurs. Triggers, expectations and `run_until` all ask this one module.

A condition has two kinds of key:

- *States* (`mode`, `level`, the speeds) hold for a time. A condition of states alone occurs each
  time that they all come to hold.
- *Moments* (`passes_m`, `text`, `event`, `nid_message`) count only while those states hold. A
  condition with several occurs with the last of them, once each has been seen.

Modes, levels, events and messages are seen at their instant. Places and speeds are seen in the
samples, at whole seconds. The time at which a place was passed is then interpolated, so that what
follows at once is not taken to have come before it.
"""

from collections.abc import Sequence
from typing import Final

from etcsim.recording.facts import Carried, Fact, Happened, Placed, Sampled
from etcsim.scenario.model.conditions import Condition

_MOMENTS: Final = ("passes_m", "text", "event", "nid_message")


class Watch:
    """Follows one train's facts, in order, for one condition. It leaves `nth` to the caller."""

    def __init__(self, condition: Condition) -> None:
        self.holds = False
        """Whether a condition of states alone is true now."""
        self.at_ms = 0
        """When it occurred, if the last fact made it."""
        self._condition = condition
        self._last: Sampled | Placed | None = None
        self._moments = frozenset(key for key in _MOMENTS if getattr(condition, key) is not None)
        self._awaited = set(self._moments)
        self._mode = self._level = ""
        self._speed_kmh: float | None = None
        self._passes_at_m: float | None = None
        """The run at which the front end will pass the place, while it is on that track."""

    def occurs(self, fact: Fact) -> bool:
        """Take the next fact."""
        self._follow(fact)
        self.at_ms = fact.t_ms
        seen, in_state = self._moments_in(fact), self._is_in_state()
        if not self._moments:
            held, self.holds = self.holds, in_state
            return in_state and not held
        if in_state:
            self._awaited -= seen
        if self._awaited:
            return False
        self._awaited = set(self._moments)
        return True

    def _follow(self, fact: Fact) -> None:
        if isinstance(fact, Sampled):
            self._mode, self._level, self._speed_kmh = fact.mode, fact.level, abs(fact.speed_kmh)
        elif isinstance(fact, Happened) and fact.kind == "mode":
            self._mode = str(fact.detail.get("mode"))
        elif isinstance(fact, Happened) and fact.kind == "level":
            self._level = str(fact.detail.get("level"))

    def _is_in_state(self) -> bool:
        it, kmh = self._condition, self._speed_kmh
        return (
            it.mode in (None, self._mode)
            and it.level in (None, self._level.lower())
            and (it.speed_above_kmh is None or (kmh is not None and kmh > it.speed_above_kmh))
            and (it.speed_below_kmh is None or (kmh is not None and kmh < it.speed_below_kmh))
        )

    def _moments_in(self, fact: Fact) -> set[str]:
        it, seen = self._condition, set()
        if isinstance(fact, Happened):
            if fact.kind == it.event:
                seen.add("event")
            if it.text and fact.kind == "text" and it.text in str(fact.detail.get("text")):
                seen.add("text")
        elif isinstance(fact, Carried):
            if fact.data and fact.data[0] == it.nid_message and self._has_values(fact.data):
                seen.add("nid_message")
        elif it.passes_m is not None and self._passes(fact, it.passes_m):
            seen.add("passes_m")
        return seen

    def _has_values(self, data: bytes) -> bool:
        from etcsim.scenario.radio_messages import holds

        return not self._condition.model_extra or holds(data, self._condition.variables)

    def _passes(self, fact: Sampled | Placed, place_m: float) -> bool:
        at_m, last, self._last = self._passes_at_m, self._last, fact
        passed = at_m is not None and fact.run_m >= at_m
        if at_m is not None and passed and last is not None and last.run_m < at_m:
            share = (at_m - last.run_m) / (fact.run_m - last.run_m)
            self.at_ms = last.t_ms + round(share * (fact.t_ms - last.t_ms))
        if passed or isinstance(fact, Placed):
            self._passes_at_m = None
        if isinstance(fact, Placed) and self._condition.track in (None, fact.track):
            # A train that stands has been put there, or has changed ends: it has passed nothing.
            onwards, since_m = -1 if fact.down else 1, fact.from_m if self._speed_kmh else fact.to_m
            if onwards * (place_m - since_m) >= 0:
                self._passes_at_m = fact.run_m + max(onwards * (place_m - fact.to_m), 0.001)
        return passed


class Search:
    """Looks for the `nth` occurrence from some time on. A state that holds then is the first."""

    def __init__(self, condition: Condition, from_ms: int = 0, cause: Fact | None = None) -> None:
        """`cause` is a fact of that instant which does not count, as the search follows from it."""
        self.found: Fact | None = None
        self.found_ms = 0
        self.count = 0
        self._watch, self._nth = Watch(condition), condition.nth
        self._from_ms, self._cause = from_ms, cause
        self._held: Fact | None = None
        self._has_begun = False

    def take(self, facts: Sequence[Fact], until_ms: int) -> Fact | None:
        """Go on through all of the train's facts up to a time. Returns the occurrence, if any."""
        for fact in facts:
            if fact.t_ms > self._from_ms:
                self._begin()
            if self.found is None and self._watch.occurs(fact):
                if self._watch.holds and not self._has_begun:
                    self._held = fact
                elif fact.t_ms >= self._from_ms and fact != self._cause:
                    self._count(fact, self._watch.at_ms)
        if until_ms > self._from_ms:
            self._begin()
        return self.found

    def _begin(self) -> None:
        if not self._has_begun and self._watch.holds and self._held:
            self._count(self._held, self._from_ms)
        self._has_begun = True

    def _count(self, fact: Fact, at_ms: int) -> None:
        self.count += 1
        if self.count == self._nth:
            self.found, self.found_ms = fact, max(at_ms, self._from_ms)
