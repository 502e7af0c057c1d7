"""The pages' decoder against the one behind `etcsim decode`, over every layout."""

import json
from random import Random

import pytest

from etcsim.language.inspection import Reading, inspect_as, inspect_message, inspect_telegram
from etcsim.language.raw.between_rbcs import BETWEEN_RBCS, Kind
from etcsim.language.raw.messages import MESSAGES
from etcsim.language.raw.telegram import packet_set
from etcsim.views.report.layouts import layouts
from tests.browser.conftest import open_file
from tests.language.bits import drawn
from tests.language.test_properties import a_message, a_telegram

pytestmark = pytest.mark.browser

INSPECT = {
    "balise": inspect_telegram,
    "radio": inspect_message,
    "rbc": lambda data: inspect_as(data, [Reading(BETWEEN_RBCS.read)]),
}
PACKETS = {
    Kind.ROUTE_INFORMATION: (15, 21, 27, 5),
    Kind.CONFIRMATION_REQUEST: (15,),
    Kind.TRAIN_DATA: (11,),
    Kind.RUNNING_NUMBER: (5,),
}
DECODE = """async (text) => {
    const { decode } = await import("etcsim/decoder.js");
    const [layouts, cases] = JSON.parse(text);
    return JSON.stringify(cases.map(([channel, hex]) => decode(layouts, channel, hex)));
}"""


@pytest.fixture
def decode(page, junction):
    open_file(page, junction.path.with_name("report.html"))

    def decode(cases):
        text = json.dumps([layouts(), [(channel, data.hex()) for channel, data in cases]])
        return json.loads(page.evaluate(DECODE, text))

    return decode


def every_layout(random):
    for major, messages in MESSAGES.items():
        for number in packet_set(major).layouts:
            yield "balise", a_telegram(random, major, number)[1]
        for number in messages.layouts:
            data = a_message(random, major, number)[1]
            # Bits alone do not always tell which version a message is in.
            if major == 2 or number == 15:
                yield "radio", data
    for kind in set(Kind) - {Kind.PRE_ANNOUNCEMENT}:
        given = {"NID_NRBCMESSAGE": [kind.value], "NID_PACKET": list(PACKETS.get(kind, ()))}
        yield "rbc", drawn(random, BETWEEN_RBCS.read, **given)[1]


def test_every_field_has_the_same_name_value_and_meaning(decode):
    cases = [case for seed in range(3) for case in every_layout(Random(seed))]
    cases = [(channel, data) for channel, data in cases if len(data) <= 103 or channel != "balise"]
    assert len(cases) > 400
    for (channel, data), found in zip(cases, decode(cases), strict=True):
        entries = INSPECT[channel](data).entries
        fields = [it for it in found["fields"] if it[2] is not None]
        assert [(name.partition("(")[0], int(raw), words) for _, name, raw, words in fields] == [
            (it.name, it.raw, "" if it.name == "DATA" else it.meaning) for it in entries
        ]
        titles = [title for _, title, raw, _ in found["fields"] if raw is None]
        assert titles == [it.title for it in entries if it.title]
        assert "error" not in found


def test_bits_that_make_no_sense_say_why(decode):
    report = a_message(Random(1), 2, 146)[1]
    cases = [("radio", b""), ("radio", b"\xfa\x00"), ("radio", report[:-2]), ("balise", b"\xa0")]
    assert [(it["title"], it["error"]) for it in decode(cases)] == [
        ("Unreadable message", "bit 0: the data ends before the message's number"),
        ("Unreadable message", "message 250 is unknown"),
        ("Unreadable message", "bit 74: the data ends before T_TRAIN"),
        ("Unreadable telegram", "bit 8: the data ends before Q_MEDIA"),
    ]
