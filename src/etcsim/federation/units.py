"""On-board units of the user's own, each fitted to one train in place of etcsim's kernel."""

import threading
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import ExitStack
from functools import partial
from queue import Empty, SimpleQueue
from typing import Any, Final

from etcsim import ports
from etcsim.errors import EtcsimError, InputError, ServiceError
from etcsim.federation.discovery import load_class
from etcsim.scenario.problems import likely

_SCHEME: Final = "grpc://"

UnitMaker = Callable[[ports.Configuration], ports.OnboardUnit]


class Units:
    """It opens nothing until a train needs its unit, so it can be handed to another process."""

    def __init__(self, by_train: Mapping[str, str], timeout_s: float) -> None:
        """Each is "grpc://HOST:PORT", "file.py:Class" or "module:Class". Raises InputError."""
        self.by_train = dict(by_train)
        self._patience_s = timeout_s / 2
        """Less than the run's own time-out, which could not say which train it is."""
        self._makers: dict[str, UnitMaker] = {}
        self._opened = ExitStack()
        for name in self.by_train.values():
            if name.startswith(_SCHEME):
                from etcsim.conformance.device.address import split_address

                split_address(name.removeprefix(_SCHEME), "--unit, after grpc://,")
            elif "://" in name or ":" not in name:
                raise InputError(
                    f'the unit "{name}" is not grpc://HOST:PORT, FILE.py:Class or module:Class'
                )
            else:
                load_class(name, "unit")

    @classmethod
    def chosen(cls, choices: Sequence[str], timeout_s: float) -> "Units | None":
        """From the values of `--unit`."""
        by_train: dict[str, str] = {}
        for choice in choices:
            train, _, unit = choice.partition("=")
            if not unit or train in by_train:
                raise InputError(f'--unit takes TRAIN=UNIT, once for a train, not "{choice}"')
            by_train[train] = unit
        return cls(by_train, timeout_s) if by_train else None

    def check_trains(self, known: Collection[str]) -> None:
        """Raises InputError if one is for a train that the scenario does not have."""
        for train in self.by_train:
            if train not in known:
                raise InputError(f'--unit: unknown train "{train}"{likely(train, known)}')

    def make(self, train: str, configuration: ports.Configuration) -> ports.OnboardUnit:
        """A new unit, for the train's next mission."""
        return _Guarded(train, partial(self._open, train, configuration), self._patience_s)

    def close(self) -> None:
        """Free the served units."""
        self._opened.close()

    def _open(self, train: str, configuration: ports.Configuration) -> ports.OnboardUnit:
        name = self.by_train[train]
        if not name.startswith(_SCHEME):
            unit: ports.OnboardUnit = load_class(name, "unit")(configuration)
            return unit
        if train not in self._makers:
            from etcsim.conformance.device.client import connect
            from etcsim.conformance.device.observed import ObservedUnit

            connection = connect(name.removeprefix(_SCHEME), ObservedUnit, closing_s=1.0)
            self._makers[train] = self._opened.enter_context(connection)
        return self._makers[train](configuration)


class _Guarded:
    """Calls a unit on a thread of its own, so that one that hangs can be left behind and named."""

    def __init__(
        self, train: str, make: Callable[[], ports.OnboardUnit], patience_s: float
    ) -> None:
        self._train = train
        self._patience_s = patience_s
        self._inputs: list[tuple[str, object]] = []
        self._calls: SimpleQueue[Callable[[], Any] | None] = SimpleQueue()
        self._results: SimpleQueue[tuple[Any, BaseException | None]] = SimpleQueue()
        threading.Thread(target=_work, args=(self._calls, self._results), daemon=True).start()
        self._unit: ports.OnboardUnit = self._call(make)
        (
            self.display,
            self.commands,
            self.radio_requests,
            self.juridical_records,
            self.happenings,
        ) = self._call(partial(_outputs, self._unit))

    def __del__(self) -> None:
        self._calls.put(None)

    def set_inputs(self, inputs: ports.TrainInputs) -> None:
        self._inputs.append(("set_inputs", inputs))

    def set_brake_pressure(self, pipe_kpa: float) -> None:
        self._inputs.append(("set_brake_pressure", pipe_kpa))

    def change_train_data(self, train: ports.TrainData) -> None:
        self._inputs.append(("change_train_data", train))

    def pass_balise(self, passage: ports.BalisePassage) -> None:
        self._inputs.append(("pass_balise", passage))

    def receive(self, event: ports.RadioEvent) -> None:
        self._inputs.append(("receive", event))

    def act(self, action: ports.DriverAction) -> None:
        self._inputs.append(("act", action))

    def cycle(self, now_ms: int, odometry: ports.Odometry) -> None:
        inputs, self._inputs = self._inputs, []
        self._call(partial(_cycle, self._unit, inputs, now_ms, odometry))

    def _call(self, function: Callable[[], Any]) -> Any:
        self._calls.put(function)
        who = f'the unit of train "{self._train}"'
        try:
            result, error = self._results.get(timeout=self._patience_s)
        except Empty:
            raise ServiceError(f"{who} has not answered for {self._patience_s:g} s") from None
        if isinstance(error, EtcsimError):
            raise ServiceError(f"{who}: {error}") from error
        if error is not None:
            raise ServiceError(f"{who} failed: {type(error).__name__}: {error}") from error
        return result


def _work(
    calls: "SimpleQueue[Callable[[], Any] | None]",
    results: "SimpleQueue[tuple[Any, BaseException | None]]",
) -> None:
    for function in iter(calls.get, None):
        try:
            results.put((function(), None))
        except BaseException as error:  # Somebody's code can raise anything.
            results.put((None, error))


def _outputs(unit: ports.OnboardUnit) -> tuple[Any, ...]:
    return unit.display, unit.commands, unit.radio_requests, unit.juridical_records, unit.happenings


def _cycle(
    unit: ports.OnboardUnit, inputs: list[tuple[str, object]], now_ms: int, odometry: ports.Odometry
) -> None:
    for method, argument in inputs:
        getattr(unit, method)(argument)
    unit.cycle(now_ms, odometry)
