"""The frames of SUBSET-098 chapter 6, around the safety layer."""

import json
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from etcsim.euroradio import Connection, Key
from etcsim.euroradio import Primitive as P
from etcsim.euroradio.ale import Frame, Splitter, checksum, pack
from etcsim.euroradio.connection import message_in
from etcsim.euroradio.mac import Mac
from tests.euroradio import environment as env
from tests.euroradio.environment import ENGINE, RBC, dt, plain


def vectors(reference, kind):
    lines = (reference / "bits" / "euroradio-vectors.jsonl").read_text().splitlines()
    return [row for row in map(json.loads, lines) if row["kind"] == kind]


def test_the_mac_of_subset_037_annex_e(reference):
    (row,) = vectors(reference, "cbc_mac")
    mac = Mac(Key(bytes.fromhex(row["key"])))
    assert mac.of(bytes.fromhex(row["hex"])) == bytes.fromhex(row["mac"])


def test_the_checksums_of_subset_098_7_5(reference):
    rows = vectors(reference, "ale_header_crc")
    assert len(rows) == 5
    for row in rows:
        assert checksum(bytes.fromhex(row["hex"])) == bytes.fromhex(row["crc"])


def ends():
    return Connection(env.ENGINE_ID, env.key_for, env.RB), Connection(
        env.RBC_ID, env.key_for, env.RA
    )


def connected():
    """Both ends, and the four frames that set the connection up."""
    train, rbc = ends()
    (call,) = train.call(env.RBC_ID)
    (answer,) = rbc.receive(call.data)
    (proof,) = train.receive(answer.data)
    assert plain(rbc.receive(proof.data)) == [(P.CONNECT_INDICATION, b"")]
    (acceptance,) = rbc.accept()
    assert plain(train.receive(acceptance.data)) == [(P.CONNECT_CONFIRM, b"")]
    return train, rbc, [each.data for each in (call, answer, proof, acceptance)]


def test_the_frames_of_a_connection_are_laid_out_as_in_6_5():
    train, _, frames = connected()
    frames += [train.send(b"hello")[0].data, train.release()[0].data]
    assert [(frame[:8].hex(" ", 2), frame[10:]) for frame in frames] == [
        ("001e 0110 0000 0101", b"\2" + ENGINE + b"\1" + RBC + b"\3" + env.au1()),
        ("0021 0110 0000 0102", b"\1" + RBC + env.au2()),
        ("0011 0110 0001 0103", env.au3()),
        ("0011 0110 0001 0103", env.ar()),
        ("0016 0110 0002 0103", dt(RBC, b"hello")),
        ("000b 0110 0003 0104", env.di(RBC, 0, 0)),
    ]
    assert [message_in(frame) for frame in frames] == [b"", b"", b"", b"", b"hello", b""]
    assert train.is_closed


def test_different_keys_end_the_call_at_both_ends():
    train, rbc = Connection(env.ENGINE_ID, lambda _: Key(bytes(24)), env.RB), ends()[1]
    (answer,) = rbc.receive(train.call(env.RBC_ID)[0].data)
    assert plain(train.receive(answer.data)) == [(P.T_DISCONNECT, b""), (P.DISCONNECT, 4, 2)]
    assert plain(rbc.lose_transport()) == [(P.REFUSAL, 1, 1)]


def test_a_message_of_an_earlier_connection_is_not_believed():
    train, _, frames = connected()
    rbc = Connection(env.RBC_ID, env.key_for, b"new rand")
    outputs = rbc.receive(frames[0] + frames[2] + train.send(b"old")[0].data)
    assert plain(outputs)[2:] == [(P.REFUSAL, 4, 3)]


