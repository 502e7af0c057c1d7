"""What fixed balises tell every train, whatever its level and its route.

A text must come only once, since a train shows each copy. Only a balise can tell of a big metal
mass. The kilometrage is wanted with or without an authority (SUBSET-026 4.8.3).
"""

import textwrap
from bisect import bisect_right
from collections.abc import Sequence
from typing import Final

from etcsim.language import packets as p
from etcsim.language.states import GroupId, Validity
from etcsim.railway.trackside import BaliseGroup, Notice
from etcsim.scenario.model.features import Feature, KilometrePost, ShuntingArea, Text, kind_of

_LETTERS: Final = 85
"""What a telegram has room for: 772 bits, less 92 for the rest of packet 72."""
_HIGHEST_KILOMETRAGE_M: Final = 9_999_999
"""SUBSET-026 7.5.1.76"""
_CONFIRMATIONS: Final = {
    None: p.Confirmation.REQUIRED,
    "service": p.Confirmation.OR_SERVICE_BRAKE,
    "emergency": p.Confirmation.OR_EMERGENCY_BRAKE,
}


def notices_of(feature: Feature) -> list[Feature]:
    """What needs a balise group each, since a message holds one of a kind (SUBSET-026 8.4.1.4)."""
    if isinstance(feature, Text):
        is_whole = len(feature.text) <= _LETTERS
        parts = [feature.text] if is_whole else textwrap.wrap(feature.text, _LETTERS)
        return [feature.model_copy(update={"text": part}) for part in parts]
    return [feature] if kind_of(feature) == "big_metal_mass" else []


def notice_packet(notice: Notice, validity: Validity) -> p.TrackPacket:
    """Packet 72, 67 or 132."""
    feature, from_m, to_m = notice
    if isinstance(feature, ShuntingArea):
        return p.DangerForShunting(validity=validity)
    if not isinstance(feature, Text):
        return p.BigMetalMasses((p.MetalMass(from_m, to_m),), validity=validity)
    return p.PlainText(
        feature.text,
        important=feature.important,
        start=p.TextStart(from_m),
        end=p.TextEnd(to_m - from_m),
        confirmation=_CONFIRMATIONS[feature.brake] if feature.acknowledge else p.Confirmation.NONE,
        stays_after_confirmation=feature.acknowledge,
        validity=validity,
    )


def kilometrage(group: BaliseGroup, posts: Sequence[KilometrePost]) -> list[p.TrackPacket]:
    """Packet 79 for each direction: the kilometrage at a group, and where it next jumps."""
    at_m, nominal_up = group.position.at_m, group.position.up
    here = max(bisect_right(posts, at_m, key=lambda post: post.at_m) - 1, 0)

    def reference(post: KilometrePost, place_m: float) -> p.KilometreReference:
        rises_up = post.rising == "up"
        metres = round(1000 * post.km + (place_m - post.at_m) * (1 if rises_up else -1))
        return p.KilometreReference(
            GroupId(group.nid_c, group.nid_bg),
            abs(place_m - at_m),
            metres if 0 <= metres <= _HIGHEST_KILOMETRAGE_M else None,
            rises_up == nominal_up,
        )

    jumps = {
        True: [(post, post.at_m) for post in posts[here + 1 : here + 2]],
        False: [(posts[here - 1], posts[here].at_m)] if here else [],
    }
    return [
        p.GeographicalPosition(
            tuple(reference(*each) for each in [(posts[here], at_m), *jumps[up]]),
            validity=Validity.NOMINAL if up == nominal_up else Validity.REVERSE,
        )
        for up in (nominal_up, not nominal_up)
    ]
