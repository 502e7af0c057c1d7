"""A balise group that sends the scenario's own telegrams."""

from collections.abc import Sequence

from etcsim.railway.trackside import BaliseGroup, GivenContent, Trackside
from etcsim.wire.v1.interlocking_rbc_pb2 import SpeedRestriction


class GivenUnit:
    """It only chooses among its messages, so it can tell of no restriction or level crossing."""

    def __init__(self, plan: Trackside, group: BaliseGroup, content: GivenContent) -> None:
        self.group = group
        self.signal = content.signal(plan.routes)
        self._content = content

    def telegrams(
        self, routes: tuple[str, ...] | None, _restrictions: Sequence[SpeedRestriction]
    ) -> list[bytes]:
        """The telegrams for the routes that are clear, or with None for a failure at the signal."""
        content = self._content
        if routes is None:
            return list(content.default or content.message)
        cases = (message for needed, message in content.by_route if routes[: len(needed)] == needed)
        return list(next(cases, content.message))
