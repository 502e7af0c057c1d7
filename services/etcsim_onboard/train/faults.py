"""The faults that strike one train."""

import math
from collections.abc import Sequence
from typing import Final

from etcsim.scenario.model.faults import (
    IntegrityLoss,
    OdometerSlip,
    RadioOutage,
    RecklessDriver,
    TimedFault,
    TrainStall,
    WeakBrakes,
)

_GREATEST_SLIP: Final = 0.5


class ActiveFaults:
    """What the faults that hold at one instant come to. Faults of one kind may overlap."""

    def __init__(self, active: Sequence[TimedFault]) -> None:
        self.stalled = any(isinstance(fault, TrainStall) for fault in active)
        self.reckless = any(isinstance(fault, RecklessDriver) for fault in active)
        self.radio_outage = any(isinstance(fault, RadioOutage) for fault in active)
        self.integrity_lost = any(isinstance(fault, IntegrityLoss) for fault in active)
        self.brake_factor = min(
            (fault.factor for fault in active if isinstance(fault, WeakBrakes)), default=1.0
        )
        slip = math.fsum([each.percent for each in active if isinstance(each, OdometerSlip)]) / 100
        self.slip = max(-_GREATEST_SLIP, min(slip, _GREATEST_SLIP))
