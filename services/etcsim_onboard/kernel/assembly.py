"""Builds the parts of a kernel, and says in which order they are consulted."""

from collections.abc import Callable
from dataclasses import dataclass

from etcsim.ports import Configuration
from etcsim_onboard.kernel.inputs.balises.covers import Covers
from etcsim_onboard.kernel.inputs.balises.errors import BaliseErrors
from etcsim_onboard.kernel.inputs.balises.linking import LinkingSupervision
from etcsim_onboard.kernel.inputs.balises.reader import BaliseReader
from etcsim_onboard.kernel.inputs.balises.reception import BaliseReception
from etcsim_onboard.kernel.inputs.intake import Intake
from etcsim_onboard.kernel.inputs.radio.locator import Locator
from etcsim_onboard.kernel.inputs.radio.orders import SessionOrders
from etcsim_onboard.kernel.inputs.radio.reception import RadioReception
from etcsim_onboard.kernel.inputs.radio.reports import Reports
from etcsim_onboard.kernel.inputs.radio.sessions import Sessions
from etcsim_onboard.kernel.outputs.juridical.actions import ActionLog
from etcsim_onboard.kernel.outputs.juridical.triggers import Triggers
from etcsim_onboard.kernel.outputs.lowest_speed import LowestSpeed
from etcsim_onboard.kernel.outputs.screen import Screen
from etcsim_onboard.kernel.outputs.stopping_advice import StoppingAdvice
from etcsim_onboard.kernel.outputs.train_interface import TrainInterface
from etcsim_onboard.kernel.outputs.vehicle_conditions import VehicleConditions
from etcsim_onboard.kernel.procedures.authorisation import Authorisation
from etcsim_onboard.kernel.procedures.authority_requests import AuthorityRequests
from etcsim_onboard.kernel.procedures.controls import Controls
from etcsim_onboard.kernel.procedures.handover import Handover
from etcsim_onboard.kernel.procedures.levels import Levels
from etcsim_onboard.kernel.procedures.mode_profile import OrderedModes
from etcsim_onboard.kernel.procedures.override import Override
from etcsim_onboard.kernel.procedures.reversing import Reversing
from etcsim_onboard.kernel.procedures.shortening import Shortening
from etcsim_onboard.kernel.procedures.shunting import Shunting
from etcsim_onboard.kernel.procedures.staff_responsible import StaffResponsibleLimits
from etcsim_onboard.kernel.procedures.start import Start
from etcsim_onboard.kernel.procedures.start_of_mission import StartOfMission
from etcsim_onboard.kernel.procedures.track_ahead_free import TrackAheadFree
from etcsim_onboard.kernel.procedures.train_data_exchange import TrainDataExchange
from etcsim_onboard.kernel.state.acknowledgements import Acknowledgements
from etcsim_onboard.kernel.state.brakes import BrakeDemands
from etcsim_onboard.kernel.state.clock import Clock
from etcsim_onboard.kernel.state.journal import Journal
from etcsim_onboard.kernel.state.juridical_log import JuridicalLog
from etcsim_onboard.kernel.state.modes import Modes
from etcsim_onboard.kernel.state.position import TrainPosition
from etcsim_onboard.kernel.state.status import UnitStatus
from etcsim_onboard.kernel.state.storage import Storage
from etcsim_onboard.kernel.state.system_messages import SystemMessages
from etcsim_onboard.kernel.stored.authority import StoredAuthority
from etcsim_onboard.kernel.stored.emergency_stops import EmergencyStops
from etcsim_onboard.kernel.stored.geography import Geography
from etcsim_onboard.kernel.stored.level_crossings import LevelCrossings
from etcsim_onboard.kernel.stored.mission_data import MissionData
from etcsim_onboard.kernel.stored.national_values import NationalRules
from etcsim_onboard.kernel.stored.suitability import SuitabilityCheck
from etcsim_onboard.kernel.stored.temporary_restrictions import TemporaryRestrictions
from etcsim_onboard.kernel.stored.texts import Texts
from etcsim_onboard.kernel.stored.track import TrackDescription
from etcsim_onboard.kernel.stored.track_conditions import StoredTrackConditions
from etcsim_onboard.kernel.supervision.contact import Contact
from etcsim_onboard.kernel.supervision.limits import LimitsInForce
from etcsim_onboard.kernel.supervision.monitoring import SpeedSupervision
from etcsim_onboard.kernel.supervision.protection import Protection

Step = Callable[[], None]


@dataclass(frozen=True)
class Assembly:
    """The parts that face the ports, and the steps of a review."""

    clock: Clock
    position: TrainPosition
    modes: Modes
    reader: BaliseReader
    radio: RadioReception
    sessions: Sessions
    controls: ActionLog
    data: MissionData
    monitoring: SpeedSupervision
    geography: Geography
    train_interface: TrainInterface
    screen: Screen
    journal: Journal
    log: JuridicalLog
    triggers: Triggers
    review: Step
    """Finds the conditions for a change of mode, and is repeated after each change."""
    publish: Step
    """Follows once the mode has settled and the speed has been supervised."""


