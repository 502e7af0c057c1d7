"""Rows of system version 2, as version 1.y equipment needs them.

From the train, this is the translation of SUBSET-026 6.6.3.4. From the track nothing may be lost,
so what version 1 cannot say is refused.
"""

from typing import Final

from etcsim.language.errors import EncodeError
from etcsim.language.mapping.from_version_1 import (
    CATEGORIES,
    DEFAULT_VALUES,
    SUCCESSORS,
    renamed,
)
from etcsim.language.raw.bits import Row
from etcsim.language.states import Version

_HALF_TONNES: Final = (32, 34, 36, 36, 40, 40, 40, 45, 45, 45, 45, 50, 50)
"""M_AXLELOAD for each axle load category (6.6.3.4.5 [3d])."""

_EMERGENCY_OUTCOMES: Final = (0, 0, 2, 1)
"""6.6.3.4.5 [5]"""

_FROM_VERSION_1_1: Final = (2, 6, 135, 145, 200, 203, 206, 207, 239)
"""6.5.1.7.1"""

_BRAKING_VALUES: Final = (
    *("Q_NVGUIPERM", "Q_NVSBFBPERM", "Q_NVINHSMICPERM", "M_NVAVADH", "M_NVEBCL", "Q_NVKINT"),
    *("A_NVMAXREDADH1", "A_NVMAXREDADH2", "A_NVMAXREDADH3"),
)


def message(row: Row, version: Version) -> Row:
    """A radio message of either direction."""
    if "NID_ENGINE" in row:
        return _from_train(renamed(row, "NID_NTC", "NID_STM"))
    if row["NID_MESSAGE"] in (15, 34):
        _require(not row["D_REF"], "a shifted location reference in this message")
    return row | {"packets": track_packets(row["packets"], version)}


def _from_train(row: Row) -> Row:
    if "position" in row and row["position"]["M_MODE"] == 15:
        row["position"]["M_MODE"] = 3
    if "train" in row:
        train = row["train"]
        held = [(0, train["NC_CDTRAIN"])]
        held += [(1, bit) for bit in range(3) if train["NC_TRAIN"] >> bit & 1]
        train["NC_TRAIN"] = sum(1 << CATEGORIES.index(category) for category in held)
        train["M_AXLELOAD"] = _HALF_TONNES[train["M_AXLELOADCAT"]]
        train.update(M_LOADINGGAUGE=0, traction_systems=[])
    if "Q_MARQSTREASON" in row:
        row["Q_TRACKDEL"] = row["Q_MARQSTREASON"] >> 3 & 1
    if "Q_EMERGENCYSTOP" in row:
        row["Q_EMERGENCYSTOP"] = _EMERGENCY_OUTCOMES[row["Q_EMERGENCYSTOP"]]
    row["packets"] = [
        each | {"M_ERROR": 7} if each.get("M_ERROR") == 6 else each
        for each in row["packets"]
        if each["NID_PACKET"] != 5 and each.get("M_ERROR", 0) < 7
    ]
    return row


def track_packets(rows: list[Row], version: Version) -> list[Row]:
    """The packets of a telegram or a message."""
    translated: list[Row] = []
    for row in renamed(rows, "NID_NTC", "NID_STM"):
        is_national = row["NID_PACKET"] == 3
        translated += _national_values(row, version) if is_national else [_track_packet(row)]
    for row in translated:
        if not version.minor and row["NID_PACKET"] in _FROM_VERSION_1_1:
            raise EncodeError(f"packet {row['NID_PACKET']} needs system version 1.1 or later")
    return translated


def _national_values(row: Row, version: Version) -> list[Row]:
    for name in ("Q_NVLOCACC", "V_NVLIMSUPERV"):
        _require(row[name] == DEFAULT_VALUES[name], name)
    row["Q_NVSRBKTRG"] = row["Q_NVSBTSMPERM"]
    if row["D_VALIDNV"] == 32767:
        row["D_VALIDNV"] = 0
    differs = any(row[name] != DEFAULT_VALUES[name] for name in _BRAKING_VALUES)
    if differs or (version.minor and row["has_braking_values"]):
        return [row, row | {"NID_PACKET": 203}]
    return [row]


def _track_packet(row: Row) -> Row:
    number = row["NID_PACKET"]
    _require(number not in (51, 76), f"packet {number} as version 2 has it")
    _require(number != 44 or "NID_STM" not in row, "a national system in packet 44")
    _require(not row.get("Q_CONFTEXTDISPLAY"), "Q_CONFTEXTDISPLAY")
    _require(not row.get("Q_TEXTREPORT"), "Q_TEXTREPORT")
    if number == 27:
        for step in row["steps"]:
            for each in step["categories"]:
                _require(each["Q_DIFF"] < 2, "a speed that does not replace the cant deficiency's")
                category = each["NC_DIFF" if each["Q_DIFF"] else "NC_CDDIFF"]
                each["NC_DIFF"] = CATEGORIES.index((each["Q_DIFF"], category))
    if number == 79:
        for each in row["references"]:
            _require(each["M_POSITION"] != 0xFFFFF, "this M_POSITION")
            if each["M_POSITION"] == 0xFFFFFF:
                each["M_POSITION"] = 0xFFFFF
    if number == 80:
        _require(all(each["Q_MAMODE"] for each in row["areas"]), "a start that is not supervised")
    return {
        **renamed(row, "M_TRACKCOND", "M_TRACKCONDBC"),
        "NID_PACKET": SUCCESSORS.get(number, number or 200),
    }


def _require(condition: bool, what: str) -> None:
    if not condition:
        raise EncodeError(f"system version 1 cannot carry {what}")
