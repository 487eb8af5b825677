"""Holding a process to its limits from outside, where the student's code cannot interfere."""

import threading
import time
from pathlib import Path
from typing import NamedTuple

from . import scratch
from .launchers import STARTUP_SECONDS, Process
from .records import Failure

_POLL_SECONDS = 0.05
_MAX_THREADS = 128


class Turn(NamedTuple):
    """The step that is running, when it must have ended, and its failure if it has not."""

    step: int | None
    deadline: float
    overdue: Failure


class Watchdog:
    """A thread that kills the process when it oversteps, which ends the grader's wait for a report."""

    def __init__(self, process: Process, folder: Path, cancelled: threading.Event) -> None:
        self._process, self._folder, self._cancelled = process, folder, cancelled
        self.turn = Turn(None, time.monotonic() + STARTUP_SECONDS, Failure("not-run", "Python did not start"))
        self.verdict: tuple[int | None, Failure] | None = None
        self._done = threading.Event()
        self._thread = threading.Thread(target=self._watch, daemon=True)
        self._thread.start()

    def stop(self) -> None:
        self._done.set()
        self._thread.join()

    def _watch(self) -> None:
        while not self._done.wait(_POLL_SECONDS):
            turn = self.turn
            if failure := self._offence(turn):
                self.verdict = turn.step, failure
                self._process.kill()
                return

    def _offence(self, turn: Turn) -> Failure | None:
        if self._cancelled.is_set():
            return Failure("not-run", "grading was interrupted")
        if time.monotonic() > turn.deadline:
            return turn.overdue
        if turn.step is None:
            return None
        if scratch.is_overfull(self._folder):
            return Failure("output", scratch.FULL)
        if _count_threads(self._process.pid) > _MAX_THREADS:
            return Failure("memory", f"more than {_MAX_THREADS} threads")
        return None


def _count_threads(pid: int) -> int:
    """On Linux the folder has a link for each thread, and two of its own. Elsewhere, 0."""
    try:
        return Path(f"/proc/{pid}/task").stat().st_nlink - 2
    except OSError:
        return 0
