"""Long work. It belongs to the server and not to a page, so it goes on when the tab is closed."""

import logging
import threading
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeVar

from exogen.errors import ExogenError

T = TypeVar("T")

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Outcome:
    warnings: list[str] = field(default_factory=list)
    files: list[Path] = field(default_factory=list)  # to download


@dataclass
class Job:
    name: str  # of the form that started it, beside which its outcome is shown
    work: Callable[["Job"], Outcome]
    label: str = ""
    done: int = 0
    total: int | None = None
    outcome: Outcome = field(default_factory=Outcome)
    error: Exception | None = None
    stamp: str = ""  # of the assignment when it ended: its files are offered while that holds
    finished: threading.Event = field(default_factory=threading.Event)
    stopping: bool = False

    def progress(self, label: str, total: int | None, items: Iterable[T], /) -> Iterator[T]:
        self.label, self.total, self.done = label, total, 0
        for item in items:
            if self.stopping:
                raise ExogenError.at(None, "app.stopped")
            yield item
            self.done += 1

    def run(self) -> None:
        try:
            self.outcome = self.work(self)
        except Exception as error:
            if not isinstance(error, ExogenError | OSError):
                _log.exception("the job %s failed", self.name)
            self.error = error
            self.outcome = Outcome(list(getattr(error, "__notes__", ())))
