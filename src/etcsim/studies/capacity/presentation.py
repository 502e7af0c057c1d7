"""The figures of a stretch as JSON, as text, as CSV tables and as a page."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import asdict, astuple, fields
from itertools import pairwise, product
from typing import Any, Final

from jinja2 import Environment, PackageLoader, StrictUndefined

from etcsim.studies.capacity.analysis import Capacity, Conflict, Headway, Mark
from etcsim.studies.capacity.picture import draw
from etcsim.studies.capacity.stairway import Times
from etcsim.studies.capacity.stretch import TrainPath
from etcsim.views.report.page import WEB, clock

PARTS: Final = ("setting_s", "approach_s", "running_s", "clearing_s", "release_s")
_ROWS_SHOWN: Final = 40
"""The terminal gets no more headways or conflicts than this."""
_KINDS_ON_THE_PAGE: Final = 40


def figures(capacity: Capacity) -> dict[str, Any]:
    """What `--json` prints."""
    return {
        "name": capacity.plan.scenario.name,
        "from": capacity.start,
        "to": capacity.end,
        "length_m": round(capacity.stretch.line.length_m),
        "trains": [path.name for path in capacity.paths],
        "window_s": [round(each_s, 1) for each_s in capacity.window_s],
        "occupied_s": round(capacity.compressed.occupied_s, 1),
        "occupation_percent": round(capacity.occupation_percent, 1),
        "straightened": _straightened(capacity),
        "conflicts": [asdict(conflict) for conflict in capacity.conflicts],
        "headways": [vars(headway) for headway in capacity.headways()],
    }


def text(capacity: Capacity) -> str:
    """For the terminal. Like trains have one row between them."""
    headways = [
        [leader, follower, f"{it.headway_s:,.0f} s", it.relation, f"{it.critical}: {it.place}"]
        for leader, follower, it, _ in _headways_by_kind(capacity)
    ]
    conflicts = [
        [clock(it.at_s), it.leader, it.follower, f"{it.overlap_s:,.0f} s", it.critical]
        for it in capacity.conflicts
    ]
    lines = [_title(capacity), ""]
    lines += _columns(["leader", "follower", "headway", "", "critical place"], headways, 2)
    lines += ["", f"Conflicts   {len(conflicts) or 'none'}"]
    if conflicts:
        lines += _columns(["at", "leader", "follower", "overlap", "section"], conflicts, 3)
    lines += ["", f"Occupation  {capacity.occupation_percent:.1f} %: {_occupation(capacity)}"]
    return "\n".join(lines + [f"            {note}" for note in _notes(capacity)])


def tables(capacity: Capacity) -> dict[str, Iterator[Sequence[object]]]:
    """The rows of each CSV file, headings first."""

    def rows(kind: type[Any], entries: Iterator[Any]) -> Iterator[Sequence[object]]:
        yield [field.name for field in fields(kind)]
        yield from map(astuple, entries)

    return {
        "headways.csv": rows(Headway, capacity.headways()),
        "conflicts.csv": rows(Conflict, iter(capacity.conflicts)),
        "stairways.csv": _stairways(capacity),
        "compressed.csv": _compressed(capacity),
    }


def pictures(capacity: Capacity) -> dict[str, str]:
    """The text of each SVG file."""
    paths, compressed = capacity.paths, capacity.compressed
    pushed = [p._replace(offset_s=s) for p, s in zip(paths, compressed.offsets_s, strict=True)]
    first = min(pushed, key=lambda path: path.enters_s)
    pushed = [path._replace(offset_s=path.offset_s - first.enters_s) for path in pushed]
    again_s = first.offset_s - first.enters_s + compressed.occupied_s
    again = first._replace(name=f"{first.name} again", offset_s=again_s)
    touches = [
        Mark(pushed[it.leader], it.touch.leader, it.touch.shift_s + it.touch.follower.times[0])
        for it in compressed.chain
    ]
    return {
        "compressed.svg": draw(capacity, pushed, touches, clock, closing=again),
        "timetable.svg": draw(capacity, paths, capacity.clashes, clock),
    }


def report(capacity: Capacity, drawn: dict[str, str]) -> str:
    """The text of report.html, which needs no other file."""
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
    )
    environment.filters.update(clock=clock)
    headways = _headways_by_kind(capacity)
    return environment.get_template("capacity.html.j2").render(
        capacity=capacity,
        title=_title(capacity),
        occupation=_occupation(capacity),
        notes=_notes(capacity),
        headways=headways[: _KINDS_ON_THE_PAGE**2],
        headway_count=len(headways),
        pictures=drawn,
        style=(WEB / "style.css").read_text(encoding="utf-8"),
    )


def _title(capacity: Capacity) -> str:
    stretch = f"{capacity.start} to {capacity.end}, {capacity.stretch.line.length_m / 1000:.1f} km"
    return f"{capacity.plan.scenario.name}: {stretch}"


def _occupation(capacity: Capacity) -> str:
    (from_s, to_s), count = capacity.window_s, len(capacity.paths)
    return (
        f"{count:,} train {'path takes' if count == 1 else 'paths take'} "
        f"{capacity.compressed.occupied_s:,.0f} s of the {to_s - from_s:,.0f} s from "
        f"{clock(from_s)} to {clock(to_s)}"
    )


def _notes(capacity: Capacity) -> list[str]:
    chain = capacity.compressed.chain
    places = Counter(bound.touch.follower.section for bound in chain).most_common(3)
    listed = ", ".join(f"{section} ({count} of {len(chain)})" for section, count in places)
    notes = [f"The compressed paths touch at {listed}."]
    if pairs := _straightened(capacity):
        notes.append(
            f"{len(pairs)} {'pair' if len(pairs) == 1 else 'pairs'} cannot pass each other as "
            f"timed, such as {' and '.join(pairs[0])}; each is compressed one behind the other."
        )
    return notes


def _straightened(capacity: Capacity) -> list[list[str]]:
    return [[capacity.paths[n].name for n in pair] for pair in capacity.compressed.straightened]


def _headways_by_kind(capacity: Capacity) -> list[tuple[str, str, Headway, list[float]]]:
    """Each with the parts of the follower's blocking time at the critical place."""
    found = []
    for leaders, followers in product(capacity.like_paths(), repeat=2):
        headway = capacity.headway(leaders[0], followers[0])
        touch = capacity.separations.touch(leaders[0].pattern, followers[0].pattern)
        if headway and touch:
            setting_s, *parts_s = _durations_s(touch.follower.times)
            parts_s.insert(0, setting_s + touch.throw_s)
            found.append((_label(leaders), _label(followers), headway, parts_s))
    return found


