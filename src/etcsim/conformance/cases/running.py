"""Carries out a case in one level and mode."""

import math
import time
from dataclasses import dataclass
from functools import partial
from typing import Any, Final

from etcsim.conformance.cases.bits import Composer
from etcsim.conformance.cases.checks import StateCheck, TapeCheck, verify_recorded_as_sent
from etcsim.conformance.cases.model import Case, Step
from etcsim.conformance.cases.observation import (
    dmi_view,
    message_view,
    record_view,
    state_view,
    tiu_view,
    unreported,
)
from etcsim.conformance.cases.stimuli import Balises, Drive, Radio, Vehicle
from etcsim.conformance.cases.values import Wanted, Words, printable
from etcsim.conformance.laboratory.bench import Bench, UnitMaker
from etcsim.conformance.laboratory.rig import BenchError, NotOfferedError, OutOfReachError
from etcsim.language.errors import DecodeError, EncodeError
from etcsim.language.packets import TrackPacket
from etcsim.language.states import Level, Mode
from etcsim.ports import Cab, Configuration, Controller, Integrity

_POSITIONS: Final = {"cab": Cab, "controller": Controller, "integrity": Integrity}


@dataclass(frozen=True)
class Verdict:
    name: str
    """Such as 3130237.4[L2-FS]."""
    failure: str | None
    """The step, what was expected and what was seen."""
    wall_s: float
    unobserved: str | None = None
    """The step at which the case ended without a verdict, and what the unit's interface lacks."""


def run_case(case: Case, level: Level, mode: Mode, unit: UnitMaker | None = None) -> Verdict:
    """On a new unit: by default, etcsim's own kernel."""
    began_s, failure, unobserved = time.perf_counter(), None, None
    trial = _Trial(case, level, mode, Bench(Configuration(baseline=case.baseline), unit))
    try:
        trial.carry_out()
    except (BenchError, EncodeError) as error:
        failure = f"{trial.stage}: {error}"
    except DecodeError as error:
        failure = f"{trial.stage}: the unit's output cannot be decoded: {error}"
    except NotOfferedError as error:
        unobserved = printable(f"{trial.stage}: {error}")
    wall_s = time.perf_counter() - began_s
    return Verdict(case.label(level, mode), failure and printable(failure), wall_s, unobserved)


