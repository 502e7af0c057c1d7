"""Every packet and message there and back, and bits that mean nothing."""

from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from etcsim.juridical import decode_record, inspect_record
from etcsim.language import (
    DecodeError,
    EncodeError,
    Version,
    assemble_message,
    assemble_packet,
    assemble_telegram,
    decode_telegram,
    decode_track_message,
    decode_train_message,
    encode_message,
    encode_telegram,
    inspect_message,
    inspect_packet,
    inspect_telegram,
    tree,
)
from etcsim.language.listing import document
from etcsim.language.mapping.track_packets import read_track_packet, write_track_packet
from etcsim.language.raw import packets, packets_v1
from etcsim.language.raw.bits import Reader, Writer
from etcsim.language.raw.framing import OptionalPackets, RequiredPacket
from etcsim.language.raw.layout import Series
from etcsim.language.raw.messages import MESSAGES
from etcsim.language.raw.telegram import read_telegram
from etcsim.language.raw.versions import tables_of
from tests.language.bits import drawn

VERSIONS = {1: Version(1, 1), 2: Version(2, 0)}
TO_TRAIN = {1: packets_v1.TO_TRAIN, 2: packets.TO_TRAIN}
TO_TRACK = {1: packets_v1.TO_TRACK, 2: packets.TO_TRACK}
EVERY_PACKET = [
    (major, from_train, number)
    for from_train, sets in ((False, TO_TRAIN), (True, TO_TRACK))
    for major, known in sets.items()
    for number in known.layouts
]
EVERY_MESSAGE = [(major, number) for major, known in MESSAGES.items() for number in known.layouts]


def without_lengths(fields):
    return [(name, None if name in ("L_PACKET", "L_MESSAGE") else raw) for name, raw in fields]


def a_message(random, major, number):
    return a_message_of(random, MESSAGES[major], number)


def a_message_of(random, messages, number):
    body, numbers = messages.layouts[number].body, []
    for part in body.parts if isinstance(body, Series) else ():
        if isinstance(part, RequiredPacket):
            numbers.append(random.choice(part.numbers))
        elif isinstance(part, OptionalPackets):
            numbers += random.sample(
                sorted(part.numbers), random.randint(0, min(3, len(part.numbers)))
            )
    return drawn(random, messages.read, NID_MESSAGE=[number], NID_PACKET=numbers)


def a_telegram(random, major, number, **given):
    header = {"Q_UPDOWN": [1], "M_VERSION": [17 if major == 1 else 32], "Q_MEDIA": [0]}
    return drawn(random, read_telegram, NID_PACKET=[number, 255], **header, **given)


def decode_message(data, version):
    return (decode_train_message if data[:1] > b"\x80" else decode_track_message)(data, version)


@pytest.mark.parametrize(("major", "from_train", "number"), EVERY_PACKET)
def test_a_packet_keeps_its_variables_and_its_bits(major, from_train, number):
    random, known = Random(number), (TO_TRACK if from_train else TO_TRAIN)[major]
    for _ in range(10):
        fields, data = drawn(random, known.read_next, NID_PACKET=[number])
        decoding = inspect_packet(data, VERSIONS[major], from_train=from_train)
        assert (without_lengths(decoding.fields), decoding.problems) == (fields, ())
        assert assemble_packet(decoding.fields, from_train=from_train) == data
        writer = Writer()
        known.write(writer, known.read_next(Reader(data)))
        writer.fill(len(data) * 8)
        assert writer.to_bytes() == data


@pytest.mark.parametrize("number", packets.TO_TRAIN.layouts)
def test_a_packet_keeps_its_meaning(number):
    def meaning(data):
        return read_track_packet(packets.TO_TRAIN.read_next(Reader(data)), 3)

    random = Random(number)
    for _ in range(25):
        packet = meaning(drawn(random, packets.TO_TRAIN.read_next, NID_PACKET=[number])[1])
        writer = Writer()
        packets.TO_TRAIN.write(writer, write_track_packet(packet, 3))
        assert meaning(writer.to_bytes()) == packet


@pytest.mark.parametrize("number", packets_v1.TO_TRAIN.layouts)
def test_a_version_1_packet_keeps_its_meaning_or_is_refused(number):
    """SUBSET-026 6.6.3.2.3 coarsens packet 51, rejects 76, and needs packet 3 beside 203."""
    random = Random(number)
    for _ in range(10):
        telegram = decode_telegram(a_telegram(random, 1, number, D_SUITABILITY=[10, 20, 30])[1])
        if number == 51:
            with pytest.raises(EncodeError, match="version 1 cannot carry packet 51"):
                encode_telegram(telegram)
        elif number in (76, 203):
            assert telegram.packets == ()
        else:
            assert decode_telegram(encode_telegram(telegram)) == telegram


