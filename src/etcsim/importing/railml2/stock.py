"""Trains from railML 2's vehicles and formations."""

from typing import Final

from etcsim.importing.draft import Draft
from etcsim.importing.vehicles import ADHESION, Formation, add_formation, on_curve
from etcsim.scenario.reading.xml import XmlElement
from etcsim.units import GRAVITY_MS2, KMH

_KW_PER_T: Final = 50
"""Of driven weight, for a vehicle whose power is not given."""
_RESISTANCE: Final = (0.002 * GRAVITY_MS2 * 1000, 0.0, 0.02)
"""a, b and c for each tonne, in N and m/s: 2 per mille at rest, and 3.6 at 100 km/h."""
_DEFAULT_KMH: Final = 100
_UNITS: Final = {"km/h": 1.0, "m/s": 1 / KMH, "mph": 1.609344, "N": 1.0, "kN": 1000.0}

_Curve = list[tuple[float, float]]


def add_rolling_stock(root: XmlElement, draft: Draft) -> dict[str, str]:
    """Returns the name of each train, by its id in the file."""
    names = {}
    vehicles = {each.get("id"): each for each in root.find("vehicle")}
    trains = {
        formation: [
            (ref.get("vehicleRef"), round(_number(ref, "vehicleCount", 1000) or 1))
            for ref in formation.find("vehicleRef")
        ]
        for formation in root.find("formation")
    }
    if not trains and (powered := [each for each in vehicles.values() if _is_powered(each)]):
        draft.assume("each powered vehicle is a train of its own, as the file has no formations")
        trains = {vehicle: [(vehicle.get("id"), 1)] for vehicle in powered}
    for train, refs in trains.items():
        name = train.get("name") or train.get("code") or train.get("id")
        members = [vehicles[ref] for ref, count in refs if ref in vehicles for _ in range(count)]
        if any(ref not in vehicles for ref, _ in refs):
            draft.leave_out("formations with a vehicle that is not in the file", name)
        elif not any(map(_is_powered, members)):
            draft.leave_out("formations with no powered vehicle", name)
        elif not all(_number(each, "length", 4095) and _mass_t(each) for each in members):
            draft.leave_out("formations with a vehicle of no length or weight", name)
        elif not 5 <= sum(_number(each, "length", 4095) for each in members) <= 4095:
            draft.leave_out("formations that are not from 5 to 4,095 m long", name)
        else:
            names[train.get("id")] = add_formation(draft, _formation(name, train, members, draft))
    return names


def _formation(name: str, train: XmlElement, members: list[XmlElement], draft: Draft) -> Formation:
    mass_t = sum(map(_mass_t, members))
    speeds = [kmh for each in (train, *members) if (kmh := _number(each, "speed", 9999))]
    if not speeds:
        draft.assume(f"trains with no speed run at up to {_DEFAULT_KMH} km/h", name)
    top_kmh = min(600, *speeds or [_DEFAULT_KMH])
    curves = [_effort(each, top_kmh, draft) for each in members if _is_powered(each)]
    knots = sorted({top_kmh, *(kmh for curve in curves for kmh, _ in curve if kmh < top_kmh)})
    percent = 100 * sum(map(_braked_t, members)) / mass_t
    draft.assume("a running resistance of 2 per mille at rest, and 3.6 at 100 km/h", name)
    a, b, c = (mass_t * each for each in _RESISTANCE)
    positions = {
        b.get("airBrakeApplicationPosition") for m in members for b in m.find("vehicleBrake")
    }
    return Formation(
        name=name,
        length_m=sum(_number(each, "length", 4095) for each in members),
        mass_t=mass_t,
        max_speed_kmh=top_kmh,
        rotating_mass_factor=sum(_mass_t(m) * _rotation(m, draft) for m in members) / mass_t,
        effort=[(kmh, sum(on_curve(curve, kmh) for curve in curves)) for kmh in knots],
        resistance=(a, b, c),
        braking_ms2=None,
        is_freight="G" in positions or any(next(m.find("freight"), None) for m in members),
        brake_percent=round(percent) if 30 <= percent <= 250 else None,
    )


def _number(element: XmlElement, attribute: str, most: float) -> float:
    """0 if it is not given."""
    return element.number(attribute, 0, most) if element.get(attribute) else 0


def _is_powered(vehicle: XmlElement) -> bool:
    return any(vehicle.find("engine")) or _number(vehicle, "numberDrivenAxles", 1000) > 0


def _mass_t(vehicle: XmlElement) -> float:
    parts_t = (_number(vehicle, key, 1e5) for key in ("tareWeight", "nettoWeight"))
    return _number(vehicle, "bruttoWeight", 1e5) or sum(parts_t)


def _braked_t(vehicle: XmlElement) -> float:
    """The least of its brake settings."""
    given = (_number(brake, "regularBrakeMass", 1e5) for brake in vehicle.find("vehicleBrake"))
    return min(filter(None, given), default=0)


def _rotation(vehicle: XmlElement, draft: Draft) -> float:
    for part in vehicle.find("propulsion", "wagon"):
        if part.get("rotationMassFactor"):
            return part.number("rotationMassFactor", 1, 2)
    draft.assume("a vehicle with no rotationMassFactor has 1.09 if powered, and else 1.06")
    return 1.09 if _is_powered(vehicle) else 1.06


def _effort(vehicle: XmlElement, top_kmh: float, draft: Draft) -> _Curve:
    """Of its first propulsion: the table, or else the greatest force and the power."""
    name = vehicle.get("name") or vehicle.get("id")
    propulsion, *others = list(vehicle.find("propulsion")) or [vehicle]
    if others:
        draft.assume("of several propulsions, the first is used")
    for table in (
        t for effort in propulsion.find("tractiveEffort") for t in effort.find("valueTable")
    ):
        if curve := _table(table):
            return curve
    driven_t = _number(vehicle, "bruttoAdhesionWeight", 1e5) or _mass_t(vehicle)
    force_n, power_w = (_number(propulsion, key, 1e8) for key in ("maxTractEffort", "power"))
    if not force_n:
        draft.assume(f"a tractive effort of {ADHESION} of the driven weight", name)
        force_n = ADHESION * driven_t * 1000 * GRAVITY_MS2
    if not power_w:
        draft.assume(f"a power of {_KW_PER_T} kW for each driven tonne", name)
        power_w = _KW_PER_T * 1000 * driven_t
    speeds = range(10, round(top_kmh) + 10, 10)
    return [(0, force_n), *((kmh, min(force_n, power_w / (kmh * KMH))) for kmh in speeds)]


def _table(table: XmlElement) -> _Curve:
    factors = []
    for attribute, usual in (("xValueUnit", ("km/h", "m/s", "mph")), ("yValueUnit", ("N", "kN"))):
        unit = table.get(attribute) or usual[0]
        if unit not in usual:
            raise table.mistake(f'has {attribute}="{unit[:40]}": expected {" or ".join(usual)}')
        factors.append(_UNITS[unit])
    return sorted(
        (line.number("xValue", 0, 1000) * factors[0], value.number("yValue", 0, 1e7) * factors[1])
        for line in table.find("valueLine")
        for value in list(line.find("values"))[:1]
    )
