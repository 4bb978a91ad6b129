import sys
from collections.abc import Mapping
from typing import Any

from ._errors import printable


class Progress:
    """One line on standard error that follows a job, or in a log a line for each activity."""

    def __init__(self, is_shown: bool) -> None:
        self._is_shown = is_shown
        self._rewrites = sys.stderr.isatty() or "ipykernel" in sys.modules
        self._said: set[str] = set()
        self._width = 0

    def show(self, status: Mapping[str, Any]) -> None:
        if not self._is_shown:
            return
        for notice in status["notices"]:
            self._say_once(notice, notice)
        activity = status.get("activity", status["state"].capitalize())
        line = f"{int(100 * status['progress'])}% {activity}" if status["progress"] else activity
        if "queuePosition" in status:
            line += f", number {status['queuePosition']} in line"
        if "secondsRemaining" in status:
            line += f", about {status['secondsRemaining']:,.0f} s left"
        if self._rewrites:
            print(f"\r{printable(line):{self._width}}", end="", file=sys.stderr, flush=True)
            self._width = len(line)
        else:
            self._say_once(activity, line)

    def clear(self) -> None:
        if self._width > 0:
            print(f"\r{'':{self._width}}\r", end="", file=sys.stderr, flush=True)
        self._width = 0

    def _say_once(self, subject: str, line: str) -> None:
        if subject not in self._said:
            self._said.add(subject)
            self.clear()
            print(printable(line), file=sys.stderr, flush=True)
