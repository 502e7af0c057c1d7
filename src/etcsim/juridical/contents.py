"""The parts of a record that another specification defines."""

from typing import Final

from etcsim.juridical.variables import L_STMPACKET
from etcsim.language.raw.bits import Reader, Row, Writer
from etcsim.language.raw.framing import MessageSet
from etcsim.language.raw.layout import DATA, Part, put_data, take_data
from etcsim.language.raw.versions import read_any_telegram
from etcsim.language.telegram import LONG_TELEGRAM_BITS, SHORT_TELEGRAM_BITS

_USER_BITS: Final = {(bits + 7) // 8: bits for bits in (SHORT_TELEGRAM_BITS, LONG_TELEGRAM_BITS)}


class Rest(Part):
    """Everything up to the end of the record, as a string of 0 and 1."""

    def read(self, reader: Reader, row: Row) -> None:
        row[DATA] = take_data(reader, reader.limit)

    def write(self, writer: Writer, row: Row) -> None:
        put_data(writer, row[DATA])


class MessageBytes(Part):
    """A radio message as it was, sound or not."""

    def read(self, reader: Reader, row: Row) -> None:
        bits = (reader.limit - reader.position) // 8 * 8
        row[DATA] = _as_bytes(take_data(reader, reader.position + bits))

    def write(self, writer: Writer, row: Row) -> None:
        writer.append(int.from_bytes(row[DATA], "big"), len(row[DATA]) * 8)


class TelegramBytes(Part):
    """A telegram as it was, sound or not. Padding goes only where a whole one was recorded."""

    def read(self, reader: Reader, row: Row) -> None:
        left = reader.limit - reader.position
        bits = next((bits for bits in _USER_BITS.values() if 0 <= left - bits < 8), left)
        row[DATA] = _as_bytes(take_data(reader, reader.position + bits))

    def write(self, writer: Writer, row: Row) -> None:
        writer.append(*user_bits(row[DATA]))


def user_bits(telegram: bytes) -> tuple[int, int]:
    """The value and the number of a telegram's bits, without the padding of its last byte."""
    size = len(telegram) * 8
    bits = _USER_BITS.get(len(telegram), size)
    return int.from_bytes(telegram, "big") >> size - bits, bits


def _as_bytes(bits: str) -> bytes:
    writer = Writer()
    put_data(writer, bits)
    return writer.to_bytes()


class DecodedMessage(Part):
    """A radio message, read variable by variable."""

    def __init__(self, messages: MessageSet) -> None:
        self.messages = messages

    def read(self, reader: Reader, row: Row) -> None:
        row["message"] = self.messages.read(reader)


class DecodedTelegram(Part):
    """A telegram, read variable by variable. What follows packet 255 is filler."""

    def read(self, reader: Reader, row: Row) -> None:
        end = reader.limit
        row["telegram"] = read_any_telegram(reader)
        reader.skip_to(end)


class StmPacket(Part):
    """L_STMPACKET, and that many bits."""

    def read(self, reader: Reader, row: Row) -> None:
        bits = reader.take(L_STMPACKET)
        row[DATA] = take_data(reader, reader.position + bits)

    def write(self, writer: Writer, row: Row) -> None:
        writer.put(L_STMPACKET, len(row[DATA]))
        put_data(writer, row[DATA])
