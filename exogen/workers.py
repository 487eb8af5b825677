"""Sharing work between the cores, with the same results as on one."""

import multiprocessing
import os
import signal
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from types import ModuleType
from typing import Any, Protocol, Self, TypeVar

from exogen.errors import ExogenError
from exogen.grader_import import import_grader
from exogen.start_up import tune_process

T = TypeVar("T")

# A new process takes about two seconds to import and load: less work than this is done in place.
_WORTH_A_POOL = 4.0
_BATCH_SECONDS = 0.25
_MOST_WORKERS = 8  # each holds about 200 MB


class Progress(Protocol):
    def __call__(self, label: str, total: int | None, items: Iterable[T], /) -> Iterable[T]:
        """Yields the items, and shows how far they have got."""


def quietly(label: str, total: int | None, items: Iterable[T], /) -> Iterable[T]:
    return items


def worker_count() -> int:
    """The environment variable EXOGEN_JOBS sets it."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    wanted = os.environ.get("EXOGEN_JOBS", "")
    return max(1, int(wanted)) if wanted.isdecimal() else min(cores, _MOST_WORKERS)


class Workers:
    """Workers only compute. The caller writes the files, so that nothing is written once it has been killed."""

    def __init__(self) -> None:
        self._pool: ProcessPoolExecutor | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._pool:
            self._pool.shutdown(cancel_futures=True)

    def map(self, function: Callable[..., T], tasks: Sequence[tuple[Any, ...]]) -> Iterator[T]:
        """In the order of the tasks. The first few are done here, which shows whether the rest deserve a pool."""
        spent = 0.0
        for done, task in enumerate(tasks):
            # The first task also pays for imports and caches, so it is not timed.
            each = spent / (done - 1) if done > 1 else 0
            worth = each * (len(tasks) - done) > (0 if self._pool else _WORTH_A_POOL)
            if worth and spent > 0.1 and worker_count() > 1:
                yield from self._share(function, tasks[done:], max(1, int(_BATCH_SECONDS / each)))
                return
            start = time.perf_counter()
            result = function(*task)
            spent += time.perf_counter() - start if done else 0
            yield result

    def _share(self, function: Callable[..., T], tasks: Sequence[tuple[Any, ...]], size: int) -> Iterator[T]:
        pending: deque[Future[list[T]]] = deque()
        try:
            for start in range(0, len(tasks), size):
                pending.append(self._submit(function, tasks[start : start + size]))
                if len(pending) > 3 * worker_count():
                    yield from pending.popleft().result()
            while pending:
                yield from pending.popleft().result()
        except BrokenProcessPool as error:
            raise ExogenError.at(None, "commands.worker-stopped") from error

    def _submit(self, function: Callable[..., T], batch: Sequence[tuple[Any, ...]]) -> "Future[list[T]]":
        if self._pool is None:
            self._pool = ProcessPoolExecutor(worker_count(), multiprocessing.get_context("spawn"), _start)
        # A spawned process runs the main script again, and a teacher's script has no `if __name__` guard.
        main, sys.modules["__main__"] = sys.modules["__main__"], ModuleType("__main__")
        try:
            return self._pool.submit(_run, function, batch)
        finally:
            sys.modules["__main__"] = main


def _run(function: Callable[..., T], batch: Sequence[tuple[Any, ...]]) -> list[T]:
    return [function(*task) for task in batch]


def _start() -> None:
    def follow_parent() -> None:
        parent = multiprocessing.parent_process()
        assert parent is not None
        parent.join()
        os._exit(1)

    tune_process()
    import_grader()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl-C for all
    threading.Thread(target=follow_parent, daemon=True).start()
