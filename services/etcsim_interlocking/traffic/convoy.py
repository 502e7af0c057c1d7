"""The order of two trains that are to join, over the way that they have in common."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Final

from etcsim.railway.plan import Mission, TimetabledTrain
from etcsim.railway.trackside import Trackside
from etcsim_interlocking.traffic.itinerary import Itineraries, Step
from etcsim_interlocking.traffic.journey import Journey, Stage

_ROUTES_SURVEYED: Final = 200


class Convoy:
    """The host goes first. Its portion follows, before any train that could not get past it."""

    def __init__(self, trackside: Trackside, host: Journey, mission: int, portion: Journey) -> None:
        """The host comes to the stop by that mission."""
        self.host, self.mission, self.portion = host, mission, portion
        ahead, behind = host.train.missions[mission], portion.train.missions[-1]
        profile = trackside.section_profile
        ends = (ahead.calls[-1].position, behind.calls[-1].position)
        self.is_in_moving_block = all(profile.behind(each).moving_block for each in ends)
        """There the portion may follow its host to the stop like any train."""
        self._ways = [_sections(trackside, it) for it in host.train.missions[: mission + 1]]
        """The sections of each of the host's missions up to there, by the shortest way."""
        own = _sections(trackside, replace(behind, calls=(*behind.calls[:-1], ahead.calls[-1])))
        theirs = self._ways[-1].copy()
        self.common: list[str] = []
        """The sections from where the shortest ways of the two last meet, up to the stop."""
        while own and theirs and own[-1] == theirs[-1]:
            self.common.insert(0, own.pop())
            theirs.pop()
        if (onward := host.train.missions[mission + 1]).goes_on:
            # The host's last route leads on to a signal, and round a ring the portion may be there.
            route = trackside.routes[onward.route]
            last = self._ways[-1]
            last += [it for it in route.sections + route.overlap_sections if it not in last]

    @property
    def is_ready(self) -> bool:
        """Whether the portion is on its last mission, and the host waits for it."""
        return self.host.mission > self.mission and _is_on_last_mission(self.portion)

    def holds_portion(self, step: Step) -> bool:
        """Whether a step would put the portion on track that its host has yet to be given."""
        host = self.host
        for number in range(host.mission, self.mission + 1):
            onward = _from(step, self._ways[number])
            is_on_it = number == host.mission and host.stage is Stage.UNDER_WAY
            if onward and not (is_on_it and _holds_any(host, onward)):
                return True
        return host.mission == self.mission and step.route.entry is None and self._is_in_rear(step)

    def holds_other(self, train: TimetabledTrain, step: Step, itineraries: Itineraries) -> bool:
        """Whether a step would put a train between the two, where it must wait behind the host."""
        portion, onward = self.portion, _from(step, self.common)
        if not onward or portion.stage is Stage.COUPLED or not self._host_has(onward):
            return False
        has_started = _is_on_last_mission(portion) and portion.stage is Stage.UNDER_WAY
        if has_started and _holds_any(portion, onward):
            return False
        steps = [step]
        for each in steps:
            if self.common[-1] not in each.route.sections:
                further = itineraries.onward(train, each)
                if not further or len(steps) > _ROUTES_SURVEYED:
                    return False
                steps += [it for it in further if it not in steps]
        return True

    def _host_has(self, sections: list[str]) -> bool:
        host = self.host
        is_coming = host.mission == self.mission
        return host.mission > self.mission or (is_coming and _holds_any(host, sections))

    def _is_in_rear(self, start: Step) -> bool:
        """In moving block, a host with a route may not have passed where its portion starts."""
        host = self.host
        track, at_m, _ = self.portion.train.missions[start.mission].start
        for leg in host.legs:
            offset_m = leg.step.route.path.offset_of(track, at_m)
            if offset_m is not None and host.rear_m < leg.start_m + offset_m:
                if host.awaited_m is None or host.awaited_m <= host.rear_m:
                    host.awaited_m = leg.start_m + offset_m
                return True
        return False


def _from(step: Step, sections: list[str]) -> list[str]:
    """Those sections from the last that a step leads over."""
    met = [sections.index(name) for name in step.route.sections if name in sections]
    return sections[max(met) :] if met else []


def _is_on_last_mission(journey: Journey) -> bool:
    return journey.mission + 1 == len(journey.train.missions)


def _holds_any(journey: Journey, sections: Iterable[str]) -> bool:
    """Whether a train is in any of those sections, or has a route over one."""
    return not {span.section.id for span in journey.spans}.isdisjoint(sections)


def _sections(trackside: Trackside, mission: Mission) -> list[str]:
    return list(dict.fromkeys(it.id for _, it in trackside.section_profile.on_path(mission.way())))
