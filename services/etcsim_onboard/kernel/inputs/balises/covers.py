"""Virtual balise covers (SUBSET-026 3.15.9)."""

from etcsim.language.packets import CoverMarker, CoverOrder
from etcsim.language.telegram import Telegram
from etcsim_onboard.kernel.inputs.delivery import Delivery
from etcsim_onboard.kernel.inputs.intake import Intake
from etcsim_onboard.kernel.state.clock import Clock
from etcsim_onboard.kernel.state.position import ReferenceGroup
from etcsim_onboard.kernel.tables.acceptance import Information


class Covers:
    def __init__(self, clock: Clock, intake: Intake) -> None:
        self._clock = clock
        self._until_ms: dict[tuple[int, int], int] = {}
        intake.on(CoverOrder, Information.BALISE_COVER_ORDER, self._take)

    def _take(self, order: CoverOrder, delivery: Delivery) -> None:
        self.set(order.country, order.marker, order.duration_ms)

    def set(self, country: int, marker: int, duration_ms: int | None) -> None:
        if duration_ms:
            self._until_ms[country, marker] = self._clock.now_ms + duration_ms
        else:
            self._until_ms.pop((country, marker), None)

    def hide(self, telegram: Telegram) -> bool:
        return bool(self._until_ms) and any(
            isinstance(packet, CoverMarker)
            and self._until_ms.get((telegram.group.country, packet.marker), -1) > self._clock.now_ms
            for packet in telegram.packets
        )

    def pass_group(self, header: Telegram, group: ReferenceGroup) -> None:
        """SUBSET-026 3.15.9.5 d)"""
        country = header.group.country
        if self._until_ms:
            self._until_ms = {key: ms for key, ms in self._until_ms.items() if key[0] == country}
