"""Running paths of railtoolkit, with the meaning that TrainRuns.jl gives them."""

from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from etcsim.importing.draft import Draft
from etcsim.importing.names import some
from etcsim.importing.plain_line import add_plain_line
from etcsim.importing.source import Gradient, Position, Source, mistake, read_as, unused
from etcsim.scenario.reading.document import Document


def _named(row: Any) -> object:
    """Schema 2022.05 has rows of three values, and later ones have keys."""
    if isinstance(row, list) and len(row) == 3:
        return dict(zip(("position", "speed", "resistance"), row, strict=True))
    return row


class _Section(Source):
    position: Position
    speed: Annotated[float, Field(gt=0)] | None = None
    resistance: Gradient | None = None


class _Path(Source):
    id: str = ""
    name: str = ""
    description: str = ""
    characteristic_sections: list[Annotated[_Section, BeforeValidator(_named)]] = Field(
        min_length=2
    )


class _Paths(Source):
    paths: list[_Path] = Field(default_factory=list)
    path: _Path | None = None
    """Schema 2022.04 has only one."""


def read_running_path(document: Document, name: str) -> Draft:
    source = read_as(_Paths, document)
    paths = [source.path] if source.path else source.paths
    if not paths:
        raise mistake(document, ("paths",), "there is no path")
    path, *others = paths
    draft = Draft(path.name or path.id or name)
    rows = sorted(path.characteristic_sections, key=lambda section: section.position)
    if rows != path.characteristic_sections:
        draft.assume("the sections are sorted by their positions")
    *sections, end = rows
    speeds = [(s.position, s.speed) for s in sections if s.speed is not None]
    if not speeds or end.position - sections[0].position < 10:
        where = ("path",) if source.path else ("paths", 0)
        raise mistake(document, where, "a path needs a speed, and a length of 10 m or more")
    gradients = [(s.position, s.resistance) for s in sections if s.resistance is not None]
    draft.assume("the path resistance is all gradient")
    add_plain_line(draft, speeds, gradients, [], end.position)
    draft.leave_out_counted(unused([path, *rows], but=["UUID"]))
    if others:
        draft.leave_out(f"the paths after the first: {some(p.id or p.name for p in others)}")
    return draft
