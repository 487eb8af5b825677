"""What went wrong inside marking, kept in a file that a bug report can attach."""

import logging
import platform
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from exogen.files import write_atomic
from exogen.version import VERSION

LOG_NAME = "marking.log"


class _Collector(logging.Handler):
    def __init__(self, entries: list[str]) -> None:
        super().__init__(logging.WARNING)
        self.entries, self.thread = entries, threading.get_ident()

    def emit(self, record: logging.LogRecord) -> None:
        # Another thread may be marking another class.
        if record.thread == self.thread:
            self.entries.append(self.format(record))


@contextmanager
def collecting_log(entries: list[str]) -> Iterator[None]:
    """Add what the grader logs meanwhile to `entries`, which a worker process can hand back with its marks."""
    logger, collector = logging.getLogger("grader"), _Collector(entries)
    logger.addHandler(collector)
    try:
        yield
    finally:
        logger.removeHandler(collector)


def save_log(file: Path, entries: Sequence[tuple[str, str]]) -> None:
    """Each entry comes with its sheet's code, which names nobody. With none, there is no file."""
    if not entries:
        file.unlink(missing_ok=True)
        return
    head = f"exogen {VERSION}, Python {platform.python_version()}, {platform.platform()}"
    write_atomic(file, "\n\n".join([head, *(f"Sheet {code}: {entry}" for code, entry in entries)]) + "\n")