def _label(alike: Sequence[TrainPath]) -> str:
    return alike[0].name + (f" (+{len(alike) - 1})" if alike[1:] else "")


def _durations_s(times: Times) -> list[float]:
    return [round(to_s - from_s, 1) for from_s, to_s in pairwise(times)]


def _stairways(capacity: Capacity) -> Iterator[Sequence[object]]:
    """Those of the first train of each kind, in the timetable's time."""
    yield "train", "section", "blocks", "from_m", "to_m", "from_s", "to_s", *PARTS
    for (name, _, pattern, offset_s), *_ in capacity.like_paths():
        for step in pattern.steps:
            ends_m = [round(pattern.chainage_m(m), 1) + 0.0 for m in (step.from_m, step.to_m)]
            ends_s = [round(t_s + offset_s, 1) for t_s in (step.times[0], step.times[-1])]
            yield name, step.section, step.blocks, *ends_m, *ends_s, *_durations_s(step.times)


def _compressed(capacity: Capacity) -> Iterator[Sequence[object]]:
    yield "train", "like", "enters_s", "compressed_s"
    firsts = {alike[0].pattern: alike[0].name for alike in capacity.like_paths()}
    offsets_s = zip(capacity.paths, capacity.compressed.offsets_s, strict=True)
    pushed_s = [path.pattern.enters_s + offset_s for path, offset_s in offsets_s]
    zero_s = min(pushed_s)
    for path, enters_s in zip(capacity.paths, pushed_s, strict=True):
        yield path.name, firsts[path.pattern], round(path.enters_s, 1), round(enters_s - zero_s, 1)


def _columns(headings: list[str], rows: list[list[str]], figure: int) -> list[str]:
    shown = [headings, *rows[:_ROWS_SHOWN]]
    widths = [max(map(len, column)) for column in zip(*shown, strict=True)]
    lines = [
        "  ".join(
            cell.rjust(widths[n]) if n == figure else cell.ljust(widths[n])
            for n, cell in enumerate(row)
        ).rstrip()
        for row in shown
    ]
    more = len(rows) - _ROWS_SHOWN
    return lines + ([f"and {more:,} more; --out and --json have them all"] if more > 0 else [])
