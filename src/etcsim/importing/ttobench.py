"""Tracks of TTOBench, the train trajectory optimisation benchmark."""

from typing import Annotated, Literal

from pydantic import Field

from etcsim.importing.draft import Draft, DraftStop
from etcsim.importing.plain_line import add_plain_line
from etcsim.importing.source import (
    Gradient,
    Position,
    Source,
    read_as,
    require_rising,
    unused,
)
from etcsim.scenario.reading.document import Document

_METRES = {"m": 1.0, "km": 1000.0}
_KMH = {"km/h": 1.0, "m/s": 3.6}


class _Metadata(Source):
    id: str | None = None
    author: str | None = Field(default=None, alias="created by")
    license: str | None = None


class _Units(Source):
    position: Literal["m", "km"] = "m"
    velocity: Literal["km/h", "m/s"] = "km/h"
    slope: Literal["permil"] = "permil"


class _Stops(Source):
    unit: Literal["m", "km"] = "m"
    values: list[Position] = Field(min_length=2)


class _SpeedLimits(Source):
    units: _Units = _Units()
    values: list[tuple[Position, Annotated[float, Field(gt=0, le=600)]]] = Field(min_length=1)


class _Gradients(Source):
    units: _Units = _Units()
    values: list[tuple[Position, Gradient]] = Field(default_factory=list)


class _Track(Source):
    metadata: _Metadata = _Metadata()
    stops: _Stops
    speed_limits: _SpeedLimits = Field(alias="speed limits")
    gradients: _Gradients = _Gradients()


def read_track(document: Document, name: str) -> Draft:
    source = read_as(_Track, document)
    limits, slopes = source.speed_limits, source.gradients
    require_rising(document, ("stops", "values"), source.stops.values)
    require_rising(document, ("speed limits", "values"), [at for at, _ in limits.values])
    require_rising(document, ("gradients", "values"), [at for at, _ in slopes.values])

    draft = Draft(source.metadata.id or name)
    draft.credit = ", ".join(filter(None, (source.metadata.author, source.metadata.license)))
    stops = [
        DraftStop(_letters(index), at * _METRES[source.stops.unit])
        for index, at in enumerate(dict.fromkeys(source.stops.values))
    ]
    draft.assume(f"the stops are called A to {stops[-1].id}")
    if "unit" not in source.stops.model_fields_set or "units" not in limits.model_fields_set:
        draft.assume("m and km/h where the file gives no unit")
    speeds = [
        (at * _METRES[limits.units.position], speed * _KMH[limits.units.velocity])
        for at, speed in limits.values
    ]
    gradients = [(at * _METRES[slopes.units.position], slope) for at, slope in slopes.values]
    end_m = max(stops[-1].at_m, *(at_m + 1 for at_m, _ in (*speeds, *gradients)))
    add_plain_line(draft, speeds, gradients, stops, end_m)
    draft.leave_out_counted(unused([source]))
    return draft


def _letters(index: int) -> str:
    """A to Z, then AA, AB, ..."""
    return (_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
