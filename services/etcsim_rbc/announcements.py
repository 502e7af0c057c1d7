"""Announces the borders that an authority leads over (SUBSET-026 5.10.3, 5.15)."""

from etcsim.language.packets import LevelTransition, RbcTransition, TrackPacket
from etcsim.language.states import RbcId
from etcsim.railway.signalling.borders import acknowledgement_m, level_options
from etcsim.railway.trackside import Trackside
from etcsim_rbc.location import Location
from etcsim_rbc.train import SupervisedTrain
from etcsim_rbc.way import End, Way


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
        rbc = trackside.rbcs[territory.next_rbc]
        identity, at_m = RbcId(rbc.nid_c, rbc.nid_rbc), territory.exit_m - location.group_m
        orders.append(RbcTransition(at_m, identity, rbc.radio_number, validity=validity))
    return orders
