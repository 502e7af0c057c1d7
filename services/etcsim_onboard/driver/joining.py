"""The calls of a mission that ends against the rear of another train (SUBSET-026 5.14.3.1)."""

import math
from typing import Final

from etcsim.railway.plan import Mission
from etcsim.units import KMH
from etcsim_onboard.driver.calls import CallingPattern
from etcsim_onboard.driver.lookout import Lookout
from etcsim_onboard.train.outbox import TrainOutbox
from etcsim_onboard.train.vehicle import Vehicle

_STOPS_SHORT_M: Final = 3.0
_DRAWN_UP_M: Final = 12.0
"""A driver who stands within this of the other train needs no further stop."""
_CREEP_MS: Final = 2 * KMH
_PUSHES_ON_M: Final = 5.0
_CALLED_ON_WITHIN_M: Final = 150.0
_BELOW_LIMIT_MS: Final = 0.5 * KMH


class JoiningPattern(CallingPattern):
    """The last stop is wherever the other train stands. The driver stops short, then creeps up."""

    def __init__(
        self,
        mission: Mission,
        lookout: Lookout,
        vehicle: Vehicle,
        outbox: TrainOutbox,
        *,
        is_last: bool,
    ) -> None:
        super().__init__(mission, lookout, vehicle, outbox, is_last=is_last)
        lookout.host = mission.calls[-1].host
        self.has_coupled = self._is_creeping = False

    def stop_m(self) -> float:
        if not all(call.passes for call in self._calls[:-1]):
            return super().stop_m()
        return self._lookout.host_m + (_PUSHES_ON_M if self._is_creeping else -_STOPS_SHORT_M)

    def follow(self, *, standing: bool) -> None:
        lookout = self._lookout
        lookout.look(self._outbox.now_ms)
        if self.has_coupled:
            self.over = True
            self._call_at(self._calls[-1], 0.0)
        elif len(self._calls) > 1:
            super().follow(standing=standing and not self._calls[0].passes)
        elif standing and lookout.host_m - lookout.front_m() < _DRAWN_UP_M:
            self.most_ms, self._is_creeping = _CREEP_MS, True
        elif not self._is_creeping and self._is_at_last_signal():
            self.most_ms = lookout.on_sight_ms() - _BELOW_LIMIT_MS

    def _is_at_last_signal(self) -> bool:
        """In Level 1 its balises order On Sight at once, and without ETCS nothing does."""
        lookout = self._lookout
        before = [it for it in lookout.signals if it.offset_m < lookout.host_m]
        return (
            lookout.host_m < math.inf
            and bool(before)
            and before[-1].signal.area.rbc is None
            and before[-1].offset_m < lookout.front_m() + _CALLED_ON_WITHIN_M
        )
