"""The few facts that nearly every rule depends on. Each has one part that sets it."""

from etcsim.language.national import NationalValues
from etcsim.language.states import Level, Mode
from etcsim.ports import Configuration, TrainData, TrainInputs
from etcsim_onboard.kernel.tables import functions


class UnitStatus:
    def __init__(self, configuration: Configuration) -> None:
        self.baseline = configuration.baseline
        self.inputs = TrainInputs(powered=False)
        self.mode = Mode.NP
        self.level = Level.ZERO
        """An unknown level filters information as Level 0 does."""
        self.level_valid = False
        self.national_system: int | None = None
        self.version = configuration.baseline.highest_version
        self.national = configuration.national_values or NationalValues()
        self.train: TrainData | None = None
        """Only while it is valid."""
        self.trip_exit_recognised = False

    @property
    def in_radio_level(self) -> bool:
        return self.level in functions.RADIO_LEVELS

    @property
    def in_etcs_level(self) -> bool:
        return self.level in functions.ETCS_LEVELS
