"""Checks of what the file says that Level 1 signals show: their speeds, and limits of authority."""

from collections.abc import Iterator, Mapping

from etcsim.braking.distances import emergency_distance_m
from etcsim.braking.margins import ebi_margin_ms
from etcsim.errors import InputError
from etcsim.railway.plan import Plan
from etcsim.railway.trackside import Route
from etcsim.scenario import Problem
from etcsim.scenario.braking_data import braking_data
from etcsim.scenario.national_values import national_values
from etcsim.scenario.problems import KeyPath, likely
from etcsim.units import KMH


def unknown_exits(plan: Plan, keys: Mapping[str, KeyPath]) -> Iterator[Problem]:
    """A speed that is signalled towards a signal that does not exist."""
    for signal in plan.signals.values():
        for name, _ in signal.speeds_ms:
            if name is not None and name not in plan.signals:
                message = f'signal "{signal.id}" shows a speed towards the unknown signal "{name}"'
                key = (*keys[signal.id], "signalled_kmh")
                yield Problem(key, message + likely(name, plan.signals))


def doubtful_aspects(plan: Plan, keys: Mapping[str, KeyPath]) -> Iterator[Problem]:
    """Speeds that no train is sent, and limits of authority that leave no room to stop."""
    for signal in plan.signals.values():
        if not (signal.speeds_ms or signal.limit_ms) or not plan.routes_from[signal.id]:
            continue
        routes, name, key = plan.routes_from[signal.id], f'signal "{signal.id}"', keys[signal.id]
        if signal.group is None and signal.speeds_ms:
            yield Problem(key, f"{name} is not in Level 1, so its speeds have no effect")
            continue
        if signal.group is None and (signal.area.rbc or not plan.rbcs):
            need = "it must be in Level 1, or beyond the area of an RBC"
            yield Problem(key, f"the limit of authority at {name} has no effect: {need}")
            continue
        for towards, _ in signal.speeds_ms:
            if towards is not None and all(route.exit != towards for route in routes):
                yield Problem(
                    key, f'{name} shows a speed towards "{towards}", but has no such route'
                )
        reasons = (_overrun(plan, route, signal.limit_ms) for route in routes if signal.limit_ms)
        if why := next(filter(None, reasons), None):
            yield Problem(key, f"the limit of authority at {name} is unsafe: {why}")


def _overrun(plan: Plan, route: Route, speed_ms: float) -> str | None:
    """A train that passes a limit of authority may learn only there that the next is its end."""
    path, national = route.path + route.overlap, national_values(plan.national_values)
    permille = min(
        rising if stretch.up else -rising
        for _, stretch in path
        for _, rising in plan.network.gradients_permille.on_stretch(stretch)
    )
    top_ms = speed_ms + ebi_margin_ms(speed_ms)
    for name, stock in plan.scenario.rolling_stock.items():
        try:
            needed_m = emergency_distance_m(braking_data(stock), national, top_ms, permille)
        except InputError as error:
            return f'it is of no use to "{name}": {error}'
        if needed_m > path.length_m:
            return (
                f'from {speed_ms / KMH:.0f} km/h "{name}" may run {needed_m:.0f} m, but route '
                f'"{route.id}" and its overlap are {path.length_m:.0f} m'
            )
    return None
