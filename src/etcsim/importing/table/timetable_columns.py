"""Recognises a timetable's header: what each column holds, and which layout it is."""

import re
from collections.abc import Sequence
from typing import Final, Literal

from etcsim.importing.names import plain
from etcsim.importing.table.columns import Cell, recognise

Layout = Literal["row for each call", "column for each train", "row for each train"]

_WORDS: Final = {
    "train": "train trainid trainno trainnr trainnumber trainname trip tripid service serviceid "
    "headcode zug zugnr zugnummer",
    "station": "station stationname stationcode stationid stop stopname stopid stopcode location "
    "place timingpoint bahnhof halt betriebsstelle gare",
    "arrival": "arrival arrive arrives arr arrivaltime arrtime ankunft an arrivee",
    "departure": "departure depart departs dep departuretime deptime abfahrt ab",
    "time": "time zeit",
    "dwell": "dwell dwelltime mindwell minimumdwell",
    "passes": "pass passes passing",
    "platform": "platform track gleis voie",
    "category": "category type traintype line route product gattung",
    "stock": "stock rollingstock formation vehicle",
    "priority": "priority",
    "sequence": "sequence seq stopsequence order",
    "day": "date day days",
    "latitude": "lat latitude stoplat",
    "longitude": "lon lng long longitude stoplon",
}
_MEANINGS: Final = {word: meaning for meaning, words in _WORDS.items() for word in words.split()}
_UNIT: Final = re.compile(r"(.*?)(?:\s*[(\[](.*)[)\]]|[ _](s|sec|min))")


def meaning_of(heading: Cell) -> tuple[str, str]:
    """With its unit. Both are empty for a heading that is none of the known words."""
    text = str(heading).strip().lower()[:60]
    with_unit = _UNIT.fullmatch(text)
    word, unit = (with_unit[1], with_unit[2] or with_unit[3]) if with_unit else (text, "")
    known = _MEANINGS.get(plain(word)) or _MEANINGS.get(plain(word).removesuffix("s"))
    if known:
        return known, unit or ""
    position = recognise([heading]).get("position")
    return (
        ("position", position[0].unit)
        if position and text not in ("from", "start", "at")
        else ("", "")
    )


def layout_of(row: Sequence[Cell]) -> Layout | None:
    """None unless the row could be a header."""
    meanings = [meaning_of(cell)[0] for cell in row[:2000]]
    named = sum(cell != "" and not meaning for cell, meaning in zip(row, meanings, strict=False))
    if {"train", "station"} <= set(meanings):
        return "row for each call" if {"arrival", "departure", "time"} & set(meanings) else None
    if "station" in meanings[:4] and named:
        return "column for each train"
    if "train" in meanings[:2] and named:
        return "row for each train"
    return None
