"""What trains can sense of the trackside. The trains of one process share it."""

from typing import NamedTuple

from etcsim.railway.along import Marks
from etcsim.railway.geometry import Lie
from etcsim.railway.plan import Plan
from etcsim.railway.trackside import Balise
from etcsim.scenario.model.faults import BaliseFault, DisplacedBalise, TimedFault
from etcsim.wire.v1.trackside_pb2 import BaliseTelegram, PointsPosition, SignalAspect


class UserBits(NamedTuple):
    """What a balise sends from `from_ms` on. Without data, it does not answer."""

    from_ms: int
    data: bytes
    bits: int


def is_active(fault: TimedFault, time_ms: int) -> bool:
    """Whether a fault holds at an instant."""
    return fault.from_ms <= time_ms and (fault.to_ms is None or time_ms < fault.to_ms)


class Lineside:
    """Telegrams, aspects and the lie of points, as they were last delivered."""

    def __init__(self, plan: Plan, memory_ms: int) -> None:
        """`memory_ms` is how far into the past a telegram may be asked for."""
        self._memory_ms = memory_ms
        self._telegrams: dict[tuple[str, int], list[UserBits]] = {}
        self._lies: dict[str, Lie | None] = {}
        self._proceed: dict[str, bool] = {}

        self._faults: dict[str, list[BaliseFault]] = {}
        self._displacements: dict[str, list[DisplacedBalise]] = {}
        for fault in plan.scenario.faults:
            if isinstance(fault, BaliseFault):
                self._faults.setdefault(fault.group, []).append(fault)
            elif isinstance(fault, DisplacedBalise):
                self._displacements.setdefault(fault.group, []).append(fault)
        self.displaced: Marks[tuple[Balise, DisplacedBalise]] = Marks(
            (group.position.track, at_m + fault.by_m, (Balise(group, index), fault))
            for name, faults in self._displacements.items()
            for group in (plan.groups[name],)
            for fault in faults
            for index, at_m in enumerate(group.balises_m)
        )
        """Where balises lie while a fault has moved them."""

    def set_telegram(self, from_ms: int, telegram: BaliseTelegram) -> None:
        history = self._telegrams.setdefault((telegram.group, telegram.position_in_group), [])
        history.append(UserBits(from_ms, telegram.data, telegram.bits))
        while len(history) > 1 and history[1].from_ms < from_ms - self._memory_ms:
            del history[0]

    def set_aspect(self, aspect: SignalAspect) -> None:
        self._proceed[aspect.signal] = len(aspect.routes) > 0

    def set_points(self, position: PointsPosition) -> None:
        lies = {PointsPosition.LIE_NORMAL: Lie.NORMAL, PointsPosition.LIE_REVERSE: Lie.REVERSE}
        self._lies[position.points] = lies.get(position.lie)

    def lie_of(self, points: str) -> Lie | None:
        """None while they move."""
        return self._lies.get(points, Lie.NORMAL)

    def shows_proceed(self, signal: str) -> bool:
        return self._proceed.get(signal, False)

    def telegram_at(self, balise: Balise, time_ms: int) -> UserBits | None:
        """What a sound balise sends at an instant within the last cycle."""
        for each in reversed(self._telegrams.get((balise.group.id, balise.position_in_group), [])):
            if each.from_ms <= time_ms:
                return each if each.data else None
        return None

    def faults_at(self, balise: Balise, time_ms: int) -> list[BaliseFault]:
        return [
            fault
            for fault in self._faults.get(balise.group.id, [])
            if fault.balise in (None, balise.position_in_group) and is_active(fault, time_ms)
        ]

    def displacement_at(self, balise: Balise, time_ms: int) -> DisplacedBalise | None:
        for fault in self._displacements.get(balise.group.id, []):
            if is_active(fault, time_ms):
                return fault
        return None
