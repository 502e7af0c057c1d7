"""What the trains of one process have in common, and what their ETCS is told of each."""

from collections.abc import Callable
from typing import get_args

from etcsim.baselines import BASELINES
from etcsim.braking.nominal import NominalBrakes
from etcsim.braking.train import SpecialBrake
from etcsim.federation.core import Assignment
from etcsim.language.packets.categories import CATEGORY_OF_BRAKE_POSITION, AxleLoad, LoadingGauge
from etcsim.language.states import RbcId
from etcsim.ports import Configuration, OnboardUnit, TrainData
from etcsim.railway.description.features import traction_system
from etcsim.railway.plan import TimetabledTrain
from etcsim.scenario.braking_data import braking_data
from etcsim.scenario.model.driving import TrainDataEntry
from etcsim.scenario.model.faults import WrongTrainData
from etcsim.scenario.model.features import ChangeOfTraction, TractionSystem
from etcsim.scenario.model.message_fault import MessageFault
from etcsim.scenario.model.timed_fault import TimedFault
from etcsim.scenario.national_values import national_values
from etcsim_onboard.train.antenna import ANTENNA_TO_FRONT_M
from etcsim_onboard.train.faults import ActiveFaults
from etcsim_onboard.train.lineside import Lineside
from etcsim_onboard.train.parted import PartedRear
from etcsim_onboard.train.rear_unit import Portion
from etcsim_onboard.train.vehicle import CYCLE_MS


class Depot:
    """Fits out the trains of one process from the plan."""

    def __init__(
        self, assignment: Assignment, make_unit: Callable[[Configuration], OnboardUnit]
    ) -> None:
        self.assignment = assignment
        self.plan = plan = assignment.plan
        self.lineside = Lineside(plan, memory_ms=CYCLE_MS)
        self.rbc_identities = {rbc.id: RbcId(rbc.nid_c, rbc.nid_rbc) for rbc in plan.rbcs.values()}
        self.rbc_names = {identity: name for name, identity in self.rbc_identities.items()}
        self.has_gradients = any(
            any(plan.network.gradients_permille.on_track(track)[1])
            for track in plan.network.lengths_m
        )
        self._supplies = {
            name
            for _, each in self.lineside.features.all()
            if isinstance(each, ChangeOfTraction)
            for name in (each.before, each.after)
        }
        self._make_unit = make_unit
        self.national_values = national_values(plan.national_values)
        self._faults: dict[str, TimedFault] = {}
        self.rears: dict[str, PartedRear] = {}
        """Those that are on the line, by the train that each was part of."""
        self.portions: dict[str, Portion] = {}
        """Those that are passing to a host or from one, by the train that each was or is to be."""

    def set_fault(self, command_id: str, fault: TimedFault, *, active: bool) -> None:
        """A fault begins or ends, also for trains that are yet to come."""
        if active:
            self._faults[command_id] = fault
        else:
            self._faults.pop(command_id, None)

    def faults_of(self, train: TimetabledTrain) -> ActiveFaults:
        return ActiveFaults(
            [each for each in self._faults.values() if each.entity in (None, train.id)]
        )

    def message_faults_of(self, train: TimetabledTrain) -> list[tuple[str, MessageFault]]:
        """Each after its command's id, in the order in which they began."""
        return [
            (name, fault)
            for name, fault in self._faults.items()
            if isinstance(fault, MessageFault) and fault.train == train.id
        ]

    def brakes_of(
        self, train: TimetabledTrain, working: int = int(SpecialBrake.ALL)
    ) -> NominalBrakes:
        return NominalBrakes(braking_data(train.stock), self.national_values, working)

    def is_outside(self, train: TimetabledTrain) -> bool:
        """Whether the unit that leads the train is the user's own."""
        units = self.assignment.units
        return units is not None and train.id in units.by_train

    def unit_for(self, train: TimetabledTrain, *, leads: bool = True) -> OnboardUnit:
        """A unit that remembers the line's national values, and nothing else."""
        scenario = self.plan.scenario
        configuration = Configuration(
            engine=train.nid_engine,
            antenna_to_cab_a_m=ANTENNA_TO_FRONT_M,
            national_values=self.national_values,
            juridical_countdown=False,
            baseline=BASELINES[scenario.trains[train.entry].baseline or scenario.baseline],
        )
        units = self.assignment.units
        if units is not None and leads and self.is_outside(train):
            return units.make(train.id, configuration)
        return self._make_unit(configuration)

    def train_data(self, train: TimetabledTrain, entry: TrainDataEntry | None = None) -> TrainData:
        """What the driver enters now (SUBSET-026 3.18.3.2)."""
        stock = train.stock if entry is None else entry.entered(train.stock)
        for fault in self._faults.values():
            if isinstance(fault, WrongTrainData) and fault.train == train.id:
                stock = fault.entry.entered(stock)
        return TrainData(
            braking_data(stock),
            cant_deficiency_mm=stock.cant_deficiency_mm,
            categories=CATEGORY_OF_BRAKE_POSITION[stock.brakes.position],
            axle_load=AxleLoad[stock.axle_load],
            loading_gauge=LoadingGauge[stock.loading_gauge],
            traction_systems=tuple(
                traction_system(name)
                for name in get_args(TractionSystem)
                if name in stock.traction_systems or (name in self._supplies and stock.takes(name))
            ),
        )
