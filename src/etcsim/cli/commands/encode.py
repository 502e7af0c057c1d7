"""`etcsim encode`: variables, back to bits."""

from pathlib import Path
from typing import Annotated

import typer

from etcsim.cli import bits
from etcsim.errors import InputError


def encode(
    kind: bits.KindArgument,
    file: Annotated[
        Path, typer.Argument(help="What `etcsim decode --json` prints; - reads standard input.")
    ],
    version: bits.VersionOption = None,
    from_train: bits.FromTrainOption = False,
) -> None:
    """Turn a list of variables into hexadecimal.

    Give null for an L_PACKET or L_MESSAGE to have it worked out.

    \b
    Example:
      etcsim encode balise telegram.json
    """
    from etcsim.language import inspection
    from etcsim.language.listing import read_documents

    given = bits.system_version(version, kind, from_train)
    content = bits.read_file(file)
    place = source = "standard input" if str(file) == "-" else str(file)
    lines = []
    try:
        documents = read_documents(content)
        for number, (fields, padding) in enumerate(documents, 1):
            item = f"item {number}, " if len(documents) > 1 else ""
            place = f"{source}, item {number}" if item else source
            if kind is bits.Kind.BALISE:
                data = inspection.assemble_telegram(fields, padding)
            elif kind is bits.Kind.RADIO:
                data = inspection.assemble_message(fields, given, padding)
            elif kind is bits.Kind.PACKET:
                data = inspection.assemble_packet(fields, given, padding, from_train=from_train)
            else:
                from etcsim.juridical.inspection import assemble_records

                data = assemble_records(fields, padding)
            bits.warn(data, bits.inspect(kind, data, given, from_train), item)
            lines.append(data.hex().upper())
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
    print("\n".join(lines))


def register(app: typer.Typer) -> None:
    app.command()(encode)
