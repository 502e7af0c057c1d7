"""One train's losses, settled from call to call."""

import math
from itertools import groupby
from typing import Any, Final

from etcsim.federation.core import NEVER
from etcsim.railway.geometry import Lie, Path, Position, Stretch
from etcsim.railway.plan import Call, Plan, TimetabledTrain
from etcsim.railway.trackside import Route
from etcsim.recording.records import BodyRecord, SampleRecord
from etcsim.scenario.disturbing import delays_s
from etcsim.scenario.model.timetable import EARLY_S, PREPARATION_S
from etcsim_recorder.losses import orders
from etcsim_recorder.losses.holds import Holds, Wanted
from etcsim_recorder.losses.orders import Cause, Orders
from etcsim_recorder.losses.shadow import Lost, fallen_behind
from etcsim_recorder.losses.symptoms import Moment, Symptoms
from etcsim_recorder.losses.ways import FreeWay, Way

_ADMITTED_MS: Final = 2000
"""From asking to start to being there, on a clear line."""
_SIGNS_OFF_MS: Final = 5000
_STARTS_WITHIN_MS: Final = 90_000
"""A train that is still in Stand By or Staff Responsible after this is held by something."""
_READY_MS: Final = 18_000
"""From being there to moving."""


class Account:
    """Keeps a train's samples from the first sign of a hindrance to its next call."""

    def __init__(self, plan: Plan, train: TimetabledTrain, holds: Holds, commands: Orders) -> None:
        self.settled: list[Lost] = []
        self.is_watched = train.entry_speed_ms > 0
        """Whether it has been below its ceiling speed ever since a sign of hindrance."""
        self._moments: list[Moment] = []
        self._diverges = False
        """Whether it has been given a route over reversed points since its last call."""
        self._mission = -1
        self._left_m, self._left_call = 0.0, -1
        """The distance that it had run at that call, and the call's index."""
        self.named = ""
        """The train that traffic management last said this one waits for."""
        self._plan, self._train = plan, train
        self._holds, self._orders = holds, commands
        self._entry = plan.scenario.trains[train.entry]
        self._delays_s = delays_s(plan.scenario, self._entry)
        self._calls = {c.index: c for m in train.missions for c in m.calls}
        self._bodies: list[BodyRecord] = []
        """From each time that its front came onto a track."""
        self._wanted: list[Wanted] = []
        self._asked_ms = NEVER if train.missions[0].origin.host else train.depart_ms
        """When it asks to begin its next mission."""
        self._started_ms = NEVER
        self._ready_ms = train.missions[0].origin.depart_ms if not train.entry_speed_ms else 0
        """When it may leave the stop at which it last stood."""
        self._due_ms = train.missions[0].origin.depart_ms
        self._waits: list[Lost] = []
        self._entry_ms = train.entry_speed_ms
        self._has_arrived = False
        due_ms = round(1000 * self._entry.leaves_s)
        self._disturbed("entry_delay", due_ms, round(1000 * self._delays_s[0]), self._origin())

    def sample(self, t_ms: int, it: SampleRecord) -> None:
        if t_ms < self._ready_ms or it.lead_in or self._has_arrived:
            return
        mode = it.mode
        if mode not in ("SB", "SR"):
            self._started_ms = min(self._started_ms, t_ms)
        is_first = bool(self._entry_ms) and not self._moments
        brakes_for_end = it.status != "NoS" and it.target_ms == 0
        brakes_for_end |= is_first and it.speed_ms < 0.98 * self._entry_ms
        self.is_watched = (
            self._diverges or brakes_for_end or it.speed_ms < 0.985 * (it.mrsp_ms or 0.0)
        )
        self._moments.append(Moment(t_ms, it, brakes_for_end=brakes_for_end))

    def body(self, body: BodyRecord) -> None:
        if body.stretches:
            self._bodies.append(body)

    def route_set(self, t_ms: int, route: Route) -> None:
        end_m = route.path.length_m
        if route.entry is None:
            self._wanted = []
        elif self._wanted:
            end_m += self._wanted[-1].end_m
        self._wanted.append(Wanted([route], t_ms, end_m, self.named))
        self.named = ""
        if any(lie is Lie.REVERSE for _, lie in route.points):
            self._diverges = self.is_watched = True

    def route_cancelled(self, route: Route) -> None:
        """It and those after it."""
        for index, wanted in enumerate(self._wanted):
            if index and wanted.routes[0] is route:
                del self._wanted[index:]

    def event(self, t_ms: int, kind: str, detail: dict[str, Any]) -> None:
        match kind:
            case "uncoupled":
                self._asked_ms = max(t_ms, self._due_ms - 1000 * PREPARATION_S)
            case "entered" | "changed_ends" | "new_mission":
                self._begin_mission(t_ms)
            case "departed" | "left_stop":
                self._cap_waits(t_ms)
            case "stopped":
                call = self._calls[detail["call"]]
                self._settle(t_ms, call)
                self._dwell(t_ms, call)
            case "arrived":
                self._settle(t_ms, self._calls[len(self._entry.stops) - 1])
                self._has_arrived = True

    def close(self, t_ms: int) -> None:
        """The run is over."""
        if self._mission < 0:
            routes = [self._plan.routes[self._train.missions[0].route]]
            self._wait(t_ms, Wanted(routes, NEVER, 0.0, self.named), self._origin())
        self._settle(t_ms, None)

    def _origin(self) -> Position:
        mission = self._train.missions[0]
        return mission.calls[0].position if self._train.entry_speed_ms else mission.start

    def _begin_mission(self, t_ms: int) -> None:
        self._bodies, self._moments = self._bodies[-1:], []
        self._mission += 1
        self._train = self._train.starting_at(self._mission, "")
        self._started_ms = max(t_ms, self._ready_ms) + _STARTS_WITHIN_MS
        if not (self._bodies and self._wanted):
            return  # Its unit, or the interlocking, is not etcsim's own.
        way, start = self._way(), self._wanted[0]
        front = way.position(self._bodies[0].run_m)
        self._left_m = self._bodies[0].run_m
        shift_m = self._bodies[0].run_m - (start.routes[0].path.offset_of(*front[:2]) or 0.0)
        for wanted in self._wanted:
            wanted.end_m += shift_m
        self._wait(t_ms, start, front)
        if not self._entry_ms:
            self._cap_waits(t_ms + _READY_MS)

    def _wait(self, t_ms: int, start: Wanted, place: Position) -> None:
        """It has waited to begin a mission."""
        commands = self._orders.of_train(self._train.id)

        def cause(at_ms: int) -> Cause | None:
            holder = self._holds.holder(self._train.id, start, at_ms)
            held = orders.holding(commands, at_ms, start.routes)
            return held or (Cause("train", holder) if holder else None)

        for found, group in groupby(range(self._asked_ms, t_ms - _ADMITTED_MS, 1000), cause):
            times_ms = list(group)
            if found:
                self._waits.append(
                    Lost(times_ms[0], times_ms[-1] + 1000, float(len(times_ms)), found, place)
                )

    def _cap_waits(self, moves_ms: int) -> None:
        """What a train has waited before the time at which it is to leave costs it nothing."""
        if self._due_ms:
            self._waits = _capped(self._waits, (moves_ms - self._due_ms) / 1000)
        self._due_ms = 0

    def _dwell(self, t_ms: int, call: Call) -> None:
        self._ready_ms = self._due_ms = max(t_ms + call.dwell_ms, call.depart_ms)
        undisturbed_ms = t_ms + call.dwell_ms - round(1000 * self._delays_s[call.index])
        undisturbed_ms = max(undisturbed_ms, call.depart_ms)
        longer_ms = self._ready_ms - undisturbed_ms
        self._disturbed("dwell_extension", undisturbed_ms, longer_ms, call.position)
        self._asked_ms = max(t_ms + _SIGNS_OFF_MS, self._ready_ms - 1000 * PREPARATION_S)

    def _disturbed(self, kind: str, from_ms: int, for_ms: int, place: Position) -> None:
        if for_ms > 0:
            cause = Cause("disturbance", kind)
            self.settled.append(Lost(from_ms, from_ms + for_ms, for_ms / 1000, cause, place))

    def _settle(self, t_ms: int, call: Call | None) -> None:
        moments, self._moments = self._moments, []
        lost, self._waits = self._waits, []
        if len(moments) > 1 and self._bodies and self._wanted:
            lost += self._running(moments, call)
        if call and call.arrive_ms and self._entry.driver.kind == "punctual":
            # Its driver would have spent the slack anyway.
            lost = _capped(lost, (t_ms - call.arrive_ms) / 1000 + EARLY_S)
        self.settled += lost
        self._entry_ms, self._diverges = 0.0, False
        if call and moments:
            self._left_m, self._left_call = moments[-1].run_m, call.index

    def _running(self, moments: list[Moment], call: Call | None) -> list[Lost]:
        plan, train, way = self._plan, self._train, self._way()
        last = self._wanted[-1].routes[0]
        onward = Wanted(plan.routes_from.get(last.exit or "", ()), NEVER, math.inf, self.named)
        stands = call is not None and not call.passes
        symptoms = Symptoms(
            plan,
            train.id,
            train.stock.length_m,
            way,
            [*self._wanted, onward],
            self._holds,
            self._orders.of_train(train.id),
            moments[-1].run_m if stands else math.inf,
            goes_on=all(call is not mission.calls[-1] for mission in train.missions),
            started_ms=self._started_ms,
        )
        free = self._direct_way(way, moments[-1].run_m, call) if call and self._diverges else None
        if free and not symptoms.explains(free.detours):
            free = None
        causes = [symptoms.cause(moment) for moment in moments]
        return fallen_behind(
            plan, train.stock, way, free, moments, causes, self._entry_ms, stands=stands
        )

    def _direct_way(self, way: Way, to_m: float, call: Call) -> FreeWay:
        mission, from_m = self._train.missions[self._mission], self._left_m
        stops = [it.position for it in mission.calls if self._left_call < it.index <= call.index]
        behind = way.between(from_m - self._train.stock.length_m, from_m)
        return FreeWay.direct(mission.network, behind, way.between(from_m, to_m), stops)

    def _way(self) -> Way:
        """From the train's rear when its mission began, to the end of the track that it is on."""
        network = self._plan.network
        first = self._bodies[0]
        path = Path(
            [Stretch(track, a_m, b_m, not down) for track, a_m, b_m, down in first.stretches]
        )
        from_m = first.run_m - path.length_m
        fronts = [each.stretches[-1] for each in self._bodies[1:]]
        onward = [
            network.rest_of_track(network.entry(track, not down)) for track, _, _, down in fronts
        ]
        return Way(path + Path([network.rest_of_track(path.end), *onward]), from_m)


def _capped(losses: list[Lost], most_s: float) -> list[Lost]:
    total_s = math.fsum(each.lost_s for each in losses)
    if total_s <= max(most_s, 0.0):
        return losses
    return [
        Lost(it.from_ms, it.to_ms, it.lost_s * max(most_s, 0.0) / total_s, it.cause, it.place)
        for it in losses
    ]
