"""How much of the ERTMS language the examples show, and that the manual lists the rest."""

import re
from contextlib import suppress

import pytest

from etcsim.language.codec import decode_telegram, decode_track_message
from etcsim.language.errors import DecodeError
from etcsim.language.mapping.track_packets import write_track_packet
from etcsim.language.raw.packets import TO_TRAIN
from etcsim.language.states import VERSION_2_1, Mode
from tests.integration.trackside.test_examples import NAMES
from tests.simulation import CONFIG

pytestmark = pytest.mark.slow

TO_TRAINS = """
    SELECT DISTINCT channel, data FROM messages
    WHERE injected IS NULL AND receiver IN (SELECT train FROM samples)
"""


def packets_in(channel, data):
    with suppress(DecodeError):
        if channel == "balise":
            return decode_telegram(data).packets
        message = decode_track_message(data, VERSION_2_1)
        return (*message.packets, *filter(None, [getattr(message, "authority", None)]))
    return ()


def section(heading):
    """The first cell of each row under a heading of docs/examples.md, and the whole text."""
    text = (
        (CONFIG.parent / "docs/examples.md")
        .read_text()
        .split(f"### {heading}\n")[1]
        .split("\n#")[0]
    )
    return ", ".join(re.findall(r"^\| ([^|]+) \|", text, re.MULTILINE)[1:]).split(", "), text


def test_the_kinds_of_packet_that_reach_a_train(example):
    kinds = {
        type(packet): packet
        for name in NAMES
        for row in example(name).query(TO_TRAINS)
        for packet in packets_in(*row)
    }
    sent = {write_track_packet(packet, 1)["NID_PACKET"] for packet in kinds.values()}
    listed, text = section("Packets")
    assert sorted(map(int, listed)) == sorted(set(TO_TRAIN.layouts) - sent)
    assert f"send {len(sent)} of the {len(TO_TRAIN.layouts)} " in text
    assert len(sent) >= 34


def test_the_modes_that_units_reach(example):
    reached = {mode for name in NAMES for it in example(name).summary.trains for mode in it.modes}
    at_the_rear = (it.detail for name in NAMES for it in example(name).events("rear_unit"))
    reached |= {it["mode"] for it in at_the_rear if "mode" in it}
    listed, text = section("Modes")
    assert sorted(listed) == sorted({mode.name for mode in Mode} - reached)
    assert f"reach {len(reached)} of the {len(Mode)} " in text
    assert len(reached) >= 13
