"""What a line's features ask of engineering: balises to be told by, and a look at their places."""

import math
from collections.abc import Iterator
from typing import Final, NamedTuple

from etcsim.language.telegram import PACKET_ROOM_BITS
from etcsim.railway.description.features import MOST_BITS
from etcsim.railway.description.notices import notices_of
from etcsim.railway.engineering import rules
from etcsim.railway.engineering.lines import Way
from etcsim.railway.engineering.shunting import shunting_limits
from etcsim.railway.engineering.signalling import Signalling
from etcsim.railway.engineering.site import Site, place_name, unique
from etcsim.railway.engineering.trackbed import Trackbed
from etcsim.railway.features import Features, Placed
from etcsim.railway.geometry import Stretch
from etcsim.railway.plan import Plan
from etcsim.railway.trackside import Purpose
from etcsim.scenario.model.features import Feature, ShuntingArea, WithoutPower, kind_of
from etcsim.scenario.problems import KeyPath, Problem

_MOST_BALISES: Final = 8
_SPARE_BITS: Final = 300
"""What the three balises of an authority are sure to have left."""
_SIGNALS_AHEAD: Final = 4
"""A group has room for the features up to its own signal and over three routes beyond."""
_BEFORE_NOTICE_M: Final = 25.0
_SEARCH_M: Final = 300.0
_BEYOND_LIMIT_M: Final = 100.0
"""The group that ends a shunting area lies within this of its limit."""


def authority_balises(
    site: Site, signalling: Signalling, features: Features, way: Way, s_m: float
) -> int:
    """How many balises a Level 1 authority needs that is given at a place."""
    if not features:
        return rules.AUTHORITY_BALISES
    bits = _most_bits(site, signalling, features, way, s_m - rules.LEAST_BLOCK_M, _SIGNALS_AHEAD)
    further = math.ceil(max(bits - _SPARE_BITS, 0) / PACKET_ROOM_BITS)
    return min(rules.AUTHORITY_BALISES + further, _MOST_BALISES)


def _most_bits(
    site: Site, signalling: Signalling, features: Features, way: Way, from_m: float, signals: int
) -> int:
    """On the way that needs most, up to so many signals. A line without any counts as one."""
    ahead = [each for each in signalling.signals[way] if each.s_m > from_m][:signals]
    to_m = ahead[-1].danger_m if len(ahead) == signals else way.end_m
    placed = features.on_path(way.between(max(from_m, way.begin_m), to_m))
    left = signals - max(len(ahead), 1)
    beyond = [
        _most_bits(site, signalling, features, onward, onward.begin_m, left)
        for _, onward in (site.lines.after(way) if left else ())
        if onward in site.used
    ]
    return sum(MOST_BITS.get(kind_of(it.feature), 0) for it in placed) + max(beyond, default=0)


class DueNotice(NamedTuple):
    """A feature that a fixed group has to tell of, between two places of a way."""

    feature: Feature
    way: Way
    from_m: float
    to_m: float
    key: KeyPath


def notices(site: Site) -> dict[str, DueNotice]:
    """All that the line has, each named after the place where a train meets it."""
    features, taken, found = Features(site.scenario.tracks), set[str](), {}
    for way in site.ways if features else ():
        for it in features.on_path(way.between(way.begin_m, way.end_m), way.begin_m):
            for part in notices_of(it.feature):
                name = unique(place_name(way.position(it.from_m)), taken)
                found[name] = DueNotice(part, way, it.from_m, it.to_m, _key(site, it))
    for way, s_m, it in shunting_limits(site, features) if features else ():
        name = unique(place_name(way.position(s_m)), taken)
        found[name] = DueNotice(it.feature, way, s_m, s_m + _BEYOND_LIMIT_M, _key(site, it))
    return found


def _key(site: Site, it: Placed) -> KeyPath:
    tracks, number = site.track_key(it.track)
    section = "texts" if kind_of(it.feature) == "text" else "conditions"
    listed = getattr(site.scenario.tracks[int(number)], section)
    return tracks, number, section, listed.index(it.feature)


def awkward_features(plan: Plan) -> Iterator[Problem]:
    """Places to stop at within a powerless section or a non-stopping area, and barred trains."""
    for number, track in enumerate(plan.tracks):
        for index, area in enumerate(track.conditions):
            key, stretch = (
                ("tracks", number, "conditions", index),
                Stretch(track.id, area.from_m, area.to_m),
            )
            if isinstance(area, WithoutPower) or area.kind == "non_stopping_area":
                places = [f'stop "{stop}"' for _, stop in plan.stop_marks.on_stretch(stretch)] + [
                    f'signal "{signal.id}"'
                    for _, signal in plan.signal_marks.on_stretch(stretch)
                    if plan.routes_from[signal.id] and area.holds_going(signal.position.up)
                ]
                if places:
                    what = area.kind.replace("_", " ")
                    yield Problem(
                        key, f"{places[0]} lies in this {what}, where no train should stand"
                    )
            for name, stock in plan.scenario.rolling_stock.items():
                reasons = (
                    stock.unfit_for(area, up) for up in (True, False) if area.holds_going(up)
                )
                if why := next(filter(None, reasons), ""):
                    message = f'a train of "{name}" that is routed here is held for good: the track'
                    yield Problem(key, f"{message} {why}")


def lay_notices(site: Site, bed: Trackbed) -> None:
    """A group shortly before each, or else as soon after its start as there is room."""
    slots = [slot for line in site.lines.all for slot in bed.on_line(line)]
    told = {duty.notice for slot in slots for duty in slot.duties}
    for name, (feature, way, from_m, to_m, _) in notices(site).items():
        if way not in site.used or name in told:
            continue
        wanted_m, last_m = from_m - _BEFORE_NOTICE_M, min(from_m + _SEARCH_M, (from_m + to_m) / 2)
        windows = [(from_m - _SEARCH_M, from_m - 10), (from_m - 10, last_m)]
        if isinstance(feature, ShuntingArea):
            wanted_m, windows = from_m + 1, [(from_m + 1, to_m - 1)]
        for window in windows:
            if slot := bed.fit(f"{name}:notice", way, rules.FIXED_BALISES, wanted_m, window):
                slot.add(Purpose.NOTICE, way, notice=name)
                break
