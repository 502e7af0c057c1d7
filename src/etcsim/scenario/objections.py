"""Actions and faults that are well formed, but that no run could carry out."""

from collections.abc import Iterator

from etcsim.errors import InputError
from etcsim.scenario import limits
from etcsim.scenario.model.actions import CabAction, Enter, ImposeTsr, RevokeTsr
from etcsim.scenario.model.faults import TrainFault, TrainParts
from etcsim.scenario.model.scenario import Scenario
from etcsim.scenario.problems import Problem, likely


def objections(scenario: Scenario) -> list[Problem]:
    """Reasons to refuse a scenario whose names all agree."""
    return [
        *_too_many_restrictions(scenario),
        *_unfit_for_the_train(scenario),
        *_unfit_for_the_cab(scenario),
    ]


def cab_objection(scenario: Scenario, action: CabAction) -> str:
    """Why that train's driver could never do this, or nothing."""
    train = next((each for each in scenario.trains if each.id == action.train), None)
    if train is None:
        hint = likely(action.train, [each.id for each in scenario.trains])
        return f'unknown train "{action.train}"{hint}'
    if action.needs_manual_driver and train.driver.kind != "manual":
        return f'"{train.id}" drives itself; give it "driver: manual", or name it with --drive'
    if isinstance(action, Enter) and action.train_data is not None:
        try:
            action.train_data.check(scenario.rolling_stock[train.stock])
        except InputError as error:
            return f'train data of "{train.id}": {error}'
    return ""


def _unfit_for_the_cab(scenario: Scenario) -> Iterator[Problem]:
    for index, train in enumerate(scenario.trains):
        if train.driver.kind == "manual" and train.enters_kmh is not None:
            message = f'"{train.id}" is driven by hand, from a stand; leave out enters_kmh'
            yield Problem(("trains", index, "enters_kmh"), message)
    for index, action in enumerate(scenario.actions):
        if isinstance(action, CabAction) and (objection := cab_objection(scenario, action)):
            yield Problem(("actions", index), objection)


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
    parted: set[str] = set()
    for index, fault in enumerate(scenario.faults):
        if isinstance(fault, TrainParts):
            if fault.train in parted:
                yield Problem(("faults", index), f'"{fault.train}" can come apart only once')
            parted.add(fault.train)
        if isinstance(fault, TrainFault):
            try:
                fault.check(stocks[fault.train])
            except InputError as error:
                yield Problem(("faults", index), f'{fault.kind} of "{fault.train}": {error}')
