"""Inside a student's process: running the cells and the calls, and reporting on each."""

import contextlib
import errno
import io
import json
import mmap
import os
import pickle
import signal
import sys
import traceback
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from types import FrameType
from typing import Any, BinaryIO, NoReturn

import numpy as np

from . import answers, definitions, protocol, safe_values, scratch, seeding
from .resources import OUT_OF_MEMORY
from .shell import Shell

# A cell that prints too much loses its answers, but may finish, so that later cells find what it computed.
_FLOOD_FACTOR = 64
_RESERVE_BYTES = 4 * 2**20

Frames = Iterable[tuple[FrameType, int]]
Report = dict[str, Any]


class _Sink(io.RawIOBase):
    """Counts what is printed, and keeps its beginning."""

    def __init__(self, count: Callable[[int], None]) -> None:
        self._count = count
        self.kept = bytearray()

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return 1

    def write(self, data: Any) -> int:
        self._count(len(data))
        self.kept += data[: protocol.PRINTED_BYTES - len(self.kept)]
        return len(data)


class Steps:
    """One order, carried out."""

    def __init__(self, shell: Shell, order: protocol.Order, reports: BinaryIO, folder: Path) -> None:
        self._shell, self._order, self._reports, self._folder = shell, order, reports, folder
        self._pid = os.getpid()
        self._step = self._printed = 0
        self._answers: list[tuple[str, str]] = []
        # Given back when memory runs out, to leave room for saying so.
        self._reserve = mmap.mmap(-1, _RESERVE_BYTES)

    def run(self) -> NoReturn:
        calls = {step: (name, pickle.loads(data)) for step, (name, data) in self._order["calls"].items()}
        seeding.fix(self._order["seed"])
        self._shell.ast_transformers.append(answers.install(self._record))
        kept = definitions.Keeper(self._order["functions"])
        self._shell.ast_transformers.append(kept)
        self._shell.on_error = self._stop_if_out_of_memory
        self._silence()
        self._reports.write(protocol.READY)
        self._reports.flush()
        try:
            for step, source in self._order["cells"].items():
                self._take(step, self._run_cell, source)
            kept.restore(self._shell.user_ns)
            for step, (name, arguments) in calls.items():
                self._take(step, self._call, name, arguments)
        except MemoryError:
            os._exit(OUT_OF_MEMORY)
        os._exit(0)

    def _silence(self) -> None:
        nowhere = os.open(os.devnull, os.O_RDWR)
        for standard in (0, 1, 2):
            os.dup2(nowhere, standard)
        os.close(nowhere)
        sys.stdin = io.StringIO()
        self._output = _Sink(self._count)
        self._streams = [
            io.TextIOWrapper(sink, encoding="utf-8", errors="replace")  # type: ignore[type-var]
            for sink in (self._output, _Sink(self._count))
        ]
        sys.stdout, sys.stderr = self._streams

    def _take(self, step: int, action: Callable[..., Report], *arguments: object) -> None:
        self._step, self._printed, self._answers = step, 0, []
        self._output.kept.clear()
        with self._timed():
            report = action(*arguments)
            for stream in self._streams:
                with contextlib.suppress(ValueError):  # The student has closed it.
                    stream.flush()
        if report == {"value": None}:
            report["printed"] = self._output.kept.decode("utf-8", "replace")
        if scratch.is_overfull(self._folder):
            self._stop("output", scratch.FULL, ())
        if self._printed > self._order["output_bytes"]:
            report = self._failure("output", protocol.too_much_output(self._order["output_bytes"]), ())
        self._send(report)

    def _run_cell(self, source: str) -> Report:
        error = self._shell.execute(self._step, source)
        return {"answers": self._answers} | ({} if error is None else self._explain(error))

    def _call(self, name: str, arguments: tuple[object, ...]) -> Report:
        function = self._shell.user_ns.get(name)
        if not callable(function):
            return self._failure("missing", f"no function is named {name}", ())
        try:
            # An array that is printed and not returned is printed whole.
            with self._shell.builtin_trap, np.printoptions(threshold=5000, floatmode="unique"):
                value = safe_values.to_plain(function(*arguments))
        except safe_values.NotData as error:
            return self._failure("not-data", str(error), ())
        except safe_values.TooLarge:
            return self._failure("output", "the value returned is too large", ())
        except BaseException as error:
            return self._explain(error)
        return {"value": value}

    @contextlib.contextmanager
    def _timed(self) -> Iterator[None]:
        """This alarm only finds the line that a loop is on. The grader's watchdog is what holds the limit."""
        if not hasattr(signal, "setitimer"):
            yield
            return
        seconds = self._order["cell_seconds"]

        def ring(number: int, frame: FrameType | None) -> None:
            self._stop("timeout", protocol.too_slow(seconds), traceback.walk_stack(frame))

        signal.signal(signal.SIGALRM, ring)
        signal.setitimer(signal.ITIMER_REAL, min(seconds, 1e6))
        try:
            yield
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)

    def _record(self, question: str, text: str) -> None:
        self._count(len(question) + len(text) + 1)
        if self._printed <= self._order["output_bytes"]:
            self._answers.append((question, text))

    def _count(self, size: int) -> None:
        self._printed += size
        limit = self._order["output_bytes"]
        if self._printed > _FLOOD_FACTOR * limit:
            self._stop("output", protocol.too_much_output(limit), traceback.walk_stack(sys._getframe()))

    def _stop_if_out_of_memory(self, error: BaseException) -> None:
        if isinstance(error, MemoryError) or (isinstance(error, OSError) and error.errno == errno.ENOMEM):
            self._reserve.close()
            self._stop("memory", _describe(error), _deepest_first(error))

    def _explain(self, error: BaseException) -> Report:
        self._stop_if_out_of_memory(error)
        kind = "exit" if isinstance(error, SystemExit) else "error"
        report = self._failure(kind, _describe(error), _deepest_first(error))
        if isinstance(error, SyntaxError) and report["place"] is None:
            report["place"] = self._shell.locate(error.filename, error.lineno)
        return report

    def _failure(self, kind: str, message: str, frames: Frames) -> Report:
        places = (self._shell.locate(frame.f_code.co_filename, line) for frame, line in frames)
        place = next(filter(None, places), None)
        return {"kind": kind, "message": message[: protocol.MESSAGE_CHARACTERS], "place": place}

    def _stop(self, kind: str, message: str, frames: Frames) -> NoReturn:
        """Report and end at once, since the student's code could swallow an exception."""
        try:
            self._send(self._failure(kind, message, frames) | {"last": True})
        finally:
            os._exit(OUT_OF_MEMORY if kind == "memory" else 1)

    def _send(self, report: Report) -> None:
        if os.getpid() != self._pid:  # Unconfined code has forked.
            os._exit(0)
        line = json.dumps(report | {"step": self._step}, ensure_ascii=False, separators=(",", ":"))
        self._reports.write(line.encode("utf-8", "replace") + b"\n")
        self._reports.flush()


def _deepest_first(error: BaseException) -> Frames:
    return reversed(list(traceback.walk_tb(error.__traceback__)))


def _describe(error: BaseException) -> str:
    name = "MemoryError" if isinstance(error, MemoryError) else type(error).__name__
    try:
        detail = str(error.msg if isinstance(error, SyntaxError) else error)
    except Exception:
        detail = ""
    return f"{name}: {detail}" if detail else name
