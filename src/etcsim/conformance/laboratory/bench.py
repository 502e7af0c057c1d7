"""The bench as its users see it."""

from collections.abc import Callable
from functools import cache
from importlib.metadata import entry_points
from typing import Any, Final

from etcsim.conformance.laboratory import starts
from etcsim.conformance.laboratory.rig import Rig
from etcsim.errors import ServiceError
from etcsim.language.states import Level, Mode
from etcsim.ports import Configuration, OnboardUnit, TrainData

UNIT_GROUP: Final = "etcsim.units"
UnitMaker = Callable[[Configuration], OnboardUnit]


@cache
def own_kernel() -> UnitMaker:
    """etcsim's kernel, which belongs to a service, and is therefore found and not imported."""
    for entry in entry_points(group=UNIT_GROUP, name="kernel"):
        maker: UnitMaker = entry.load()
        return maker
    raise ServiceError(f'the entry point "kernel" of {UNIT_GROUP} is missing; install etcsim again')


class Bench(Rig):
    """A unit without power, on a train whose front end stands at -40 m.

    >>> bench = Bench()
    >>> bench.start(Level.ONE, Mode.FS, authority_m=500)
    >>> bench.drive(to_m=540, kmh=20, until=lambda: bench.dmi.mode is Mode.TR)
    True
    """

    def __init__(
        self, configuration: Configuration | None = None, unit: UnitMaker | None = None
    ) -> None:
        configuration = configuration or Configuration()
        super().__init__((unit or own_kernel())(configuration), configuration, starts.DEPOT_M)

    def start(self, level: Level, mode: Mode, **given: Any) -> None:
        """Reach the level and mode by inputs alone. `given` are the fields of `Preparation`.

        The train then stands at 20 m, and its last relevant group is 1-1, at 0 m.
        """
        starts.reach(self, level, mode, starts.Preparation(**given))

    def start_of_mission(self, level: Level, train: TrainData = starts.TRAIN) -> None:
        """Power up, open desk A, and answer the unit until it offers Start."""
        starts.start_of_mission(self, level, train)
