"""Where the rears of trains that have come apart may be, as far as train detection can tell."""

from collections.abc import Callable

from etcsim.railway.geometry import SAME_PLACE_M, Position, Stretch
from etcsim.railway.trackside import Section, Trackside
from etcsim.wire.v1.interlocking_rbc_pb2 import SectionState
from etcsim_rbc.train import SupervisedTrain

Named = Callable[[str], SupervisedTrain | None]


class PartedRears:
    """A claim moves on when its train leaves a section, so a rear that stays needs its own mark."""

    def __init__(self, trackside: Trackside) -> None:
        self._sections = trackside.sections
        self._profile = trackside.section_profile
        self._marks: dict[tuple[str, str], list[Position]] = {}
        """By section and train."""
        self.places: list[tuple[str, Position]] = []
        """No train may pass these. Each comes after the name of the rear that is beyond it.

        A section with sub-sections has none: their states keep trains back.
        """

    def follow(self, state: SectionState, named: Named) -> list[str]:
        """Take word of a section. Returns the names of the rears that have left it."""
        section, marks = state.section, self._marks
        gone = [train for at, train in marks if at == section and train not in state.left_by]
        for train in gone:
            del marks[section, train]
        for train in state.left_by:
            if (section, train) not in marks:
                marks[section, train] = self._mark(self._sections[section], named(train))
        self.places = [
            (_name(train), it)
            for (at, train), each in marks.items()
            for it in each
            if not self._sections[at].sub_sections
        ]
        return [_name(train) for train in gone]

    def has_one_of(self, train: str) -> bool:
        """Whether the rear of that train is on this RBC's track."""
        return any(name == train for _, name in self._marks)

    def beside(self, stretches: list[tuple[float, Stretch]]) -> tuple[float, str] | None:
        """A rear that is in one section with part of a way."""
        for section, train in self._marks:
            for begin_m, stretch in stretches:
                if any(it.id == section for _, it in self._profile.on_stretch(stretch)):
                    return begin_m, _name(train)
        return None

    def _mark(self, section: Section, train: SupervisedTrain | None) -> list[Position]:
        """Where the train was last known to be whole, or else where it came into the section."""
        way = None if train is None else train.way
        if train is not None and way is not None:
            for from_m in (train.visit.claim.from_m, way.start_m):
                path = way.between(max(from_m, way.start_m), way.end.danger_m)
                for offset_m, each in self._profile.on_path(path):
                    if each.id == section.id:
                        return [path.position_at(offset_m + SAME_PLACE_M)]
        return [end for stretch in section.stretches for end in (stretch.start, stretch.end)]


def _name(train: str) -> str:
    return f"the rear of {train}"
