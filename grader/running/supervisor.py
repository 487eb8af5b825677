"""Seeing one job through, in as many processes as it takes.

When a step takes its process down, a new one replays the cells that had run to their end, and goes on from
the next step. Random numbers are seeded, so the replay rebuilds the same state. A checkpoint before each cell
would spare that, but at the price of a fork for every cell of every notebook.
"""

import contextlib
import pickle
import signal
import threading
import time
from dataclasses import replace
from typing import TYPE_CHECKING

from . import protocol, reports, safe_values, scratch
from .launchers import Launcher, Process
from .records import Failure, Job, Outcome, Returned
from .reports import Report
from .resources import OUT_OF_MEMORY
from .watchdog import Turn, Watchdog

if TYPE_CHECKING:
    from exogen.assignment.limits import Limits

# Time for the process's own alarm to ring first, since it can name the line.
_GRACE_SECONDS = 0.5
_NOT_RUN = Failure("not-run", "the notebook's time ran out")


class Supervisor:
    """The progress of one job."""

    def __init__(self, job: Job, limits: "Limits", launcher: Launcher, cancelled: threading.Event) -> None:
        self._job, self._limits, self._launcher, self._cancelled = job, limits, launcher, cancelled
        self._cells = range(len(job.cells))
        self._calls = dict(enumerate(job.calls, start=len(job.cells)))
        self._reports: dict[int, Report] = {}
        self._seconds_left = limits.notebook_seconds
        self._output_bytes = self._answer_room = int(limits.output_mb * 2**20)

    def run(self) -> Outcome:
        """The job's outcome; OSError if the runner itself fails."""
        steps = len(self._cells) + len(self._calls)
        while len(self._reports) < steps and self._seconds_left > 0 and not self._cancelled.is_set():
            self._attempt()
        done = [self._reports.get(step, Report(_NOT_RUN)) for step in range(steps)]
        cells, calls = done[: len(self._cells)], done[len(self._cells) :]
        return Outcome(
            answers=tuple(answer for report in cells for answer in report.answers),
            failures={cell: _in_cell(report.failure, cell) for cell, report in enumerate(cells) if report.failure},
            returns=tuple(Returned(report.value, report.failure, report.printed) for report in calls),
        )

    def _order(self) -> protocol.Order:
        lost = {step for step, report in self._reports.items() if report.last}
        waiting = [(step, call) for step, call in self._calls.items() if step not in self._reports]
        return protocol.Order(
            cells={cell: self._job.cells[cell] for cell in self._cells if cell not in lost},
            # Protocol 5 would keep a read-only array read-only.
            calls={step: (call.function, pickle.dumps(call.arguments, protocol=4)) for step, call in waiting},
            functions=sorted({call.function for call in self._job.calls}),
            seed=self._job.seed,
            cell_seconds=self._limits.cell_seconds,
            notebook_seconds=self._limits.notebook_seconds,
            memory_bytes=self._limits.memory_mb * 2**20,
            output_bytes=self._output_bytes,
        )

    def _attempt(self) -> None:
        order, folder = self._order(), self._launcher.workspace.scratch
        scratch.empty(folder)
        process = self._launcher.launch()
        watchdog = Watchdog(process, folder, self._cancelled)
        try:
            process.orders.write(pickle.dumps(order))
            process.orders.flush()
            if process.reports.readline(len(protocol.READY)) != protocol.READY:
                raise ChildProcessError("Python did not start")
            silent = self._follow(process, watchdog, [*order["cells"], *order["calls"]])
        finally:
            watchdog.stop()
            process.kill()
            for pipe in (process.orders, process.reports):
                with contextlib.suppress(OSError):
                    pipe.close()
            code = process.wait()
        if silent is None:
            return
        failed_step, failure = watchdog.verdict or (silent, _death(code))
        # A step may end just as it is condemned. The one that the kill then catches is run again.
        if failed_step == silent and failure.kind != "not-run":
            self._keep(silent, Report(failure, last=True))

    def _follow(self, process: Process, watchdog: Watchdog, steps: list[int]) -> int | None:
        """Take in the reports. Return the step during which the process ended without a word, if any."""
        end = time.monotonic() + self._seconds_left
        too_slow = Failure("timeout", protocol.too_slow(self._limits.cell_seconds))
        try:
            for step in steps:
                deadline = time.monotonic() + self._limits.cell_seconds + _GRACE_SECONDS
                watchdog.turn = Turn(step, deadline, too_slow) if deadline <= end else Turn(step, end, _NOT_RUN)
                line = process.reports.readline(safe_values.MAX_BYTES)
                if line.endswith(b"\n"):
                    report = reports.read(line, step, self._job)
                elif len(line) == safe_values.MAX_BYTES:
                    report = Report(Failure("output", protocol.too_much_output(safe_values.MAX_BYTES)), last=True)
                else:
                    return step
                self._keep(step, report)
                if report.last:
                    break
            return None
        finally:
            self._seconds_left = end - time.monotonic()

    def _keep(self, step: int, report: Report) -> None:
        if (first := self._reports.get(step)) is not None:
            # The first answers stand. A replay that goes wrong is told, as later cells may suffer from it.
            if report.last or (report.failure and not first.failure):
                self._reports[step] = replace(first, failure=report.failure, last=report.last)
            return
        size = sum(len(answer.question) + len(answer.text) + 1 for answer in report.answers)
        if size > self._answer_room:
            report = Report(Failure("output", protocol.too_much_output(self._output_bytes)), last=report.last)
        else:
            self._answer_room -= size
        self._reports[step] = report
        if report.last and step in self._calls:
            # A function that has taken the process down is not called again, lest it use up the others' time.
            for other, call in self._calls.items():
                if call.function == self._calls[step].function:
                    self._reports.setdefault(other, report)


def _in_cell(failure: Failure, cell: int) -> Failure:
    return replace(failure, cell=cell) if failure.cell is None else failure


def _death(code: int) -> Failure:
    if code == OUT_OF_MEMORY:
        return Failure("memory", "MemoryError")
    if code < 0:
        return Failure("exit", f"Python was ended by signal {-code} ({signal.strsignal(-code)})")
    return Failure("exit", f"Python exited with code {code}")