# fmt: off
def assemble(fitted: Configuration) -> Assembly:
    clock, status, position, storage = Clock(), UnitStatus(fitted), TrainPosition(fitted), Storage()
    journal, asking = Journal(clock), Acknowledgements()
    messages, intake = SystemMessages(clock, journal), Intake(status, journal)
    locator = Locator(status, position, storage)
    log = JuridicalLog(fitted, clock, status, position, journal)
    modes = Modes(status, position, storage, messages, journal)
    brakes = BrakeDemands(position, modes, asking)
    core = status, position, storage, intake

    sessions = Sessions(fitted, clock, messages, journal, log)
    reports = Reports(clock, *core, locator, sessions)
    orders = SessionOrders(status, storage, intake, modes, sessions, reports)
    levels = Levels(fitted, clock, *core, modes, brakes, asking, journal)
    handover = Handover(*core, levels, sessions, orders, reports, journal)
    radio = RadioReception(clock, status, position, intake, sessions, reports, handover.route,
                           journal, log)

    national = NationalRules(*core, sessions)
    authority = StoredAuthority(clock, position, storage, journal)
    track = TrackDescription(*core, modes, messages)
    temporary = TemporaryRestrictions(*core, sessions)
    conditions = StoredTrackConditions(clock, *core, sessions)
    crossings, geography = LevelCrossings(*core), Geography(*core)
    suitability = SuitabilityCheck(*core, messages)
    texts = Texts(clock, *core, brakes, asking, reports, journal)
    stops = EmergencyStops(storage, intake, modes, authority, reports, messages, journal)
    data = MissionData(*core, brakes, authority, track, messages, log)

    staff_responsible = StaffResponsibleLimits(*core, modes)
    override = Override(clock, *core, modes, levels, authority, staff_responsible)
    shunting = Shunting(*core, modes, levels, override, sessions, reports, messages)
    reversing = Reversing(*core, modes, brakes, asking, messages)
    track_ahead_free = TrackAheadFree(*core, reports)
    profile = OrderedModes(clock, status, position, storage, modes, levels, brakes, asking,
                           authority)
    lowest_speed = LowestSpeed(clock, *core, profile)
    authorisation = Authorisation(storage, intake, modes, authority, track, stops, override)
    for taker in (profile.replace, shunting.take_groups, lowest_speed.take_profile):
        authorisation.on_accepted(taker)

    limits = LimitsInForce(status, authority, authorisation, track, temporary, conditions,
                           crossings, suitability, profile, staff_responsible, override, reversing)
    monitoring = SpeedSupervision(status, position, storage, modes, limits, crossings)
    protection = Protection(status, position, modes, brakes, messages)
    contact = Contact(clock, status, modes, brakes, authority, sessions, reports, messages,
                      journal, log)
    Shortening(intake, authorisation, monitoring.is_in_rear_of_indication, reports)
    requests = AuthorityRequests(clock, *core, modes, levels, authority, authorisation,
                                 monitoring.request_location_m, sessions, reports)
    exchange = TrainDataExchange(fitted, clock, status, intake, data, sessions, reports)
    mission = StartOfMission(fitted, *core, modes, levels, data, sessions, orders, reports,
                             exchange, messages)
    start = Start(status, position, intake, modes, asking, mission, stops, sessions, reports,
                  requests)

    covers = Covers(clock, intake)
    errors = BaliseErrors(modes, brakes, authority.end_here, reports, messages, journal, log)
    linking = LinkingSupervision(*core, errors, journal)
    balises = BaliseReception(*core, linking, errors, messages)
    for listener in (national.pass_group, covers.pass_group, override.pass_group,
                     shunting.pass_group, geography.pass_group, reports.pass_group):
        balises.on_group(listener)
    reader = BaliseReader(status, position, modes, covers, linking, balises, log)

    controls = Controls(status, position, modes, asking, data, mission, start, override, shunting,
                        staff_responsible, track_ahead_free, track, covers, reports, journal)
    train_interface = TrainInterface(status, position, storage, modes, brakes, monitoring, journal)
    train_interface.on_turning_round(reader.turn_round)
    train_interface.on_turning_round(geography.turn_round)
    train_interface.on_turning_round(national.drop_pending)
    train_interface.on_turning_round(reports.turn_round)
    vehicle = VehicleConditions(clock, position, conditions, train_interface.commands, log)
    advice = StoppingAdvice(status, position, conditions, monitoring)
    screen = Screen(status, asking, messages, texts, controls, levels, start, shunting, override,
                    reversing, track_ahead_free, sessions, monitoring, track, conditions,
                    advice, crossings, lowest_speed, train_interface.commands)
    actions = ActionLog(log, controls, asking, texts, screen.display)
    triggers = Triggers(fitted, clock, status, modes, mission, screen.display,
                        train_interface.commands, log)

    def review() -> None:
        # A group that is now complete may bring anything that the others judge.
        reader.review()
        # The level comes before whatever depends on it, such as the mode at a border.
        levels.review()
        handover.review()
        national.review()
        # Track conditions tell the sessions of a radio hole.
        conditions.review()
        sessions.review()
        # These demand brakes, whose release may at once need the driver's acknowledgement.
        contact.review()
        protection.review()
        reversing.review()
        texts.review()
        brakes.review()
        # A timer that shortens the authority deletes what the following parts have stored.
        authority.review()
        track.review()
        temporary.review()
        crossings.review()
        suitability.review()
        geography.review()
        override.review()
        profile.review()
        shunting.review()
        track_ahead_free.review()
        # Start is on offer only while Start of Mission goes on.
        mission.review()
        start.review()
        # Last, because it takes over the limits that all the others have left.
        monitoring.review()

    def publish() -> None:
        monitoring.approach_crossings()
        sessions.speak()
        exchange.review()
        requests.review()
        reports.review()
        messages.review()
        train_interface.publish()
        vehicle.publish()
        # After the commands, because a symbol shows that the unit brakes.
        screen.publish()
        # Last, because it records how the commands and the display have changed.
        triggers.publish()

    return Assembly(clock, position, modes, reader, radio, sessions, actions, data, monitoring,
                    geography, train_interface, screen, journal, log, triggers, review, publish)
# fmt: on
