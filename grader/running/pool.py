"""Running many jobs side by side."""

import contextlib
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from queue import SimpleQueue
from typing import TYPE_CHECKING

from exogen.errors import ExogenError
from exogen.workers import worker_count

from .availability import confinement_problem
from .launchers import ForkServer, Launcher, Spawner
from .records import Failure, Job, Outcome, Returned
from .supervisor import Supervisor
from .workspace import Workspace

if TYPE_CHECKING:
    from exogen.assignment.limits import Limits

_Slot = SimpleQueue[Outcome]


def run_jobs(
    jobs: Sequence[Job],
    limits: "Limits",
    *,
    trust: bool = False,
    hidden: Sequence[Path] = (),
    workers: int | None = None,
) -> Iterator[Outcome]:
    """The outcome of each job, in order, as soon as it is known.

    Code is confined wherever it can be, and `hidden` then stays unreadable even among Python's libraries.
    Elsewhere it runs only with `trust`. Closing the iterator ends the runs that are under way.
    """
    problem = confinement_problem()
    if problem and not trust:
        raise ExogenError.at(None, "running.unconfined", problem=problem)
    pool = _Pool(limits, Spawner if problem else ForkServer, [path.resolve() for path in hidden])
    return pool.run(jobs, max(1, workers or worker_count()))


class _Pool:
    """Threads that each feed jobs to a launcher of their own."""

    def __init__(self, limits: "Limits", launcher: Callable[[Workspace], Launcher], hidden: list[Path]) -> None:
        self._limits, self._launcher, self._hidden = limits, launcher, hidden
        self._waiting: deque[tuple[Job, _Slot]] = deque()
        self._cancelled = threading.Event()

    def run(self, jobs: Sequence[Job], workers: int) -> Iterator[Outcome]:
        slots = [_Slot() for _ in jobs]
        self._waiting.extend(zip(jobs, slots, strict=True))
        # Daemons, since an executor would run the rest of the class before it let Python exit.
        threads = [threading.Thread(target=self._work, daemon=True) for _ in range(min(workers, len(jobs)))]
        for thread in threads:
            thread.start()
        try:
            for slot in slots:
                yield slot.get()
        finally:
            self._cancelled.set()
            for thread in threads:
                thread.join()

    def _take(self) -> tuple[Job, _Slot] | None:
        try:
            return None if self._cancelled.is_set() else self._waiting.popleft()
        except IndexError:
            return None

    def _work(self) -> None:
        task = self._take()
        while task:
            # After a failure of the runner's own, the next job gets a new folder and a new launcher.
            with contextlib.ExitStack() as cleanup:
                workspace = None
                try:
                    workspace = Workspace(self._hidden)
                    cleanup.callback(workspace.remove)
                    launcher = cleanup.enter_context(contextlib.closing(self._launcher(workspace)))
                    while task:
                        task[1].put(Supervisor(task[0], self._limits, launcher, self._cancelled).run())
                        task = self._take()
                        if not workspace.clear():
                            break
                except Exception as error:
                    assert task
                    task[1].put(_broken(task[0], error, workspace.last_error() if workspace else ""))
                    task = self._take()


def _broken(job: Job, error: Exception, last_words: str) -> Outcome:
    why = f"{type(error).__name__}: {error}" + (f" ({last_words})" if last_words else "")
    failures = {cell: Failure("not-run", why, cell) for cell in range(len(job.cells))}
    return Outcome((), failures, tuple(Returned(None, Failure("not-run", why)) for _ in job.calls), why)
