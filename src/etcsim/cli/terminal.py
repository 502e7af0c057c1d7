"""The user's side of a running run: a progress bar, notices, and Ctrl-C."""

import signal
import sys
from typing import TYPE_CHECKING, Final, Self

if TYPE_CHECKING:
    from rich.progress import Progress

_STOP_SIGNALS: Final = (signal.SIGINT, signal.SIGTERM)


class Terminal:
    """An `Observer` on standard error. The bar is drawn only on a terminal, and by no thread."""

    def __init__(self, max_duration_ms: int, trains: int, *, bar: bool) -> None:
        self.now_ms = 0
        self._max_duration_ms = max(max_duration_ms, 1)
        self._trains = trains
        self._wants_bar = bar and sys.stderr.isatty()
        self._bar: Progress | None = None
        self._signal: int | None = None

    def __enter__(self) -> Self:
        self._handlers = {number: signal.signal(number, self._note) for number in _STOP_SIGNALS}
        return self

    def __exit__(self, *exception: object) -> None:
        if self._bar:
            self._bar.stop()
        for number, handler in self._handlers.items():
            signal.signal(number, handler)

    def progress(self, now_ms: int, arrived: int) -> None:
        """The run ends with the last train or at its longest duration; the bar shows the nearer."""
        self.now_ms = now_ms
        if self._wants_bar:
            bar = self._bar = self._bar or self._start_bar()
            done = max(now_ms / self._max_duration_ms, arrived / self._trains)
            text = f"{now_ms // 1000:,} s simulated, {arrived:,} of {self._trains:,} trains arrived"
            bar.update(bar.task_ids[0], completed=done, description=text, refresh=True)

    def notice(self, text: str) -> None:
        if self._bar:
            self._bar.console.print(text, markup=False, highlight=False)
        else:
            print(text, file=sys.stderr)

    def interruption(self) -> int | None:
        return self._signal

    def _note(self, number: int, frame: object) -> None:
        """The first signal ends the run in good order. A second Ctrl-C does not wait for that."""
        if number == self._signal == signal.SIGINT:
            raise KeyboardInterrupt
        self._signal = number

    def _start_bar(self) -> "Progress":
        from rich.console import Console
        from rich.progress import BarColumn, Progress, TimeElapsedColumn

        bar = Progress(
            BarColumn(),
            "{task.description}",
            TimeElapsedColumn(),
            console=Console(stderr=True),
            auto_refresh=False,
            transient=True,
            redirect_stdout=False,
            redirect_stderr=False,
        )
        bar.add_task("", total=1)
        bar.start()
        return bar
