"""A short cut for the messages that make up nearly all radio traffic: 3, 132, 136 and 146.

Each function covers the usual case in system version 2, and gives exactly what the tables give.
For anything else, every mistake included, it returns None and leaves the work to them.
"""

import math
from functools import lru_cache
from typing import Any, Final

from etcsim.language.errors import DecodeError, EncodeError
from etcsim.language.mapping.fields import down, up
from etcsim.language.mapping.track_packets import read_track_packet, write_track_packet
from etcsim.language.messages import (
    Acknowledgement,
    AuthorityRequest,
    MovementAuthority,
    RequestReason,
    TrackMessage,
    TrainMessage,
    TrainPositionReport,
)
from etcsim.language.packets import (
    DangerPoint,
    Integrity,
    PositionReport,
    RadioAuthority,
    ReleaseSpeed,
    Section,
    TrackPacket,
)
from etcsim.language.raw.bits import Reader, Writer
from etcsim.language.raw.messages import OPTIONAL_2
from etcsim.language.raw.packets import TO_TRAIN
from etcsim.language.raw.variable import SCALES_DM
from etcsim.language.states import Direction, GroupId, Level, Mode, Validity
from etcsim.units import KMH

_TRAIN_HEADER_BITS: Final = 74
_TRACK_HEADER_BITS: Final = 75
_PACKET_HEADER_BITS: Final = 23
_REPORT_BITS: Final = 114
"""Packet 0, without L_TRAININT and NID_NTC."""
_UNKNOWN_GROUP: Final = 0xFFFFFF
_UNKNOWN_DISTANCE: Final = 32767
_LEVEL_NTC: Final = 1
_SPEED_STEP_MS: Final = 5 * KMH
_IN_AN_AUTHORITY: Final = frozenset(OPTIONAL_2[3])
_REMEMBERED_PACKETS: Final = 4096
_ON_BOARD: Final = ReleaseSpeed.ON_BOARD
_PLAIN_BITS: Final = 88
"""Packet 15 with one section, no timer, and a danger point with an on-board release speed."""
_PLAIN_LIMIT: Final = 1023 << 5
"""Its V_LOA, T_LOA and N_ITER."""
_PLAIN_END: Final = 1 << 23 | 126 << 1
"""Its bits after L_ENDSECTION, but for D_DP."""

_DIRECTIONS: Final = tuple(Direction)
_INTEGRITIES: Final = tuple(Integrity)
_LEVELS: Final = tuple(Level)
_MODES: Final = tuple(Mode)
_VALIDITIES: Final = tuple(Validity)
_REASONS: Final = tuple([RequestReason(reasons) for reasons in range(32)])


