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
from contextvars import ContextVar, Token
from importlib import import_module
from types import ModuleType
from typing import Any, Protocol, TypeVar

from exogen.errors import ExogenError
from exogen.grader_import import import_grader
from exogen.start_up import tune_process

T = TypeVar("T")

# A new process takes over a second to import and load: less work than this is done in place.
_WORTH_A_POOL = 2.5
_BATCH_SECONDS = 0.15
_TIMED = 20  # the latest tasks, which tell how long the next will take
_MOST_PENDING = 200  # results held back while a helper is at an earlier task
_MOST_WORKERS = 8  # each holds about 200 MB

_outermost: "ContextVar[Workers]" = ContextVar("workers")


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
    """This process, helped by one more for each other core.

    They only compute. The caller writes the files, so that nothing is written once it has been killed. A block within
    another uses the outer one's processes, which have already loaded what they need.
    """

    def __init__(self) -> None:
        self._pool: ProcessPoolExecutor | None = None
        self._helpers = worker_count() - 1
        self._entry: Token[Workers] | None = None

    def __enter__(self) -> "Workers":
        if outer := _outermost.get(None):
            return outer
        self._entry = _outermost.set(self)
        return self

    def __exit__(self, *_: object) -> None:
        if self._entry:
            _outermost.reset(self._entry)
        if self._pool:
            self._pool.shutdown(cancel_futures=True)

    def start_ahead(self, module: str) -> None:
        """For work that is known to be long: the helpers load this module while this process does the same."""
        for _ in range(0 if self._pool else self._helpers):
            self._submit(_load, [(module,)])

    def map(self, function: Callable[..., T], tasks: Sequence[tuple[Any, ...]]) -> Iterator[T]:
        """In the order of the tasks. The first few are done here, which shows whether the rest deserve help."""
        left, pending, seconds = deque(tasks), deque[Future[list[T]]](), list[float]()
        try:
            while left or pending:
                if pending and (pending[0].done() or not left or len(pending) > _MOST_PENDING):
                    yield from pending.popleft().result()
                elif size := self._batch_size(len(left), sum(not future.done() for future in pending), seconds):
                    pending.append(self._submit(function, [left.popleft() for _ in range(size)]))
                else:
                    start = time.perf_counter()
                    pending.append(_done_here(function, left.popleft()))
                    seconds.append(time.perf_counter() - start)
        except BrokenProcessPool as error:
            raise ExogenError.at(None, "commands.worker-stopped") from error

    def _batch_size(self, left: int, under_way: int, seconds: list[float]) -> int:
        """How many tasks to hand to a helper now, if any."""
        # Each has its next batch waiting, until the end is near.
        if under_way >= self._helpers * (2 if left > 2 * self._helpers else 1):
            return 0
        # The first task also pays for imports and caches, so it does not count.
        timed = seconds[1:][-_TIMED:]
        each = sum(timed) / len(timed) if timed else 0
        if not self._pool and (each * left <= _WORTH_A_POOL or sum(seconds[1:]) < 0.1):
            return 0
        return max(1, min(int(_BATCH_SECONDS / each), left // (4 * self._helpers))) if each else int(left > 1)

    def _submit(self, function: Callable[..., T], batch: Sequence[tuple[Any, ...]]) -> "Future[list[T]]":
        if self._pool is None:
            self._pool = ProcessPoolExecutor(self._helpers, multiprocessing.get_context("spawn"), _start)
        # A spawned process runs the main script again, and a teacher's script has no `if __name__` guard.
        main, sys.modules["__main__"] = sys.modules["__main__"], ModuleType("__main__")
        try:
            return self._pool.submit(_run, function, batch)
        finally:
            sys.modules["__main__"] = main


def _run(function: Callable[..., T], batch: Sequence[tuple[Any, ...]]) -> list[T]:
    return [function(*task) for task in batch]


def _done_here(function: Callable[..., T], task: tuple[Any, ...]) -> "Future[list[T]]":
    """An error waits for its turn, so that the same one is told on any number of cores."""
    future: Future[list[T]] = Future()
    try:
        future.set_result([function(*task)])
    except Exception as error:
        future.set_exception(error)
    return future


def _load(module: str) -> None:
    import_module(module)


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
