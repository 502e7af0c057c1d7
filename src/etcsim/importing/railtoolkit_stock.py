"""Rolling stock of railtoolkit, with the meaning that TrainRuns.jl gives it."""

from typing import Annotated, Any, Final, Literal

from pydantic import BeforeValidator, Field

from etcsim.importing.draft import Draft
from etcsim.importing.names import some
from etcsim.importing.source import Source, mistake, read_as, require_rising, unused
from etcsim.importing.vehicles import ADHESION, Formation, add_formation, on_curve
from etcsim.scenario.problems import likely
from etcsim.scenario.reading.document import Document
from etcsim.units import GRAVITY_MS2, KMH

_REFERENCE_SPEED_MS: Final = 100 * KMH
_HEAD_WIND_MS: Final = 15 * KMH
_TOP_KMH: Final = 140 / KMH
"""TrainRuns.jl's limit for a train that gives none is 140 m/s."""
_NotNegative = Annotated[float, Field(ge=0)]
_Speed = Annotated[float, Field(ge=5, le=600)]


def _spaced(kind: Any) -> object:
    """Schemas after 2022.05 write `traction_unit`."""
    return kind.replace("_", " ") if isinstance(kind, str) else kind


class _Vehicle(Source):
    id: str
    vehicle_type: Annotated[
        Literal["traction unit", "multiple unit", "passenger", "freight", "non-revenue"],
        BeforeValidator(_spaced),
    ]
    length: float = Field(gt=0)
    mass: float = Field(gt=0)
    load_limit: _NotNegative = 0
    mass_traction: _NotNegative | None = None
    speed_limit: _Speed | None = None
    a_braking: float | None = Field(default=None, ge=-5, le=5)
    rotation_mass: float | None = Field(default=None, ge=1, le=2)
    base_resistance: _NotNegative = 0
    rolling_resistance: _NotNegative = 0
    air_resistance: _NotNegative = 0
    tractive_effort: list[tuple[_NotNegative, _NotNegative]] = Field(default_factory=list)

    @property
    def is_powered(self) -> bool:
        return self.vehicle_type in ("traction unit", "multiple unit")

    @property
    def driven_t(self) -> float:
        return self.mass if self.mass_traction is None else self.mass_traction

    def effort_n(self, kmh: float) -> float:
        curve = self.tractive_effort or [(0, self.driven_t * 1000 * GRAVITY_MS2 * ADHESION)]
        return on_curve(curve, kmh)

    def davis(self, in_freight_train: bool) -> tuple[float, float, float]:
        """a, b and c of its resistance, whose coefficients are per mille of its weight."""
        tonnes = self.mass if self.is_powered else self.mass + self.load_limit
        base, rolling, wind_ms = self.base_resistance * tonnes, 0.0, _HEAD_WIND_MS
        if self.is_powered:
            carried_t = self.mass - self.driven_t
            base = self.base_resistance * self.driven_t + self.rolling_resistance * carried_t
        elif in_freight_train:
            wind_ms = 0
        else:
            rolling = self.rolling_resistance * tonnes / _REFERENCE_SPEED_MS
        air = self.air_resistance * tonnes / _REFERENCE_SPEED_MS**2
        a, b = base + air * wind_ms**2, rolling + 2 * air * wind_ms
        return a * GRAVITY_MS2, b * GRAVITY_MS2, air * GRAVITY_MS2


class _Train(Source):
    id: str
    formation: list[str] = Field(min_length=1, max_length=1000)


class _RollingStock(Source):
    trains: list[_Train] = Field(default_factory=list)
    vehicles: list[_Vehicle] = Field(min_length=1)


class _OneVehicle(Source):
    """Schema 2022.04"""

    vehicle: _Vehicle


