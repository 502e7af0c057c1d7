"""The driver ID, the running number and the train data (SUBSET-026 3.18.3, 3.18.4, 5.17)."""

from etcsim.language.packets import RunningNumberOrder
from etcsim.language.states import Mode
from etcsim.ports import TrainData
from etcsim_onboard.kernel.inputs.delivery import Delivery
from etcsim_onboard.kernel.inputs.intake import Intake
from etcsim_onboard.kernel.state.brakes import BrakeDemands, BrakeRelease, Demand, Reason
from etcsim_onboard.kernel.state.juridical_log import JuridicalLog
from etcsim_onboard.kernel.state.position import TrainPosition
from etcsim_onboard.kernel.state.status import UnitStatus
from etcsim_onboard.kernel.state.storage import Storage
from etcsim_onboard.kernel.state.system_messages import SystemMessage, SystemMessages
from etcsim_onboard.kernel.stored.authority import StoredAuthority
from etcsim_onboard.kernel.stored.track import TrackDescription
from etcsim_onboard.kernel.tables import functions
from etcsim_onboard.kernel.tables.acceptance import Information
from etcsim_onboard.kernel.tables.retention import Stored


class MissionData:
    def __init__(
        self,
        status: UnitStatus,
        position: TrainPosition,
        storage: Storage,
        intake: Intake,
        brakes: BrakeDemands,
        authority: StoredAuthority,
        track: TrackDescription,
        messages: SystemMessages,
        log: JuridicalLog,
    ) -> None:
        self._status = status
        self._position = position
        self._storage = storage
        self._brakes = brakes
        self._intake = intake
        self._authority = authority
        self._track = track
        self._messages = messages
        self._log = log
        self.driver_id_valid = False
        self.running_number = ""
        self.running_number_valid = False
        self.numbered_by_rbc = False
        self.train_entries = 0
        self._changed: TrainData | None = None
        """What the vehicle has given last, while the train is being stopped for a change."""
        intake.on(RunningNumberOrder, Information.RUNNING_NUMBER, self._take_number)
        for row, give_up in (
            (Stored.DRIVER_ID, self._doubt_driver),
            (Stored.RUNNING_NUMBER, self._doubt_number),
            (Stored.TRAIN_DATA, self._doubt_train),
        ):
            # The driver enters these whole, so an invalid value is of no more use than none.
            storage.on_delete(row, give_up)
            storage.on_invalidate(row, give_up)

    def _doubt_driver(self) -> None:
        self.driver_id_valid = False

    def _doubt_number(self) -> None:
        self.running_number_valid = False

    def _doubt_train(self) -> None:
        self._status.train = None

    def enter_driver_id(self, driver_id: str) -> str:
        if not (self._position.standstill or self._status.national.driver_id_while_running):
            return "the national values allow that only at standstill"
        if not 1 <= len(driver_id) <= 16 or max(driver_id) > "\xff":
            return "a driver ID has 1 to 16 Latin-1 characters"
        self.driver_id_valid = True
        self._log.driver_id = driver_id
        return ""

    def enter_running_number(self, number: int) -> str:
        if not 0 <= number < 10**8:
            return "a running number has 1 to 8 digits"
        self._set_number(str(number), by_rbc=False)
        return ""

    def _take_number(self, order: RunningNumberOrder, delivery: Delivery) -> None:
        self._set_number(order.running_number, by_rbc=True)

    def _set_number(self, number: str, by_rbc: bool) -> None:
        self.running_number, self.running_number_valid, self.numbered_by_rbc = number, True, by_rbc

    def enter_train(self, train: TrainData) -> None:
        """SUBSET-026 3.18.3.7, 3.18.3.8"""
        old, self._status.train, position = self._status.train, train, self._position
        self._changed = None
        if old is not None and train.braking.length_m > position.length_m:
            self._track.forget_behind(position.min_front_m - position.length_m)
        position.length_m = train.braking.length_m
        self.train_entries += 1
        self._storage.touch()
        self._log.train_data(train)
        if old is not None and _affects_the_route(old, train) and self._position.standstill:
            self._authority.end_here("the train data changed", "3.18.3.7")
            self._intake.drop_what_rbcs_sent_ahead()

    def change_train(self, train: TrainData) -> None:
        """SUBSET-026 5.17.2.2, for data that needs no validation by the driver."""
        old, mode = self._status.train, self._status.mode
        stopping = self._brakes.applied(Reason.TRAIN_DATA_CHANGE)
        if old is None or (old == train and not stopping) or mode is Mode.RV:
            return
        self._messages.flash(SystemMessage.TRAIN_DATA_CHANGED)
        authorised = mode in functions.WITH_AUTHORITY or self._intake.holds_an_authority
        if stopping:
            self._changed = train
        elif authorised and not self._position.standstill and _affects_the_route(old, train):
            self._changed = train
            cause = "the train data changed while the train was running"
            demand = Demand(
                cause, "5.17.2.2", BrakeRelease.ON_ACKNOWLEDGEMENT, then=self._take_change
            )
            self._brakes.demand(Reason.TRAIN_DATA_CHANGE, demand)
        else:
            self.enter_train(train)

    def _take_change(self) -> None:
        if self._changed is not None and self._status.train is not None:
            self.enter_train(self._changed)


def _affects_the_route(old: TrainData, new: TrainData) -> bool:
    def kinds(train: TrainData) -> object:
        categories = train.cant_deficiency_mm, train.categories
        return categories, train.axle_load, train.loading_gauge, train.traction_systems

    return kinds(old) != kinds(new)
