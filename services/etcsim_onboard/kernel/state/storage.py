"""Tells the parts that store information when to give it up (SUBSET-026 4.10, A.3.4)."""

from collections.abc import Callable

from etcsim_onboard.kernel.tables.retention import Fates, Stored


class Storage:
    """It holds no information itself, only who does."""

    def __init__(self) -> None:
        self._delete: dict[Stored, Callable[[], None]] = {}
        self._invalidate: dict[Stored, Callable[[], None]] = {}
        self._shorten: list[Callable[[float], None]] = []
        self._shift: list[Callable[[float], None]] = []
        self.revision = 0
        """Rises when anything changes that speed and distance monitoring depends on."""

    def on_delete(self, row: Stored, delete: Callable[[], None]) -> None:
        self._delete[row] = delete

    def on_invalidate(self, row: Stored, invalidate: Callable[[], None]) -> None:
        self._invalidate[row] = invalidate

    def on_shorten(self, delete_beyond: Callable[[float], None]) -> None:
        self._shorten.append(delete_beyond)

    def on_relocate(self, shift: Callable[[float], None]) -> None:
        """For locations that were measured from the train, and so must jump with it."""
        self._shift.append(shift)

    def apply(self, fates: Fates) -> None:
        for row, deleted in fates:
            (self._delete if deleted else self._invalidate)[row]()
        self.touch()

    def delete(self, row: Stored) -> None:
        self.apply(((row, True),))

    def shorten(self, location_m: float) -> None:
        for delete_beyond in self._shorten:
            delete_beyond(location_m)
        self.touch()

    def relocate(self, jump_m: float) -> None:
        for shift in self._shift:
            shift(jump_m)

    def touch(self) -> None:
        self.revision += 1
