"""Finds a timetable's stations on a line: by name or code, by a name much like it, or by place."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Final

from etcsim.errors import InputError
from etcsim.importing.draft import Draft, Station
from etcsim.importing.geography import Coordinates, offset_m
from etcsim.importing.names import nearest_names, plain
from etcsim.importing.timetables.selection import Choice, cut_to
from etcsim.scenario.reading.mistakes import refusal

_SAME_PLACE_M: Final = 400.0
_ELSEWHERE_M: Final = 1000.0
"""A station that is further than this from each of the line's lies on another line."""
_NAMESAKE_M: Final = 5000.0
_FILLERS: Final = re.compile(
    r"\b(?:(?:railway |rail |train )?station|stn|bahnhof|bhf|bf|gare(?: de)?|stazione(?: di)?)\b"
)


class Matcher:
    """`stations` are those of the timetable."""

    def __init__(self, stations: Mapping[str, Station], choice: Choice, source: str) -> None:
        self._own, self.source = stations, source
        self._choice = choice
        self._line: dict[str, Station] = {}
        self._by_key: dict[str, dict[str, None]] = defaultdict(dict)

    def match(self, draft: Draft, served: Iterable[str]) -> None:
        """Moves the draft's services to those of its stations that are `served` by a stop.

        Raises InputError for a station that may be on the line, but is not found.
        """
        source = self.source
        self._line = {name: draft.stations.get(name, Station()) for name in served}
        if not self._line:
            raise InputError(f"{source}: the line has no stations to lay this timetable on")
        for name, station in self._line.items():
            self._by_key[f"name {plain(name)}"][name] = None
            for text in (name, *station.codes):
                self._by_key[f"code {plain(text)}"][name] = None
                self._by_key[f"like {_essence(text)}"][name] = None
        called = dict.fromkeys(call.station for s in draft.services for call in s.calls)
        stopped = {c.station for s in draft.services for c in s.calls if not c.passes}
        found = self._given()
        elsewhere: set[str] = set()
        mistakes = []
        for name in (name for name in called if name not in found):
            if match := self._match(name, draft):
                found[name] = match
            elif self._nearest(name)[0] > _ELSEWHERE_M:
                elsewhere.add(name)
                draft.leave_out("stations that lie over 1 km from any of the line's", name)
            elif name not in stopped:
                draft.leave_out("passing points that the line does not have", name)
            elif self._choice.skips_unmatched:
                draft.leave_out("stations that the line does not have", name)
            else:
                mistakes.append(f'{source}: the line has no station "{name}"{self._hint(name)}')
        if mistakes:
            advice = "say which is which with --station THEIRS=OURS, or give --skip-unmatched"
            raise InputError(f"{refusal(mistakes)}\n{source}: {advice}")
        draft.services = cut_to(draft.services, found, elsewhere, draft)
        if not draft.services:
            name = next(name for name in (*(n for n in called if n not in found), *called))
            cause = f'no train calls at two of the line\'s stations. It has no "{name}"'
            raise InputError(f"{source}: {cause}{self._hint(name)}")

    def _given(self) -> dict[str, str]:
        found: dict[str, str] = {}
        for theirs, ours in self._choice.stations:
            option = f'--station "{theirs}={ours}"'
            names = [name for name in self._own if plain(name) == plain(theirs)]
            if not names:
                near = nearest_names(theirs, {name: [] for name in self._own})
                raise InputError(
                    f'{option}: {self.source} has no "{theirs}"; the nearest are {near}'
                )
            matches = [ours] if ours in self._line else self._by_key[f"code {plain(ours)}"]
            if len(matches) != 1:
                raise InputError(f'{option}: the line has no station "{ours}"{self._hint(ours)}')
            found |= dict.fromkeys(names, next(iter(matches)))
        return found

    def _match(self, name: str, draft: Draft) -> str | None:
        if name in self._line and not self._is_namesake(name, name):
            return name
        # A short number, such as a row's in stops.txt, is alike in two files only by chance.
        codes = [code for code in self._own[name].codes if not re.fullmatch(r"\d{1,4}", code)]
        for how, keys in (
            ("", [f"name {plain(name)}"]),
            ("", [f"code {plain(name)}"]),
            ("their code", [f"code {plain(code)}" for code in codes]),
            ("a name much like their own", [f"like {_essence(text)}" for text in (name, *codes)]),
        ):
            matches = {
                other
                for key in keys
                for other in (self._by_key[key] if key[5:] else ())
                if not self._is_namesake(name, other)
            }
            if len(matches) == 1:
                if how:
                    draft.assume(f"stations are matched by {how}", f"{name} = {min(matches)}")
                return matches.pop()
        away_m, other = self._nearest(name)
        if away_m < _SAME_PLACE_M:
            draft.assume("stations are matched by place", f"{name} = {other} ({away_m:.0f} m)")
            return other
        return None

    def _is_namesake(self, name: str, other: str) -> bool:
        """Two stations of one name, far apart. railML leaves open which coordinate comes first."""
        a, b = self._own[name].coordinates, self._line[other].coordinates
        return bool(a and b and min(_apart_m(a, b), _apart_m(a, (b[1], b[0]))) > _NAMESAKE_M)

    def _nearest(self, name: str) -> tuple[float, str]:
        """NaN unless both the timetable and the line have places."""
        place = self._own[name].coordinates if name in self._own else None
        return min(
            (
                (_apart_m(place, s.coordinates), n)
                for n, s in self._line.items()
                if place and s.coordinates
            ),
            default=(math.nan, ""),
        )

    def _hint(self, name: str) -> str:
        away_m, other = self._nearest(name)
        near = nearest_names(name, {name: each.codes for name, each in self._line.items()})
        by_place = f', and "{other}" is {away_m:.0f} m away' if other else ""
        return f"; the nearest names are {near}{by_place}"


def _apart_m(a: Coordinates, b: Coordinates) -> float:
    return abs(offset_m(a, b))


def _essence(name: str) -> str:
    text = _FILLERS.sub("", re.sub(r"\bhbf\b", "hauptbahnhof", name.casefold()))
    for letter in "äöü":
        text = text.replace(letter, f"{letter}e")
    return plain(text)
