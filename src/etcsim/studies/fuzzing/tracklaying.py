"""Lays random tracks, with their speeds, gradients, levels and signals, and joins them."""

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


class End(NamedTuple):
    """A track end from which the network can grow, and the level and RBC there."""

    name: str
    area: Data

    @property
    def track(self) -> str:
        return self.name.partition(".")[0]

    @property
    def stop(self) -> str:
        """The name of the stop on its track, if that has one."""
        return self.track.upper()


class Tracklayer:
    """One network as it grows. A `fast` one lets trains reach their top speeds."""

    def __init__(self, random: Random, *, fast: bool = False) -> None:
        self.termini: list[str] = []
        """The stops at its far ends."""
        self.data: Data = {"tracks": [], "joins": [], "points": [], "crossings": []}
        self._random = random
        self._speeds_kmh = _FAST_SPEEDS_KMH if fast else _SPEEDS_KMH
        self._stretch = 2 if fast else 1
        self._levels = random.choices(list(_EQUIPMENT), list(_EQUIPMENT.values()))[0]
        self._rbcs = _RBCS[: random.choice((1, 2, 2, 3))]
        self._hilly = random.random() < 0.6

    def join(self, one: End, other: End) -> None:
        self.data["joins"].append([one.name, other.name])

    def double_track(
        self, area: Data, length_m: float, *, one_way: bool
    ) -> tuple[tuple[End, End], tuple[End, End]]:
        """Two tracks side by side, each with a stop: that for eastbound trains, and the other."""
        west, east = self.track(area, length_m, stop=1)
        first = self.data["tracks"][-1]
        name = f"t{len(self.data['tracks']) + 1}"
        second = first | {"id": name, "stops": [first["stops"][0] | {"id": name.upper()}]}
        self.data["tracks"].append(second)
        directions = ("up", "down") if west.name.endswith("start") else ("down", "up")
        for track, direction in zip((first, second), directions, strict=True):
            every_m = self._random.randrange(300, int(length_m) - 100, 50)
            track["signals"] = {"every_m": every_m, "direction": direction if one_way else "both"}
            if one_way and self._random.random() < 0.3:
                track["direction"] = direction

        def beside(end: End) -> End:
            return End(end.name.replace(end.track, name), end.area)

        return (west, east), (beside(west), beside(east))

    def points(self, toe: End, normal: End, reverse: End) -> None:
        self.data["points"].append(
            {
                "id": f"P{len(self.data['points']) + 1}",
                "toe": toe.name,
                "normal": normal.name,
                "reverse": reverse.name,
                "reverse_kmh": self._random.choice((40, 60, 80)),
            }
        )

    def stub(self, area: Data) -> tuple[End, End]:
        """The first few metres beyond a junction."""
        return self.track(area, self._random.uniform(5, 150), border=0)

    def terminus(self, area: Data, longest_m: float = 2600) -> End:
        """A line to a buffer stop, with a stop towards it. Returns its other end."""
        random = self._random
        length_m = self._stretch * random.uniform(900, longest_m)
        near, far = self.track(area, length_m)
        track = self.data["tracks"][-1]
        from_buffer_m = random.choice((random.uniform(20, 100), random.uniform(100, 600)))
        at_m = from_buffer_m if far.name.endswith("start") else track["length_m"] - from_buffer_m
        track["stops"] = [{"id": track["id"].upper(), "at_m": round(at_m)}]
        self.termini.append(track["id"].upper())
        return near

    def track(
        self, area: Data, length_m: float, *, stop: float = 0, border: float = 0.6
    ) -> tuple[End, End]:
        """Lay a track, either way round, next to `area`. `stop` and `border` are chances."""
        random, length_m = self._random, round(length_m)
        name = f"t{len(self.data['tracks']) + 1}"
        areas = [area, self.area() if random.random() < border else area]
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
        self.data["tracks"].append(track)
        if backwards:
            ends.reverse()
        return End(ends[0], areas[0]), End(ends[1], areas[1])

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

    def area(self) -> Data:
        level = self._random.choice(self._levels)
        if level in ("2", "3"):
            return {"level": level, "rbc": self._random.choice(self._rbcs)}
        return {"level": level}
