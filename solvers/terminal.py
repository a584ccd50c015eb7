"""What a command needs from its terminal: a line of live progress, and a gentle Ctrl-C."""

import shutil
import signal
import threading
import time
from typing import Self, TextIO

from solvers.result import Progress

_REDRAW_SECONDS = 0.2
_CLEAR_LINE = "\r\x1b[K"


class Interruption:
    """The first Ctrl-C or SIGTERM asks the search to stop. A second ends the process at once."""

    _SIGNALS = (signal.SIGINT, signal.SIGTERM)

    def __enter__(self) -> Self:
        self._happened = False
        self._previous = [signal.signal(number, self._note) for number in self._SIGNALS]
        return self

    def __exit__(self, *_: object) -> None:
        for number, handler in zip(self._SIGNALS, self._previous, strict=True):
            signal.signal(number, handler)

    def _note(self, number: int, _frame: object) -> None:
        self._happened = True
        signal.signal(number, signal.SIG_DFL)

    def happened(self) -> bool:
        return self._happened


class ProgressLine:
    """Redraws the clock and the best roster's figures in place. Silent unless on a terminal."""

    def __init__(self, stream: TextIO, time_limit: float) -> None:
        self._stream, self._time_limit = stream, time_limit
        self._best: Progress | None = None
        self._done = threading.Event()
        self._painter = threading.Thread(target=self._paint, daemon=True)

    def __enter__(self) -> Self:
        if self._stream.isatty():
            self._painter.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._done.set()
        if self._painter.is_alive():
            self._painter.join()

    def update(self, best: Progress) -> None:
        self._best = best

    def _paint(self) -> None:
        began = time.monotonic()
        while not self._done.wait(_REDRAW_SECONDS):
            clock = f"{time.monotonic() - began:.0f} s of {self._time_limit:g}"
            line = f"{clock}: {self._figures()} (Ctrl-C stops)"
            # A line that wraps cannot be drawn over.
            self._draw(line[: shutil.get_terminal_size().columns - 1])
        self._draw("")

    def _figures(self) -> str:
        if (best := self._best) is None:
            return "no roster yet"
        bound = "" if best.bound is None else f", bound {best.bound}"
        return f"shortfall {best.shortfall}, score {best.score}{bound}"

    def _draw(self, line: str) -> None:
        print(_CLEAR_LINE + line, end="", file=self._stream, flush=True)
