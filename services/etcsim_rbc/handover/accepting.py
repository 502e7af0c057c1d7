"""The accepting RBC (SUBSET-026 3.15.1.4)."""

from typing import Final

from etcsim.language.mapping.fields import ANY_COUNTRY
from etcsim.language.mapping.track_packets import write_track_packet
from etcsim.language.mapping.train_packets import read_train_packet
from etcsim.language.packets import TrainData
from etcsim.language.raw.between_rbcs import Kind
from etcsim.railway.description import validity_along
from etcsim_rbc.composer import Composer, mode_profile
from etcsim_rbc.handover.link import Heard, NeighbourLink
from etcsim_rbc.limits import Limits
from etcsim_rbc.location import Location
from etcsim_rbc.occupancy import Occupancy
from etcsim_rbc.train import Accepting, Train
from etcsim_rbc.way import Way

_UNCHANGED: Final = 0
_CREATED: Final = 1
_EXTENDED: Final = 2
"""Q_RRIMACHANGE"""


class AcceptingRole:
    """Offers the previous RBC an authority from the border, then takes the train over."""

    def __init__(
        self,
        link: NeighbourLink,
        limits: Limits,
        occupancy: Occupancy,
        composer: Composer,
    ) -> None:
        self._link = link
        self._limits = limits
        self._occupancy = occupancy
        self._composer = composer

    def hear(self, train: Train, heard: Heard, now_ms: int) -> None:
        """Take a message from a handing over RBC."""
        if heard.kind is Kind.PRE_ANNOUNCEMENT:
            train.accepting = Accepting(heard.rbc, heard.border)
            if "train" in heard.content and not train.session.is_established:
                data = read_train_packet(heard.content["train"])
                train.data = data if isinstance(data, TrainData) else None
        elif heard.kind is Kind.ROUTE_REQUEST and train.accepting is not None:
            train.accepting.remaining_m = heard.content["D_REMAINDISTANCE"]
        elif heard.kind is Kind.CANCELLATION:
            train.accepting = None

    def offer(self, train: Train, way: Way, now_ms: int) -> None:
        """Send route related information whenever it grows or changes (3.15.1.4.1)."""
        accepting = train.accepting
        if accepting is None or accepting.rbc != (territory := way.territory).previous_rbc:
            return
        if not accepting.remaining_m or (found := way.border_group(territory.entry_m)) is None:
            return
        group, group_m = found
        end = self._limits.find(train, way, group_m + accepting.remaining_m, now_ms)
        before = accepting.offered
        if end.at_m > (before.at_m if before else max(group_m, territory.entry_m)) + 0.01:
            change = {"Q_RRIMACHANGE": _EXTENDED if before else _CREATED}
        elif before and accepting.is_outdated:
            end, change = before, {"Q_RRIMACHANGE": _UNCHANGED, "Q_TDCHANGE": 1}
        else:
            return
        accepting.offered, accepting.is_outdated = end, False
        self._occupancy.extend(train, way, end.danger_m)
        train.visit.granted_m = max(train.visit.granted_m, end.at_m)
        validity = validity_along(group, way.between(group_m, end.danger_m))
        authority = self._composer.authority(end, group_m, validity)
        packets = self._composer.describe(way, group, group_m, end.danger_m)
        packets += mode_profile(way, group_m, end, validity)
        rows = [write_track_packet(packet, ANY_COUNTRY) for packet in packets]
        required = {row["NID_PACKET"]: row for row in rows if row["NID_PACKET"] in (21, 27)}
        self._link.send(
            Kind.ROUTE_INFORMATION,
            accepting.rbc,
            train.name,
            accepting.border,
            now_ms,
            **change,
            Q_MATIMER=0,
            authority=write_track_packet(authority, ANY_COUNTRY),
            gradients=required[21],
            speeds=required[27],
            packets=[row for row in rows if row["NID_PACKET"] not in required],
        )

    def follow(self, train: Train, way: Way, location: Location, now_ms: int) -> None:
        """Take responsibility for a train that comes from no RBC, or has passed the border."""
        visit, territory = train.visit, way.territory
        is_mine = territory.previous_rbc is None or location.max_front_m >= territory.entry_m
        if is_mine and not visit.has_taken_over:
            visit.has_taken_over = visit.is_responsible = True
            accepting, train.accepting = train.accepting, None
            if accepting is not None:
                train.dialogue.authority, train.dialogue.must_resend = accepting.offered, True
                self._link.send(
                    Kind.TAKING_OVER, accepting.rbc, train.name, accepting.border, now_ms
                )
