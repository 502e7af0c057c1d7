"""What a RailJSON switch type is, judged by the ways that lead through it."""

from itertools import permutations
from typing import Final, NamedTuple


class Shape(NamedTuple):
    """A join (two ports), points (toe, normal, reverse) or a crossing (first way, second way)."""

    ports: tuple[str, ...]
    slip: str = "none"


BUILT_IN: Final[dict[str, Shape | None]] = {
    "link": Shape(("A", "B")),
    "point_switch": Shape(("A", "B1", "B2")),
    "crossing": Shape(("A1", "B1", "A2", "B2")),
    "single_slip_switch": Shape(("A1", "B1", "A2", "B2"), "single"),
    "double_slip_switch": Shape(("A1", "B1", "A2", "B2"), "double"),
}

_PATTERNS: Final = (
    (2, "none", ((0, 1),)),
    (3, "none", ((0, 1), (0, 2))),
    (4, "none", ((0, 1), (2, 3))),
    (4, "single", ((0, 1), (2, 3), (0, 3))),
    (4, "double", ((0, 1), (2, 3), (0, 3), (2, 1))),
)
"""The number of ports, the slip, and the ways by the places of their ports."""


def shape_of(ways: list[tuple[str, str]]) -> Shape | None:
    """None if a scenario has no such junction."""
    ports = list(dict.fromkeys(port for way in ways for port in way))
    given = {frozenset(way) for way in ways}
    for count, slip, pattern in _PATTERNS:
        for order in permutations(ports) if len(ports) == count else ():
            if given == {frozenset((order[a], order[b])) for a, b in pattern}:
                return Shape(order, slip)
    return None
