"""Gathers the rolling stock of several files, and chooses that of the sample trains."""

from pathlib import Path

from etcsim.errors import InputError
from etcsim.importing.draft import Draft
from etcsim.importing.names import Names
from etcsim.importing.sample_trains import SAMPLE_STOCK, TRAINS


def add_stock(draft: Draft, trains: Draft, path: Path) -> None:
    if not trains.rolling_stock:
        raise InputError(f"{path}: --stock takes rolling stock, but this file holds a line")
    for name, entry in trains.rolling_stock.items():
        unique = Names(draft.rolling_stock).unique(name)
        draft.rolling_stock[unique] = entry
        if name in trains.braking_ms2:
            draft.braking_ms2[unique] = trains.braking_ms2[name]
    draft.take_notes(trains)


def choose_running(draft: Draft, own: list[str]) -> None:
    """A line's file may hold a whole fleet, and trains that are too long for it."""
    fleet = draft.rolling_stock
    draft.running = [name for name in fleet if not draft.tracks or name not in own]
    if own and not draft.running:
        room_m = max(track.length_m for track in draft.tracks) / 2
        fitting = (name for name in own if fleet[name]["length_m"] <= room_m)
        draft.running = sorted(fitting, key=lambda name: fleet[name]["length_m"])[:TRAINS]
    if not draft.running:
        draft.running = [Names(fleet).unique("emu")]
        fleet[draft.running[0]] = SAMPLE_STOCK
        draft.assume(f"a {SAMPLE_STOCK['length_m']} m multiple unit as rolling stock")
    if idle := [name for name in own if name not in draft.running]:
        draft.assume("no sample train uses the rolling stock", *idle)
