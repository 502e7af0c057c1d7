"""Warns of a line that does not suit the brakes or the traction of its trains."""

from collections.abc import Iterator
from functools import cache, partial
from math import floor

from etcsim.braking.distances import emergency_distance_m
from etcsim.errors import InputError
from etcsim.language.national import NationalValues
from etcsim.language.states import Level
from etcsim.railway.plan import Plan
from etcsim.railway.trackside import Route
from etcsim.scenario.braking_data import braking_data
from etcsim.scenario.model.stock import RollingStock
from etcsim.scenario.national_values import national_values
from etcsim.scenario.problems import Problem
from etcsim.units import GRAVITY_MS2, KMH


def short_blocks(plan: Plan) -> Iterator[Problem]:
    """One warning, about the worst of the blocks that are under half a braking distance long.

    ETCS stays safe on them, but a train then needs three or more clear to run at line speed.
    """
    scenario = plan.scenario
    national = national_values(scenario.national_values)
    used = dict.fromkeys(train.stock for train in scenario.trains)
    fleet = {name: braking_data(scenario.rolling_stock[name]) for name in used}

    @cache
    def longest_stop(line_speed_ms: float, permille: int) -> tuple[float, float, str]:
        stops = [(0.0, 0.0, "")]
        for name, train in fleet.items():
            speed_ms = min(line_speed_ms, train.max_speed_ms)
            try:
                needed_m = emergency_distance_m(train, national, speed_ms, permille)
            except InputError:
                continue  # `steep_gradients` warns of that.
            stops.append((needed_m, speed_ms, name))
        return max(stops)

    short = []
    for route in filter(lambda route: _is_block(plan, route), plan.routes.values()):
        line_speed_ms = min(speed for _, speed in plan.network.speeds_ms.on_path(route.path))
        stop = longest_stop(line_speed_ms, floor(_mean_permille(plan, route)))
        if route.path.length_m < stop[0] / 2:
            short.append((round(route.path.length_m / stop[0], 6), route, stop))
    if not short:
        return
    _, route, (needed_m, speed_ms, stock) = min(short, key=lambda block: block[0])
    others = f" ({len(short)} blocks are so short)" if len(short) > 1 else ""
    [path] = (
        ("tracks", number, "signals", index)
        for number, track in enumerate(scenario.tracks)
        for index, signal in enumerate(track.signals)
        if signal.id == route.entry
    )
    yield Problem(
        path,
        f'the block from signal "{route.entry}" to "{route.exit}" is {route.path.length_m:.0f} m '
        f'long, under half the {needed_m:.0f} m that "{stock}" needs to brake from '
        f"{speed_ms / KMH:.0f} km/h{others}",
    )


def steep_gradients(plan: Plan) -> Iterator[Problem]:
    """Where the steepest route, by its mean gradient, is too much for one of the trains."""
    scenario = plan.scenario
    routes = [route for route in plan.routes.values() if route.path.length_m]
    slopes = [(_mean_permille(plan, route), route.path.start) for route in routes]
    numbers = {track.id: number for number, track in enumerate(scenario.tracks)}
    by_performance = sorted(plan.trains.values(), key=lambda train: -train.stock.performance)
    weakest = {scenario.trains[train.entry].stock: train.stock for train in by_performance}
    for name, stock in weakest.items() if slopes else ():
        for (permille, place), what, is_able in (
            (
                min(slopes),
                "stop",
                partial(_can_stop, stock, national_values(scenario.national_values)),
            ),
            (max(slopes), "start", partial(_can_start, stock)),
        ):
            if not is_able(permille):
                yield Problem(
                    ("tracks", numbers[place.track], "gradients"),
                    f'"{name}" cannot {what} on the mean gradient of {permille:.0f} per mille '
                    f"beyond {place}",
                )


def _can_stop(stock: RollingStock, national: NationalValues, permille: float) -> bool:
    try:
        emergency_distance_m(braking_data(stock), national, 5 * KMH, permille)
    except InputError:
        return False
    return True


def _can_start(stock: RollingStock, permille: float) -> bool:
    force_kn = stock.traction.max_force_kn or stock.traction.effort[0].kn
    force_kn *= stock.performance
    return 1000 * force_kn > stock.resistance.a_n + stock.mass_t * GRAVITY_MS2 * permille


def _is_block(plan: Plan, route: Route) -> bool:
    """Whether the route is a fixed block of Level 1 or 2, between two of the file's signals."""
    if route.entry is None or route.exit is None:
        return False
    entry, exit_ = plan.signals[route.entry], plan.signals[route.exit]
    return exit_.area.level in (Level.ONE, Level.TWO) and not (entry.added or exit_.added)


def _mean_permille(plan: Plan, route: Route) -> float:
    rise = 0.0
    for _, stretch in route.path:
        steps = plan.network.gradients_permille.on_stretch(stretch)
        ends_m = [*(offset_m for offset_m, _ in steps[1:]), stretch.length_m]
        for (from_m, permille), to_m in zip(steps, ends_m, strict=False):
            rise += (to_m - from_m) * (permille if stretch.up else -permille)
    return rise / route.path.length_m
