"""`etcsim shape` and `etcsim unshape`: between user bits and the air gap."""

import json
import sys
from contextlib import suppress
from typing import Annotated

import typer

from etcsim.cli import bits
from etcsim.errors import InputError

_AsJson = Annotated[bool, typer.Option("--json", help="Print JSON, with the length, sb and esb.")]


def shape(
    words: bits.HexArgument = None,
    short: Annotated[
        bool | None,
        typer.Option("--short/--long", help="The format. Default: short for 27 bytes, else long."),
    ] = None,
    sb: Annotated[
        int | None,
        typer.Option(metavar="N", help="The scrambling bits. Default: the lowest."),
    ] = None,
    esb: Annotated[int | None, typer.Option(metavar="N", help="The extra shaping bits.")] = None,
    as_json: _AsJson = False,
) -> None:
    """Turn user bits into an air-gap telegram.

    The coding is that of SUBSET-036 4.3. Ones fill the user bits up to 830, or to 210.

    \b
    Example:
      etcsim shape --short A0007FA060327FFF
    """
    from etcsim import eurobalise
    from etcsim.language.hexadecimal import parse_hex

    user = parse_hex(bits.hex_text(words))
    if _overruns_a_short_telegram(user):
        if short:
            raise InputError("the telegram takes more than 210 bits")
        short = False
    shaped = eurobalise.shape(user, short=short, sb=sb, esb=esb)
    _print(shaped.data, as_json, bits=shaped.bits, sb=shaped.sb, esb=shaped.esb)


def _overruns_a_short_telegram(user: bytes) -> bool:
    """The last six bits of 27 bytes are padding, unless packet 255 reaches into them."""
    from etcsim.eurobalise.formats import SHORT, size_in_bytes
    from etcsim.language.errors import DecodeError

    if len(user) == size_in_bytes(SHORT.user_bits):
        from etcsim.language.inspection import inspect_telegram

        with suppress(DecodeError):
            return len(user) * 8 - len(inspect_telegram(user).padding) > SHORT.user_bits
    return False


def unshape(words: bits.HexArgument = None, as_json: _AsJson = False) -> None:
    """Recover the user bits of an air-gap telegram.

    Give its 1023 or 341 bits, or a longer stream. Either may begin anywhere, and be inverted.

    \b
    Example:
      etcsim unshape - < capture.txt | etcsim decode balise -
    """
    from etcsim import eurobalise
    from etcsim.language.hexadecimal import parse_hex

    found = eurobalise.unshape(parse_hex(bits.hex_text(words)))
    if found.inverted:
        print("warning: inversion bit set: every bit was inverted", file=sys.stderr)
    place = {"start": found.start, "inverted": found.inverted}
    _print(found.data, as_json, bits=found.bits, sb=found.sb, esb=found.esb, **place)


def _print(data: bytes, as_json: bool, **details: int) -> None:
    digits = data.hex().upper()
    print(json.dumps({"hex": digits, **details}) if as_json else digits)


def register(app: typer.Typer) -> None:
    app.command()(shape)
    app.command()(unshape)
