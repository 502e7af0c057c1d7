"""The faults that strike one train."""

import math
from collections.abc import Sequence
from typing import Final

from etcsim.scenario.model.faults import (
    CorruptFrame,
    DriverIgnores,
    IntegrityLoss,
    OdometerSlip,
    OnboardFailure,
    RadioOutage,
    RecklessDriver,
    ReplayedFrame,
    TrainParts,
    TrainStall,
    WeakBrakes,
    WrongKey,
)
from etcsim.scenario.model.timed_fault import TimedFault

_GREATEST_SLIP: Final = 0.5


class ActiveFaults:
    """What the faults that hold at one instant come to. Faults of one kind may overlap."""

    def __init__(self, active: Sequence[TimedFault]) -> None:
        self.stalled = any(isinstance(fault, TrainStall) for fault in active)
        self.reckless = any(isinstance(fault, RecklessDriver) for fault in active)
        self._ignored = [each.what for each in active if isinstance(each, DriverIgnores)]
        self.radio_outage = any(isinstance(fault, RadioOutage) for fault in active)
        self.integrity_lost = any(isinstance(fault, IntegrityLoss) for fault in active)
        self.parted_m = next((each.rear_m for each in active if isinstance(each, TrainParts)), 0.0)
        failures = [each.isolate_after_s for each in active if isinstance(each, OnboardFailure)]
        self.unit_failed = bool(failures)
        self.isolate_after_ms = min(
            [1000.0 * after_s for after_s in failures if after_s is not None], default=math.inf
        )
        self.brake_factor = min(
            (fault.factor for fault in active if isinstance(fault, WeakBrakes)), default=1.0
        )
        slip = math.fsum([each.percent for each in active if isinstance(each, OdometerSlip)]) / 100
        self.slip = max(-_GREATEST_SLIP, min(slip, _GREATEST_SLIP))
        self.wrong_key = any(isinstance(fault, WrongKey) for fault in active)
        self._corruptions = [fault for fault in active if isinstance(fault, CorruptFrame)]
        self._replays = [fault for fault in active if isinstance(fault, ReplayedFrame)]

    def ignores(self, request: str) -> bool:
        """Whether the driver leaves it unanswered when the display asks for this."""
        is_reckless = self.reckless and request == "trip"
        return is_reckless or None in self._ignored or request in self._ignored

    def damaged_part(self, to_rbc: bool) -> str:
        """Which part of a Euroradio frame is corrupted, if any. The header is checked first."""
        return min([fault.part for fault in self._corruptions if fault.strikes(to_rbc)], default="")

    def replays(self, to_rbc: bool) -> bool:
        """Whether a Euroradio frame comes twice."""
        return any(fault.strikes(to_rbc) for fault in self._replays)
