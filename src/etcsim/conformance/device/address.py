"""Where a device is served."""

import re
from typing import Final

from etcsim.errors import InputError

_ADDRESS: Final = re.compile(r"([\w.-]+|\[[0-9a-fA-F:.]+\]):(\d{1,5})", re.ASCII)


def split_address(address: str, option: str) -> tuple[str, int]:
    """The host and the port."""
    match = _ADDRESS.fullmatch(address)
    if match is None or int(match[2]) > 65535:
        raise InputError(f'{option} takes HOST:PORT, such as localhost:50076, not "{address}"')
    return match[1], int(match[2])
