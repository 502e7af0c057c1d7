"""Writes the files of an export. Each appears whole or not at all."""

import csv
import io
import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from difflib import get_close_matches
from itertools import groupby
from pathlib import Path
from typing import BinaryIO, Final

from etcsim.errors import InputError, ServiceError
from etcsim.recording.reader import ONLY_A_SUMMARY, Recording
from etcsim.views.blocking import Blocking, read_blocking
from etcsim.views.export.names import as_cell, file_stems
from etcsim.views.export.wording import in_words

_MESSAGE_COLUMNS: Final = (
    *("t_s", "channel", "sender", "receiver", "message", "bits", "hex", "fields", "problems"),
)


def export(recording: Recording, folder: Path, trains: Sequence[str] = ()) -> Iterator[Path]:
    """Write the tables as CSV, and a juridical file for each train; name each.

    With `trains`, only what concerns those is written.
    """
    known = _known_trains(recording, trains)
    make_folder(folder)
    chosen = set(trains)
    # A spreadsheet needs a byte order mark to know UTF-8, but some scripts stumble over one.
    layout = recording.layout
    names = known + [track.id for track in layout.tracks] + [group.id for group in layout.groups]
    names += [rbc for track in layout.tracks for _, _, rbc in track.levels]
    names += [stop.id for stop in layout.stops] + [train.category or "" for train in layout.trains]
    encoding = "utf-8" if all(name.isascii() for name in names) else "utf-8-sig"
    if not recording.is_summary:
        yield write_table(folder / "samples.csv", _samples(recording, chosen), encoding)
        yield write_table(folder / "messages.csv", _messages(recording, chosen), encoding)
    for view in ("calls", "losses"):
        if columns := [row[1] for row in recording.rows(f"PRAGMA table_info({view})")]:
            rows = recording.rows(f"SELECT * FROM {view}")
            table = [columns, *(row for row in rows if not chosen or row[0] in chosen)]
            yield write_table(folder / f"{view}.csv", table, encoding)
    if recording.is_summary:
        return
    if (blocking := read_blocking(recording)) is not None:
        held = (row for row in blocking if not chosen or row.train in chosen)
        yield write_table(folder / "blocking.csv", [Blocking._fields, *held], encoding)
    yield from _write_juridical(recording, folder, file_stems(known), chosen)


def export_capture(recording: Recording, path: Path, trains: Sequence[str] = ()) -> Path:
    """Write the messages as a pcap file."""
    from etcsim.views.export.capture import capture

    _known_trains(recording, trains)
    if recording.is_summary:
        raise InputError(f"--pcap: {ONLY_A_SUMMARY}; run it again in full to get a capture")
    if path.is_dir() or (path.exists() and path.samefile(recording.path)):
        raise InputError(f"--pcap {path}: that is a folder or the recording; name a new file")
    make_folder(path.parent)
    with _replacing(path, "file with --pcap") as file:
        file.writelines(capture(recording, set(trains)))
    return path


def _known_trains(recording: Recording, chosen: Sequence[str]) -> list[str]:
    known = [train.id for train in recording.layout.trains]
    for train in chosen:
        if train not in known:
            close = ", ".join(get_close_matches(train, known, 5, cutoff=0))
            raise InputError(f"--train {train}: the run has no such train; it has {close}")
    return known


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: cannot be made a folder: {error.strerror}") from None


def _samples(recording: Recording, trains: set[str]) -> Iterator[Sequence[object]]:
    columns = [row[1] for row in recording.rows("PRAGMA table_info(samples)")]
    columns.remove("t_ms")
    yield columns
    train = columns.index("train")
    quoted = ", ".join('"{}"'.format(name.replace('"', '""')) for name in columns)
    for row in recording.rows(f"SELECT {quoted} FROM samples ORDER BY t_ms, train"):
        if not trains or row[train] in trains:
            yield row


def _messages(recording: Recording, trains: set[str]) -> Iterator[Sequence[object]]:
    yield _MESSAGE_COLUMNS
    for t_s, channel, sender, receiver, bits, data in recording.rows(
        "SELECT t_s, channel, sender, receiver, bits, data FROM messages ORDER BY t_ms, id"
    ):
        if not trains or sender in trains or receiver in trains:
            title, fields, problems = in_words(channel, data)
            digits = f"0x{data.hex().upper()}"
            yield t_s, channel, sender, receiver, title, bits, digits, fields, problems


def write_table(path: Path, rows: Iterable[Sequence[object]], encoding: str) -> Path:
    with _replacing(path) as file, io.TextIOWrapper(file, encoding, newline="") as text:
        csv.writer(text).writerows(
            [as_cell(cell) if isinstance(cell, str) else cell for cell in row] for row in rows
        )
    return path


def write_text(path: Path, text: str) -> None:
    with _replacing(path) as file:
        file.write(text.encode())


def _write_juridical(
    recording: Recording, folder: Path, stems: dict[str, str], trains: set[str]
) -> Iterator[Path]:
    """A train that never had power has no file."""
    rows = recording.rows("SELECT train, data FROM juridical_rows ORDER BY train, rowid")
    for train, records in groupby(rows, lambda row: row[0]):
        if train in stems and (not trains or train in trains):
            path = folder / f"{stems[train]}.jru"
            with _replacing(path) as file:
                file.writelines(data for _, data in records)
            yield path


@contextmanager
def _replacing(path: Path, choice: str = "folder with --out") -> Iterator[BinaryIO]:
    partial = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        try:
            with partial.open("wb") as file:
                yield file
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)
    except (PermissionError, IsADirectoryError) as error:
        raise InputError(f"{path}: {error.strerror}; choose another {choice}") from None
    except OSError as error:
        raise ServiceError(f"the disk failed: {path}: {error.strerror}") from None
