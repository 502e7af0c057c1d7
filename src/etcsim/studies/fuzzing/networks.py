"""Random networks: a single line that grows from west to east, one feature at a time."""

from collections.abc import Sequence
from random import Random
from typing import Any, Final, NamedTuple

Data = dict[str, Any]
"""A scenario, or a part of one, as a file would have it."""

_EQUIPMENT: Final = {
    ("1",): 4,
    ("2",): 2,
    ("3",): 3,
    ("2", "3"): 3,
    ("1", "2", "3"): 4,
    ("0", "ntc", "1", "2", "3"): 4,
}
"""The levels that one network may use, and how often each choice is made."""

_RBCS: Final = ("north", "south", "central")
_SPEEDS_KMH: Final = (40, 60, 80, 100, 100, 120, 120, 140, 160, 200)
_FAST_SPEEDS_KMH: Final = (140, 160, 200, 200)
_STEEPEST_PERMILLE: Final = 20


class _End(NamedTuple):
    """A track end from which the network can grow, and the level and RBC there."""

    name: str
    area: Data


def random_network(random: Random, *, fast: bool) -> tuple[Data, list[str]]:
    """The keys of a scenario that describe a network, and the stops at its far ends.

    A `fast` one has the length and the limits for trains to reach their top speeds.
    """
    builder = _Builder(random, fast)
    return builder.build(), builder.termini


