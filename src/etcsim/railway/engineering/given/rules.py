"""The rules that one balise message must keep, whatever the line (SUBSET-026 8.4, SUBSET-040 4)."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import Any, Final

from etcsim.language import packets as p
from etcsim.language.mapping.fields import ANY_COUNTRY
from etcsim.language.mapping.track_packets import write_track_packet
from etcsim.language.states import Direction, Mode
from etcsim.language.telegram import FITS_EVERY_MESSAGE, FITS_NO_MESSAGE, Duplicate, Telegram

# fmt: off
_MOST_PACKETS: Final[dict[type, float]] = {
    p.TemporarySpeedRestriction: 10, p.LevelCrossing: 10, p.CoverOrder: 10,
    **dict.fromkeys((
        p.DataForTrain, p.RestrictionRevocation, p.InfillReference, p.DefaultInformation,
        p.InhibitConsistencyReaction, p.CoverMarker,
    ), float("inf")),
}
"""For one direction. Of any other kind there may be one (SUBSET-026 8.4.1.4)."""

_MOST_ENTRIES: Final[dict[type, tuple[str, int, str]]] = {
    p.LevelOneAuthority:        ("sections", 6,  "a"),
    p.ShuntingGroups:           ("groups",   15, "b"),
    p.ModeProfile:              ("areas",    3,  "c"),
    p.Linking:                  ("links",    30, "i"),
    p.BigMetalMasses:           ("areas",    5,  "k"),
    p.TrackConditions:          ("areas",    20, "l"),
    p.RouteSuitability:         ("changes",  3,  "m"),
    p.AxleLoadProfile:          ("areas",    15, "o"),
    p.PermittedBrakingDistance: ("areas",    3,  "s"),
    p.StationPlatforms:         ("areas",    5,  "t"),
}
"""What is counted, the most, and the letter in SUBSET-040 4.3.2.1.1."""

_INFILL: Final = frozenset({
    136, 12, 80, 49, 21, 27, 51, 65, 66, 70, 5, 41, 44, 39, 40, 67, 68, 69, 71, 133, 138, 139, 52,
    88,
})
"""SUBSET-040 4.2.4.5.1"""
# fmt: on

_AGREED: Final[dict[str, Callable[[Telegram], object]]] = {
    "NID_C and NID_BG": lambda it: it.group,
    "N_TOTAL": lambda it: it.group_size,
    "Q_LINK": lambda it: it.linked,
}


def header_breaches(telegrams: Sequence[Telegram]) -> Iterator[str]:
    """Why a train would reject the message (SUBSET-026 3.16.2.4), given in the order of N_PIG."""
    for name, value in _AGREED.items():
        if len(set(map(value, telegrams))) > 1:
            yield f"has telegrams that disagree on {name}, so trains will reject it"
    size, positions = telegrams[0].group_size, [it.position for it in telegrams]
    if size != len(telegrams):
        yield f"has {len(telegrams)} balises, but N_TOTAL says {size}"
    elif positions != list(range(size)):
        listed = ", ".join(map(str, positions))
        yield f"has N_PIG {listed}; it must count from 0, at one end of the group or the other"
    counters = {it.counter for it in telegrams} - {FITS_EVERY_MESSAGE}
    if len(counters) > 1 or FITS_NO_MESSAGE in counters:
        yield "has values of M_MCOUNT that do not match, so trains will reject it"
    for first, second in pairwise(telegrams):
        if (first.duplicate is Duplicate.OF_NEXT) != (second.duplicate is Duplicate.OF_PREVIOUS):
            yield f"has balises {first.position} and {second.position} disagree on M_DUP"


def content_breaches(telegrams: Sequence[Telegram], direction: Direction) -> Iterator[str]:
    """The rules that the packets for one direction break."""
    own: list[p.TrackPacket] = []
    infill: list[p.TrackPacket] = []
    for telegram in telegrams:
        part = own
        for packet in telegram.packets if telegram.duplicate is not Duplicate.OF_PREVIOUS else ():
            if packet.validity.holds_for(direction):
                part = infill if isinstance(packet, p.InfillReference) else part
                part.append(packet)
    for packets in (own, infill):
        yield from _counts(packets)
        for packet in packets:
            yield from _in_packet(packet, packets)
    for number in sorted({_number(packet) for packet in infill} - _INFILL):
        yield f"gives packet {number} as infill, which SUBSET-040 4.2.4.5.1 forbids"
    if not telegrams[0].linked and any(isinstance(packet, p.Linking) for packet in own):
        yield "is marked as unlinked, but gives linking (SUBSET-040 4.2.4.8.2)"


def _counts(packets: list[p.TrackPacket]) -> Iterator[str]:
    for kind, count in Counter(map(type, packets)).items():
        if count > (most := _MOST_PACKETS.get(kind, 1)):
            number = _number(next(packet for packet in packets if type(packet) is kind))
            clause = "SUBSET-026 8.4.1.4" if most == 1 else "SUBSET-040 4.3.2.1.1"
            why = f"has packet {number} {count} times for one direction"
            yield f"{why}; the most is {most} ({clause})"
    crossings = sorted((it.start_m, it.end_m) for it in packets if isinstance(it, p.LevelCrossing))
    if any(later[0] < earlier[1] for earlier, later in pairwise(crossings)):
        yield "has level crossings that lie on one another (SUBSET-040 4.2.4.13)"


def _in_packet(packet: Any, beside: list[p.TrackPacket]) -> Iterator[str]:
    if type(packet) in _MOST_ENTRIES:
        what, most, letter = _MOST_ENTRIES[type(packet)]
        if (count := len(getattr(packet, what))) > most:
            yield (
                f"has {count} {what} in packet {_number(packet)}; the most is {most} "
                f"(SUBSET-040 4.3.2.1.1 {letter})"
            )
    areas = [area for it in beside if isinstance(it, p.ModeProfile) for area in it.areas]
    match packet:
        case p.ModeProfile() if any(b.start_m < a.end_m for a, b in pairwise(packet.areas)):
            yield "has areas in packet 80 that overlap (SUBSET-040 4.2.4.6.1)"
        case p.LevelOneAuthority(signal_speed_ms=0) if areas and areas[0].start_m > 0:
            yield "has V_MAIN 0 with a mode profile that does not start at 0 (SUBSET-040 4.2.4.6.2)"
        case p.ShuntingGroups() if not any(area.mode is Mode.SH for area in areas):
            yield "has packet 49 without a mode profile for Shunting (SUBSET-040 4.2.4.3)"
        case p.PlainText() | p.FixedText() if (
            packet.end.length_m is not None and packet.start.at_m is None
        ):
            yield "has a text with L_TEXTDISPLAY but no D_TEXTDISPLAY (SUBSET-040 4.2.4.10)"


def _number(packet: p.TrackPacket) -> int:
    return int(write_track_packet(packet, ANY_COUNTRY)["NID_PACKET"])