@pytest.mark.parametrize(("major", "number"), EVERY_MESSAGE)
def test_a_message_keeps_its_variables_its_bits_and_its_meaning(major, number):
    random, version = Random(number), VERSIONS[major]
    for _ in range(12):
        fields, data = a_message(random, major, number)
        decoding = inspect_message(data, version)
        assert (without_lengths(decoding.fields), decoding.problems) == (fields, ())
        assert assemble_message(decoding.fields, version) == data
        assert MESSAGES[major].encode(MESSAGES[major].decode(data)) == data
        message = decode_message(data, version)
        # Version 1 loses the traction systems of train data (6.6.3.4.5), and packet 51.
        if major == 2 or not (number == 129 or ("NID_PACKET", 51) in fields):
            assert decode_message(encode_message(message, version), version) == message


LATER = [tables_of(Version(*each)) for each in ((2, 1), (2, 2), (2, 3), (3, 0))]


@pytest.mark.parametrize("tables", LATER, ids=lambda tables: str(tables.version))
def test_every_packet_of_a_later_version_keeps_its_variables_and_its_bits(tables):
    random = Random(str(tables.version))
    for from_train, known in ((False, tables.to_train), (True, tables.to_track)):
        for number in [*known.layouts] * 3:
            fields, data = drawn(random, known.read_next, NID_PACKET=[number])
            decoding = inspect_packet(data, tables.version, from_train=from_train)
            assert (without_lengths(decoding.fields), decoding.problems) == (fields, ())
            for version in (tables.version, None):
                assert assemble_packet(decoding.fields, version, from_train=from_train) == data
            writer = Writer()
            known.write(writer, known.read_next(Reader(data)))
            writer.fill(len(data) * 8)
            assert writer.to_bytes() == data


@pytest.mark.parametrize("tables", LATER, ids=lambda tables: str(tables.version))
def test_every_message_of_a_later_version_keeps_its_variables_and_its_bits(tables):
    random = Random(str(tables.version))
    for number in [*tables.messages.layouts] * 3:
        fields, data = a_message_of(random, tables.messages, number)
        decoding = inspect_message(data, tables.version)
        assert (without_lengths(decoding.fields), decoding.problems) == (fields, ())
        for version in (tables.version, None):
            assert assemble_message(decoding.fields, version) == data
        assert tables.messages.encode(tables.messages.decode(data)) == data
        assert not inspect_message(data).problems


def read_in_every_way(data):
    """A DecodeError that points into the data, or just after it, is the only failure allowed."""
    readers = [decode_telegram, decode_record]
    readers += [
        lambda data, v=v: decode_message(data, v) for v in (*VERSIONS.values(), Version(2, 1))
    ]
    for read in (*readers, inspect_telegram, inspect_message, inspect_packet, inspect_record):
        try:
            result = read(data)
        except DecodeError as error:
            assert 0 <= error.bit <= max(len(data) * 8, 8) and error.variable
        else:
            if read not in readers:
                assert tree(result.entries) and document(result)


@settings(max_examples=200)
@given(st.binary(max_size=130))
def test_arbitrary_bits_decode_or_give_a_typed_error(data):
    read_in_every_way(data)


@pytest.mark.parametrize("major", VERSIONS)
def test_damaged_bits_decode_or_give_a_typed_error(major):
    random = Random(major)
    samples = [a_message(random, major, number)[1] for number in MESSAGES[major].layouts]
    samples += [a_telegram(random, major, number)[1] for number in TO_TRAIN[major].layouts]
    for data in samples:
        read_in_every_way(data[: random.randrange(len(data))])
        for _ in range(8):
            flips = 1 << random.randrange(len(data) * 8) | 1 << random.randrange(len(data) * 4)
            read_in_every_way((int.from_bytes(data) ^ flips).to_bytes(len(data)))


def test_every_truncation_of_a_telegram_is_refused():
    random = Random(1)
    for number in (5, 12, 27, 44, 72):
        _, data = a_telegram(random, 2, number)
        assert assemble_telegram(inspect_telegram(data).fields) == data
        for size in range(len(data)):
            for read in (decode_telegram, inspect_telegram):
                with pytest.raises(DecodeError):
                    read(data[:size])
