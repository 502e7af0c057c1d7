"""The ERTMS/ETCS language: SUBSET-026 chapters 7 and 8, and version 1.y as chapter 6 has it.

`decode_*` and `encode_*` work with the classes of `packets` and `messages`, in SI units, and are
as strict as equipment. `inspect_*` and `assemble_*` work with raw variables, and are lenient.
The first speak system versions 1.0 to 2.1, and the second also 2.2, 2.3 and 3.0.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from etcsim.language.codec import (
        decode_telegram,
        decode_track_message,
        decode_train_message,
        encode_message,
        encode_telegram,
    )
    from etcsim.language.errors import DecodeError, EncodeError
    from etcsim.language.hexadecimal import parse_hex
    from etcsim.language.inspection import (
        Decoding,
        assemble_message,
        assemble_packet,
        assemble_telegram,
        inspect_message,
        inspect_packet,
        inspect_telegram,
    )
    from etcsim.language.listing import tree
    from etcsim.language.states import (
        Direction,
        GroupId,
        Level,
        Mode,
        RbcId,
        Reaction,
        Validity,
        Version,
    )
    from etcsim.language.telegram import Telegram

__all__ = [
    "DecodeError",
    "Decoding",
    "Direction",
    "EncodeError",
    "GroupId",
    "Level",
    "Mode",
    "RbcId",
    "Reaction",
    "Telegram",
    "Validity",
    "Version",
    "assemble_message",
    "assemble_packet",
    "assemble_telegram",
    "decode_telegram",
    "decode_track_message",
    "decode_train_message",
    "encode_message",
    "encode_telegram",
    "inspect_message",
    "inspect_packet",
    "inspect_telegram",
    "parse_hex",
    "tree",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        """The tables are slow to load, so whoever needs only a level or a mode does without."""
        lightest_first = ("errors", "states", "hexadecimal", "inspection", "listing", "codec")
        for module in lightest_first if name in __all__ else ():
            names = vars(import_module(f"{__name__}.{module}"))
            if name in names:
                globals()[name] = names[name]
                return names[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
