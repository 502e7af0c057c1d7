"""Telegrams and radio messages to bits, and back, as equipment does it.

Bits are bytes, most significant bit first. Decoding is strict: whatever breaks the language is a
DecodeError (SUBSET-026 3.16.1.1). Encoding picks the scale, and rounds on the safe side.
"""

from functools import lru_cache
from typing import Final

from etcsim.language.errors import DecodeError, EncodeError
from etcsim.language.mapping import from_version_1, to_version_1
from etcsim.language.mapping.fields import (
    ANY_COUNTRY,
    Frame,
    Identity,
    Number,
    SystemVersion,
    flag,
    member,
)
from etcsim.language.mapping.messages import read_message, write_message
from etcsim.language.mapping.structure import Record
from etcsim.language.mapping.track_packets import read_track_packets, write_track_packet
from etcsim.language.mapping.train_packets import write_train_packet
from etcsim.language.messages import TrackMessage, TrainMessage
from etcsim.language.packets import TrackPacket, TrainPacket
from etcsim.language.raw import variables as v
from etcsim.language.raw.bits import Reader, Row, Writer
from etcsim.language.raw.framing import MessageSet
from etcsim.language.raw.messages import MESSAGES, MESSAGES_2_Y
from etcsim.language.raw.packets import TO_TRACK_2_1, TO_TRAIN
from etcsim.language.raw.telegram import read_header, read_packets, write_telegram
from etcsim.language.states import VERSION_2_0, GroupId, Version
from etcsim.language.telegram import LONG_TELEGRAM_BITS, SHORT_TELEGRAM_BITS, Duplicate, Telegram

_HEADER: Final = Record(
    Telegram,
    version=SystemVersion(v.M_VERSION),
    position=Number(v.N_PIG),
    group_size=Number(v.N_TOTAL, offset=1),
    duplicate=member(v.M_DUP, Duplicate),
    counter=Number(v.M_MCOUNT),
    group=Identity(GroupId, v.NID_BG),
    linked=flag(v.Q_LINK),
)
_UNSCALED: Final = Frame(1, 0)
_CACHED_TELEGRAMS: Final = 1 << 15


def encode_telegram(telegram: Telegram, *, short: bool = False) -> bytes:
    """The 830 user bits of a long telegram, or the 210 of a short one, filled with ones."""
    room = SHORT_TELEGRAM_BITS if short else LONG_TELEGRAM_BITS
    writer = _write_telegram(telegram)
    if writer.size > room:
        raise EncodeError(
            f"the telegram of balise group {telegram.group} takes {writer.size} bits, "
            f"but a {'short' if short else 'long'} telegram holds {room}"
        )
    writer.fill(room)
    return writer.to_bytes()


def packet_bits(packet: TrackPacket | TrainPacket, country: int | None = None) -> int:
    """A packet's length in system version 2, when sent from a balise group in `country`.

    By default, that is the country of the first group that the packet names.
    """
    writer = Writer()
    if isinstance(packet, TrainPacket):
        TO_TRACK_2_1.write(writer, write_train_packet(packet))
    else:
        TO_TRAIN.write(
            writer, write_track_packet(packet, ANY_COUNTRY if country is None else country)
        )
    return writer.size


def _write_telegram(telegram: Telegram) -> Writer:
    header: Row = {"Q_UPDOWN": 1, "Q_MEDIA": 0}
    _HEADER.write(telegram, header, _UNSCALED)
    rows = [write_track_packet(packet, telegram.group.country) for packet in telegram.packets]
    if any(row["NID_PACKET"] == 0 for row in rows[1:]):
        raise EncodeError("a cover marker must be the first packet (SUBSET-026 8.4.2.3)")
    if telegram.version.major < 2:
        rows = to_version_1.track_packets(rows, telegram.version)
    return write_telegram(header, rows)


def decode_telegram(data: bytes, *, highest: Version = VERSION_2_0) -> Telegram:
    """A balise telegram, with version 1.y translated. Equal bits give the same object.

    Of a version X other than 1 and 2, only the header is read (SUBSET-026 3.17.3.5).
    Unknown packets are skipped only above the `highest` version of the unit (3.17.3.11).
    """
    return decode_group((data,), highest)[0]


@lru_cache(maxsize=_CACHED_TELEGRAMS)
def decode_group(
    telegrams: tuple[bytes, ...], highest: Version = VERSION_2_0
) -> tuple[Telegram, ...]:
    """The telegrams of one balise group, in which version 1.1 packets act on one another."""
    read = [_read_telegram(data, highest) for data in telegrams]
    older = [row for header, rows in read if header["M_VERSION"] < 32 for row in rows]
    return tuple(
        Telegram(
            packets=read_track_packets(
                from_version_1.track_packets(rows, older) if header["M_VERSION"] < 32 else rows,
                header["NID_C"],
            ),
            **_HEADER.attributes(header, _UNSCALED),
        )
        for header, rows in read
    )


def _read_telegram(data: bytes, highest: Version) -> tuple[Row, list[Row]]:
    reader = Reader(data, LONG_TELEGRAM_BITS)
    header = read_header(reader)
    if header["Q_MEDIA"]:
        raise DecodeError(8, v.Q_MEDIA.name, "this is a loop message, not a balise telegram")
    if header["M_VERSION"] >> 4 not in MESSAGES:
        return header, []
    return header, read_packets(reader, header, highest.major * 16 + highest.minor)


def encode_message(message: TrackMessage | TrainMessage, version: Version = VERSION_2_0) -> bytes:
    """A radio message of either direction, for a session in this system version."""
    if version.major < 2:
        return MESSAGES[1].encode(to_version_1.message(write_message(message), version))
    return _messages(version).encode(write_message(message))


def decode_track_message(
    data: bytes, version: Version = VERSION_2_0, *, highest: Version = VERSION_2_0
) -> TrackMessage:
    """A message from an RBC or an RIU of this system version.

    Unknown packets are skipped only above the `highest` version of the unit (3.17.3.11).
    """
    message = _decode_message(data, version, highest)
    if not isinstance(message, TrackMessage):
        raise DecodeError(0, v.NID_MESSAGE.name, f"message {data[0]} goes from train to track")
    return message


def decode_train_message(data: bytes, version: Version = VERSION_2_0) -> TrainMessage:
    """A message from a train, in a session of this system version."""
    message = _decode_message(data, version, VERSION_2_0)
    if not isinstance(message, TrainMessage):
        raise DecodeError(0, v.NID_MESSAGE.name, f"message {data[0]} goes from track to train")
    return message


def _messages(version: Version) -> MessageSet:
    return MESSAGES_2_Y if version > VERSION_2_0 else MESSAGES[2]


def _decode_message(data: bytes, version: Version, highest: Version) -> object:
    reader = Reader(data)
    if version.major < 2:
        return read_message(from_version_1.message(MESSAGES[1].read(reader)))
    reader.skips_unknown = version > highest
    return read_message(_messages(version).read(reader))
