"""System versions (SUBSET-026 3.17.2), and the packets that are decoded only."""

import pytest

from etcsim.language import messages as m
from etcsim.language import packets as p
from etcsim.language.national import NationalValues
from etcsim.language.packets import Confirmation
from etcsim.language.states import GroupId, Level, Mode, RbcId, Version
from etcsim.ports import Button
from tests.onboard.kernel.moves import brakes, end_m, errors, rejections, signal, texts

GROUP, INFILL_UNIT = GroupId(1, 70), RbcId(1, 9)
VERSION_1 = Version(1, 0)


@pytest.mark.parametrize(
    "packet",
    [
        p.CurrentChange(100, 500),
        p.DataForTrain(1, "1010"),
        p.NetworkRegistration("123456"),
        p.BigMetalMasses((p.MetalMass(100, 200),)),
        p.StationPlatforms((p.Platform(100, 200, 550, p.PlatformSide.LEFT),)),
        p.RadioInfillArea(True, INFILL_UNIT, "1", 0, GROUP),
        p.LoopMarker(1, 10, 100, True, 1),
    ],
    ids=lambda packet: type(packet).__name__,
)
def test_a_packet_for_equipment_that_the_unit_lacks_does_no_harm(bench, packet):
    """SUBSET-026 3.9.1.3"""
    bench.start(Level.ONE, Mode.FS)
    bench.pass_group(packet, signal(2000 - 18))
    assert end_m(bench) == 2000 and not brakes(bench) and not rejections(bench)
    assert bench.centre(INFILL_UNIT).calls == 0


def test_an_infill_authority_by_radio_is_not_used(bench):
    bench.start(Level.TWO, Mode.FS)
    bench.send(m.InfillAuthority, GROUP, signal(100))
    assert end_m(bench) == 5000 and not errors(bench.rbc)


def operates_version_1(bench):
    """Only there does an acknowledgement end a text that is to stay (SUBSET-026 6.6.2.1.1)."""
    return "Stay" not in texts(bench)


@pytest.mark.parametrize(
    ("packets", "group", "version_1"),
    [
        ((), {"version": VERSION_1}, False),
        ((p.VersionOrder(VERSION_1),), {}, True),
        ((), {"version": VERSION_1, "group": GroupId(2, 1)}, True),
    ],
)
def test_the_version_falls_only_by_order_or_in_a_new_country(bench, packets, group, version_1):
    """SUBSET-026 3.17.2.3 to 3.17.2.6"""
    text = p.PlainText("Stay", confirmation=Confirmation.REQUIRED, stays_after_confirmation=True)
    bench.start(Level.ONE, Mode.SR, national=NationalValues(), packets=(text,))
    bench.pass_group(*packets, **group)
    bench.act(Button.ACKNOWLEDGE)
    assert operates_version_1(bench) == version_1
