"""`etcsim import`: makes a scenario of a line or a train in another format."""

import sys
from pathlib import Path
from typing import Annotated

import typer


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
        bool, typer.Option("--trams", help="OpenStreetMap: keep trams, light rail and metros.")
    ] = False,
    yards: Annotated[bool, typer.Option("--yards", help="OpenStreetMap: keep yards.")] = False,
) -> None:
    """Make a runnable scenario of a line or a train.

    It reads railML 2 and 3, OpenStreetMap, RailJSON, railtoolkit, TTOBench, CSV and xlsx. What was
    assumed, mended or left out goes to standard error.

    \b
    Examples:
      etcsim import station.railml --level 2 --out station.yaml
      etcsim import city.osm.pbf --between "Köln Süd" Brühl --out corridor.yaml
    """
    from etcsim.importing.conversion import import_scenario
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


def register(app: typer.Typer) -> None:
    app.command("import")(import_)
