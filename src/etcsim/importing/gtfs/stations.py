"""Makes stations of a feed's stops, which are often single platforms."""

from typing import Final

from etcsim.importing.draft import Draft, Station
from etcsim.importing.geography import Coordinates, offset_m
from etcsim.importing.gtfs.feed import Feed, Row
from etcsim.importing.names import Names

_SAME_STATION_M: Final = 400.0
"""Stops of one name that lie this near are one station."""


class Stations:
    """Adds each to the draft when a train first calls there."""

    def __init__(self, feed: Feed, draft: Draft) -> None:
        self._rows = {row["stop_id"]: row for row in feed.rows("stops.txt", "stop_id")}
        self._draft = draft
        self._names = Names()
        self._of_stop: dict[tuple[str, str], str] = {}
        self._namesakes: dict[str, list[str]] = {}

    def platform(self, call: Row) -> str:
        return self._rows[call["stop_id"]]["platform_code"]

    def of(self, call: Row, mode: str) -> str:
        """A metro and a tram have stations of their own, as they share no track with trains."""
        key = call["stop_id"], mode
        if key not in self._of_stop:
            if key[0] not in self._rows:
                raise call.mistake("stop_id", "stops.txt has no such stop")
            self._of_stop[key] = self._add(self._rows[key[0]], mode)
        return self._of_stop[key]

    def _add(self, stop: Row, mode: str) -> str:
        parent = self._rows.get(stop["parent_station"], stop) if stop["parent_station"] else stop
        given = parent["stop_name"] or stop["stop_name"] or parent["stop_id"]
        place = _place(parent) or _place(stop)
        wanted = f"{given} ({mode})" if mode else given
        namesakes = self._namesakes.setdefault(wanted, [])
        name = self._of_stop.get((parent["stop_id"], mode)) or next(
            (other for other in namesakes if self._is_near(other, place)), ""
        )
        if not name:
            namesakes.append(name := self._names.unique(wanted))
            self._draft.stations[name] = Station([], place)
        elif parent is stop:
            self._draft.assume("stops of one name in one place are one station")
        self._of_stop[parent["stop_id"], mode] = name
        codes = self._draft.stations[name].codes
        for code in (given, *(row[k] for row in (parent, stop) for k in ("stop_code", "stop_id"))):
            if code and code not in (name, *codes):
                codes.append(code)
        return name

    def _is_near(self, station: str, place: Coordinates | None) -> bool:
        other = self._draft.stations[station].coordinates
        return not (place and other) or abs(offset_m(place, other)) < _SAME_STATION_M


def _place(stop: Row) -> Coordinates | None:
    """0, 0 is what exporters write for a place that they do not know."""
    place = stop.place("stop") if stop["stop_lat"] or stop["stop_lon"] else None
    return None if place == (0, 0) else place