class _Trial:
    def __init__(self, case: Case, level: Level, mode: Mode, bench: Bench) -> None:
        self._case = case
        self._level = level
        self._mode = mode
        self._bench = bench
        self._composer = Composer(level, mode)
        self._jru_from = self._rtm_from = 0
        """Where the tapes stood when the latest input began."""
        self._sent: dict[int, tuple[list[bytes], int]] = {}
        """By NID_MESSAGE_JRU: the latest telegrams or message, and where the tape stood then."""
        self.stage = "on the way to the starting mode"

    def carry_out(self) -> None:
        self._start()
        after = ""
        for index, step in enumerate(self._case.steps):
            if not step.only.includes(self._level, self._mode):
                continue
            place = self._case.place_of(index) + after
            self.stage = place if step.step is None else f"step {step.step}"
            self.stage += f" ({step.says})" if step.says else ""
            if step.expectation is None:
                self._stimulate(step)
            else:
                self._verify(step, step.expectation.wanted())
            if step.step is not None:
                after = f", after step {step.step}"
        self.stage = "at the end"
        wanted: dict[str, Wanted] = {
            "level": Words((f"L{self._level.label}",)),
            "mode": Words((self._mode.name,)),
        }
        self._verify(Step.model_construct(), self._case.end.wanted() if self._case.end else wanted)

    def _start(self) -> None:
        given: dict[str, Any] = {}
        packets: list[TrackPacket] = []
        for start in self._case.start:
            if start.only.includes(self._level, self._mode):
                packets += self._composer.meanings(start.packets, ())
                if start.train is not None:
                    given["train"] = start.train.data()
        self._bench.speed_doubt = True
        self._bench.start(self._level, self._mode, packets=tuple(packets), **given)
        self._bench.cycle_ms = self._case.cycle_ms

    def _stimulate(self, step: Step) -> None:
        bench = self._bench
        self._jru_from, self._rtm_from = len(bench.jru_tape), len(bench.rtm_tape)
        if step.drive is not None:
            self._drive(step.drive)
        elif step.wait_s is not None:
            bench.wait(step.wait_s)
        elif step.vehicle is not None:
            self._switch(step.vehicle)
        elif step.balises is not None:
            self._pass(step.balises)
        elif step.radio is not None:
            self._send(step.radio)
        elif step.connection is not None:
            bench.set_radio(works=step.connection == "restore")
            bench.step()
        elif step.enter is not None:
            bench.act(step.enter.action())
        else:
            bench.act(step.driver)

    def _drive(self, drive: Drive) -> None:
        if drive.kmh is not None:
            self._bench.accelerate(drive.kmh, drive.a_ms2)
        if drive.to_m is not None:
            self._bench.run_on(drive.to_m)

    def _switch(self, vehicle: Vehicle) -> None:
        inputs = vehicle.model_dump(exclude_none=True, exclude={"brake_pipe_kpa"})
        for key in inputs.keys() & _POSITIONS.keys():
            inputs[key] = _POSITIONS[key](inputs[key])
        if vehicle.brake_pipe_kpa is not None:
            self._bench.unit.set_brake_pressure(vehicle.brake_pipe_kpa)
        self._bench.switch(**inputs)

    def _pass(self, group: Balises) -> None:
        """Ends with the cycle in which the last balise is crossed, wherever that is."""
        bench, telegrams = self._bench, self._composer.telegrams(group, ())
        sense = math.copysign(1, group.at_m - bench.antenna_m)
        for index, telegram in enumerate(telegrams):
            bench.lay_balise(group.at_m + sense * index * group.spacing_m, telegram)
        self._sent[6] = telegrams, self._jru_from
        last_m = bench.balises[-1].at_m
        try:
            bench.run_on(last_m + sense * 1000, lambda: (bench.antenna_m - last_m) * sense > 0)
        except OutOfReachError:
            raise OutOfReachError(
                f"the train is not moving towards the group at {group.at_m:g} m; "
                f"its antenna is at {bench.antenna_m:.1f} m"
            ) from None

    def _send(self, radio: Radio) -> None:
        bench = self._bench
        if radio.at_m is not None:
            bench.run_on(radio.at_m)
        if not bench.rbc.connected:
            raise BenchError("expected a safe connection with the RBC; saw none")
        message = self._composer.message(radio, (), **bench.rbc.header())
        self._sent[9] = [message], self._jru_from
        bench.rbc.send_bits(message)
        bench.step(1)

    def _verify(self, step: Step, wanted: dict[str, Wanted]) -> None:
        bench = self._bench
        if step.jru is not None and step.jru.content:
            verify_recorded_as_sent(bench, *self._sent[step.jru.NID_MESSAGE_JRU], step)
        elif step.jru is not None:
            records = step.jru.NID_MESSAGE_JRU, bench.jru_tape, self._jru_from
            TapeCheck(
                bench, "JRU", wanted, *records, partial(record_view, baseline=bench.baseline)
            ).verify(step)
        elif step.rtm is not None:
            messages = step.rtm.NID_MESSAGE, bench.rtm_tape, self._rtm_from
            TapeCheck(bench, "RTM", wanted, *messages, message_view).verify(step)
        elif step.tiu is not None:
            StateCheck(bench, "TIU", wanted, lambda: tiu_view(bench.tiu)).verify(step)
        elif step.state is not None:
            StateCheck(bench, "state", wanted, lambda: state_view(bench)).verify(step)
        elif lacking := sorted(unreported(bench.unit) & wanted.keys()):
            raise NotOfferedError(f"the unit does not report the DMI's {lacking[0]}")
        else:
            StateCheck(bench, "DMI", wanted, lambda: dmi_view(bench.dmi)).verify(step)
