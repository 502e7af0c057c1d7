"""Short lines on which trains enter and leave at speed, so that the line decides their headway."""

from etcsim.railway.engineering import engineer
from etcsim.scenario.loading import checked_scenario
from etcsim.studies.capacity.analysis import Capacity
from tests.onboard.short_line import EMU, FREIGHT

LEVELS = {"L1": (1, False), "L2": (2, False), "hybrid": (3, True), "moving": (3, False)}
STOCK = {"emu": EMU, "freight": FREIGHT, "unproved": {**EMU, "integrity_monitoring": False}}


def train(name, at_s=60, stops=("A", "C"), stock="emu", kmh=100, **keys):
    calls = [*stops[:-1], {"stop": stops[-1], "pass": True}]
    return {"id": name, "stock": stock, "depart_s": at_s, "enters_kmh": kmh, "stops": calls, **keys}


def track(name, length_m, level=2, kmh=100, stops=(), **keys):
    return {
        "id": name,
        "length_m": length_m,
        "speeds": [{"from_m": 0, "kmh": kmh}],
        "levels": [{"from_m": 0, "level": level}],
        "stops": [{"id": stop, "at_m": at_m} for stop, at_m in dict(stops).items()],
        **keys,
    }


def plain(trains, level="L2", kmh=100, every_m=1000):
    number, hybrid = LEVELS[level]
    stops = {"A": 500, "B": 2950, "C": 4500}
    return {
        "tracks": [track("main", 8000, number, kmh, stops, signals={"every_m": every_m})],
        "engineering": {"hybrid_level_3": hybrid},
        "rolling_stock": STOCK,
        "trains": trains,
    }


def junction(trains, level=2):
    """Two lines merge at P; a third crosses their continuation on the diamond X."""
    lines = {"west": "W", "north": "N", "side": "S"}
    return {
        "tracks": [
            *(track(name, 2500, level, stops={stop: 500}) for name, stop in lines.items()),
            track("link", 1200, level),
            track("east", 3000, level, stops={"E": 600}),
            track("far", 3000, level, stops={"F": 600}),
        ],
        "points": [{"id": "P", "toe": "link.start", "normal": "west.end", "reverse": "north.end"}],
        "crossings": [
            {"id": "X", "first": ["link.end", "east.start"], "second": ["side.end", "far.start"]}
        ],
        "rolling_stock": STOCK,
        "trains": trains,
    }


def loop(trains, level=2):
    """A single line with a station of two tracks in the middle."""
    return {
        "tracks": [
            track("west", 3000, level, stops={"W": 500}),
            track("one", 900, level, stops={"M1": 450}),
            track("two", 900, level, stops={"M2": 450}),
            track("east", 3000, level, stops={"E": 2500}),
        ],
        "points": [
            {"id": "P", "toe": "west.end", "normal": "one.start", "reverse": "two.start"},
            {"id": "Q", "toe": "east.start", "normal": "one.end", "reverse": "two.end"},
        ],
        "stations": [{"id": "Mid", "stops": ["M1", "M2"]}],
        "rolling_stock": STOCK,
        "trains": trains,
    }


def scenario(data):
    return checked_scenario(data, "line.yaml")


def analysed(data, start="A", end="C", **options):
    return Capacity(engineer(scenario(data)), start, end, **options)


def headways(capacity):
    return {(each.leader, each.follower): each for each in capacity.headways()}
