"""The ceiling supervision limits at the train's position (SUBSET-026 3.13.9.2)."""

from math import inf

from etcsim.braking.margins import ebi_margin_ms, sbi_margin_ms, warning_margin_ms
from etcsim.braking.mrsp import Mrsp
from etcsim.braking.target import EBI, NO_LIMIT, PERMITTED, SBI, WARNING
from etcsim.braking.track import RestrictionKind


class Ceiling:
    """The limits of the lowest MRSP element between min and max safe front end (3.13.10.2.8).

    They hold while each of the two stays in its own element, whose ends are kept here.
    """

    def __init__(self) -> None:
        self.kind = RestrictionKind.TRAIN
        self.speed_ms = self.warning_ms = self.sbi_ms = self.ebi_ms = 0.0
        self.min_safe_from_m = self.max_safe_from_m = inf
        self.min_safe_to_m = self.max_safe_to_m = -inf

    def locate(self, mrsp: Mrsp, min_safe_m: float, max_safe_m: float) -> None:
        rear, front = mrsp.element_at(min_safe_m), mrsp.element_at(max_safe_m)
        self.min_safe_from_m, self.min_safe_to_m = mrsp.starts_m[rear], mrsp.ends_m[rear]
        self.max_safe_from_m, self.max_safe_to_m = mrsp.starts_m[front], mrsp.ends_m[front]
        lowest = mrsp.lowest_element(min_safe_m, max_safe_m)
        self.kind = mrsp.kinds[lowest]
        speed_ms = mrsp.speeds_ms[lowest]
        if speed_ms != self.speed_ms or not self.ebi_ms:
            self.speed_ms = speed_ms
            self.warning_ms = speed_ms + warning_margin_ms(speed_ms)
            self.sbi_ms = speed_ms + sbi_margin_ms(speed_ms)
            self.ebi_ms = speed_ms + ebi_margin_ms(speed_ms)

    def exceeded_limit(self, speed_ms: float) -> int:
        if speed_ms <= self.speed_ms:
            return NO_LIMIT
        if speed_ms <= self.warning_ms:
            return PERMITTED
        if speed_ms <= self.sbi_ms:
            return WARNING
        return SBI if speed_ms <= self.ebi_ms else EBI
