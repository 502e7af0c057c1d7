"""Gives each train of a timetable its rolling stock."""

from dataclasses import replace
from typing import Final

from etcsim.importing.draft import Draft
from etcsim.importing.names import Names, plain
from etcsim.importing.sample_trains import SAMPLE_STOCK
from etcsim.importing.timetables.services import Service
from etcsim.importing.vehicles import Formation, add_formation

_HIGH_SPEED: Final = Formation(
    name="high speed train",
    length_m=200,
    mass_t=450,
    max_speed_kmh=300,
    rotating_mass_factor=1.04,
    effort=[(0, 300e3), *((kmh, 8e6 * 3.6 / kmh) for kmh in (100, 130, 160, 200, 250, 300))],
    resistance=(3000, 60, 6.5),
    braking_ms2=None,
    is_freight=False,
)


def give_stock(draft: Draft, usual: str | None) -> None:
    """That which the timetable names, or which is named as its category; or else `usual`."""
    known = {plain(name): name for name in draft.rolling_stock}
    variants: dict[tuple[str, tuple[tuple[str, float], ...]], str] = {}
    for index, service in enumerate(draft.services):
        named = (known.get(plain(name)) for name in (service.stock, service.category) if name)
        stock = (
            service.stock
            if service.stock in draft.rolling_stock
            else next(filter(None, named), None)
        )
        if stock is None:
            if usual is None:
                usual = Names(draft.rolling_stock).unique("emu")
                draft.rolling_stock[usual] = SAMPLE_STOCK
                draft.assume(f'"{usual}" is a {SAMPLE_STOCK["length_m"]} m multiple unit')
            if service.stock:
                draft.assume(f'"{usual}" stands in for stock that is not given', service.stock)
            else:
                draft.assume(f'trains that name no rolling stock run as "{usual}"')
        key = stock or usual or "", service.stock_changes
        if key not in variants:
            variants[key] = _changed(*key, draft)
        draft.services[index] = replace(service, stock=variants[key])


def _changed(name: str, changes: tuple[tuple[str, float], ...], draft: Draft) -> str:
    """The name of a stock with those changes. None lets it run faster."""
    stock = draft.rolling_stock[name]
    changed = stock | dict(changes)
    changed["max_speed_kmh"] = min(changed["max_speed_kmh"], stock["max_speed_kmh"])
    if changed == stock:
        return name
    name = Names(draft.rolling_stock).unique(name)
    draft.rolling_stock[name] = changed
    return name


def default_top_kmh(service: Service, draft: Draft) -> float:
    """Stock that is only assumed can be changed for a faster one."""
    stock = draft.rolling_stock[service.stock]
    return _HIGH_SPEED.max_speed_kmh if stock is SAMPLE_STOCK else float(stock["max_speed_kmh"])


def stock_for_speed(service: Service, kmh: float, draft: Draft) -> Service:
    if (
        draft.rolling_stock[service.stock] is not SAMPLE_STOCK
        or kmh <= SAMPLE_STOCK["max_speed_kmh"]
    ):
        return service
    if _HIGH_SPEED.name not in draft.rolling_stock:
        add_formation(draft, _HIGH_SPEED)
    draft.assume(f'a 200 m "{_HIGH_SPEED.name}" for those that need its speed', service.id)
    return replace(service, stock=_HIGH_SPEED.name)
