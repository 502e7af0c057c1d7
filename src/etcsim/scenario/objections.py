"""Actions and faults that are well formed, but that no run could carry out."""

from collections.abc import Iterator

from etcsim.errors import InputError
from etcsim.scenario import limits
from etcsim.scenario.model.actions import ImposeTsr, RevokeTsr
from etcsim.scenario.model.faults import TrainFault
from etcsim.scenario.model.scenario import Scenario
from etcsim.scenario.problems import Problem


def objections(scenario: Scenario) -> list[Problem]:
    """Reasons to refuse a scenario whose names all agree."""
    return [*_too_many_restrictions(scenario), *_unfit_for_the_train(scenario)]


def _too_many_restrictions(scenario: Scenario) -> Iterator[Problem]:
    in_force: set[str] = set()
    for index, action in sorted(enumerate(scenario.actions), key=lambda each: each[1].at_ms):
        if isinstance(action, RevokeTsr):
            in_force.discard(action.id)
        elif isinstance(action, ImposeTsr):
            in_force.add(action.id)
            if len(in_force) > limits.RESTRICTIONS:
                message = (
                    f'with speed restriction "{action.id}", {len(in_force)} are in force at '
                    f"{action.at_ms / 1000:.10g} s, but NID_TSR can tell only "
                    f"{limits.RESTRICTIONS} apart; revoke one first, join neighbours, or give "
                    "it among the track's speeds"
                )
                yield Problem(("actions", index), message)
                return


def _unfit_for_the_train(scenario: Scenario) -> Iterator[Problem]:
    stocks = {train.id: scenario.rolling_stock[train.stock] for train in scenario.trains}
    for index, fault in enumerate(scenario.faults):
        if isinstance(fault, TrainFault):
            try:
                fault.check(stocks[fault.train])
            except InputError as error:
                yield Problem(("faults", index), f'{fault.kind} of "{fault.train}": {error}')
