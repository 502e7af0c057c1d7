"""The members of a run: which process hosts which entity, and how soon one can reach another."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from etcsim.federation.core import NEVER
from etcsim.federation.topology import (
    LEU,
    ONBOARD,
    RBC,
    SERVICES,
    Latencies,
    address,
    link_latencies,
)

if TYPE_CHECKING:
    from etcsim.railway.plan import Plan


@dataclass(frozen=True)
class Member:
    """One process of a run, or what would be one."""

    index: int
    service: str
    name: str
    """The service's name, numbered if it has several members: "leu", "onboard-2"."""
    hosts: tuple[str, ...]
    """The names of its trains or RBCs."""


class Roster:
    """Deals the trains and RBCs out in turn, so that each member is busy throughout the run."""

    def __init__(self, plan: "Plan", workers: int = 1, rbc_workers: int = 1) -> None:
        scenario = plan.scenario
        self.plan = plan
        self.workers = workers
        self.rbc_workers = rbc_workers
        self.latencies = link_latencies(**scenario.latency.model_dump())
        self.trigger_ms = max(scenario.latency.radio_ms, scenario.latency.detection_ms)
        """How long a trigger takes to act: the slower of a train's two links."""
        self.has_triggers = any(each.when for each in scenario.faults + scenario.actions)
        if self.has_triggers:
            own = {(ONBOARD, service): self.trigger_ms for service in (ONBOARD, LEU)}
            self.latencies = {**self.latencies, **own}
        self.max_duration_ms = round(scenario.max_duration_s * 1000)
        self._units = _sharing_units(plan)
        self.members: list[Member] = []
        self.receivers: dict[str, tuple[int, ...]] = {}
        """The indices of the members that each address stands for."""
        shared = {
            ONBOARD: (workers, tuple(plan.trains)),
            RBC: (rbc_workers, tuple(plan.rbcs)),
        }
        for service in SERVICES:
            self._seat(service, *shared.get(service, (1, ())))
        reach = _shortest_chains(self.latencies)
        self.reach_ms = [
            [reach.get((source.service, target.service), NEVER) for target in self.members]
            for source in self.members
        ]
        """[a][b] is the least time in which something that a does can have an effect on b."""

    @property
    def recorder(self) -> Member:
        """The member that records, which is the last."""
        return self.members[-1]

    def _seat(self, service: str, count: int, names: tuple[str, ...]) -> None:
        first = len(self.members)
        groups = self._units if service == ONBOARD else [[name] for name in names]
        for shard in range(count):
            name = service if count == 1 else f"{service}-{shard + 1}"
            dealt = {each for group in groups[shard::count] for each in group}
            member = Member(first + shard, service, name, tuple(n for n in names if n in dealt))
            self.members.append(member)
            self.receivers |= {address(service, host): (member.index,) for host in member.hosts}
        self.receivers[service] = tuple(range(first, first + count))


def _sharing_units(plan: "Plan") -> list[list[str]]:
    """Trains that join and split pass on-board units to one another, so one member has them all."""
    groups = {name: [name] for name in plan.trains}
    for name, train in plan.trains.items():
        for host in (train.missions[0].origin.host, train.missions[-1].calls[-1].host):
            if host and groups[host] is not groups[name]:
                merged = groups[host] + groups[name]
                groups |= dict.fromkeys(merged, merged)
    return [group for name, group in groups.items() if name == group[0]]


def _shortest_chains(latencies: Latencies) -> Latencies:
    """Floyd-Warshall. From a service to itself it gives the shortest round trip."""
    reach = dict(latencies)
    for via in SERVICES:
        for source in SERVICES:
            for target in SERVICES:
                through = reach.get((source, via), NEVER) + reach.get((via, target), NEVER)
                if through < reach.get((source, target), NEVER):
                    reach[source, target] = through
    return reach
