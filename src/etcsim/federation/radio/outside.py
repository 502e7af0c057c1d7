"""The real equipment that takes part in a run, as the command line names it."""

import secrets
from collections.abc import Mapping
from dataclasses import dataclass
from socket import socket

from etcsim.euroradio import Key
from etcsim.euroradio.mac import BLOCK


@dataclass(frozen=True)
class Outside:
    """Trains and RBCs go by their names in the scenario, which gives their ETCS identities."""

    rbcs: Mapping[str, tuple[str, int]]
    """The IPv4 address and port of each RBC that is not simulated."""
    listeners: Mapping[str, socket]
    """Where a simulated RBC takes calls."""
    trains: frozenset[str]
    """Those whose on-board units are not simulated, and may call."""
    keys: Mapping[tuple[str, str], Key]
    """By train and RBC. There is one for each pair that can speak over TCP."""

    def random_number(self) -> bytes:
        """From the operating system: one that the seed gave away would let a call be replayed."""
        return secrets.token_bytes(BLOCK)
