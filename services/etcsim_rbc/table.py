"""State transition tables."""

from typing import Generic, TypeVar

State = TypeVar("State")
Event = TypeVar("Event")
Action = TypeVar("Action")


class Table(Generic[State, Event, Action]):
    """Rows of: the states, an event, the next state or None to stay, and an action or None."""

    def __init__(self, *rows: tuple[tuple[State, ...], Event, State | None, Action | None]) -> None:
        self._cells: dict[tuple[State, Event], tuple[State, Action | None]] = {}
        for states, event, after, action in rows:
            for state in states:
                if (state, event) in self._cells:
                    raise ValueError(f"two rows are for {event!r} in {state!r}")
                self._cells[state, event] = (state if after is None else after, action)

    def step(self, state: State, event: Event) -> tuple[State, Action | None]:
        """The next state and the action. Where there is no row, the state stays as it is."""
        return self._cells.get((state, event)) or (state, None)
