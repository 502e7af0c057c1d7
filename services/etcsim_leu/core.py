"""The LEU service: every balise's telegram at the start of a run, and then each change."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from etcsim.federation.commands import entry_of
from etcsim.federation.core import Assignment
from etcsim.federation.outbox import Outbox
from etcsim.federation.reactive import ReactiveCore
from etcsim.federation.topology import LEU, ONBOARD
from etcsim.language.telegram import LONG_TELEGRAM_BITS, SHORT_TELEGRAM_BITS
from etcsim.scenario.model.faults import LeuFailure
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.interlocking_rbc_pb2 import SpeedRestriction
from etcsim.wire.v1.trackside_pb2 import BaliseTelegram
from etcsim_leu.composer import Composer, announces_restrictions
from etcsim_leu.given import GivenUnit
from etcsim_leu.unit import Unit, encode

_SHORT_BYTES = (SHORT_TELEGRAM_BITS + 7) // 8


class LeuCore(ReactiveCore):
    """All the lineside electronic units and fixed balises of a plan."""

    def __init__(self, assignment: Assignment) -> None:
        super().__init__()
        self._plan = plan = assignment.plan.trackside()
        self._outbox = Outbox(LEU, assignment.latencies, self.sent)
        self._version = plan.engineering.version
        self._composer = Composer(plan)
        self._units: dict[str, Unit | GivenUnit] = {
            group.id: Unit(group, duty, duty.way, self._composer, self._version)
            for group in plan.groups.values()
            for duty in group.duties
            if duty.way is not None
        }
        for group in plan.groups.values():
            if group.given:
                self._units[group.id] = GivenUnit(plan, group, group.given)
        self._announcing = [
            group
            for group in plan.groups.values()
            if group.id not in self._units and any(map(announces_restrictions, group.duties))
        ]
        self._units_of: dict[str | None, list[Unit | GivenUnit]] = defaultdict(list)
        for unit in self._units.values():
            self._units_of[unit.signal].append(unit)
        self._aspects: dict[str | None, tuple[str, ...]] = {}
        self._failures: Counter[str | None] = Counter()
        self._restrictions: dict[int, SpeedRestriction] = {}
        self._on_air: dict[tuple[str, int], bytes] = {}

        assignment.take_commands()
        self.timers.at(0, self._start)

    def receive(self, envelope: Envelope) -> None:
        if envelope.HasField("aspect"):
            self._aspects[envelope.aspect.signal] = tuple(envelope.aspect.routes)
            self._refresh(envelope.deliver_ms, self._units_of[envelope.aspect.signal])
        elif envelope.HasField("restriction"):
            self._restrictions[envelope.restriction.id] = envelope.restriction
            self._refresh(envelope.deliver_ms, self._units.values())
            for group in self._announcing:
                message = self._composer.announcing(group, list(self._restrictions.values()))
                self._send(envelope.deliver_ms, group.id, encode(group, message, self._version))
        elif envelope.HasField("call_on"):
            route = self._plan.routes[envelope.call_on.route]
            self._composer.call_on(route, locked=envelope.call_on.locked)
            self._refresh(envelope.deliver_ms, self._units_of[route.exit])
        elif envelope.HasField("crossing"):
            state = envelope.crossing
            self._composer.features.report(state.crossing, protected=state.protected)
            self._refresh(envelope.deliver_ms, self._units.values())
        elif envelope.HasField("command") and isinstance(
            fault := entry_of(envelope.command), LeuFailure
        ):
            self._failures[fault.signal] += -1 if envelope.command.ends else 1
            self._refresh(envelope.deliver_ms, self._units_of[fault.signal])

    def _start(self, now_ms: int) -> None:
        self._refresh(now_ms, self._units.values())
        for group in self._plan.groups.values():
            if group.id not in self._units:
                self._send(
                    now_ms, group.id, encode(group, self._composer.fixed(group), self._version)
                )

    def _refresh(self, now_ms: int, units: Iterable[Unit | GivenUnit]) -> None:
        restrictions = list(self._restrictions.values())
        for unit in units:
            routes = None if self._failures[unit.signal] else self._aspects.get(unit.signal, ())
            self._send(now_ms, unit.group.id, unit.telegrams(routes, restrictions))

    def _send(self, now_ms: int, group: str, telegrams: list[bytes]) -> None:
        for position, data in enumerate(telegrams):
            if self._on_air.get((group, position)) != data:
                self._on_air[group, position] = data
                bits = SHORT_TELEGRAM_BITS if len(data) == _SHORT_BYTES else LONG_TELEGRAM_BITS
                telegram = BaliseTelegram(
                    group=group,
                    position_in_group=position,
                    data=data,
                    bits=min(bits, 8 * len(data)),
                )
                self._outbox.send(now_ms, ONBOARD, Envelope(telegram=telegram))
