"""Reads another program's JSON or YAML through a model of its format."""

from collections import Counter
from collections.abc import Iterable
from typing import Annotated, TypeVar

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from etcsim.errors import InputError
from etcsim.scenario import limits
from etcsim.scenario.problems import KeyPath, dotted
from etcsim.scenario.reading.document import Document
from etcsim.scenario.reading.mistakes import explain, refusal

Position = Annotated[float, Field(ge=-limits.TRACK_M, le=limits.TRACK_M)]
Gradient = Annotated[float, Field(ge=-254, le=254)]


class Source(BaseModel):
    """A part of a foreign file. Keys that etcsim does not use are kept, to be listed."""

    model_config = ConfigDict(extra="allow", allow_inf_nan=False, defer_build=True)


_Model = TypeVar("_Model", bound=Source)


def read_as(model: type[_Model], document: Document) -> _Model:
    """Raises InputError with the line of every value that does not fit."""
    try:
        return model.model_validate(document.data)
    except ValidationError as error:
        problems = explain(error, model, document.data)
        raise refusal([f"{document.where(p.path)}: {p.message}" for p in problems]) from None


def mistake(document: Document, path: KeyPath, cause: str) -> InputError:
    return InputError(f"{document.where(path)}: {dotted(path)}: {cause}")


def require_rising(document: Document, path: KeyPath, positions: list[float]) -> None:
    for index in range(1, len(positions)):
        if positions[index] < positions[index - 1]:
            cause = (
                f"{positions[index]:.10g} follows {positions[index - 1]:.10g}, but they must rise"
            )
            raise mistake(document, (*path, index), cause)


def unused(parts: Iterable[Source], but: Iterable[str] = ()) -> dict[str, int]:
    """How often each key that was not read holds something; a list counts by its entries."""
    counts: Counter[str] = Counter()
    for part in parts:
        for key, value in (part.model_extra or {}).items():
            counts[key] += len(value) if isinstance(value, list) else bool(value)
    for key in but:
        counts.pop(key, None)
    return dict(counts)
