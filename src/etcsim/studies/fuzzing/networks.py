"""Random networks of four shapes: a single line, double track, a ring, and a large station."""

from collections.abc import Callable, Sequence
from random import Random
from typing import Final, NamedTuple

from etcsim.studies.fuzzing.tracklaying import Data, End, Tracklayer


class Network(NamedTuple):
    """A network, and the traffic that suits it."""

    layer: Tracklayer
    train_counts: Sequence[int]
    """How many trains it may get. Networks for more trains are shorter, so all cost alike."""
    services: Sequence[Sequence[str]] = ()
    """The stops of the journeys that it is built for."""

    @property
    def data(self) -> Data:
        """The keys of a scenario that describe it."""
        return {key: entries for key, entries in self.layer.data.items() if entries}


def single_line(random: Random, *, fast: bool = False) -> Network:
    """It grows from west to east, one feature at a time."""
    layer = Tracklayer(random, fast=fast)
    features = (_plain_line, _loop, _branch, _crossing, _crossover_to_second_line)
    end = layer.terminus(layer.area())
    for number in range(random.choice((1, 1, 1, 2, 2, 3))):
        if number:
            west, east = layer.track(end.area, random.uniform(300, 2500), stop=0.4)
            layer.join(end, west)
            end = east
        end = random.choices(features, (4, 6, 3, 3, 1))[0](random, layer, end)
    if random.random() < 0.05:
        _turning_loop(layer, end)
    else:
        layer.join(end, layer.terminus(end.area))
    return Network(layer, (2, 2, 2, 3, 3, 4))


def fast_line(random: Random) -> Network:
    """A single line with the length and the limits for trains to reach their top speeds."""
    return single_line(random, fast=True)


def double_track(random: Random) -> Network:
    """Two lines with crossovers between them, signalled one way or both."""
    layer, one_way = Tracklayer(random), random.random() < 0.6
    sections = [layer.double_track(layer.area(), random.uniform(900, 1500), one_way=one_way)]
    for _ in range(random.choice((1, 1, 2))):
        ends = [east for _, east in sections[-1]]
        for leaving in random.choice(((), (0,), (1,), (0, 1), (0, 1), (1, 0))):
            ends[leaving], ends[1 - leaving] = _crossover(
                random, layer, ends[leaving], ends[1 - leaving]
            )
        sections.append(
            layer.double_track(ends[0].area, random.uniform(700, 1300), one_way=one_way)
        )
        for end, (west, _) in zip(ends, sections[-1], strict=True):
            layer.join(end, west)
    eastbound = [first[0].stop for first, _ in sections]
    westbound = [second[0].stop for _, second in reversed(sections)]
    layer.termini += [eastbound[0], eastbound[-1], westbound[0], westbound[-1]]
    services = [eastbound, westbound]
    for own, other in ((eastbound, westbound), (westbound, eastbound)):
        services += [[own[0], own[-1]], [own[0], other[0]], [other[-1], own[-1]]]
    return Network(layer, (3, 3, 4, 4, 5), services)


def ring(random: Random) -> Network:
    """A circle of three stops, perhaps with a passing loop or a branch. Trains may fill it."""
    layer = Tracklayer(random)
    start, end = layer.track(layer.area(), random.uniform(500, 1100), stop=1, border=0.3)
    stops = [start.stop]
    for _ in range(2):
        if feature := random.choice((None, None, None, None, _loop, _branch)):
            end = feature(random, layer, end)
        west, east = layer.track(end.area, random.uniform(500, 1100), stop=1, border=0.3)
        layer.join(end, west)
        stops.append(west.stop)
        end = east
    layer.join(end, start)
    layer.termini += stops
    ways = [stops, stops[::-1]] if random.random() < 0.4 else [stops]
    services = [
        (way * 2)[first : first + calls] for way in ways for first in range(3) for calls in (3, 4)
    ]
    return Network(layer, (2, 3, 3, 4), services)


