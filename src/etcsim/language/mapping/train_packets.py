"""What each packet from train to track means (SUBSET-026 7.4.3)."""

import math
from typing import Any, Final

from etcsim.language import packets as p
from etcsim.language.errors import EncodeError
from etcsim.language.mapping.distances import Distance, frame_of, write_scaled
from etcsim.language.mapping.fields import (
    Bitset,
    Digits,
    Frame,
    Listed,
    Number,
    Quantity,
    SystemVersion,
    WholeGroup,
    flag,
    member,
    nearest,
    speed,
    up,
)
from etcsim.language.mapping.structure import Each, IfSent, Record, Verbatim
from etcsim.language.mapping.track_packets import NATIONAL_SYSTEM, TRACTION_SYSTEM
from etcsim.language.raw import variables as v
from etcsim.language.raw.bits import Row
from etcsim.language.raw.layout import DATA
from etcsim.language.raw.packets import TO_TRACK_2_1
from etcsim.language.states import Direction, Level, Mode

_OVER: Final = Distance(v.L_DOUBTOVER, up, (math.inf,))
_UNDER: Final = Distance(v.L_DOUBTUNDER, up, (math.inf,))
_SAFE_LENGTH: Final = Quantity(v.L_TRAININT, float, up)
_PREVIOUS: Final = WholeGroup(v.NID_PRVLRBG)
_RUNNING_NUMBER: Final = Digits(v.NID_OPERATIONAL)


class _Position(Record):
    """Rounding moves the estimated front end, so what is measured from it widens by as much."""

    def attributes(self, row: Row, frame: Frame) -> dict[str, Any]:
        attributes = super().attributes(row, frame)
        attributes["over_reading_m"] = _OVER.read(row, frame)
        attributes["under_reading_m"] = _UNDER.read(row, frame)
        if "L_TRAININT" in row:
            attributes["safe_length_m"] = _SAFE_LENGTH.read(row, frame)
        if row["NID_PACKET"] == 1:
            attributes["two_groups"] = True
            attributes["previous_lrbg"] = _PREVIOUS.read(row, frame)
        return attributes

    def write(self, value: p.PositionReport, row: Row, frame: Frame) -> None:
        super().write(value, row, frame)
        known = value.distance_m != math.inf
        error_m = abs(frame.metres(row["D_LRBG"]) - value.distance_m) if known else 0.0
        _OVER.write(value.over_reading_m + error_m, row, frame)
        _UNDER.write(value.under_reading_m + error_m, row, frame)
        if value.safe_length_m is not None:
            _SAFE_LENGTH.write(value.safe_length_m + error_m, row, frame)
        if value.two_groups or value.previous_lrbg is not None:
            row["NID_PACKET"] = 1
            _PREVIOUS.write(value.previous_lrbg, row, frame)


_POSITION: Final = _Position(
    p.PositionReport,
    lrbg=WholeGroup(v.NID_LRBG),
    distance_m=Distance(v.D_LRBG, nearest, (math.inf,)),
    orientation=member(v.Q_DIRLRBG, Direction),
    side=member(v.Q_DLRBG, Direction),
    integrity=member(v.Q_LENGTH, p.Integrity),
    speed_ms=speed(v.V_TRAIN, rounding=up),
    movement=member(v.Q_DIRTRAIN, Direction),
    mode=member(v.M_MODE, Mode),
    level=member(v.M_LEVEL, Level),
    national_system=NATIONAL_SYSTEM,
)

TRAIN_DATA: Final = Record(
    p.TrainData,
    length_m=Quantity(v.L_TRAIN, float, up),
    max_speed_ms=speed(v.V_MAXTRAIN),
    cant_deficiency_mm=Listed(v.NC_CDTRAIN, p.CANT_DEFICIENCIES_MM),
    categories=Bitset(v.NC_TRAIN, p.TrainCategory),
    loading_gauge=member(v.M_LOADINGGAUGE, p.LoadingGauge),
    axle_load=member(v.M_AXLELOADCAT, p.AxleLoad),
    airtight=flag(v.M_AIRTIGHT),
    axles=Number(v.N_AXLE, none=1023),
    traction_systems=Each("traction_systems", TRACTION_SYSTEM),
    national_systems=Each("national_systems", Number(v.NID_NTC)),
    running_number=IfSent(v.NID_OPERATIONAL, _RUNNING_NUMBER, otherwise=""),
)

_RECORDS: Final[dict[int, Record]] = {
    1: _POSITION,
    0: _POSITION,
    2: Record(p.SupportedVersions, versions=Each("versions", SystemVersion(v.M_VERSION))),
    3: Record(p.TelephoneNumbers, radio_numbers=Each("numbers", Digits(v.NID_RADIO))),
    4: Record(p.ErrorReport, error=member(v.M_ERROR, p.OnboardError)),
    5: Record(p.RunningNumber, running_number=_RUNNING_NUMBER),
    9: Record(p.BorderGroup, group=WholeGroup(v.NID_LTRBG, may_be_none=False)),
    11: TRAIN_DATA,
    44: Record(p.DataForTrack, application=Number(v.NID_XUSER), bits=Verbatim(DATA)),
}

_NUMBERS: Final = {record.kind: number for number, record in _RECORDS.items()}


def read_train_packets(rows: list[Row]) -> tuple[p.TrainPacket, ...]:
    """The meaning of those packets that are known."""
    return tuple([read_train_packet(row) for row in rows if row["NID_PACKET"] in _RECORDS])


def read_train_packet(row: Row) -> Any:
    """A packet's meaning."""
    return _RECORDS[row["NID_PACKET"]].read(row, frame_of(row, 0))


def write_train_packet(packet: p.TrainPacket) -> Row:
    """A packet's row in system version 2."""
    number = _NUMBERS.get(type(packet))
    if number is None:
        raise EncodeError(f"{type(packet).__name__} is not a packet from train to track")
    row: Row = {"NID_PACKET": number}
    try:
        write_scaled(_RECORDS[number], packet, row, 0)
    except EncodeError as error:
        raise EncodeError(f"{TO_TRACK_2_1.layouts[number].title}: {error}") from None
    return row
