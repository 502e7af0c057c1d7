"""What came in one balise group message or one radio message."""

from typing import NamedTuple, TypeVar

from etcsim.language.states import GroupId, RbcId
from etcsim_onboard.kernel.state.position import ReferenceGroup
from etcsim_onboard.kernel.state.unlinked import LINKED, UnlinkedReference

T = TypeVar("T")


class Rejection(NamedTuple):
    cause: str
    clause: str


class Delivery:
    def __init__(
        self,
        items: list[object],
        reference: ReferenceGroup | None,
        time_ms: int,
        front_m: float,
        min_front_m: float,
        rbc: RbcId | None = None,
        shift_m: float = 0.0,
    ) -> None:
        self.items = items
        """The packets that hold for the train's direction, and the radio message itself."""
        self.reference = reference
        self.time_ms = time_ms
        """The message's time stamp, or when the first balise was crossed (SUBSET-026 3.8.4.2.1)."""
        self.front_m, self.min_front_m = front_m, min_front_m
        """Both as they were on reception."""
        self.rbc = rbc
        self.shift_m = shift_m
        self.infill: GroupId | None = None
        """For infill information: the group at the next main signal, which it is measured from."""
        self.unlinked: UnlinkedReference = LINKED
        """From an unlinked group: its own confidence interval (SUBSET-026 3.6.4.7.1)."""
        self.way = 1
        """-1 if it holds for a unit that runs backwards in SL, PS or SH (SUBSET-026 3.6.3.1.3)."""
        self.waited = False
        """Whether it was kept for a level transition."""

    def part(self, items: list[object], *, waits: bool = False) -> "Delivery":
        """The same delivery with only these items."""
        part = Delivery(
            items,
            self.reference,
            self.time_ms,
            self.front_m,
            self.min_front_m,
            self.rbc,
            self.shift_m,
        )
        part.infill, part.unlinked, part.way = self.infill, self.unlinked, self.way
        part.waited = self.waited or waits
        return part

    @property
    def origin_m(self) -> float:
        """Where its distances start. Only the train's front is left if its LRBG is unknown."""
        if self.reference is None:
            return self.front_m
        return self.reference.location_m + self.shift_m * (self.reference.facing or 1)

    @property
    def source(self) -> str:
        if self.rbc is not None:
            return f"RBC {self.rbc}"
        return "a balise group" if self.reference is None else f"group {self.reference.identity}"

    def find(self, kind: type[T]) -> T | None:
        for item in self.items:
            if isinstance(item, kind):
                return item
        return None


class TransitionBuffer:
    """The latest three deliveries that wait for a border (SUBSET-026 4.8.5.1 to 4.8.5.3)."""

    def __init__(self) -> None:
        self.deliveries: list[Delivery] = []

    def hold(self, delivery: Delivery) -> None:
        self.deliveries = [*self.deliveries[-2:], delivery]

    def forget(self, rbc: RbcId) -> None:
        self.deliveries = [each for each in self.deliveries if each.rbc != rbc]

    def empty(self) -> list[Delivery]:
        held, self.deliveries = self.deliveries, []
        return held
