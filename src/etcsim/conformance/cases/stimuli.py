"""What a step does to the unit."""

from dataclasses import replace
from typing import Annotated, Final, Literal, Self

from pydantic import BeforeValidator, Field, PlainValidator, model_validator

from etcsim.conformance.cases.values import Only, Selection
from etcsim.errors import InputError
from etcsim.language.errors import DecodeError
from etcsim.language.hexadecimal import parse_hex
from etcsim.language.packets.categories import CATEGORY_OF_BRAKE_POSITION, AxleLoad
from etcsim.language.telegram import LONG_TELEGRAM_BITS
from etcsim.ports import TrainData
from etcsim.scenario.braking_data import braking_data
from etcsim.scenario.model.conditions import Variables
from etcsim.scenario.model.stock import RollingStock, Traction
from etcsim.scenario.model.values import Element, lower_case_text

Location = Annotated[float, Field(ge=-100_000, le=100_000)]
_LOWER = BeforeValidator(lower_case_text)


_LONGEST_MESSAGE_BYTES: Final = 1023
"""SUBSET-026 7.5.1.48"""


def _hex(most_bytes: int, *, whole_bytes: bool) -> PlainValidator:
    def read(value: object) -> bytes:
        if not isinstance(value, str):
            raise ValueError("expected hexadecimal digits")
        try:
            data = parse_hex(value, whole_bytes=whole_bytes)
        except DecodeError as error:
            raise ValueError(error.cause) from None
        if len(data) > most_bytes:
            raise ValueError(f"these are {len(data):,} bytes; the most is {most_bytes:,}")
        return data

    return PlainValidator(read)


def _refuse_beside_hex(part: Variables, *allowed: str) -> None:
    if others := sorted(part.model_fields_set - {"hex", *allowed}):
        raise ValueError(f"hex holds every bit, so {others[0][:40]} cannot be given beside it")


class CaseTrain(RollingStock):
    """Rolling stock as in a scenario. The bench moves it, so it needs no mass and no traction."""

    mass_t: float = 1
    traction: Traction = Traction(max_force_kn=1, max_power_kw=1)
    service_brake_feedback: bool = False
    adhesion_independent_brake: bool = False

    def data(self) -> TrainData:
        braking = replace(
            braking_data(self),
            service_brake_feedback=self.service_brake_feedback,
            adhesion_independent_brake=self.adhesion_independent_brake,
        )
        category = CATEGORY_OF_BRAKE_POSITION[self.brakes.position]
        return TrainData(
            braking, self.cant_deficiency_mm, category, axle_load=AxleLoad[self.axle_load]
        )

    @model_validator(mode="after")
    def _can_be_entered(self) -> Self:
        try:
            self.data()
        except InputError as error:
            raise ValueError(str(error)) from None
        return self


class Packet(Variables):
    NID_PACKET: int = Field(ge=0, le=254)
    X_TEXT: str | None = Field(default=None, max_length=255)
    only: Selection = Only()


class Telegram(Variables):
    """The variables are those of the header."""

    packets: tuple[Packet, ...] = ()
    hex: Annotated[bytes, _hex((LONG_TELEGRAM_BITS + 7) // 8, whole_bytes=False)] | None = None

    @model_validator(mode="after")
    def _is_in_one_form(self) -> Self:
        if self.hex is not None:
            _refuse_beside_hex(self)
        return self


class Balises(Variables):
    """A group, in the order in which it is met. Its variables hold for every telegram's header."""

    at_m: Location
    spacing_m: float = Field(default=3, gt=0, le=100)
    NID_BG: int = Field(default=0, ge=0, le=16383)
    telegrams: tuple[Telegram, ...] = Field(min_length=1, max_length=8)

    @model_validator(mode="after")
    def _has_an_identity(self) -> Self:
        if all(telegram.hex is not None for telegram in self.telegrams):
            _refuse_beside_hex(self, "at_m", "spacing_m", "telegrams")
        elif "NID_BG" not in self.model_fields_set:
            raise ValueError("NID_BG is missing")
        return self


class Radio(Variables):
    """A message from the RBC, which arrives at once or when the front end is at `at_m`."""

    at_m: Location | None = None
    NID_MESSAGE: int = Field(default=0, ge=0, le=255)
    packets: tuple[Packet, ...] = ()
    hex: Annotated[bytes, _hex(_LONGEST_MESSAGE_BYTES, whole_bytes=True)] | None = None

    @model_validator(mode="after")
    def _is_in_one_form(self) -> Self:
        if self.hex is not None:
            _refuse_beside_hex(self, "at_m")
        elif "NID_MESSAGE" not in self.model_fields_set:
            raise ValueError("give NID_MESSAGE or hex")
        return self


class Drive(Element):
    """Begin to change speed, or run on until the front end is somewhere, or both."""

    kmh: float | None = Field(default=None, ge=-600, le=600)
    a_ms2: float = Field(default=1, ge=0.01, le=10)
    to_m: Location | None = None

    @model_validator(mode="after")
    def _does_something(self) -> Self:
        if self.kmh is None and self.to_m is None:
            raise ValueError("give kmh, to_m or both")
        if self.kmh is not None and 0 < abs(self.kmh) < 1:
            raise ValueError("kmh must be 0, or at least 1")
        return self


class Vehicle(Element):
    """Inputs of the train interface. Those left out stay as they are."""

    powered: bool | None = None
    cab: Annotated[Literal["none", "a", "b"], _LOWER] | None = None
    controller: Annotated[Literal["forward", "neutral", "backward"], _LOWER] | None = None
    integrity: Annotated[Literal["unknown", "confirmed", "lost"], _LOWER] | None = None
    sleeping: bool | None = None
    passive_shunting: bool | None = None
    non_leading: bool | None = None
    brake_pipe_kpa: float | None = Field(default=None, ge=0, le=1000)
