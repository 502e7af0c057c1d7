"""One radio block centre: its parts, and which of them each message is for."""

from typing import Final

from etcsim.federation.outbox import Outbox
from etcsim.federation.timers import Timers
from etcsim.federation.topology import INTERLOCKING, ONBOARD, address, name_of, service_of
from etcsim.language.codec import decode_train_message
from etcsim.language.errors import DecodeError
from etcsim.language.states import Mode
from etcsim.railway.description import Describer
from etcsim.railway.plan import Plan
from etcsim.railway.signalling.lookahead import Lookahead
from etcsim.railway.trackside import Rbc
from etcsim.wire.v1 import interlocking_rbc_pb2 as wire
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.radio_pb2 import RadioFrame
from etcsim_rbc.authorities import Authorities
from etcsim_rbc.claims import Claim
from etcsim_rbc.clearances import Clearances
from etcsim_rbc.composer import Composer
from etcsim_rbc.conversation import Conversation
from etcsim_rbc.emergency import enforce_stops, order_stop
from etcsim_rbc.handover.accepting import AcceptingRole
from etcsim_rbc.handover.handing_over import HandingOverRole
from etcsim_rbc.handover.link import NeighbourLink
from etcsim_rbc.limits import Limits
from etcsim_rbc.location import locate
from etcsim_rbc.occupancy import Occupancy
from etcsim_rbc.orders import Orders
from etcsim_rbc.session import Radio, Session
from etcsim_rbc.shortening import Shortening
from etcsim_rbc.train import Dialogue, Train, Visit
from etcsim_rbc.way import Way

_SESSION_KEPT_M: Final = 5000.0


