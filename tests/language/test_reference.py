"""Bits that others recorded or made, against their own decoding of them."""

import pytest

from etcsim.language import (
    DecodeError,
    Version,
    assemble_message,
    assemble_packet,
    assemble_telegram,
    decode_telegram,
    decode_track_message,
    encode_message,
    encode_telegram,
    inspect_message,
    inspect_packet,
    inspect_telegram,
)
from tests.language.bits import reference_rows


def rows(reference, name, well_formed=True):
    found = [row for row in reference_rows(reference, name) if row["well_formed"] == well_formed]
    assert found
    return found


def source_fields(row):
    fields = [tuple(field) for field in row["fields"]]
    for correction in row.get("corrections", ()):
        fields[correction["index"]] = (correction["name"], correction["value_in_bits"])
    return fields


def version_of(row):
    return Version(*map(int, row["system_version"].split(".")))


def assert_same_but_for_padding(data, row, decoding):
    bits = len(row["data"]) * 8 - len(decoding.padding)
    assert len(data) == (bits + 7) // 8
    assert (
        f"{int.from_bytes(data):0{len(data) * 8}b}"[:bits]
        == (f"{int.from_bytes(row['data']):0{len(row['data']) * 8}b}"[:bits])
    ), row["id"]


def test_telegrams_give_the_fields_of_their_source_and_the_same_bits_again(reference):
    for row in rows(reference, "telegrams.jsonl"):
        decoding = inspect_telegram(row["data"])
        assert (decoding.fields, decoding.problems) == (source_fields(row), ()), row["id"]
        assert_same_but_for_padding(assemble_telegram(source_fields(row)), row, decoding)
        assert assemble_telegram(decoding.fields, decoding.padding) == row["data"]


def test_messages_give_the_fields_of_their_source_and_the_same_bits_again(reference):
    for row in rows(reference, "radio.jsonl"):
        decoding = inspect_message(row["data"], version_of(row))
        assert (decoding.fields, decoding.problems) == (source_fields(row), ()), row["id"]
        assert_same_but_for_padding(assemble_message(source_fields(row)), row, decoding)
        assert assemble_message(decoding.fields, padding=decoding.padding) == row["data"]


def test_recorded_messages_are_read_rightly_without_being_told_their_version(reference):
    """Where both versions fit, they differ at most in the name of the national system."""

    def unnamed(fields):
        return [(name.replace("NID_STM", "NID_NTC"), raw) for name, raw in fields]

    for row in rows(reference, "radio.jsonl"):
        assert unnamed(inspect_message(row["data"]).fields) == unnamed(source_fields(row))


def test_single_packets_take_all_their_bits_and_give_them_back(reference):
    for row in rows(reference, "packets.jsonl"):
        decoding = inspect_packet(row["data"], version_of(row))
        assert decoding["NID_PACKET"] == row["nid_packet"]
        assert len(row["data"]) * 8 - len(decoding.padding) == row["bits"], row["id"]
        assert_same_but_for_padding(assemble_packet(decoding.fields), row, decoding)


def test_what_a_train_understands_survives_encoding(reference):
    for row in rows(reference, "telegrams.jsonl"):
        telegram = decode_telegram(row["data"])
        assert telegram.group.number == dict(row["fields"][:10])["NID_BG"]
        if not {51, 76} & set(row["packets"]):
            assert decode_telegram(encode_telegram(telegram)) == telegram, row["id"]
    for row in rows(reference, "radio.jsonl"):
        version = version_of(row)
        message = decode_track_message(row["data"], version)
        assert decode_track_message(encode_message(message, version), version) == message


@pytest.mark.parametrize(
    ("name", "read", "cause"),
    [
        ("telegrams.jsonl", inspect_telegram, "without packet 255"),
        ("telegrams.jsonl", decode_telegram, "without packet 255"),
        ("packets.jsonl", inspect_packet, "L_PACKET: it says 146 bits, but the content takes 150"),
    ],
)
def test_malformed_rows_are_refused(reference, name, read, cause):
    for row in rows(reference, name, well_formed=False):
        with pytest.raises(DecodeError, match=cause):
            read(row["data"])
