"""What an RBC tells a train besides how far it may go: when to report, and whom to turn to."""

from functools import partial
from typing import Final

from etcsim.federation.outbox import Outbox
from etcsim.language.messages import GeneralMessage
from etcsim.language.packets import (
    AuthorityRequestParameters,
    LevelOption,
    LevelTransition,
    PositionReportParameters,
    RbcTransition,
    SessionOrder,
    TrackPacket,
)
from etcsim.language.states import Level, RbcId, Validity
from etcsim.railway.description import national_values_order
from etcsim.railway.plan import Plan
from etcsim.railway.trackside import Rbc
from etcsim_rbc.location import Location
from etcsim_rbc.session import Topic
from etcsim_rbc.train import Train
from etcsim_rbc.way import End, Way

_ASK_EARLY: Final = AuthorityRequestParameters(0, repeat_ms=30_000, validity=Validity.BOTH)
_ASK_AT_START: Final = AuthorityRequestParameters(repeat_ms=30_000, validity=Validity.BOTH)
"""In moving block a train is always near its end of authority, and asking would bring no more."""


class Orders:
    """The orders of one RBC."""

    def __init__(self, plan: Plan, rbc: Rbc, outbox: Outbox) -> None:
        self._plan = plan
        self._rbc = rbc
        self._outbox = outbox
        every_ms = plan.scenario.engineering.position_report_s * 1000
        self._reports = PositionReportParameters(every_ms, validity=Validity.BOTH)
        self._national_values = national_values_order(plan)

    def send_parameters(self, train: Train, way: Way, now_ms: int) -> None:
        """Once a session: national values, and when to report and to ask (3.6.5.1.5, 3.8.2)."""
        if not train.dialogue.has_parameters:
            train.dialogue.has_parameters = True
            asking = _ASK_AT_START if way.ends_in_moving_block else _ASK_EARLY
            packets = (self._reports, asking, self._national_values)
            train.session.insist(partial(GeneralMessage, packets=packets), now_ms, Topic.PARAMETERS)

    def for_authority(
        self, train: Train, way: Way, location: Location, end: End
    ) -> list[TrackPacket]:
        """The announcements of the borders that an authority leads over."""
        territory, validity = train.territory, location.validity
        orders: list[TrackPacket] = []
        if not train.is_in_radio_level and location.front_m < territory.entry_m:
            # Only with an announcement does a train in another level keep the authority (4.8.3).
            border = way.border_at(territory.entry_m)
            if border is not None:
                level = LevelOption(Level.from_label(border.after.level))
                at_m = territory.entry_m - location.group_m
                orders.append(LevelTransition(at_m, (level,), validity=validity))
        if territory.next_rbc is not None and location.group_m < territory.exit_m < end.at_m:
            rbc = self._plan.rbcs[territory.next_rbc]
            at_m = territory.exit_m - location.group_m
            orders.append(
                RbcTransition(at_m, identity_of(rbc), rbc.radio_number, validity=validity)
            )
        return orders

    def dismiss(self, train: Train, cause: str, now_ms: int) -> None:
        """Order a train to terminate its session (SUBSET-026 3.5.5.1 a)."""
        if train.session.is_established and not train.dialogue.is_dismissed:
            train.dialogue.is_dismissed = True
            train.session.settle(Topic.AUTHORITY)
            rbc = self._rbc
            order = SessionOrder(False, identity_of(rbc), rbc.radio_number, validity=Validity.BOTH)
            train.session.send(partial(GeneralMessage, packets=(order,)), now_ms, Topic.TERMINATION)
            self._outbox.record(now_ms, "session", train=train.name, state="ending", cause=cause)


def identity_of(rbc: Rbc) -> RbcId:
    """NID_C and NID_RBC."""
    return RbcId(rbc.nid_c, rbc.nid_rbc)