class Centre:
    """Knows only the plan, position reports, and what the interlocking and its neighbours say."""

    def __init__(
        self,
        plan: Plan,
        rbc: Rbc,
        describer: Describer,
        lookahead: Lookahead,
        timers: Timers,
        outbox: Outbox,
    ) -> None:
        self._plan = plan
        self._name = rbc.id
        self._outbox = outbox
        self._radio = Radio.of(plan.scenario, outbox, timers)
        self._trains: dict[str, Train] = {}
        composer = self._composer = Composer(plan, describer)
        occupancy = self._occupancy = Occupancy(plan, self._attend, outbox)
        orders = self._orders = Orders(plan, rbc, outbox)
        link = self._link = NeighbourLink(plan, rbc, outbox)
        self._handing_over = HandingOverRole(link, outbox)
        limits = Limits(occupancy, self._handing_over, outbox)
        self._accepting = AcceptingRole(link, limits, occupancy, composer)
        self._authorities = Authorities(
            plan, lookahead, limits, occupancy, composer, orders, outbox
        )
        self._shortening = Shortening(composer, timers, outbox)
        self._clearances = Clearances(plan, occupancy, outbox)
        self._conversation = Conversation(orders, self._shortening, self._handing_over, outbox)

    def receive(self, envelope: Envelope, now_ms: int) -> None:
        """Handle one envelope."""
        service = service_of(envelope.sender)
        if service == ONBOARD:
            self._from_train(self._train(name_of(envelope.sender)), envelope.radio, now_ms)
        elif service == INTERLOCKING:
            self._from_interlocking(envelope, now_ms)
        elif heard := self._link.hear(name_of(envelope.sender), envelope.radio.data, now_ms):
            train = self._train(heard.train)
            self._handing_over.hear(train, heard, now_ms)
            self._accepting.hear(train, heard, now_ms)
            self._attend(train, now_ms)

    def drop_sessions(self, now_ms: int) -> None:
        """The RBC goes down. Claims, handovers and train data are kept in non-volatile memory."""
        for train in self._trains.values():
            train.session.hang_up(now_ms)
            train.dialogue, train.location = Dialogue(), None

    def _train(self, name: str) -> Train:
        if name not in self._trains:
            session = Session(self._radio, address(ONBOARD, name))
            self._trains[name] = Train(self._plan.trains[name], session, Visit(Claim(name)))
        return self._trains[name]

    def _from_train(self, train: Train, frame: RadioFrame, now_ms: int) -> None:
        if frame.kind == RadioFrame.KIND_CONNECT_REQUEST:
            train.session.connect(now_ms)
            train.dialogue.must_resend = True
        elif frame.kind == RadioFrame.KIND_DISCONNECT:
            train.session.is_connected = False
        elif train.session.is_connected:
            try:
                message = decode_train_message(frame.data)
            except DecodeError as error:
                why = {"cause": str(error), "clause": "SUBSET-026 3.16.1.1"}
                self._outbox.record(now_ms, "rejected", train=train.name, **why)
                return
            before = train.dialogue.report
            self._conversation.hear(train, message, now_ms)
            report = train.dialogue.report
            if report is not None and report is not before:
                train.visit.has_moved |= train.way is not None and report.mode is not Mode.SB
                self._follow_report(train, now_ms)
            self._attend(train, now_ms)

    def _from_interlocking(self, envelope: Envelope, now_ms: int) -> None:
        match envelope.WhichOneof("payload"):
            case "way":
                train = self._train(envelope.way.train)
                self._follow_way(train, envelope.way, now_ms)
                self._attend(train, now_ms)
            case "clearance_request":
                self._clear(envelope.clearance_request, now_ms)
            case "shortening_request":
                request = envelope.shortening_request
                self._shortening.request(self._train(request.train), request.to_m, now_ms)
            case "emergency_stop":
                train = self._train(envelope.emergency_stop.train)
                order_stop(train, envelope.emergency_stop)
                self._attend(train, now_ms)
            case "restriction":
                self._restrict(envelope.restriction, now_ms)

    def _clear(self, request: wire.ClearanceRequest, now_ms: int) -> None:
        train, way = self._train(request.way.train), Way(self._plan, self._name, request.way)
        if request.admission:
            self._end_visit(train, now_ms)
            self._clearances.admit(train, way, request.to_m, now_ms)
            self._occupancy.wake(train, now_ms)
        else:
            self._clearances.permit(train, train.way or way, request, now_ms)
            self._attend(train, now_ms)

    def _restrict(self, restriction: wire.SpeedRestriction, now_ms: int) -> None:
        self._composer.restrict(restriction)
        for train in self._trains.values():
            way, dialogue = train.way, train.dialogue
            ends = [dialogue.authority, *(each.offered for each in train.accepting.values())]
            known_m = max(dialogue.described_m, *(end.danger_m if end else 0.0 for end in ends))
            if way and Describer.span_of(restriction, way.between(way.rear_m, known_m)):
                dialogue.must_resend = True
                for accepting in train.accepting.values():
                    accepting.is_outdated = True
                self._attend(train, now_ms)

    def _follow_way(self, train: Train, message: wire.Way, now_ms: int) -> None:
        before = train.way
        if not message.routes:
            self._end_visit(train, now_ms)
            self._occupancy.wake(train, now_ms)
            self._orders.dismiss(train, "it has left the RBC's area", now_ms)
            return
        way = Way(self._plan, self._name, message)
        if before is not None and way.mission != before.mission:
            self._end_visit(train, now_ms)
        elif before is not None and set(way.on_sight) != set(before.on_sight):
            train.dialogue.must_resend = True
        train.way, train.visit.ceiling = way, None
        self._accepting.follow_way(train, way)
        self._occupancy.follow_way(train, way, now_ms)
        if train.location is None:
            self._follow_report(train, now_ms)

    def _end_visit(self, train: Train, now_ms: int) -> None:
        train.way = train.location = train.dialogue.authority = None
        self._occupancy.forget(train)
        self._handing_over.cancel(train, now_ms)
        train.visit = Visit(Claim(train.name))
        train.stops.clear()
        train.accepting.clear()

    def _follow_report(self, train: Train, now_ms: int) -> None:
        way, report = train.way, train.dialogue.report
        if way is None or report is None:
            return
        location = train.location = locate(self._plan, way, report)
        if location is None:
            return
        if location.confirmed_rear_m is not None:
            self._occupancy.follow_rear(train, way, location.confirmed_rear_m, now_ms)
        self._accepting.follow(train, way, location, now_ms)
        self._handing_over.follow(train, location, now_ms)
        rear_m = location.min_front_m - train.planned.stock.length_m
        if not train.accepting and _has_left(way, rear_m):
            # SUBSET-026 3.15.1.2.7, 5.10.3.3.3
            self._orders.dismiss(train, "it has left the RBC's area", now_ms)

    def _attend(self, train: Train, now_ms: int) -> None:
        """Send a train, or the RBC that it comes from, whatever has become due."""
        self._clearances.retry(train, now_ms)
        way, location, dialogue = train.way, train.location, train.dialogue
        if way is None:
            return
        if train.accepting:
            self._accepting.offer(train, way, now_ms)
        if dialogue.report is None or dialogue.is_dismissed or not train.session.is_connected:
            return
        if location is None:
            if not train.accepting:
                enforce_stops(train, now_ms)
            if dialogue.wants_start:
                self._authorities.authorise_start(train, way, now_ms)
        elif train.is_responsible:
            enforce_stops(train, now_ms)
            if train.mode is not Mode.SB:
                self._orders.send_parameters(train, way, now_ms)
            if not self._shortening.is_asking(train):
                self._authorities.renew(train, way, location, now_ms)


def _has_left(way: Way, rear_m: float) -> bool:
    """Whether a train is beyond this RBC's area, and will not be back in it soon."""
    territories = way.territories
    return territories[0].exit_m < rear_m and not any(
        rear_m <= each.exit_m and each.entry_m < rear_m + _SESSION_KEPT_M for each in territories
    )
