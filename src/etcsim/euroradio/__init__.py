"""Euroradio in packet-switched mode: the safety layer of SUBSET-037, in the packets of SUBSET-098.

    message                                   SUBSET-026 chapter 8
    type and direction | message | MAC        safety.py: a SaPDU
    header of 10 octets | SaPDU               ale.py: an ALEPKT, here called a frame

A `Connection` is one end of one TCP connection, from the call to the release. It is told what its
user asks and which bytes have come, and returns a list of what to send and what to indicate. The
caller and the called prove to each other that they hold the same key, and derive a session key from
that and a random number each. Every message then carries a MAC under the session key.

What must stay true:
- There is no I/O, clock or chance in here. Keys, the random number and the time-out are given.
- No bytes, however wrong, raise an exception or make a connection hold more than one frame.
- A key cannot be printed.
"""

from etcsim.euroradio.connection import Connection
from etcsim.euroradio.mac import Key
from etcsim.euroradio.primitives import Identity, Output, Primitive

__all__ = ["Connection", "Identity", "Key", "Output", "Primitive"]
