"""Checks that a timetable's booked times and its disturbances make sense."""

from collections.abc import Iterator

from etcsim.scenario.model.scenario import Scenario
from etcsim.scenario.model.timetable import PREPARATION_S
from etcsim.scenario.problems import Problem, likely


def idle_bookings(scenario: Scenario) -> Iterator[Problem]:
    """Keys that will do nothing."""
    for index, train in enumerate(scenario.trains):
        if train.due_s < 0:
            message = (
                f"a train needs up to {PREPARATION_S} s of the run to get ready for entering at "
                f"speed, so it will pass its first stop later than {train.leaves_s:g} s"
            )
            yield Problem(("trains", index, "enters_kmh"), message)
        is_timed = any(call.booked_arrival_s is not None for call in train.stops[1:])
        if train.driver.kind == "punctual" and not is_timed:
            message = "a punctual driver runs as fast as any other unless a stop has arrive_s"
            yield Problem(("trains", index, "driver"), message)
        if train.is_booked and train.last_booked_s >= scenario.max_duration_s:
            message = (
                f"the train is booked until {train.last_booked_s:.10g} s, but max_duration_s is "
                f"{scenario.max_duration_s:.10g}"
            )
            yield Problem(("trains", index), message)
    categories = dict.fromkeys(train.category for train in scenario.trains if train.category)
    for index, each in enumerate(scenario.disturbances):
        if each.category is not None and each.category not in categories:
            message = f'no train has category "{each.category}"{likely(each.category, categories)}'
            yield Problem(("disturbances", index, "category"), message)
