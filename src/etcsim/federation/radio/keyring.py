"""The keys and random numbers of a simulated connection."""

from etcsim.euroradio import Connection, Identity, Key
from etcsim.euroradio.mac import BLOCK, KEY_OCTETS
from etcsim.federation.core import Assignment


class Keyring:
    """Draws them from the seed, so that a run repeats. They are therefore no secret.

    For a call to an outside RBC they come from the key file and the operating system instead.
    """

    def __init__(self, assignment: Assignment, stream: str) -> None:
        """`stream` names the entity whose random numbers these are."""
        self._assignment = assignment
        self._random = assignment.random(stream)

    def at_train(self, train: str, rbc: str, *, wrong_key: bool) -> Connection:
        """The train's end of a new connection."""
        outside = self._assignment.outside
        if outside is not None and rbc in outside.rbcs:
            key, number = outside.keys[train, rbc], outside.random_number()
        else:
            key, number = self._key(train, rbc), self._random.randbytes(BLOCK)
        if wrong_key:
            key = Key(self._random.randbytes(KEY_OCTETS))
        engine = Identity.of_engine(self._assignment.plan.trains[train].nid_engine)
        return Connection(engine, lambda _: key, number)

    def at_rbc(self, train: str, rbc: str) -> Connection:
        """The RBC's end."""
        own, key = self._assignment.plan.rbcs[rbc], self._key(train, rbc)
        identity = Identity.of_rbc(own.nid_c, own.nid_rbc)
        return Connection(identity, lambda _: key, self._random.randbytes(BLOCK))

    def _key(self, train: str, rbc: str) -> Key:
        return Key(self._assignment.random(f"kmac/{train}/{rbc}").randbytes(KEY_OCTETS))
