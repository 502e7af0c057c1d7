"""The text of an event is part of the digest, so it must be exactly that of the json module."""

import json

import pytest

from etcsim.federation.outbox import Outbox
from etcsim.federation.topology import link_latencies


@pytest.mark.parametrize(
    "detail",
    [
        {},
        {"section": "main:3", "occupied": True},
        {"train": 'Köln "Süd" \\ \n 🚆', "held": False, "cause": ""},
        {"größe": "a"},
        {"train": "T1", "call": 1, "at_m": 0.5, "stop": None, "trains": ["T1", "T2"]},
    ],
)
def test_an_event_is_sorted_json(detail):
    sent = []
    Outbox("interlocking", link_latencies(), sent).record(0, "kind", **detail)
    assert sent[0].event.detail == json.dumps(detail, sort_keys=True)