def read_rolling_stock(document: Document, name: str) -> Draft:
    if "vehicle" in document.data:
        source = _RollingStock(vehicles=[read_as(_OneVehicle, document).vehicle])
    else:
        source = read_as(_RollingStock, document)
    draft, vehicles = Draft(name), {vehicle.id: vehicle for vehicle in source.vehicles}
    for index, vehicle in enumerate(source.vehicles):
        speeds = [kmh for kmh, _ in vehicle.tractive_effort]
        require_rising(document, ("vehicles", index, "tractive_effort"), speeds)
    trains = source.trains or [
        _Train(id=v.id, formation=[v.id]) for v in source.vehicles if v.is_powered
    ]
    if not trains:
        raise mistake(document, ("vehicles",), "there is no traction unit or multiple unit")
    if not source.trains:
        draft.assume("each powered vehicle is a train of its own, as the file has no trains")
    for index, train in enumerate(trains):
        path = ("trains", index, "formation")
        for number, member in enumerate(train.formation):
            if member not in vehicles:
                cause = f'unknown vehicle "{member}"{likely(member, vehicles)}'
                raise mistake(document, (*path, number), cause)
        members = [vehicles[member] for member in train.formation]
        if not any(vehicle.is_powered for vehicle in members):
            raise mistake(document, path, f'"{train.id}" has no traction unit or multiple unit')
        add_formation(draft, _formation(train.id, members, draft))
    draft.assume("vehicles are loaded to their load_limit, and meet a head wind of 15 km/h")
    in_trains = {member for train in trains for member in train.formation}
    if spare := [member for member in vehicles if member not in in_trains]:
        draft.leave_out(f"the vehicles that are in no train: {some(spare)}")
    labels = ("name", "description", "UUID", "picture", "schema", "schema_version")
    draft.leave_out_counted(unused([source, *trains, *source.vehicles], but=labels))
    return draft


def _formation(name: str, vehicles: list[_Vehicle], draft: Draft) -> Formation:
    powered = [vehicle for vehicle in vehicles if vehicle.is_powered]
    is_freight = all(v.vehicle_type in ("freight", "traction unit") for v in vehicles)
    speed_limits = [v.speed_limit for v in vehicles if v.speed_limit is not None]
    if not speed_limits:
        ends_kmh = [v.tractive_effort[-1][0] for v in powered if v.tractive_effort]
        speed_limits = [min([_TOP_KMH, *(kmh for kmh in ends_kmh if kmh >= 5)])]
        why = "where its effort curve ends" if speed_limits[0] < _TOP_KMH else "as in TrainRuns.jl"
        draft.assume(
            f'"{name}" has no speed_limit, and runs at up to {speed_limits[0]:g} km/h, {why}'
        )
    if not all(vehicle.tractive_effort for vehicle in powered):
        draft.assume(
            f'where "{name}" has no tractive_effort, it is {ADHESION} of the driven weight'
        )
    if any(vehicle.rotation_mass is None for vehicle in vehicles):
        draft.assume(f'where "{name}" has no rotation_mass, it is 1.09 if powered and else 1.06')
    rotating_t = sum(
        v.mass * (v.rotation_mass or (1.09 if v.is_powered else 1.06)) for v in vehicles
    )
    speeds = sorted({kmh for vehicle in powered for kmh, _ in vehicle.tractive_effort} or {0.0})
    a, b, c = map(sum, zip(*(vehicle.davis(is_freight) for vehicle in vehicles), strict=True))
    return Formation(
        name=name,
        length_m=sum(vehicle.length for vehicle in vehicles),
        mass_t=sum(vehicle.mass + vehicle.load_limit for vehicle in vehicles),
        max_speed_kmh=min(speed_limits),
        rotating_mass_factor=rotating_t / sum(vehicle.mass for vehicle in vehicles),
        effort=[(kmh, sum(vehicle.effort_n(kmh) for vehicle in powered)) for kmh in speeds],
        resistance=(a, b, c),
        braking_ms2=abs(powered[0].a_braking or (0.225 if is_freight else 0.375)),
        is_freight=is_freight,
    )
