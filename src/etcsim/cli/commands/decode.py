"""`etcsim decode`: bits, variable by variable."""

from pathlib import Path
from typing import Annotated

import typer

from etcsim.cli import bits
from etcsim.errors import InputError


def decode(
    kind: bits.KindArgument,
    words: bits.HexArgument = None,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print JSON, which `etcsim encode` reads.")
    ] = False,
    version: bits.VersionOption = None,
    from_train: bits.FromTrainOption = False,
    file: Annotated[
        Path | None,
        typer.Option(metavar="PATH", help="Read the bits from a file, binary or hexadecimal."),
    ] = None,
) -> None:
    """List the variables of a telegram, message or record.

    \b
    Examples:
      etcsim decode balise A0007FA060327FFF
      etcsim decode radio "0F 03 C0 00 0B B8 00 08 0C 82 00 00 28 4D 3F"
      etcsim decode jru --file runs/line/export/RE1.jru
    """
    from etcsim.language.hexadecimal import parse_hex
    from etcsim.language.inspection import UnfinishedDecodingError
    from etcsim.language.listing import document, tree

    given = bits.system_version(version, kind, from_train)
    whole_bytes = kind in (bits.Kind.RADIO, bits.Kind.JRU)
    if file is None:
        data = parse_hex(bits.hex_text(words), whole_bytes=whole_bytes)
    elif words:
        raise InputError("give either HEX or --file, not both")
    else:
        data = bits.read_file(file)
        text = bits.as_text(data)
        if "".join(text.split()).isprintable() and text.isascii():
            data = parse_hex(text, whole_bytes=whole_bytes)
    try:
        decoding = bits.inspect(kind, data, given, from_train)
    except UnfinishedDecodingError as error:
        if error.entries and not as_json:
            print(tree(error.entries), flush=True)
        raise
    if as_json:
        print(document(decoding))
        return
    if given is None and decoding.major_version == 1 and kind is not bits.Kind.JRU:
        print("Read as system version 1, because version 2 does not fit.")
    print(tree(decoding.entries))


def register(app: typer.Typer) -> None:
    app.command()(decode)
