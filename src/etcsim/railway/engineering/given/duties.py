"""The part that a given group plays, where the file states no duty for it."""

from collections.abc import Iterator

from etcsim.language import packets as p
from etcsim.language.states import Direction, Level
from etcsim.railway.description.given import decoded, own_packets
from etcsim.railway.engineering import rules
from etcsim.railway.engineering.given.telegrams import given_content
from etcsim.railway.engineering.lines import Way
from etcsim.railway.engineering.signalling import Signalling
from etcsim.railway.engineering.site import Site
from etcsim.railway.engineering.trackbed import Slot, Trackbed
from etcsim.railway.trackside import Purpose

BORDER_ORDERS = (p.LevelTransition, p.ConditionalLevelTransition, p.RbcTransition)
WITHOUT_ETCS = (Level.ZERO, Level.NTC)
"""A train that sets off in these needs no group to pass its first signal."""


def assign_duties(site: Site, signalling: Signalling, bed: Trackbed) -> None:
    """Each gets those that its packets show, and those for which the line has no other group."""
    slots = [slot for line in site.lines.all for slot in bed.on_line(line)]
    unassigned = [
        slot
        for slot in slots
        if slot.is_given and [duty.purpose for duty in slot.duties] == ["location"]
    ]
    if not unassigned:
        return
    ordered = {duty.border for slot in slots for duty in slot.duties if duty.purpose == "border"}
    for way in (way for way in site.ways if way in site.used):
        says = {
            slot: list(_packets(site, slot, way))
            for slot in bed.within(way, way.begin_m, way.end_m)
            if slot in unassigned
        }
        for slot, packets in reversed(says.items()):
            _by_content(site, signalling, bed, slot, way, packets)
        for s_m, border in site.borders[way]:
            if (name := site.border_names[border]) not in ordered:
                _at_border(site, says, way, s_m, name)
        if not site.scenario.engineering.add_balise_groups:
            _at_starts(site, signalling, bed, way, list(says))
    for slot in unassigned:
        if len(slot.duties) > 1:
            del slot.duties[0]


def _packets(site: Site, slot: Slot, way: Way) -> Iterator[p.TrackPacket]:
    """What any of its messages tells a train on a way, infill apart."""
    content = given_content(site, slot, (site.scenario.engineering.nid_c, 0))
    direction = Direction.NOMINAL if way == slot.way else Direction.REVERSE
    for message in content.messages if content else ():
        yield from own_packets(decoded(message), direction)


def _by_content(
    site: Site,
    signalling: Signalling,
    bed: Trackbed,
    slot: Slot,
    way: Way,
    packets: list[p.TrackPacket],
) -> None:
    last_m = slot.extent(way)[1]
    signal = signalling.next_signal(way, slot.extent(way)[0])
    if not any(isinstance(packet, p.LevelOneAuthority) for packet in packets):
        if any(isinstance(it, p.StopIfInStaffResponsible) and it.stop for it in packets):
            slot.add(Purpose.STOP_IF_IN_SR, way)
    elif slot.gives_authority or (signal is None and way.node_ahead):
        return
    elif (
        signal is not None
        and 0 <= signal.s_m - last_m <= rules.MOST_BALISE_TO_SIGNAL_M
        and site.has_leu(way, signal.s_m)
        and not bed.with_duty(Purpose.SIGNAL, way, last_m, signal.s_m)
    ):
        slot.add(Purpose.SIGNAL, way)
    elif site.area(way, last_m).level is Level.ONE:
        slot.add(Purpose.REPEATER, way)


def _at_border(
    site: Site, says: dict[Slot, list[p.TrackPacket]], way: Way, s_m: float, name: str
) -> None:
    """One that orders the change comes first. An RBC needs no more than a place to refer to."""

    def rank(slot: Slot) -> tuple[bool, float]:
        is_silent = not any(isinstance(packet, BORDER_ORDERS) for packet in says[slot])
        return is_silent, abs(slot.extent(way)[0] - s_m)

    near = [slot for slot in says if rank(slot)[1] <= rules.MOST_BALISE_TO_BORDER_M]
    if not near:
        return
    best = min(near, key=rank)
    if not (rank(best)[0] and site.scenario.engineering.add_balise_groups):
        best.add(Purpose.BORDER, way, border=name)


def _at_starts(
    site: Site, signalling: Signalling, bed: Trackbed, way: Way, slots: list[Slot]
) -> None:
    for halt in reversed(site.halts[way]):
        signal = signalling.next_signal(way, halt.s_m)
        level = site.area(way, halt.s_m).level
        from_m = halt.s_m + halt.doubt_m - 1
        to_m = signal.s_m if signal and level not in WITHOUT_ETCS else way.end_m
        if not halt.begins or bed.with_duty(Purpose.START, way, from_m, to_m):
            continue
        for slot in slots:
            is_fit = slot.locates and slot.balises >= rules.FIXED_BALISES
            is_fit &= level is not Level.ONE or slot.gives_authority_to(way)
            if is_fit and from_m <= slot.extent(way)[0] <= to_m:
                slot.add(Purpose.START, way)
                break
