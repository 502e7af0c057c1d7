"""Rows of system version 1.y, as the rows of version 2 that they stand for (SUBSET-026 6.6.3).

The numbers in square brackets are those of the notes in 6.6.3.2.3.
"""

from bisect import bisect_left
from collections.abc import Callable, Mapping
from typing import Any, Final

from etcsim.language.mapping.fields import Frame
from etcsim.language.mapping.national import NATIONAL_VALUES
from etcsim.language.national import NationalValues
from etcsim.language.raw.bits import Row
from etcsim.language.raw.packets_v1 import TRACTION_SYSTEMS

CATEGORIES: Final = (
    *((0, cant) for cant in (9, 0, 1, 2, 3, 4, 5, 7, 10)),
    *((1, other) for other in (0, 1, 2)),
    *((0, cant) for cant in (8, 6)),
)
"""[3] For each NC_DIFF of version 1: Q_DIFF, and NC_CDDIFF or NC_DIFF."""

_AXLE_LOAD_LIMITS: Final = (32, 34, 36, 40, 45)
_AXLE_LOAD_CATEGORIES: Final = (0, 1, 2, 4, 7, 11)
"""[5] The category up to each limit, which is in half tonnes, and beyond the last."""

SUCCESSORS: Final = {39: 239, 68: 206, 70: 207}
"""The packets of version 1.1 that replace older ones, and have their version 2 layouts."""

DEFAULT_VALUES: Final[Row] = {}
NATIONAL_VALUES.write(NationalValues(), DEFAULT_VALUES, Frame(10, 0))


def renamed(value: Any, old: str, new: str) -> Any:
    """A copy of a row, with a variable renamed at every depth."""
    if isinstance(value, dict):
        return {new if key == old else key: renamed(each, old, new) for key, each in value.items()}
    return [renamed(each, old, new) for each in value] if isinstance(value, list) else value


def _levels(row: Row) -> Row:
    for level in row["levels"]:
        if "NID_STM" in level:
            level["NID_NTC"] = level["NID_STM"]
    return row


def _axle_load(half_tonnes: int) -> int:
    return _AXLE_LOAD_CATEGORIES[bisect_left(_AXLE_LOAD_LIMITS, half_tonnes)]


def _traction(row: Row) -> Row | None:
    """[13]"""
    if row["M_TRACTION"] not in TRACTION_SYSTEMS:
        return None
    voltage, variant = TRACTION_SYSTEMS[row["M_TRACTION"]]
    return row | {"M_VOLTAGE": voltage, "NID_CTRACTION": variant}


def _speeds(row: Row) -> Row:
    for step in row["steps"]:
        known = [each for each in step["categories"] if each["NC_DIFF"] < len(CATEGORIES)]
        for each in known:
            each["Q_DIFF"], each["NC_DIFF"] = CATEGORIES[each["NC_DIFF"]]
            each["NC_CDDIFF"] = each["NC_DIFF"]
        step["categories"] = known
    return row


def _axle_loads(row: Row) -> Row:
    """[4], [5]"""
    if row["Q_TRACKINIT"]:
        return row | {"D_TRACKINIT": 0, "areas": []}
    for area in row["areas"]:
        for each in area["speeds"]:
            each["M_AXLELOADCAT"] = _axle_load(each["M_AXLELOAD"])
    return row


def _conditions(row: Row) -> Row:
    """[8]"""
    for area in row.get("areas", ()):
        if area["M_TRACKCOND"] in (1, 2):
            area["M_TRACKCOND"] = 0
    return row


def _suitability(row: Row) -> Row | None:
    """[11], [12]"""
    if row["Q_TRACKINIT"]:
        return row
    kept = []
    distance = 0
    for area in row["areas"]:
        distance += area["D_SUITABILITY"]
        if area["Q_SUITABILITY"] == 2 and (change := _traction(area)):
            kept.append(change | {"D_SUITABILITY": distance})
            distance = 0
    return row | {"areas": kept} if kept else None


def _geography(row: Row) -> Row:
    """[14]"""
    for each in row["references"]:
        if each["M_POSITION"] == 0xFFFFF:
            each["M_POSITION"] = 0xFFFFFF
    return row