def station(random: Random) -> Network:
    """Four to twelve platforms on a ladder of points: a through station, or a terminus."""
    layer = Tracklayer(random)
    area, length_m = layer.area(), random.uniform(450, 700)
    platforms = [
        layer.track(area, length_m, stop=1, border=0) for _ in range(random.randint(4, 12))
    ]
    sides = [
        _throat(random, layer, [platform[side] for platform in platforms])
        for side in range(random.choice((1, 2, 2)))
    ]
    services: list[list[str]] = []
    for west, _ in platforms:
        here, there = map(random.choice, random.sample([sides[0], sides[-1]], 2))
        services += [[here, west.stop], [west.stop, there], [here, west.stop, there]]
    layer.termini += [west.stop for west, _ in platforms]
    return Network(layer, (3, 4, 4, 5, 6), services)


_SHAPES: Final = {3: ring, 5: double_track, 7: station, 9: fast_line}


def shape_of(seed: int) -> Callable[[Random], Network]:
    """It goes by the seed's last digit, so that any ten seeds in a row have every shape."""
    return _SHAPES.get(seed % 10, single_line)


def _plain_line(random: Random, layer: Tracklayer, end: End) -> End:
    west, east = layer.track(end.area, random.uniform(800, 3500), stop=0.5)
    layer.join(end, west)
    return east


def _loop(random: Random, layer: Tracklayer, end: End) -> End:
    length_m = random.uniform(450, 1000)
    through = layer.track(end.area, length_m, stop=0.4, border=0.05)
    loop = layer.track(end.area, length_m, stop=0.8, border=0)
    toe, east = layer.stub(end.area)
    layer.points(end, through[0], loop[0])
    layer.points(toe, through[1], loop[1])
    return east


def _branch(random: Random, layer: Tracklayer, end: End) -> End:
    near, east = layer.stub(end.area)
    toe, normal = (end, near) if random.random() < 0.5 else (near, end)
    layer.points(toe, normal, layer.terminus(end.area))
    return east


def _crossing(random: Random, layer: Tracklayer, end: End) -> End:
    near, east = layer.stub(end.area)
    crossing: Data = {
        "id": f"X{len(layer.data['crossings']) + 1}",
        "first": [end.name, near.name],
        "second": [layer.terminus(end.area).name, layer.terminus(end.area).name],
        "slip": random.choice(("none", "single", "double")),
    }
    if crossing["slip"] != "none":
        crossing["slip_kmh"] = random.choice((30, 40, 60))
    layer.data["crossings"].append(crossing)
    return east


def _crossover_to_second_line(random: Random, layer: Tracklayer, end: End) -> End:
    near, east = layer.stub(end.area)
    link = layer.track(end.area, random.uniform(40, 120), border=0)
    layer.points(end, near, link[0])
    layer.points(layer.terminus(end.area), layer.terminus(end.area), link[1])
    return east


def _crossover(random: Random, layer: Tracklayer, leaving: End, joining: End) -> tuple[End, End]:
    """From one line of double track to the other. Returns the ends of both beyond it."""
    straight, link = (layer.track(leaving.area, random.uniform(40, 120), border=0) for _ in "ab")
    beyond = layer.stub(leaving.area)
    layer.points(leaving, straight[0], link[0])
    layer.points(beyond[0], joining, link[1])
    return straight[1], beyond[1]


def _turning_loop(layer: Tracklayer, end: End) -> None:
    loop = layer.track(end.area, 1500, stop=1, border=0)
    layer.points(end, *loop)
    layer.termini.append(loop[0].stop)


def _throat(random: Random, layer: Tracklayer, platforms: list[End]) -> list[str]:
    """A ladder from the platforms to one line or two. Returns the stops on those lines."""
    end, *others = platforms
    for platform in others:
        toe, outer = layer.track(end.area, random.uniform(15, 60), border=0)
        layer.points(toe, platform, end)
        end = outer
    lines = [layer.terminus(end.area, longest_m=1400) for _ in range(random.choice((1, 2, 2)))]
    if len(lines) == 1:
        layer.join(end, lines[0])
    else:
        layer.points(end, lines[0], lines[1])
    return [line.stop for line in lines]
