"""The meaning of the tags of tracks, switches, signals and stops."""

import re
from functools import lru_cache
from typing import Final

from etcsim.importing.osm.extract import Tags

RAILWAYS: Final = ("rail", "narrow_gauge")
TRAMWAYS: Final = ("tram", "light_rail", "subway")

_SPEED: Final = re.compile(r"(\d{1,3}(?:[.,]\d{1,2})?) *(km/?h|kph|mph)?")
_INCLINE: Final = re.compile(r"([-+]?\d{1,3}(?:[.,]\d+)?) *([%‰])")
_WALKING_KMH: Final = 5.0
_CODES: Final = ("railway:ref", "uic_ref", "ref:crs", "short_name", "official_name", "alt_name")


@lru_cache(maxsize=256)
def speed_kmh(text: str) -> float | None:
    """Of several values, the lowest. None if any is not a speed."""
    speeds = []
    for part in text.lower().split(";"):
        match = _SPEED.fullmatch(part.strip())
        if part.strip() == "walk":
            speeds.append(_WALKING_KMH)
        elif match and (value := float(match[1].replace(",", "."))):
            speeds.append(round(value * (1.609344 if match[2] == "mph" else 1), 1))
        else:
            return None
    return min(speeds)


def incline_permille(text: str) -> float | None:
    match = _INCLINE.fullmatch(text)
    permille = float(match[1].replace(",", ".")) * (10 if match[2] == "%" else 1) if match else None
    return permille if permille is not None and abs(permille) <= 254 else None


def side_kmh(tags: Tags) -> float | None:
    """The most that is guessed for a track that is no running line."""
    if tags.get("service") in ("yard", "spur") or tags.get("usage") == "industrial":
        return 25.0
    return 40.0 if "service" in tags else None


def is_main_signal(tags: Tags) -> bool:
    return any(
        tags.get(key, "no") != "no" and tags.get(f"{key}:deactivated") != "yes"
        for key in ("railway:signal:main", "railway:signal:combined")
    )


def is_stop(tags: Tags) -> bool:
    """For a node on a track."""
    if tags.get("railway") in ("stop", "station", "halt", "tram_stop"):
        return True
    return tags.get("public_transport") == "stop_position"


def is_station(tags: Tags, kinds: tuple[str, ...]) -> bool:
    """Whether a node stands for a whole station on tracks of these kinds."""
    kind = tags.get("station", "rail").replace("train", "rail")
    return tags.get("railway") in ("station", "halt") and kind in kinds and "name" in tags


def codes(tags: Tags) -> list[str]:
    return [tags[key] for key in _CODES if tags.get(key)]