@pytest.mark.parametrize("bit", range(0, 80, 7))
def test_a_wrong_bit_in_a_header_resets_the_connection(bit):
    """6.7.1.1.3"""
    train, rbc, _ = connected()
    frame = bytearray(train.send(b"hello")[0].data)
    frame[bit // 8] ^= 1 << bit % 8
    closing, told = rbc.receive(bytes(frame))
    assert plain([closing, told]) == [(P.T_DISCONNECT, b""), (P.DISCONNECT, 1, 1)]
    assert "checksum" in told.reason.text
    assert rbc.is_closed


@pytest.mark.parametrize("length", [0, 7, 65_009])
def test_an_impossible_length_resets_the_connection(length):
    _, rbc, _ = connected()
    fields = length.to_bytes(2) + bytes.fromhex("0110 0002 0103")
    assert "length" in rbc.receive(fields + checksum(fields))[-1].reason.text
    assert rbc.is_closed


def test_a_repeated_frame_is_discarded_and_a_gap_is_accepted():
    """6.6.2.2.3, 6.6.2.2.4 a"""
    train, rbc, _ = connected()
    one, two, three = (train.send(text)[0].data for text in (b"1", b"2", b"3"))
    heard = [each.data or each.reason.clause for each in rbc.receive(one + one + three + two)]
    assert heard == [b"1", "SUBSET-098 6.6.2.2.3", b"3", "SUBSET-098 6.6.2.2.3"]


def test_sequence_numbers_wrap_round():
    """6.5.3.3.2.2"""
    _, rbc, _ = connected()
    for sequence in (30_000, 60_000, 65_535, 0, 1):
        assert plain(rbc.receive(pack(Frame(3, sequence, dt(RBC, b"m"))))) == [(P.DATA, b"m")]


def test_a_frame_of_class_a_is_discarded():
    """6.4.5.1.5"""
    train, rbc, _ = connected()
    outputs = rbc.receive(pack(Frame(255, 2, b"")) + train.send(b"m")[0].data)
    assert [each.primitive for each in outputs] == [P.REPORT, P.DATA]


def test_a_key_cannot_be_printed():
    assert repr(Key(env.KMAC)) == str(Key(env.KMAC)) == "Key(...)"


@given(st.lists(st.binary(min_size=1, max_size=40), max_size=5), st.integers(1, 60))
def test_messages_come_through_however_the_stream_is_cut(messages, size):
    train, rbc, _ = connected()
    stream = b"".join(train.send(message)[0].data for message in messages)
    pieces = (stream[at : at + size] for at in range(0, len(stream), size))
    assert [each.data for piece in pieces for each in rbc.receive(piece)] == messages


@given(st.lists(st.binary(max_size=80), max_size=6))
def test_the_splitter_neither_loses_nor_hoards_arbitrary_bytes(pieces):
    splitter = Splitter()
    frames = [frame for piece in pieces for frame in splitter.feed(piece)]
    assert b"".join(pieces).startswith(b"".join(frames) + splitter.rest)
    assert len(splitter.rest) <= 10 or not splitter.failure


sound_header = st.builds(Frame, st.integers(0, 5), st.integers(0, 9), st.binary(max_size=30)).map(
    pack
)


@pytest.mark.parametrize("steps", range(5))
@given(pieces=st.lists(sound_header | st.binary(max_size=30), min_size=1, max_size=5))
def test_arbitrary_bytes_are_never_believed_in_any_state(steps, pieces):
    call, answer, proof, acceptance = connected()[2]
    train, rbc = ends()
    train.call(env.RBC_ID)
    for end, frame in [(rbc, call), (train, answer), (rbc, proof), (train, acceptance)][:steps]:
        end.receive(frame)
    if steps == 4:
        rbc.accept()
    for end in (train, rbc):
        told = [output.primitive for piece in pieces for output in end.receive(piece)]
        assert not {P.DATA, P.CONNECT_INDICATION, P.CONNECT_CONFIRM} & set(told)
        assert told.count(P.DISCONNECT) + told.count(P.REFUSAL) == end.is_closed


def test_the_example_in_the_manual_runs():
    page = (Path(__file__).parents[2] / "docs/euroradio.md").read_text()
    names = {}
    exec(page.split("```python\n")[1].split("```")[0], names)
    assert names["rbc"].peer.number == 4711
