"""Which locked routes begin and end at each signal, and the aspects that follow from them."""

from collections import defaultdict
from collections.abc import Callable

from etcsim.federation.timers import Timers
from etcsim.railway.trackside import Trackside
from etcsim_interlocking.vital.sections import Sections
from etcsim_interlocking.vital.states import Locking, State

Aspect = tuple[str, ...]
"""The routes that are clear from a signal onwards. Empty: stop."""


class Signals:
    """A lineside signal tells of every clear route ahead, for its LEU. A marker board tells of one.

    Aspects are worked out once for each instant, so that none is shown for no time at all.
    """

    def __init__(
        self,
        trackside: Trackside,
        sections: Sections,
        timers: Timers,
        show: Callable[[str, Aspect, int], None],
    ) -> None:
        self.ahead: dict[str, Locking] = {}
        """The route from each signal that no train has entered yet."""
        self.in_rear: defaultdict[str, list[Locking]] = defaultdict(list)
        """The locked routes that end at each signal."""
        self.lineside = {signal.id for signal in trackside.signals.values() if not signal.area.rbc}
        """The signals whose aspects reach a train, by balise or by the driver's eye."""
        self.lineside.update(
            duty.signal
            for group in trackside.groups.values()
            for duty in group.duties
            if duty.signal
        )
        given = [group.given for group in trackside.groups.values() if group.given]
        self.lineside.update(filter(None, (each.signal(trackside.routes) for each in given)))
        self._sections = sections
        self._timers = timers
        self._show = show
        self._shown: dict[str, Aspect] = {}
        self._outdated: dict[str, None] = {}

    def review(self, locking: Locking, now_ms: int) -> None:
        """Something has changed for a route."""
        if locking.route.entry is not None:
            if not self._outdated:
                self._timers.at(now_ms, self._show_changes)
            self._outdated[locking.route.entry] = None

    def _show_changes(self, now_ms: int) -> None:
        signals, self._outdated = list(self._outdated), {}
        for signal in signals:
            aspect = self._aspect(signal)
            if aspect != self._shown.get(signal, ()):
                self._shown[signal] = aspect
                self._show(signal, aspect, now_ms)
            for locking in self.in_rear[signal]:
                entry = locking.route.entry
                if entry and locking.state is State.CLEARED and entry not in signals:
                    signals.append(entry)

    def _aspect(self, signal: str) -> Aspect:
        locking = self._cleared_from(signal)
        if signal not in self.lineside:
            # Over failed detection the RBC gives an authority On Sight.
            return (locking.route.id,) if locking else ()
        routes: list[str] = []
        while locking and locking.route.id not in routes:
            if locking.route.moving_block or self._sections.unproved(locking.footprint):
                break
            routes.append(locking.route.id)
            locking = None if locking.is_call_on else self._cleared_from(locking.route.exit or "")
        return tuple(routes)

    def _cleared_from(self, signal: str) -> Locking | None:
        locking = self.ahead.get(signal)
        if locking and locking.state is State.CLEARED:
            return locking if self._sections.are_clear(locking) else None
        return None
