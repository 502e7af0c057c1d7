"""Packed records say what their envelopes would."""

import random

import pytest

from etcsim.federation.core import Assignment
from etcsim.federation.inline import InlineRun
from etcsim.federation.outbox import Outbox
from etcsim.federation.roster import Roster
from etcsim.railway.engineering import engineer
from etcsim.recording import Recording
from etcsim.recording.records import (
    MessageRecord,
    SampleRecord,
    from_wire,
    pack_juridical,
    pack_message,
    pack_sample,
    to_wire,
)
from etcsim.scenario import Scenario
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.recording_pb2 import Sample, Transmission
from etcsim_recorder.core import RecorderCore
from tests.onboard.short_line import short_line

STORED = ("samples", "messages", "juridical", "events", "planning_rows", "indication_rows")


def filled(kind):
    """With a value of its own in every field, so that a field added to the proto is missed."""

    def value(field):
        return {
            field.TYPE_STRING: f"Zürich {field.number}",
            field.TYPE_BYTES: b"\0\xff\0",
            field.TYPE_BOOL: True,
            field.TYPE_DOUBLE: -field.number / 7,
            field.TYPE_MESSAGE: {},
        }.get(field.type, field.number)

    return kind(**{field.name: value(field) for field in kind.DESCRIPTOR.fields})


@pytest.mark.parametrize(
    "payload",
    [
        {"sample": filled(Sample)},
        {"sample": Sample()},
        {"sample": Sample(target_ms=0, planning={"speeds": [{"from_m": -3, "value": 40}]})},
        {"transmission": filled(Transmission)},
        {"transmission": Transmission()},
        {"juridical": {"data": b"\0\1"}},
    ],
)
def test_packing_loses_nothing(payload):
    sent = Envelope(deliver_ms=256, sender="onboard/Ö", sequence=1, receiver="recorder", **payload)
    record = {
        "sample": pack_sample(from_wire(sent.sample, SampleRecord())),
        "transmission": pack_message(from_wire(sent.transmission, MessageRecord())),
        "juridical": pack_juridical(sent.juridical.data),
    }[sent.WhichOneof("payload")]
    packed = []
    Outbox(sent.sender, {}, [], packed).record_packed(256, record)
    assert list(to_wire(packed)) == [sent]


def test_packed_records_sort_in_the_order_in_which_envelopes_are_handled():
    dice, packed = random.Random(1), []
    outboxes = [Outbox(f"onboard/{name}", {}, [], packed) for name in ("T1", "T10", "T1 b", "É")]
    for _ in range(2000):
        t_ms = dice.choice([0, 255, 256, 2**40])
        dice.choice(outboxes).record_packed(t_ms, pack_juridical(dice.randbytes(2)))
    order = [(it.deliver_ms, it.sender, it.sequence) for it in to_wire(sorted(packed))]
    assert order == sorted(order)


def test_a_recorder_that_knows_no_packed_records_is_told_all_the_same(tmp_path):
    def as_released(given):
        return RecorderCore(Assignment(given.plan, given.latencies, out=given.out, report=False))

    plan = engineer(Scenario.model_validate(short_line(max_duration_s=60)))
    stored = []
    for folder, recorder in (("packed", RecorderCore), ("single", as_released)):
        InlineRun(Roster(plan), tmp_path / folder, cores={"recorder": recorder}, report=False).run()
        with Recording(tmp_path / folder) as recording:
            stored.append([recording.query(f"SELECT * FROM {name}") for name in STORED])
    assert all(stored[0])
    assert stored[0] == stored[1]
