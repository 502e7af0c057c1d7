"""The ETCS identities of trains and balise groups, and the linking that the file states."""

from dataclasses import replace
from itertools import count

from etcsim.railway.engineering.given.headers import Header
from etcsim.railway.engineering.site import Site
from etcsim.railway.engineering.trackbed import Slot
from etcsim.railway.trackside import BaliseGroup
from etcsim.scenario import Problem, Scenario, ScenarioError
from etcsim.scenario.model.layout import BaliseGroup as GroupEntry
from etcsim.scenario.problems import likely

_GROUPS_PER_COUNTRY = 2**14 - 1
"""The last NID_BG means "unknown" (SUBSET-026 7.5.1.85)."""
_COUNTRIES = 2**10
_LINK_TOLERANCE_M = 1.0


def number_engines(scenario: Scenario) -> list[int]:
    """NID_ENGINE of each train: from 1, around those that the file gives."""
    owners: dict[int, str] = {}
    for index, train in enumerate(scenario.trains):
        number = train.nid_engine
        if number is not None and owners.setdefault(number, train.id) != train.id:
            message = f'trains "{owners[number]}" and "{train.id}" both have NID_ENGINE {number}'
            raise ScenarioError(Problem(("trains", index, "nid_engine"), message))
    free = (number for number in count(1) if number not in owners)
    return [next(free) if t.nid_engine is None else t.nid_engine for t in scenario.trains]


def number_groups(site: Site, slots: list[Slot]) -> list[tuple[int, int]]:
    """(NID_C, NID_BG) of each, in turn. A network too large for one NID_C takes the next."""
    home = site.scenario.engineering.nid_c
    given: dict[Slot, tuple[int, int]] = {}
    owners: dict[tuple[int, int], str] = {}
    for slot in slots:
        if slot.entry and (stated := _stated(slot.entry, slot.header, home)):
            given[slot] = stated
            if (owner := owners.setdefault(given[slot], slot.id)) != slot.id:
                key = (*site.key("balise_groups", slot.id, slot.position.track), "nid_bg")
                message = f'balise groups "{owner}" and "{slot.id}" both have NID_BG {stated[1]}'
                raise ScenarioError(Problem(key, message))
    in_turn = (divmod(number, _GROUPS_PER_COUNTRY) for number in count(1))
    identities = (((home + further) % _COUNTRIES, nid_bg) for further, nid_bg in in_turn)
    free = (identity for identity in identities if identity not in owners)
    return [given.get(slot) or next(free) for slot in slots]


def _stated(entry: GroupEntry, header: Header | None, home: int) -> tuple[int, int] | None:
    """The keys come first, so that faulty telegrams can carry the identity of another group."""
    if entry.nid_bg is not None:
        return home if entry.nid_c is None else entry.nid_c, entry.nid_bg
    return header.identity if header else None


def apply_linking(site: Site, groups: dict[str, BaliseGroup]) -> None:
    """Refuse linking that disagrees with the balises, and take over its reactions."""
    for t, track in enumerate(site.scenario.tracks):
        for g, given in enumerate(track.balise_groups):
            for n, link in enumerate(given.linking):
                key = ("tracks", t, "balise_groups", g, "linking", n)
                stated = f'balise group "{given.id}" links to "{link.to}"'
                if link.to not in groups:
                    message = f"{stated}, which does not exist{likely(link.to, groups)}"
                    raise ScenarioError(Problem(key, message))
                distances_m = _distances_m(site, groups[given.id], groups[link.to])
                if not distances_m:
                    raise ScenarioError(Problem(key, f"{stated}, but no track leads there"))
                if all(abs(d - link.distance_m) > _LINK_TOLERANCE_M for d in distances_m):
                    message = (
                        f"{stated} at {link.distance_m:.10g} m, "
                        f'but "{link.to}" lies {min(distances_m):.10g} m from it'
                    )
                    raise ScenarioError(Problem(key, message))
                groups[link.to] = replace(groups[link.to], reaction=link.reaction)


def _distances_m(site: Site, group: BaliseGroup, other: BaliseGroup) -> list[float]:
    paths = [
        site.network.shortest_path(start, goal)
        for start in (group.position, group.position.reversed())
        for goal in (other.position, other.position.reversed())
    ]
    return [path.length_m for path in paths if path is not None]
