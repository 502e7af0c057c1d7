"""How a program holds a run at a time of its choosing, and adds commands there."""

from typing import Protocol

from etcsim.federation.commands import Entry


class Helm(Protocol):
    """A run with a helm goes no further than `limit_ms`, which begins at 0 and only rises."""

    limit_ms: int

    def hold(self, *, is_ending: bool) -> list[tuple[str, Entry]]:
        """All before the limit has happened and is recorded. Returns new entries, after their ids.

        None of them begins before the limit, which stays as it is in a call that returns any.
        The runtime calls this over and over until the limit rises, so it waits only briefly.
        `is_ending` says that the interlocking has fixed the end, so that no entry could put it off.
        """