class _Builder:
    def __init__(self, random: Random, fast: bool) -> None:
        self.termini: list[str] = []
        self._random = random
        self._speeds_kmh = _FAST_SPEEDS_KMH if fast else _SPEEDS_KMH
        self._stretch = 2 if fast else 1
        self._levels = random.choices(list(_EQUIPMENT), list(_EQUIPMENT.values()))[0]
        self._rbcs = _RBCS[: random.choice((1, 2, 2, 3))]
        self._hilly = random.random() < 0.6
        self._data: Data = {"tracks": [], "joins": [], "points": [], "crossings": []}

    def build(self) -> Data:
        random = self._random
        features = (self._join, self._loop, self._branch, self._crossing, self._crossover)
        end = self._terminus(self._area())
        for number in range(random.choice((1, 1, 1, 2, 2, 3))):
            if number:
                west, east = self._track(end.area, random.uniform(300, 2500), stop=0.4)
                self._data["joins"].append([end.name, west.name])
                end = east
            end = random.choices(features, (4, 6, 3, 3, 1))[0](end)
        if random.random() < 0.05:
            self._balloon(end)
        else:
            self._data["joins"].append([end.name, self._terminus(end.area).name])
        return {key: entries for key, entries in self._data.items() if entries}

    def _join(self, end: _End) -> _End:
        west, east = self._track(end.area, self._random.uniform(800, 3500), stop=0.5)
        self._data["joins"].append([end.name, west.name])
        return east

    def _loop(self, end: _End) -> _End:
        length_m = self._random.uniform(450, 1000)
        through = self._track(end.area, length_m, stop=0.4, border=0.05)
        loop = self._track(end.area, length_m, stop=0.8, border=0)
        toe, east = self._stub(end.area)
        self._points(end, through[0], loop[0])
        self._points(toe, through[1], loop[1])
        return east

    def _branch(self, end: _End) -> _End:
        near, east = self._stub(end.area)
        toe, normal = (end, near) if self._random.random() < 0.5 else (near, end)
        self._points(toe, normal, self._terminus(end.area))
        return east

    def _crossing(self, end: _End) -> _End:
        near, east = self._stub(end.area)
        crossing: Data = {
            "id": f"X{len(self._data['crossings']) + 1}",
            "first": [end.name, near.name],
            "second": [self._terminus(end.area).name, self._terminus(end.area).name],
            "slip": self._random.choice(("none", "single", "double")),
        }
        if crossing["slip"] != "none":
            crossing["slip_kmh"] = self._random.choice((30, 40, 60))
        self._data["crossings"].append(crossing)
        return east

    def _crossover(self, end: _End) -> _End:
        """To a second line that runs beside this one."""
        near, east = self._stub(end.area)
        link = self._track(end.area, self._random.uniform(40, 120), border=0)
        self._points(end, near, link[0])
        self._points(self._terminus(end.area), self._terminus(end.area), link[1])
        return east

    def _balloon(self, end: _End) -> None:
        """A loop that turns trains round."""
        self._points(end, *self._track(end.area, 1500, stop=1, border=0))
        self.termini.append(self._data["tracks"][-1]["stops"][0]["id"])

    def _points(self, toe: _End, normal: _End, reverse: _End) -> None:
        self._data["points"].append(
            {
                "id": f"P{len(self._data['points']) + 1}",
                "toe": toe.name,
                "normal": normal.name,
                "reverse": reverse.name,
                "reverse_kmh": self._random.choice((40, 60, 80)),
            }
        )

    def _stub(self, area: Data) -> tuple[_End, _End]:
        """The first few metres beyond a junction."""
        return self._track(area, self._random.uniform(5, 150), border=0)

    def _terminus(self, area: Data) -> _End:
        """A line to a buffer stop, with a stop towards it. Returns its other end."""
        random = self._random
        length_m = self._stretch * random.uniform(900, 2600)
        near, far = self._track(area, length_m)
        track = self._data["tracks"][-1]
        from_buffer_m = random.choice((random.uniform(20, 100), random.uniform(100, 600)))
        at_m = from_buffer_m if far.name.endswith("start") else track["length_m"] - from_buffer_m
        track["stops"] = [{"id": track["id"].upper(), "at_m": round(at_m)}]
        self.termini.append(track["id"].upper())
        return near

    def _track(
        self, area: Data, length_m: float, *, stop: float = 0, border: float = 0.6
    ) -> tuple[_End, _End]:
        """Lay a track, either way round, next to `area`. `stop` and `border` are chances."""
        random, length_m = self._random, round(length_m)
        name = f"t{len(self._data['tracks']) + 1}"
        areas = [area, self._area() if random.random() < border else area]
        if random.random() < 0.15:
            areas[0] = areas[1]  # The border is where the tracks meet.
        ends = [f"{name}.start", f"{name}.end"]
        backwards = random.random() < 0.3
        first, second = areas[::-1] if backwards else areas
        levels = [{"from_m": 0, **first}]
        if first != second:
            levels.append({"from_m": round(random.uniform(0.05, 0.95) * length_m), **second})
        speeds_kmh = [random.choice(self._speeds_kmh) for _ in range(3)]
        track = {"id": name, "length_m": length_m, "levels": levels}
        track["speeds"] = self._steps(length_m, "kmh", speeds_kmh)
        if self._hilly:
            slopes = [round(random.triangular(-1, 1) * _STEEPEST_PERMILLE, 1) for _ in range(4)]
            track["gradients"] = self._steps(length_m, "permille", slopes)
        if length_m > 200 and (signals := self._signals(name, length_m)):
            track["signals"] = signals
        if random.random() < stop:
            at_m = round(random.uniform(0.1, 0.9) * length_m)
            track["stops"] = [{"id": name.upper(), "at_m": at_m}]
        self._data["tracks"].append(track)
        if backwards:
            ends.reverse()
        return _End(ends[0], areas[0]), _End(ends[1], areas[1])

    def _steps(self, length_m: int, key: str, values: Sequence[float]) -> list[Data]:
        count = self._random.randint(0, min(len(values) - 1, length_m // 400))
        places_m = [0, *sorted(self._random.sample(range(1, length_m), count))]
        return [{"from_m": at_m, key: value} for at_m, value in zip(places_m, values, strict=False)]

    def _signals(self, track: str, length_m: int) -> Data | list[Data]:
        """Evenly spaced, or anywhere. Engineering adds those that junctions need."""
        random = self._random
        if random.random() < 0.5:
            direction = random.choice(("up", "both", "both"))
            return {"every_m": random.randrange(400, 1500, 50), "direction": direction}
        most = 1 + length_m // 800
        return [
            {"id": f"{track}{direction[0]}{at_m}", "at_m": at_m, "direction": direction}
            for direction in ("up", "down")
            for at_m in sorted(random.sample(range(length_m), random.randint(0, most)))
        ]

    def _area(self) -> Data:
        level = self._random.choice(self._levels)
        if level in ("2", "3"):
            return {"level": level, "rbc": self._random.choice(self._rbcs)}
        return {"level": level}
