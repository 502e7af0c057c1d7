"""`etcsim decode`: bits, variable by variable."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from etcsim.cli import bits
from etcsim.errors import InputError

if TYPE_CHECKING:
    from etcsim.language.states import Version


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

    Several telegrams, messages or packets may be given, one on each line.

    \b
    Examples:
      etcsim decode balise A0007FA060327FFF
      etcsim decode radio "0F 03 C0 00 0B B8 00 08 0C 82 00 00 28 4D 3F"
      etcsim decode jru --file runs/line/export/RE1.jru
    """
    from etcsim.language.hexadecimal import parse_hex
    from etcsim.language.lines import separate_lines

    given = bits.system_version(version, kind, from_train)
    if file is not None and words:
        raise InputError("give either HEX or --file, not both")
    listing = _Listing(kind, given, from_train, as_json)
    content = b"" if file is None else bits.read_file(file)
    text = bits.hex_text(words) if file is None else bits.as_text(content)
    if file is not None and not ("".join(text.split()).isprintable() and text.isascii()):
        print(listing.of(content))
    elif kind is not bits.Kind.JRU and (lines := separate_lines(text, listing.inspect)):
        listing.print_each(lines)
    else:
        print(listing.of(parse_hex(text, whole_bytes=listing.whole_bytes)))


class _Listing:
    """How bits are read and shown, by the options."""

    def __init__(
        self, kind: bits.Kind, version: "Version | None", from_train: bool, as_json: bool
    ) -> None:
        self.inspect = partial(bits.inspect, kind, version=version, from_train=from_train)
        self.whole_bytes = kind in (bits.Kind.RADIO, bits.Kind.JRU)
        self._as_json = as_json
        self._finds_version = version is None

    def of(self, data: bytes, place: str = "") -> str:
        """What came before an error is printed, for people only."""
        from etcsim.language.inspection import UnfinishedDecodingError
        from etcsim.language.listing import document, tree

        try:
            decoding = self.inspect(data)
        except UnfinishedDecodingError as error:
            if error.entries and not self._as_json:
                print(tree(error.entries), flush=True)
            raise
        bits.warn(data, decoding, place)
        if self._as_json:
            return document(decoding)
        found, note = decoding.version, ""
        if self._finds_version and found and found.major == 1:
            note = "Read as system version 1, because version 2 does not fit.\n"
        elif self._finds_version and found and found > (2, 0):
            note = f"Read as system version {found}, the first that fits.\n"
        return note + tree(decoding.entries)

    def print_each(self, lines: list[tuple[int, str]]) -> None:
        """A line that cannot be read does not keep the others from being shown."""
        from etcsim.language.hexadecimal import parse_hex

        documents, failures = [], []
        for number, line in lines:
            if not self._as_json:
                print(f"Line {number}" if number == lines[0][0] else f"\nLine {number}")
            try:
                shown = self.of(parse_hex(line, whole_bytes=self.whole_bytes), f"line {number}, ")
            except InputError as error:
                failures.append(f"line {number}, {error}")
                continue
            if self._as_json:
                documents.append(shown)
            else:
                print(shown)
        if self._as_json:
            print("[\n" + ",\n".join(documents) + "\n]")
        if failures:
            raise InputError("\n".join(failures))


def register(app: typer.Typer) -> None:
    app.command()(decode)