def encode(message: TrackMessage | TrainMessage) -> bytes | None:
    """The bits of a usual message."""
    if isinstance(message, TrackMessage):
        return _encode_authority(message) if type(message) is MovementAuthority else None
    ticks = message.time_ms // 10
    if message.packets or ticks >> 32 or message.engine >> 24:
        return None
    header = ticks << 24 | message.engine
    if type(message) is TrainPositionReport:
        return _with_report(136, header, 56, message.position)
    if type(message) is AuthorityRequest and not int(message.reasons) >> 5:
        return _with_report(132, header << 5 | int(message.reasons), 61, message.position)
    if type(message) is Acknowledgement and not message.answers_ms // 10 >> 32:
        return _framed(146, header << 32 | message.answers_ms // 10, 88)
    return None


def _framed(number: int, body: int, bits: int) -> bytes:
    size = (18 + bits + 7) // 8
    padding = size * 8 - 18 - bits
    value = ((number << 10 | size) << bits | body) + 1 << padding
    return (value - 1).to_bytes(size, "big")


def _group_bits(group: GroupId | None) -> int:
    """Negative if it is unknown or out of range."""
    if group is None or group.country >> 10 or group.number >> 14:
        return -1
    return group.country << 14 | group.number


def _with_report(number: int, head: int, head_bits: int, report: PositionReport) -> bytes | None:
    """Packet 0 with a known position, rounded as `mapping.train_packets` does it."""
    lrbg, distance_m = _group_bits(report.lrbg), report.distance_m
    over_m, under_m = report.over_reading_m, report.under_reading_m
    mode, level, integrity = int(report.mode), int(report.level), int(report.integrity)
    if (
        lrbg < 0
        or report.two_groups
        or report.previous_lrbg is not None
        or level == _LEVEL_NTC
        or mode > 15
        or not (0 <= distance_m < 32_000 and 0 <= over_m < 3_000 and 0 <= under_m < 3_000)
        or not 0 <= report.speed_ms < 160
    ):
        return None
    scale, unit_dm = 0, 1
    distance = int(distance_m * 10 + 0.5)
    if distance >= _UNKNOWN_DISTANCE:
        scale, unit_dm = 1, 10
        distance = int(distance_m * 10 / 10 + 0.5)
    error_m = abs(distance * unit_dm / 10 - distance_m)
    bits = _REPORT_BITS
    body = ((scale << 24 | lrbg) << 15 | distance) << 4 | report.orientation << 2 | report.side
    over, under = up((over_m + error_m) * 10 / unit_dm), up((under_m + error_m) * 10 / unit_dm)
    body = body << 32 | over << 17 | under << 2 | integrity
    length_m = report.safe_length_m
    if length_m is not None and 0 <= length_m < 32_000 and 0 < integrity < 3:
        body, bits = body << 15 | up(length_m + error_m), bits + 15
    elif length_m is not None or 0 < integrity < 3:
        return None
    speed = up(report.speed_ms / _SPEED_STEP_MS)
    body = body << 16 | speed << 9 | report.movement << 7 | mode << 3 | level
    return _framed(number, (head << 21 | bits) << bits - 21 | body, head_bits + bits)


def decode_from_train(data: bytes) -> TrainMessage | None:
    """A usual message from train to track."""
    size = len(data)
    if not 14 <= size <= 26:
        return None
    value, left = int.from_bytes(data, "big"), size * 8 - _TRAIN_HEADER_BITS
    header, number = value >> left, data[0]
    if header >> 56 & 0x3FF != size:
        return None
    time_ms, engine = (header >> 24 & 0xFFFFFFFF) * 10, header & 0xFFFFFF
    if number == 146 and size == 14:
        return Acknowledgement((value >> 6 & 0xFFFFFFFF) * 10, time_ms=time_ms, engine=engine)
    if number == 136 and (report := _read_report(value, left)) is not None:
        return TrainPositionReport(time_ms=time_ms, engine=engine, position=report)
    if number == 132 and (report := _read_report(value, left - 5)) is not None:
        reasons = _REASONS[value >> left - 5 & 31]
        return AuthorityRequest(reasons, time_ms=time_ms, engine=engine, position=report)
    return None


def _read_report(value: int, left: int) -> PositionReport | None:
    """The last `left` bits, if they are packet 0 and padding."""
    if left < _REPORT_BITS:
        return None
    bits = value >> left - 21 & 0x1FFFFF
    if not (0 <= left - bits < 8 and (bits == _REPORT_BITS or bits == _REPORT_BITS + 15)):
        return None
    value >>= left - bits
    motion = value & 0xFFFF
    level, movement, speed = motion & 7, motion >> 7 & 3, motion >> 9
    safe_length_m = float(value >> 16 & 0x7FFF) if bits > _REPORT_BITS else None
    value >>= 16 + bits - _REPORT_BITS
    doubt, place = value & 0xFFFFFFFF, value >> 32 & (1 << 45) - 1
    integrity, side, orientation, scale = doubt & 3, place & 3, place >> 2 & 3, place >> 43
    if (
        level == _LEVEL_NTC
        or level > 4
        or speed > 120
        or 3 in (movement, side, orientation, scale)
        or (0 < integrity < 3) != (bits > _REPORT_BITS)
    ):
        return None
    unit_dm = SCALES_DM[scale]
    return PositionReport(
        _MODES[motion >> 3 & 15],
        _LEVELS[level],
        _group(place >> 19 & _UNKNOWN_GROUP),
        _metres(place >> 4 & 0x7FFF, unit_dm),
        _DIRECTIONS[orientation],
        _DIRECTIONS[side],
        _metres(doubt >> 17, unit_dm),
        _metres(doubt >> 2 & 0x7FFF, unit_dm),
        speed * 5 * KMH,
        _DIRECTIONS[movement],
        _INTEGRITIES[integrity],
        safe_length_m,
    )


@lru_cache(maxsize=1 << 14)
def _group(bits: int) -> GroupId | None:
    return None if bits == _UNKNOWN_GROUP else GroupId(bits >> 14, bits & 0x3FFF)


def _metres(units: int, unit_dm: int) -> float:
    return math.inf if units == _UNKNOWN_DISTANCE else units * unit_dm / 10


def _encode_authority(message: MovementAuthority) -> bytes | None:
    """Trains that follow one another get the same description, so packets are remembered."""
    lrbg, ticks = _group_bits(message.lrbg), message.time_ms // 10
    if lrbg < 0 or ticks >> 32 or message.shift_m is not None:
        return None
    if type(message.authority) is not RadioAuthority:
        return None
    try:
        value, bits = _plain_authority_bits(message.authority), _PLAIN_BITS
        if not value:
            _, value, bits = _packet_bits(message.authority, lrbg >> 14)
        body, size = ((ticks << 1 | message.acknowledge) << 24 | lrbg) << bits | value, 57 + bits
        for packet in message.packets:
            number, value, bits = _packet_bits(packet, lrbg >> 14)
            if number not in _IN_AN_AUTHORITY:
                return None
            body, size = body << bits | value, size + bits
    except (EncodeError, TypeError):  # A packet with a list in it cannot be remembered.
        return None
    return _framed(3, body, size) if 18 + size <= 1023 * 8 else None


def _plain_authority_bits(packet: RadioAuthority) -> int:
    """The authority of moving block, which is too seldom the same to be remembered; else 0."""
    sections, danger = packet.sections, packet.danger_point
    if (
        len(sections) != 1
        or sections[0].timer is not None
        or danger is None
        or danger.release_speed is not _ON_BOARD
        or packet.overlap is not None
        or packet.end_timer is not None
        or packet.target_speed_ms != 0
        or packet.target_timeout_ms is not None
    ):
        return 0
    end_m, danger_m = sections[0].end_m, danger.at_m
    if not (0 <= end_m <= danger_m < 32_000 and danger_m - end_m < 3_000):
        return 0
    scale = int(down(end_m * 10) > 32767)
    unit_dm = SCALES_DM[scale]
    end = down(end_m * 10 / unit_dm)
    beyond = down(danger_m * 10 / unit_dm) - end
    head = ((15 << 2 | int(packet.validity)) << 13 | _PLAIN_BITS) << 2 | scale
    return head << 63 | ((_PLAIN_LIMIT << 15 | end) << 26 | _PLAIN_END | beyond << 8)


def _read_plain_authority(value: int) -> RadioAuthority | None:
    head, rest = value >> 63, value & (1 << 63) - 1
    validity, scale = head >> 15 & 3, head & 3
    if rest >> 41 != _PLAIN_LIMIT or rest & 0x38000FF != _PLAIN_END or validity == 3 or scale == 3:
        return None
    end, unit_dm = rest >> 26 & 0x7FFF, SCALES_DM[scale]
    danger = DangerPoint((end + (rest >> 8 & 0x7FFF)) * unit_dm / 10)
    return RadioAuthority((Section(end * unit_dm / 10),), danger, validity=_VALIDITIES[validity])


@lru_cache(maxsize=_REMEMBERED_PACKETS)
def _packet_bits(packet: TrackPacket, country: int) -> tuple[int, int, int]:
    """NID_PACKET, and the value and the number of all its bits."""
    row, writer = write_track_packet(packet, country), Writer()
    TO_TRAIN.write(writer, row)
    return row["NID_PACKET"], writer.value, writer.size


def decode_from_track(data: bytes) -> TrackMessage | None:
    """A usual message from track to train."""
    if len(data) < 13 or data[0] != 3:
        return None
    value, left = int.from_bytes(data, "big"), len(data) * 8 - _TRACK_HEADER_BITS
    header = value >> left
    if header >> 57 & 0x3FF != len(data):
        return None
    lrbg = header & _UNKNOWN_GROUP
    packets: list[Any] = []
    while left >= _PACKET_HEADER_BITS:
        start = value >> left - _PACKET_HEADER_BITS & 0x7FFFFF
        number, bits = start >> 15, start & 0x1FFF
        allowed = number in _IN_AN_AUTHORITY if packets else number == 15
        if not (allowed and _PACKET_HEADER_BITS <= bits <= left):
            return None
        left -= bits
        own = value >> left & (1 << bits) - 1
        plain = _read_plain_authority(own) if number == 15 and bits == _PLAIN_BITS else None
        try:
            packets.append(plain or _packet(own, bits, lrbg >> 14))
        except DecodeError:
            return None
    if left >= 8:
        return None
    return MovementAuthority(
        packets[0],
        time_ms=(header >> 25 & 0xFFFFFFFF) * 10,
        lrbg=_group(lrbg),
        acknowledge=bool(header >> 24 & 1),
        packets=tuple(packets[1:]),
    )


@lru_cache(maxsize=_REMEMBERED_PACKETS)
def _packet(value: int, bits: int, country: int) -> Any:
    reader = Reader((value << -bits % 8).to_bytes((bits + 7) // 8, "big"), bits)
    return read_track_packet(TO_TRAIN.read_next(reader), country)
