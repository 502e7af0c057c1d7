"""A test case: where it applies, how it starts, and its steps."""

from typing import Annotated, Any, Final, Literal, Self

from pydantic import BeforeValidator, Field, PlainValidator, PrivateAttr, model_validator

from etcsim.baselines import SRS_3_4_0, Baseline
from etcsim.conformance.cases.entries import Entry
from etcsim.conformance.cases.expectations import Dmi, Expectation, Jru, Rtm, State, Tiu
from etcsim.conformance.cases.stimuli import Balises, CaseTrain, Drive, Packet, Radio, Vehicle
from etcsim.conformance.cases.values import (
    LEVELS,
    MODES,
    Only,
    Selection,
    Toleranced,
    listed,
    names,
)
from etcsim.conformance.laboratory.starts import COMBINATIONS
from etcsim.language.states import Level, Mode
from etcsim.ports import Button
from etcsim.scenario.model.values import Element, Name, lower_case_text

FORMAT: Final = 1
_INPUTS: Final = ("drive", "wait_s", "driver", "enter", "vehicle", "balises", "radio", "connection")
_OUTPUTS: Final = ("dmi", "tiu", "jru", "rtm", "state")

Combination = tuple[Level, Mode]


def _button(value: object) -> Button:
    if isinstance(value, list):
        raise ValueError("a step presses one button")
    return Button(names(value, (button.value for button in Button))[0])


def _combinations(value: object) -> tuple[Combination, ...]:
    if not isinstance(value, dict) or not value:
        raise ValueError("expected levels with their modes, such as {L1: [FS, OS], L2: [FS]}")
    found = [
        (LEVELS[names([level], LEVELS)[0]], MODES[mode])
        for level, modes in value.items()
        for mode in names(listed(modes), MODES)
    ]
    for level, mode in found:
        if (level, mode) not in COMBINATIONS:
            raise ValueError(f"no case can start in {mode.name} in Level {level.label}")
    return tuple(dict.fromkeys(found))


class Start(Element):
    """What the unit is given on its way to the starting mode."""

    only: Selection = Only()
    train: CaseTrain | None = None
    packets: tuple[Packet, ...] = ()


class Step(Element):
    """One input or one expectation. A step without a number is the laboratory's own."""

    step: int | None = Field(default=None, ge=0)
    says: str = ""
    only: Selection = Only()

    drive: Drive | None = None
    wait_s: float | None = Field(default=None, gt=0, le=3600)
    driver: Annotated[Any, PlainValidator(_button)] = None
    enter: Entry | None = None
    vehicle: Vehicle | None = None
    balises: Balises | None = None
    radio: Radio | None = None
    connection: Annotated[Literal["cut", "restore"], BeforeValidator(lower_case_text)] | None = None

    dmi: Dmi | None = None
    tiu: Tiu | None = None
    jru: Jru | None = None
    rtm: Rtm | None = None
    state: State | None = None
    at_m: Toleranced | None = None
    within_s: float = Field(default=1, ge=0, le=3600)
    never: bool = False

    @property
    def expectation(self) -> Expectation | None:
        return self.dmi or self.tiu or self.jru or self.rtm or self.state

    @model_validator(mode="after")
    def _does_one_thing(self) -> Self:
        given = [key for key in (*_INPUTS, *_OUTPUTS) if getattr(self, key) is not None]
        if len(given) != 1:
            found = f"this has {' and '.join(given)}" if given else "this has none"
            raise ValueError(f"a step has one of {', '.join(_INPUTS + _OUTPUTS)}; {found}")
        timing = sorted(self.model_fields_set & {"at_m", "within_s", "never"})
        if timing and self.expectation is None:
            raise ValueError(f"{timing[0]} belongs beside {', '.join(_OUTPUTS)}, not {given[0]}")
        if self.at_m is not None and len(timing) > 1:
            raise ValueError(f"give either at_m or {timing[1]}")
        if self.at_m is not None and not self.at_m.tolerance:
            raise ValueError(f"at_m needs a tolerance, such as {self.at_m} +- 2")
        if self.at_m is not None and abs(self.at_m.value) + self.at_m.tolerance > 100_000:
            raise ValueError("at_m must lie within 100,000 m of the start")
        if self.jru is not None and self.jru.content and (self.never or self.at_m):
            raise ValueError("content: as_sent goes with neither never nor at_m")
        return self


class Case(Element):
    format: int
    name: Name
    title: str = ""
    clauses: Annotated[tuple[str, ...], BeforeValidator(listed)] = ()
    combinations: Annotated[tuple[Combination, ...], PlainValidator(_combinations)]
    cycle_ms: int = Field(default=100, ge=10, le=5000)
    start: tuple[Start, ...] = ()
    steps: tuple[Step, ...] = Field(min_length=1)
    end: Dmi | None = None
    """What the display shows after the last step. By default, the starting level and mode."""

    _lines: tuple[str, ...] = PrivateAttr(default=())
    _baseline: Baseline = PrivateAttr(default_factory=lambda: SRS_3_4_0)

    def note_source(self, lines: tuple[str, ...], baseline: Baseline) -> None:
        """The line of each step, and the baseline whose values were read."""
        self._lines, self._baseline = lines, baseline

    @property
    def baseline(self) -> Baseline:
        return self._baseline

    def place_of(self, index: int) -> str:
        """Where a step is written: its line, if the case came from a file."""
        return f"line {self._lines[index]}" if self._lines else f"entry {index + 1} of the steps"

    def label(self, level: Level, mode: Mode) -> str:
        return f"{self.name}[L{level.label}-{mode.name}]"