_TO_TRAIN: Final[dict[int, Callable[[Row], Row | None]]] = {
    27: _speeds,
    39: _traction,
    41: _levels,
    46: _levels,
    51: _axle_loads,
    68: _conditions,
    70: _suitability,
    72: lambda row: renamed(row, "NID_STM", "NID_NTC"),
    76: lambda row: None,
    79: _geography,
    80: lambda row: row | {"areas": [area | {"Q_MAMODE": 1} for area in row["areas"]]},
    200: lambda row: {"NID_PACKET": 0, "NID_VBCMK": row["NID_VBCMK"]},
    203: lambda row: None,
    206: lambda row: renamed(row, "M_TRACKCONDBC", "M_TRACKCOND") | {"NID_PACKET": 68},
    207: lambda row: row | {"NID_PACKET": 70},
    239: lambda row: row | {"NID_PACKET": 39},
}


def _national_values(row: Row, braking: Row | None) -> Row:
    """[1], [2], [16]"""
    return {
        **DEFAULT_VALUES,
        **(braking or {}),
        **row,
        "Q_NVSBTSMPERM": row["Q_NVSRBKTRG"],
        # All ones are a distance here, and must not read as "now" (6.5.1.5.26).
        "D_VALIDNV": min(row["D_VALIDNV"], 32766),
        "has_braking_values": braking is not None,
        "has_version_2_values": False,
    }


def _companion(row: Row, number: int, message: list[Row]) -> Row | None:
    """The packet with this number in the same message, for a direction of `row`."""
    for other in message:
        if other["NID_PACKET"] == number and other["Q_DIR"] + row["Q_DIR"] != 1:
            return other
    return None


def track_packets(rows: list[Row], message: list[Row]) -> list[Row]:
    """Translate `rows`, which belong to a message with the packets `message`."""
    translated: list[Row | None] = []
    for row in rows:
        number = row["NID_PACKET"]
        if number == 3:
            translated.append(_national_values(row, _companion(row, 203, message)))
        elif number not in SUCCESSORS or not _companion(row, SUCCESSORS[number], message):
            translated.append(_TO_TRAIN[number](row) if number in _TO_TRAIN else row)
    return [row for row in translated if row is not None]


def _train_data(row: Row) -> Row:
    chosen = [CATEGORIES[bit] for bit in range(len(CATEGORIES)) if row["NC_TRAIN"] >> bit & 1]
    systems = (_traction(each) for each in row["traction_systems"])
    return row | {
        "NC_CDTRAIN": min((cant for other, cant in chosen if not other), default=0),
        "NC_TRAIN": sum(1 << category for other, category in chosen if other),
        "M_LOADINGGAUGE": 0,
        "M_AXLELOADCAT": _axle_load(row["M_AXLELOAD"]),
        "N_AXLE": 1023,
        "traction_systems": [each for each in systems if each],
    }


_ERRORS: Final[Mapping[int, int | None]] = {6: None, 7: 6}


def message(row: Row) -> Row:
    """A radio message of either direction. For the train's, this undoes 6.6.3.4."""
    if "NID_ENGINE" in row:
        return _from_train(renamed(row, "NID_STM", "NID_NTC"))
    if row["NID_MESSAGE"] in (40, 41):
        row["NID_LRBG"] = 0xFFFFFF
    rows = row.get("packets", [])
    return row | {"packets": track_packets(rows, rows)}


def _from_train(row: Row) -> Row:
    position = row.get("position")
    if position and (position["M_MODE"], position["M_LEVEL"]) == (12, 1):
        position["M_MODE"] = 13
    if "train" in row:
        row["train"] = _train_data(row["train"])
    if "Q_TRACKDEL" in row:
        row["Q_MARQSTREASON"] = row["Q_TRACKDEL"] << 3
    if row.get("Q_EMERGENCYSTOP") == 1:
        row["Q_EMERGENCYSTOP"] = 3
    for packet in row.get("packets", ()):
        if packet["NID_PACKET"] == 4:
            packet["M_ERROR"] = _ERRORS.get(packet["M_ERROR"], packet["M_ERROR"])
    row["packets"] = [each for each in row.get("packets", ()) if each.get("M_ERROR", 0) is not None]
    return row
