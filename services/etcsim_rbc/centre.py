"""One radio block centre: its parts, and which of them each message is for."""

from etcsim.federation.outbox import Outbox
from etcsim.federation.timers import Timers
from etcsim.federation.topology import INTERLOCKING, ONBOARD, name_of, service_of
from etcsim.language.codec import decode_train_message
from etcsim.language.errors import DecodeError
from etcsim.language.packets import PositionReport
from etcsim.language.states import Mode
from etcsim.railway.description import Describer, Restriction
from etcsim.railway.geometry import SAME_PLACE_M
from etcsim.railway.trackside import Rbc, Trackside
from etcsim.wire.v1 import interlocking_rbc_pb2 as wire
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.radio_pb2 import RadioFrame
from etcsim_rbc.announcements import redirect
from etcsim_rbc.approaches import Approaches
from etcsim_rbc.authority import AuthorityEvent
from etcsim_rbc.clearances import Clearances
from etcsim_rbc.composer import Composer
from etcsim_rbc.conversation import Conversation
from etcsim_rbc.emergency import StopEvent
from etcsim_rbc.handover.accepting import AcceptingRole
from etcsim_rbc.handover.handing_over import HandingOverRole
from etcsim_rbc.handover.link import NeighbourLink
from etcsim_rbc.limits import Limits
from etcsim_rbc.location import Location, locate
from etcsim_rbc.occupancy import Occupancy
from etcsim_rbc.pacing import Pacing
from etcsim_rbc.radio import Radio, Topic
from etcsim_rbc.register import Register
from etcsim_rbc.renewal import Renewal
from etcsim_rbc.session import SessionEvent, SessionOrders, SessionState
from etcsim_rbc.shortening import Shortening
from etcsim_rbc.shunting import Shunting
from etcsim_rbc.staff_responsible import StaffResponsible
from etcsim_rbc.stopping import enforce_stops, is_tripped, order_stop, revoke_stops
from etcsim_rbc.train import SupervisedTrain, Visit
from etcsim_rbc.way import Way, Ways


