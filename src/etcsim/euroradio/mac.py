"""Keys, and the message authentication code of SUBSET-037 7.2.2."""

from typing import Final

from cryptography.hazmat.decrepit.ciphers.algorithms import TripleDES
from cryptography.hazmat.primitives.ciphers import Cipher, CipherContext, modes

BLOCK: Final = 8
"""The octets in a DES block, a DES key, a MAC and a random number."""
KEY_OCTETS: Final = 3 * BLOCK


class Key:
    """A triple key K1 | K2 | K3 of 24 octets. As in DES, the parity bits are ignored."""

    def __init__(self, octets: bytes) -> None:
        if len(octets) != KEY_OCTETS:
            raise ValueError(f"a key has {KEY_OCTETS} octets, not {len(octets)}")
        self._octets = octets

    def __repr__(self) -> str:
        return "Key(...)"


class Mac:
    """Computes CBC-MACs under one key."""

    def __init__(self, key: Key) -> None:
        # Triple DES with one key three times is single DES.
        self._single = _encryptor(key._octets[:BLOCK] * 3)
        self._triple = _encryptor(key._octets)

    def of(self, message: bytes) -> bytes:
        """7.2.2.7: single DES along the chain of blocks, and triple DES on the last."""
        padded = message + bytes(-len(message) % BLOCK)
        chained = bytes(BLOCK)
        for start in range(0, len(padded), BLOCK):
            cipher = self._single if start + BLOCK < len(padded) else self._triple
            mixed = int.from_bytes(chained) ^ int.from_bytes(padded[start : start + BLOCK])
            chained = cipher.update(mixed.to_bytes(BLOCK))
        return chained


def session_key(kmac: Key, responders: bytes, initiators: bytes) -> Key:
    """KSMAC, from the authentication key and the random numbers RA and RB (7.2.3.2.4.15)."""
    left, right = responders[:4] + initiators[:4], responders[4:] + initiators[4:]
    octets = kmac._octets
    backwards = octets[2 * BLOCK :] + octets[BLOCK : 2 * BLOCK] + octets[:BLOCK]
    return Key(_encryptor(octets).update(left + right) + _encryptor(backwards).update(left))


def _encryptor(octets: bytes) -> CipherContext:
    return Cipher(TripleDES(octets), modes.ECB()).encryptor()
