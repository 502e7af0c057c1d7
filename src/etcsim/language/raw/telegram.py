"""The layout of balise telegrams and loop messages (SUBSET-026 8.4.2, 8.4.3)."""

from typing import Final

from etcsim.language.errors import DecodeError
from etcsim.language.raw import packets, packets_v1
from etcsim.language.raw import variables as v
from etcsim.language.raw.bits import Reader, Row, Writer
from etcsim.language.raw.framing import END_OF_INFORMATION, PacketSet
from etcsim.language.raw.layout import series, when
from etcsim.language.telegram import LONG_TELEGRAM_BITS

# fmt: off
HEADER: Final = series(
    v.M_VERSION, v.Q_MEDIA,
    when(v.Q_MEDIA, 0, v.N_PIG, v.N_TOTAL, v.M_DUP, v.M_MCOUNT, v.NID_C, v.NID_BG, v.Q_LINK),
    when(v.Q_MEDIA, 1, v.NID_C, v.NID_LOOP),
)
# fmt: on

_VERSION_2_0: Final = 32


def packet_set(major: int) -> PacketSet:
    """The packets from track to train in the nearest system version that is known."""
    return packets.TO_TRAIN if major > 1 else packets_v1.TO_TRAIN


def read_header(reader: Reader) -> Row:
    """The header of a telegram, or of a loop message."""
    start = reader.position
    row: Row = {"Q_UPDOWN": reader.take(v.Q_UPDOWN)}
    reader.enter("Header")
    HEADER.read(reader, row)
    reader.leave()
    if not row["Q_UPDOWN"]:
        reader.breach(start, v.Q_UPDOWN.name, "0 marks a telegram from train to track")
    return row


def read_packets(reader: Reader, header: Row, highest: int = _VERSION_2_0) -> list[Row]:
    """The packets after the header, for a unit whose highest version has this M_VERSION."""
    reader.skips_unknown = header["M_VERSION"] > highest
    return read_to_the_end(reader, packet_set(header["M_VERSION"] >> 4))


def read_to_the_end(reader: Reader, known: PacketSet) -> list[Row]:
    """Packets, up to packet 255."""
    rows: list[Row] = []
    while True:
        bit = reader.position
        if not reader.has_more():
            raise DecodeError(bit, v.NID_PACKET.name, "the telegram ends without packet 255")
        number = reader.take(v.NID_PACKET)
        if number == END_OF_INFORMATION:
            reader.enter("Packet 255: End of information")
            reader.leave()
            return rows
        # Zeros in the place of packet 255 would otherwise read as a string of cover markers.
        if number == 0 and rows:
            cause = "packet 0 may only come first (SUBSET-026 8.4.2.3); is packet 255 missing?"
            raise DecodeError(bit, v.NID_PACKET.name, cause)
        rows.append(known.read(reader, number))


def read_telegram(reader: Reader) -> Row:
    """A whole telegram, as its header's row with a list under "packets".

    Any version after 2.0 is read in the layouts of 2.0, as the kernel reads it.
    """
    start = reader.position
    reader.limit = min(reader.limit, start + LONG_TELEGRAM_BITS)
    row = read_header(reader)
    major = row["M_VERSION"] >> 4
    if major not in (1, 2):
        reader.breach(start + 1, v.M_VERSION.name, f"system version {major}.y is not known")
    row["packets"] = read_packets(reader, row)
    return row


def write_telegram(header: Row, rows: list[Row]) -> Writer:
    """The header, the packets and packet 255, however long that is."""
    known = packet_set(header["M_VERSION"] >> 4)
    writer = Writer()
    writer.put(v.Q_UPDOWN, header["Q_UPDOWN"])
    HEADER.write(writer, header)
    for row in rows:
        known.write(writer, row)
    writer.append(END_OF_INFORMATION, v.NID_PACKET.bits)
    return writer
