"""The wiring between the laboratory and a unit: BTM, RTM, TIU, DMI, odometry and JRU."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any, Final, NamedTuple, TypeVar

from etcsim.conformance.laboratory.centre import Centre
from etcsim.conformance.laboratory.track import (
    BALISE_GAP_M,
    COUNTRY,
    ORIGIN,
    RBC,
    Balise,
    share_out,
)
from etcsim.errors import EtcsimError, InputError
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
    Primitive,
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


class OutOfReachError(BenchError):
    """The train would never get to where it is sent."""


class NotOfferedError(InputError):
    """The unit's interface lacks an input or an output, so nothing is known of its conduct."""


class Capture(NamedTuple):
    """Bits from the unit, and where the front end was at the end of that cycle."""

    at_m: float
    bits: bytes


class Rig:
    """The train moves as it is told to, whatever the unit commands.

    Locations are metres along the track, rising towards cab A. `front_m` is the end with cab A.
    """

    def __init__(self, unit: OnboardUnit, configuration: Configuration, front_m: float) -> None:
        self.unit = unit
        self.baseline = configuration.baseline
        self.dmi = unit.display
        self.tiu = unit.commands
        self.inputs = TrainInputs(powered=False)
        self.odometry = Odometry()
        self.now_ms = 0
        self.cycle_ms = 100
        self.front_m = front_m
        self.odometer_doubt = 0.0
        """What the odometer admits to, as a part of the distance run. It counts truly."""
        self.speed_doubt = False
        """Whether the odometer admits to the whole inaccuracy of SUBSET-041 5.3.1.2."""
        self.balise_accuracy_m = 1.0
        self.balises: list[Balise] = []
        self.jru_tape: list[Capture] = []
        self.rtm_tape: list[Capture] = []
        """The bits of every record, and of every message to an RBC."""
        self._decoded = 0
        self._aim_ms = self._rate_ms2 = 0.0
        self._antenna_to_front_m = configuration.antenna_to_cab_a_m
        self._centres: dict[RbcId, Centre] = {}
        self._records: list[Record] = []
        self._last_group = ORIGIN.number
        self._has_radio = True
        self.rbc = self.centre(RBC)

    def centre(self, identity: RbcId) -> Centre:
        """Whichever RBC the unit calls is there."""
        if identity not in self._centres:
            self._centres[identity] = Centre(identity, lambda: self.now_ms, self.unit.receive)
            self._centres[identity].reachable = self._has_radio
        return self._centres[identity]

    def set_radio(self, *, works: bool) -> None:
        """Without it, every safe connection is lost and every call fails."""
        self._has_radio = works
        for centre in self._centres.values():
            centre.reachable = works
            if centre.connected and not works:
                centre.drop()

    @property
    def jru(self) -> list[Record]:
        """Every record so far. The list may be cleared."""
        self._records += (
            decode_record(each.bits, self.baseline) for each in self.jru_tape[self._decoded :]
        )
        self._decoded = len(self.jru_tape)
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
        self.odometry.speed_ms = math.copysign(kmh * KMH, to_m - self.front_m)
        self._set_rate(0.0)
        return self.run_on(to_m, until)

    def accelerate(self, kmh: float, ms2: float) -> None:
        """Change speed at this rate over the cycles to come. A negative speed is backwards."""
        self._aim_ms = kmh * KMH
        change_ms = self._aim_ms - self.odometry.speed_ms
        self._set_rate(math.copysign(ms2, change_ms) if change_ms else 0.0)

    def _set_rate(self, ms2: float) -> None:
        if ms2 != self._rate_ms2:
            self._rate_ms2 = self.odometry.acceleration_ms2 = ms2

    def run_on(self, to_m: float, until: Condition | None = None) -> bool:
        """Keep the present motion up to exactly there. True if `until` held on the way."""
        while self.front_m != to_m:
            left_m, run_m = to_m - self.front_m, self._run_m(self.cycle_ms)
            aim_ms = self._aim_ms if self._rate_ms2 else self.odometry.speed_ms
            if left_m * run_m <= 0 and left_m * aim_ms <= 0:
                state = "moving away from it" if run_m else "standing"
                raise OutOfReachError(
                    f"the train cannot reach {to_m:g} m: it is at {self.front_m:.1f} m, {state}"
                )
            if 0 < left_m * run_m <= run_m * run_m * (1 + 1e-9):
                self._cycle(max(math.ceil(self.cycle_ms * left_m / run_m - 1e-6), 1), to_m)
            else:
                self.step()
            if until is not None and until():
                return True
        return False

    def stop(self) -> None:
        self.odometry.speed_ms = self.odometry.acceleration_ms2 = self._rate_ms2 = 0.0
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
        return self._cycle(duration_ms, self.front_m + self._run_m(duration_ms))

    def _speed_after(self, duration_ms: int) -> float:
        rate_ms2 = self._rate_ms2
        if not rate_ms2:
            return self.odometry.speed_ms
        speed_ms = self.odometry.speed_ms + rate_ms2 * duration_ms / 1000
        return min(speed_ms, self._aim_ms) if rate_ms2 > 0 else max(speed_ms, self._aim_ms)

    def _run_m(self, duration_ms: int) -> float:
        return (self.odometry.speed_ms + self._speed_after(duration_ms)) * duration_ms / 2000

    def _cycle(self, duration_ms: int, front_m: float) -> bool:
        odometry, run_m = self.odometry, front_m - self.front_m
        if run_m:
            self._cross_balises(duration_ms, run_m, front_m - self._antenna_to_front_m)
        self.now_ms += duration_ms
        self.front_m = front_m
        odometry.distance_m += run_m
        odometry.over_reading_m += abs(run_m) * self.odometer_doubt
        odometry.under_reading_m += abs(run_m) * self.odometer_doubt
        if self._rate_ms2:
            odometry.speed_ms = self._speed_after(duration_ms)
            if odometry.speed_ms == self._aim_ms:
                self._set_rate(0.0)
        if self.speed_doubt:
            above_kmh = max(abs(odometry.speed_ms) / KMH - 30, 0)
            odometry.speed_accuracy_ms = (2 + above_kmh * 10 / 470) * KMH
        self.unit.cycle(self.now_ms, odometry)
        return self._collect()

    def _collect(self) -> bool:
        self.jru_tape += [Capture(self.front_m, bits) for bits in self.unit.juridical_records]
        self.unit.juridical_records.clear()
        requests = self.unit.radio_requests.copy()
        self.unit.radio_requests.clear()
        for request in requests:
            if request.primitive is Primitive.DATA:
                self.rtm_tape.append(Capture(self.front_m, request.data))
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
