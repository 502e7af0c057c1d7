"""`etcsim import`: makes a scenario of a line, a train or a timetable in another format."""

import re
import sys
from datetime import datetime
from pathlib import Path
from typing import Annotated

import typer

from etcsim.errors import InputError


def import_(
    file: Annotated[Path, typer.Argument(help="The format is recognised from the content.")],
    stock: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="Rolling stock to run on the line. May be repeated."),
    ] = None,
    level: Annotated[int, typer.Option(min=1, max=3, help="The ETCS level of the line.")] = 2,
    out: Annotated[
        Path | None, typer.Option(help="The scenario to write. Left out: standard output.")
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Replace --out if it exists.")] = False,
    between: Annotated[
        tuple[str, str] | None,
        typer.Option(metavar="STATION STATION", help="Keep only the corridor between these two."),
    ] = None,
    trams: Annotated[
        bool, typer.Option("--trams", help="Keep trams, light rail and metros too.")
    ] = False,
    yards: Annotated[bool, typer.Option("--yards", help="OpenStreetMap: keep yards.")] = False,
    timetable: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Trains to lay on the line, which may be a scenario."),
    ] = None,
    date: Annotated[
        datetime | None,
        typer.Option(
            formats=["%Y-%m-%d", "%Y%m%d"],
            metavar="YYYY-MM-DD",
            help="The day of the timetable. Left out: its busiest.",
        ),
    ] = None,
    hours: Annotated[
        tuple[str, str] | None,
        typer.Option(metavar="HH:MM HH:MM", help="Keep only the trains that begin between these."),
    ] = None,
    category: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME", help="Keep only this category or GTFS route. May be repeated."
        ),
    ] = None,
    station: Annotated[
        list[str] | None,
        typer.Option(
            metavar="THEIRS=OURS",
            help="What the line calls a station of the timetable. May be repeated.",
        ),
    ] = None,
    skip_unmatched: Annotated[
        bool, typer.Option("--skip-unmatched", help="Leave out stations that the line lacks.")
    ] = False,
) -> None:
    """Make a runnable scenario of a line, a train or a timetable.

    It reads railML 2 and 3, OpenStreetMap, RailJSON, railtoolkit, TTOBench, GTFS, CSV and xlsx.
    What was assumed, mended or left out goes to standard error.

    \b
    Examples:
      etcsim import station.railml --level 2 --out station.yaml
      etcsim import city.osm.pbf --between "Köln Süd" Brühl --out corridor.yaml
      etcsim import gtfs.zip --date 2018-06-13 --out day.yaml
      etcsim import line.yaml --timetable trains.xlsx --out day.yaml
    """
    from etcsim.importing.conversion import import_scenario
    from etcsim.importing.timetables.selection import Choice
    from etcsim.railway.loading import plan_of
    from etcsim.scenario.loading import ScenarioFile, to_standard_error
    from etcsim.scenario.reading.document import parse
    from etcsim.scenario.saving import save

    imported = import_scenario(
        file,
        stock=stock or (),
        level=level,
        between=between,
        trams=trams,
        yards=yards,
        timetable=timetable,
        choice=Choice(
            date.date() if date else None,
            (_time_s(hours[0]), _time_s(hours[1])) if hours else None,
            tuple(category or ()),
            tuple(map(_both_names, station or ())),
            skip_unmatched,
        ),
        warn=to_standard_error,
    )
    if out is None:
        sys.stdout.buffer.write(imported.text.encode())
    else:
        save(imported.text, out, replace=force)
    for note in imported.notes:
        to_standard_error(note)
    # Checked last, so that a scenario which needs correcting is there to be corrected.
    plan_of(ScenarioFile(parse(imported.text, str(out or "<output>"))), to_standard_error)


def _time_s(text: str) -> int:
    if not (time := re.fullmatch(r"(\d\d?)(?::([0-5]\d)(?::([0-5]\d))?)?", text)):
        raise InputError(f'--hours "{text}": expected HH:MM; past midnight, count on from 24:00')
    return int(time[1]) * 3600 + int(time[2] or 0) * 60 + int(time[3] or 0)


def _both_names(text: str) -> tuple[str, str]:
    theirs, _, ours = (part.strip() for part in text.partition("="))
    if not (theirs and ours):
        raise InputError(f'--station "{text}": expected the timetable\'s name, "=" and the line\'s')
    return theirs, ours


def register(app: typer.Typer) -> None:
    app.command("import")(import_)
