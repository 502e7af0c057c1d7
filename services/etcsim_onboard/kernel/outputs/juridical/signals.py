"""Records the inputs and the commands of the train interface (SUBSET-027 4.3.1.1)."""

from typing import Final

from etcsim.braking.train import SpecialBrake
from etcsim.juridical import events
from etcsim.juridical.events import Switch, Switched
from etcsim.language.states import Mode
from etcsim.ports import Cab, TrainCommands, TrainData, TrainInputs
from etcsim_onboard.kernel.state.juridical_log import JuridicalLog
from etcsim_onboard.kernel.state.juridical_train_data import fitted_brakes

_SPECIAL_BRAKES: Final = {
    Switch.REGENERATIVE_BRAKE: SpecialBrake.REGENERATIVE,
    Switch.MAGNETIC_SHOE_BRAKE: SpecialBrake.MAGNETIC_SHOE,
    Switch.EDDY_CURRENT_BRAKE: SpecialBrake.EDDY_CURRENT,
    Switch.ELECTRO_PNEUMATIC_BRAKE: SpecialBrake.ELECTRO_PNEUMATIC,
    Switch.ADDITIONAL_BRAKE: SpecialBrake.ADDITIONAL,
}
_UNATTENDED: Final = (Mode.SL, Mode.NL, Mode.PS)


class SignalLog:
    """For one spell with power. It begins with every input, and with the emergency brake on."""

    def __init__(self, log: JuridicalLog) -> None:
        self._log = log
        self._inputs: TrainInputs | None = None
        self._train: TrainData | None = None
        self._fitted = SpecialBrake.NONE
        self._emergency_brake = True
        self._service_brake = self._traction_cut_off = False

    def follow_inputs(self, inputs: TrainInputs, mode: Mode, train: TrainData | None) -> None:
        old = self._inputs
        if inputs is old and train is self._train:
            return
        self._inputs, self._train = inputs, train
        known = [] if old is None else _states(old, self._fitted)
        if train is not None:
            self._fitted = fitted_brakes(train.braking)
        for state in _states(inputs, self._fitted):
            if state not in known:
                self._log.note(state)
        if inputs.failed and not (old and old.failed) and mode in _UNATTENDED:
            self._log.note(events.SafetyCriticalFault())

    def follow_commands(self, commands: TrainCommands) -> None:
        if commands.emergency_brake != self._emergency_brake:
            self._emergency_brake = commands.emergency_brake
            self._log.note(Switched(Switch.EMERGENCY_BRAKE, commands.emergency_brake))
        if commands.service_brake != self._service_brake:
            self._service_brake = commands.service_brake
            self._log.note(Switched(Switch.SERVICE_BRAKE, commands.service_brake))
        if commands.traction_cut_off != self._traction_cut_off:
            self._traction_cut_off = commands.traction_cut_off
            self._log.note(Switched(Switch.TRACTION_CUT_OFF, commands.traction_cut_off))


def _states(inputs: TrainInputs, fitted: SpecialBrake) -> list[events.Event]:
    states: list[events.Event] = [
        Switched(Switch.SLEEPING, inputs.sleeping),
        Switched(Switch.PASSIVE_SHUNTING, inputs.passive_shunting),
        Switched(Switch.NON_LEADING, inputs.non_leading),
    ]
    states += [
        Switched(s, brake in inputs.special_brakes)
        for s, brake in _SPECIAL_BRAKES.items()
        if brake in fitted
    ]
    states.append(events.CabStatus(inputs.cab is Cab.A, inputs.cab is Cab.B))
    if inputs.cab is not Cab.NONE:
        states.append(events.DirectionController(events.ControllerPosition[inputs.controller.name]))
    return states
