"""Announces the borders that an authority leads over (SUBSET-026 5.10.3, 5.15)."""

from functools import partial
from typing import Final

from etcsim.language.messages import GeneralMessage
from etcsim.language.packets import LevelTransition, RbcTransition, TrackPacket
from etcsim.language.states import Mode, RbcId, Validity
from etcsim.railway.signalling.borders import acknowledgement_m, level_options
from etcsim.railway.trackside import Purpose, Rbc, Trackside
from etcsim_rbc.handover.transactions import HandingOverState
from etcsim_rbc.location import Location
from etcsim_rbc.radio import Topic
from etcsim_rbc.train import SupervisedTrain
from etcsim_rbc.way import End, Way

_RUNNING: Final = (Mode.FS, Mode.OS, Mode.LS, Mode.SR)


def announcements(
    trackside: Trackside, train: SupervisedTrain, way: Way, location: Location, end: End
) -> list[TrackPacket]:
    """Packet 41 for the way into this RBC's area, and packet 131 for the way on into the next."""
    territory, validity = train.territory, location.validity
    orders: list[TrackPacket] = []
    if not train.is_in_radio_level and location.front_m < territory.entry_m:
        # Only with an announcement does a train in another level keep the authority (4.8.3).
        border = way.border_at(territory.entry_m)
        if border is not None:
            options = level_options(trackside, border, acknowledgement_m(trackside, border))
            at_m = territory.entry_m - location.group_m
            orders.append(LevelTransition(at_m, options, validity=validity))
    if territory.next_rbc is not None and location.group_m < territory.exit_m < end.at_m:
        at_m = territory.exit_m - location.group_m
        orders.append(_transition(trackside.rbcs[territory.next_rbc], at_m, validity))
    return orders


def redirect(trackside: Trackside, own: str, train: SupervisedTrain, now_ms: int) -> bool:
    """Send a train that runs in another RBC's area to that RBC. Returns whether it had to be.

    It has missed both orders for the border: that in an authority, and that of the balise group.
    """
    report, way, location = train.report, train.way, train.location
    if report is None or report.lrbg is None or train.is_anothers:
        return False
    group = trackside.groups_by_identity.get(report.lrbg)
    if group is None or not train.is_in_radio_level or report.mode not in _RUNNING:
        return False
    rbc = trackside.area_profile.ahead_of(group.position).rbc
    if rbc is None or rbc == own or any(duty.purpose is Purpose.BORDER for duty in group.duties):
        return False
    if way and location and way.own_track(location.group_m, location.max_front_m):
        return False
    train.is_anothers = True
    order = _transition(trackside.rbcs[rbc], 0.0, Validity.BOTH)
    message = partial(GeneralMessage, packets=(order,))
    train.link.send_until_acknowledged(message, now_ms, Topic.REDIRECTION)
    return True


def _transition(rbc: Rbc, at_m: float, validity: Validity) -> RbcTransition:
    return RbcTransition(at_m, RbcId(rbc.nid_c, rbc.nid_rbc), rbc.radio_number, validity=validity)


def lacks_announcement(train: SupervisedTrain, way: Way, location: Location) -> bool:
    """Whether a balise group since its authority shows that a train before the border has none.

    An order for another level empties its transition buffer (SUBSET-026 4.8.5.4 a), even if it is
    in that level already. And a train that was handed over rejects all, until a group names this
    RBC again (4.8.2.1).
    """
    from_m = max(train.authority.group_m, way.start_m) + 0.5
    if train.is_in_radio_level or train.authority.end is None or location.group_m < from_m:
        return False
    has_left = any(each.state is HandingOverState.TAKEN_OVER for each in train.visit.handovers)
    passed = way.trackside.group_marks.on_path(way.between(from_m, location.group_m + 0.5))
    return any(
        duty.up == up and duty.border is not None and (has_left or duty.border.after.rbc is None)
        for _, group, up in passed
        for duty in group.duties
    )
