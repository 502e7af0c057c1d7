"""The wiring between the laboratory and a unit: BTM, RTM, TIU, DMI, odometry and JRU."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any, Final, TypeVar

from etcsim.conformance.laboratory.centre import Centre
from etcsim.conformance.laboratory.track import (
    BALISE_GAP_M,
    COUNTRY,
    ORIGIN,
    RBC,
    Balise,
    share_out,
)
from etcsim.errors import EtcsimError
from etcsim.juridical import Record, decode_record
from etcsim.juridical.events import Event
from etcsim.language.codec import encode_telegram
from etcsim.language.packets import TrackPacket
from etcsim.language.states import GroupId, RbcId
from etcsim.language.telegram import Telegram
from etcsim.ports import (
    BalisePassage,
    Configuration,
    DriverAction,
    Odometry,
    OnboardUnit,
    TrainInputs,
)
from etcsim.units import KMH, milliseconds

_MOST_EXCHANGES: Final = 20
"""A unit that talks for longer, as when it redials an RBC for ever, is left to it."""
Recorded = TypeVar("Recorded", bound=Event)
Condition = Callable[[], object]


class BenchError(EtcsimError):
    """The unit did not do what the laboratory needs in order to go on."""

    exit_code = 1


class Rig:
    """The train moves as it is told to, whatever the unit commands.

    Locations are metres along the track, rising towards cab A. `front_m` is the end with cab A.
    """

    def __init__(self, unit: OnboardUnit, configuration: Configuration, front_m: float) -> None:
        self.unit = unit
        self.dmi = unit.display
        self.tiu = unit.commands
        self.inputs = TrainInputs(powered=False)
        self.odometry = Odometry()
        self.now_ms = 0
        self.cycle_ms = 100
        self.front_m = front_m
        self.odometer_doubt = 0.0
        """What the odometer admits to, as a part of the distance run. It counts truly."""
        self.balise_accuracy_m = 1.0
        self.balises: list[Balise] = []
        self._antenna_to_front_m = configuration.antenna_to_cab_a_m
        self._centres: dict[RbcId, Centre] = {}
        self._records: list[Record] = []
        self._last_group = ORIGIN.number
        self.rbc = self.centre(RBC)

    def centre(self, identity: RbcId) -> Centre:
        """Whichever RBC the unit calls is there."""
        if identity not in self._centres:
            self._centres[identity] = Centre(identity, lambda: self.now_ms, self.unit.receive)
        return self._centres[identity]

    @property
    def jru(self) -> list[Record]:
        """Every record so far. The list may be cleared."""
        self._records += map(decode_record, self.unit.juridical_records)
        self.unit.juridical_records.clear()
        return self._records

    def recorded(self, kind: type[Recorded]) -> list[Recorded]:
        return [record.event for record in self.jru if isinstance(record.event, kind)]

    @property
    def antenna_m(self) -> float:
        return self.front_m - self._antenna_to_front_m

    def switch(self, **inputs: Any) -> None:
        """Change fields of `TrainInputs`, and let the unit react."""
        self.inputs = replace(self.inputs, **inputs)
        self.unit.set_inputs(self.inputs)
        self.settle()

    def act(self, *actions: DriverAction) -> None:
        """The driver does these in turn, and the unit reacts to each."""
        for action in actions:
            self.unit.act(action)
            self.settle()

    def send(self, kind: Callable[..., Any], *content: Any, **fields: Any) -> None:
        """`rbc.send`, after which the unit reacts."""
        self.rbc.send(kind, *content, **fields)
        self.settle()

    def new_group(self) -> GroupId:
        self._last_group += 1
        return GroupId(COUNTRY, self._last_group)

    def lay_group(
        self,
        at_m: float,
        *packets: TrackPacket,
        group: GroupId | None = None,
        size: int = 2,
        reverse: bool = False,
        **header: Any,
    ) -> GroupId:
        """Its first balise lies at `at_m`. The packets fill its telegrams from the first on.

        `header` holds fields of `Telegram`, such as `linked`.
        """
        group = group or self.new_group()
        gap_m = -BALISE_GAP_M if reverse else BALISE_GAP_M
        shares = share_out(packets, size)
        for index, share in enumerate(shares):
            telegram = Telegram(group, share, index, len(shares), **header)
            self.lay_balise(at_m + index * gap_m, telegram)
        return group

    def lay_balise(self, at_m: float, telegram: Telegram | bytes | None) -> None:
        bits = encode_telegram(telegram) if isinstance(telegram, Telegram) else telegram
        self.balises.append(Balise(at_m, bits))

    def pass_group(self, *packets: TrackPacket, kmh: float = 20, **options: Any) -> GroupId:
        """Lay a group 1 m ahead of the antenna, and run until that is 1 m past its last balise."""
        group = self.lay_group(self.antenna_m + 1, *packets, **options)
        self.drive(self.balises[-1].at_m + 1 + self._antenna_to_front_m, kmh)
        return group

    def drive(self, to_m: float, kmh: float, until: Condition | None = None) -> bool:
        """Run at this speed, either way, and be still moving on arrival or once `until` holds."""
        if kmh <= 0:
            raise ValueError("a train needs a speed above 0 km/h to get anywhere")
        speed_ms = self.odometry.speed_ms = math.copysign(kmh * KMH, to_m - self.front_m)
        while self.front_m != to_m:
            left_ms = math.ceil((to_m - self.front_m) / speed_ms * 1000 - 1e-6)
            if left_ms <= self.cycle_ms:
                self._cycle(max(left_ms, 1), to_m)
            else:
                self.step()
            if until is not None and until():
                return True
        return False

    def stop(self) -> None:
        self.odometry.speed_ms = self.odometry.acceleration_ms2 = 0.0
        self.settle()

    def wait(self, seconds: float, until: Condition | None = None) -> bool:
        """Let time pass at the present speed. True if it ended early, because `until` held."""
        end_ms = self.now_ms + milliseconds(seconds)
        while self.now_ms < end_ms:
            self.step(min(self.cycle_ms, end_ms - self.now_ms))
            if until is not None and until():
                return True
        return False

    def settle(self) -> None:
        """One cycle, and more while the unit and the RBCs have something to say to each other."""
        for _ in range(_MOST_EXCHANGES):
            if not self.step():
                return

    def step(self, duration_ms: int | None = None) -> bool:
        """One cycle at the present speed. True if the unit used its radio."""
        duration_ms = self.cycle_ms if duration_ms is None else duration_ms
        return self._cycle(duration_ms, self.front_m + self.odometry.speed_ms * duration_ms / 1000)

    def _cycle(self, duration_ms: int, front_m: float) -> bool:
        odometry, run_m = self.odometry, front_m - self.front_m
        if run_m:
            self._cross_balises(duration_ms, run_m, front_m - self._antenna_to_front_m)
        self.now_ms += duration_ms
        self.front_m = front_m
        odometry.distance_m += run_m
        odometry.over_reading_m += abs(run_m) * self.odometer_doubt
        odometry.under_reading_m += abs(run_m) * self.odometer_doubt
        self.unit.cycle(self.now_ms, odometry)
        requests = self.unit.radio_requests.copy()
        self.unit.radio_requests.clear()
        for request in requests:
            self.centre(request.rbc).take(request)
        return bool(requests)

    def _cross_balises(self, duration_ms: int, run_m: float, to_m: float) -> None:
        odometry, from_m = self.odometry, self.antenna_m
        low_m, high_m = min(from_m, to_m), max(from_m, to_m)
        crossed = [balise for balise in self.balises if low_m < balise.at_m <= high_m]
        for balise in sorted(crossed, key=lambda each: abs(each.at_m - from_m)):
            way_m = balise.at_m - from_m
            doubt_m = abs(way_m) * self.odometer_doubt
            passage = BalisePassage(
                balise.telegram,
                self.now_ms + round(duration_ms * way_m / run_m),
                odometry.distance_m + way_m,
                odometry.over_reading_m + doubt_m,
                odometry.under_reading_m + doubt_m,
                self.balise_accuracy_m,
            )
            self.unit.pass_balise(passage)