class Centre:
    """Knows only the line, and what trains, the interlocking and its neighbours tell it."""

    def __init__(
        self, trackside: Trackside, rbc: Rbc, describer: Describer, timers: Timers, outbox: Outbox
    ) -> None:
        self._trackside = trackside
        self._name = rbc.id
        self._outbox = outbox
        self._ways = Ways(trackside, rbc.id)
        pacing = Pacing(trackside)
        self._version = trackside.engineering.version
        orders = SessionOrders(trackside, rbc, pacing.parameters)
        self._register = Register(Radio.of(trackside, outbox, timers), orders)
        self._approaches = Approaches(trackside, rbc.id, pacing.line_speed_ms)
        composer = self._composer = Composer(trackside, describer)
        occupancy = self._occupancy = Occupancy(trackside, rbc.id, self._attend, timers, outbox)
        link = self._link = NeighbourLink(trackside, rbc, timers, outbox)
        self._handing_over = HandingOverRole(link, outbox)
        limits = Limits(occupancy, self._handing_over, outbox)
        self._accepting = AcceptingRole(link, limits, occupancy, composer, pacing)
        self._renewal = Renewal(trackside, limits, occupancy, composer, outbox)
        self._staff_responsible = StaffResponsible(trackside, limits)
        self._shortening = Shortening(composer, trackside.latency.rbc_ms, timers, outbox)
        self._clearances = Clearances(trackside, occupancy, outbox)
        self._conversation = Conversation(
            pacing, self._shortening, self._handing_over, Shunting(trackside)
        )

    def receive(self, envelope: Envelope, now_ms: int) -> None:
        """Handle one envelope."""
        service = service_of(envelope.sender)
        self._occupancy.now_ms = now_ms
        if service == ONBOARD:
            self._from_train(envelope.sender, envelope.radio, now_ms)
        elif service == INTERLOCKING:
            self._from_interlocking(envelope, now_ms)
        elif heard := self._link.hear(name_of(envelope.sender), envelope.radio.data, now_ms):
            train = self._register.train(heard.engine)
            self._handing_over.hear(train, heard, now_ms)
            self._accepting.hear(train, heard, now_ms)
            self._attend(train, now_ms)

    def go_down(self, now_ms: int) -> None:
        """Claims, handovers, stops and train data are kept in non-volatile memory."""
        self._register.hang_up(now_ms)
        self._occupancy.go_down(now_ms)
        self._link.go_down()

    def come_back(self, now_ms: int) -> None:
        self._link.come_up(now_ms)

    def _from_train(self, address: str, frame: RadioFrame, now_ms: int) -> None:
        if frame.kind == RadioFrame.KIND_CONNECT_REQUEST:
            self._register.connect(address, now_ms)
        elif frame.kind == RadioFrame.KIND_DISCONNECT:
            self._register.disconnect(address)
        elif self._register.is_connected(address):
            try:
                message = decode_train_message(frame.data, self._version)
            except DecodeError as error:
                why = {"cause": str(error), "clause": "SUBSET-026 3.16.1.1"}
                self._outbox.record(now_ms, "rejected", train=name_of(address), **why)
                return
            train = self._register.caller(address, message.engine)
            before = train.report
            self._conversation.hear(train, message, now_ms)
            report = train.report
            if report is not None and report is not before:
                train.visit.has_moved |= train.way is not None and report.mode is not Mode.SB
                self._follow_report(train, report, now_ms)
            self._attend(train, now_ms)
            train.link.repeat_overdue(now_ms)

    def _from_interlocking(self, envelope: Envelope, now_ms: int) -> None:
        match envelope.WhichOneof("payload"):
            case "way" if envelope.way.routes:
                self._follow_way(self._register.owner_of(envelope.way), envelope.way, now_ms)
            case "way":
                self._see_off(envelope.way.train, now_ms)
            case "section":
                self._detect(envelope.section, now_ms)
            case "clearance_request":
                self._clear(envelope.clearance_request, now_ms)
            case "shortening_request":
                request = envelope.shortening_request
                if train := self._register.named(request.train):
                    self._shortening.request(train, request.to_m, now_ms)
            case "emergency_stop":
                if train := self._register.named(envelope.emergency_stop.train):
                    order_stop(train, envelope.emergency_stop, now_ms)
                    self._attend(train, now_ms)
            case "restriction":
                self._composer.restrict(envelope.restriction)
                self._restrict(envelope.restriction, now_ms, lifted=envelope.restriction.revoked)
            case "crossing":
                for limit in self._composer.report_crossing(envelope.crossing):
                    self._restrict(limit, now_ms, lifted=envelope.crossing.protected)

    def _see_off(self, name: str, now_ms: int) -> None:
        if train := self._register.named(name):
            self._end_visit(train, now_ms, has_gone=True)
            self._occupancy.wake(train, now_ms)
            self._leave(train, now_ms)

    def _detect(self, state: wire.SectionState, now_ms: int) -> None:
        for train in self._occupancy.detect(state, self._register.named, now_ms):
            train.authority.handle(AuthorityEvent.OUTDATED)
            self._accepting.outdate(train, now_ms)
            self._attend(train, now_ms)

    def _clear(self, request: wire.ClearanceRequest, now_ms: int) -> None:
        train = self._register.owner_of(request.way)
        way = self._ways.read(request.way)
        if request.admission:
            self._end_visit(train, now_ms)
            self._clearances.admit(train, way, request, now_ms)
            self._occupancy.wake(train, now_ms)
        elif request.uncoupled:
            train.is_waking = True
            self._occupancy.put_down(train, way, request.to_m, request.to_m)
        else:
            self._clearances.permit(train, train.way or way, request, now_ms)
            self._occupancy.expect_report(train, now_ms)
            self._attend(train, now_ms)

    def _restrict(self, restriction: Restriction, now_ms: int, *, lifted: bool) -> None:
        for train in self._register.trains.values():
            way = train.way
            if way is None:
                continue
            known_m = max(train.authority.described_m, train.visit.claim.to_m)
            if Describer.span_of(restriction, way.between(way.rear_m, known_m)):
                train.lacks_restrictions |= not lifted
                train.link.stop_repeating(Topic.RESTRICTIONS)
                train.authority.handle(AuthorityEvent.OUTDATED)
                self._accepting.outdate(train, now_ms)
                self._attend(train, now_ms)

    def _follow_way(self, train: SupervisedTrain, message: wire.Way, now_ms: int) -> None:
        before, way = train.way, self._ways.read(message)
        if before is not None and way.mission != before.mission:
            self._end_visit(train, now_ms)
        elif before is not None and set(way.unproved) != set(before.unproved):
            train.authority.handle(AuthorityEvent.OUTDATED)
            self._accepting.outdate(train, now_ms)
        train.way, held = way, train.authority.end
        if train.location is not None and train.location.group_m < way.start_m:
            train.location = None  # The track from that group on can no longer be described.
        if now_ms >= train.visit.ceiling_until_ms:
            train.visit.ceiling = None
        if held is not None and held.danger_m > way.end.danger_m + SAME_PLACE_M:
            # A route has been taken away without the train's consent (SUBSET-026 3.8.5).
            train.authority.end = way.end
            train.authority.handle(AuthorityEvent.OUTDATED)
        self._accepting.follow_way(train, way, now_ms)
        self._occupancy.follow_way(train, way, now_ms)
        # An old report could fit the way again, when that has come round a ring.
        if train.location is None and train.report is not None and train.link.is_heard(now_ms):
            self._follow_report(train, train.report, now_ms)
        self._attend(train, now_ms)

    def _end_visit(self, train: SupervisedTrain, now_ms: int, *, has_gone: bool = False) -> None:
        train.way = train.location = None
        train.authority.handle(AuthorityEvent.LOST)
        self._occupancy.forget(train, now_ms, has_gone=has_gone)
        self._handing_over.cancel(train, now_ms)
        train.visit = Visit()
        train.accepting.clear()
        for stop in train.stops.values():
            stop.handle(StopEvent.LIFTED, now_ms)

    def _follow_report(self, train: SupervisedTrain, report: PositionReport, now_ms: int) -> None:
        way = train.way
        if not train.is_in_radio_level:
            if self._approaches.is_on_one(report):
                train.session.handle(SessionEvent.APPROACHES, now_ms)
            elif way is None and report.lrbg is not None:
                train.session.handle(SessionEvent.LEFT_AREA, now_ms)  # SUBSET-026 5.10.3.2.6
        if way is None:
            if redirect(self._trackside, self._name, train, now_ms):
                train.session.handle(SessionEvent.LEFT_AREA, now_ms)
            return
        location = locate(self._trackside, way, report)
        credence, was_in_doubt = train.visit.credence, train.visit.credence.is_in_doubt
        location = train.location = location and credence.weigh(report, location, train.report_ms)
        if location is None:
            return
        if was_in_doubt:
            train.authority.handle(AuthorityEvent.OUTDATED)
        self._occupancy.follow_report(train, way, report, location, now_ms)
        self._accepting.follow(train, way, location, now_ms)
        self._handing_over.follow(train, location, now_ms)
        if train.is_responsible and location.group_m <= train.territory.exit_m:
            train.is_anothers = bool(train.accepting)
        else:
            redirect(self._trackside, self._name, train, now_ms)
        if not train.accepting and self._has_left(train, way, location):
            self._leave(train, now_ms)

    def _has_left(self, train: SupervisedTrain, way: Way, location: Location) -> bool:
        """Whether its min safe rear end is beyond the area, and no handover back to it is near."""
        territories, data = way.territories, train.data
        if data is None:
            return False
        front_m, rear_m = location.max_front_m, location.min_front_m - data.length_m
        return territories[0].exit_m < rear_m and not any(
            each.entry_m < (rear_m + self._approaches.length_m if each.previous_rbc else front_m)
            for each in territories
            if rear_m <= each.exit_m
        )

    def _leave(self, train: SupervisedTrain, now_ms: int) -> None:
        """End the session, unless the train may soon need it again (3.15.1.2.7, 5.10.3.3.4)."""
        if train.report is None or not self._approaches.is_on_one(train.report):
            train.session.handle(SessionEvent.LEFT_AREA, now_ms)

    def _attend(self, train: SupervisedTrain, now_ms: int) -> None:
        """Send a train, or the RBC that it comes from, whatever has become due."""
        self._clearances.retry(train, now_ms)
        way, location, session = train.way, train.location, train.session
        if way is None:
            return
        if train.accepting:
            self._accepting.offer(train, way, now_ms)
        is_heard = train.report is not None and train.link.is_connected
        if not is_heard or session.state is SessionState.ENDING:
            return
        if location is None:
            self._restrain(train, way, now_ms)
            self._staff_responsible.start(train, way, now_ms)
        elif train.is_responsible:
            enforce_stops(train, location, now_ms)
            if session.state is SessionState.ESTABLISHED and _takes_parameters(train):
                session.handle(SessionEvent.RUNS, now_ms)
            if train.is_in_radio_level or session.state is SessionState.APPROACHING:
                self._renewal.renew(train, way, location, now_ms)
            if train.mode is Mode.SR:
                self._staff_responsible.limit(train, location, now_ms)
        elif train.mode is Mode.PT and location.max_front_m > train.territory.entry_m:
            # It may have turned to this RBC before the trip, and cannot start without this.
            revoke_stops(train, now_ms)

    def _restrain(self, train: SupervisedTrain, way: Way, now_ms: int) -> None:
        """What holds an unplaced train back is better sent from a doubted group than not at all."""
        said: Location | None = None
        if train.report is not None and train.visit.credence.is_in_doubt and train.is_responsible:
            said = locate(self._trackside, way, train.report)
        if said is not None or not train.accepting:
            enforce_stops(train, said, now_ms)
        if said is not None and train.lacks_restrictions:
            self._renewal.send_restrictions(train, way, said, now_ms)


def _takes_parameters(train: SupervisedTrain) -> bool:
    """SUBSET-026 4.8.4"""
    return train.is_in_radio_level and train.mode is not Mode.SB and not is_tripped(train)
