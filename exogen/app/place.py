"""An assignment that is open in the application: its job under way, and what has been read of it."""

import hashlib
import os
import threading
import tomllib
from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from exogen.app.jobs import Job, Outcome
from exogen.errors import ExogenError
from exogen.files import read_text

if TYPE_CHECKING:
    from exogen.app.desk import Desk

# Writing results/ holds the folder for a few seconds, so it waits until the teacher leaves the page, or pauses.
_PAUSE_SECONDS = 60.0


class Place:
    def __init__(self, folder: Path, worker: Executor) -> None:
        self.folder, self._worker = folder, worker
        self.id = hashlib.sha256(os.fsencode(folder)).hexdigest()[:8]
        self.jobs: dict[str, Job] = {}  # the latest of each name
        self.desk: Desk | None = None
        self.news: list[str | Exception] = []  # what came up in the background, until the teacher dismisses it
        # Within the application, work waits its turn. The folder's own lock would give up after five seconds.
        self.turn = threading.Lock()
        self._timer: threading.Timer | None = None

    @property
    def exists(self) -> bool:
        return os.path.isfile(self.folder / "assignment.toml")  # noqa: PTH113 (Path.is_file raises on a locked drive)

    @property
    def title(self) -> str:
        with suppress(ExogenError, ValueError):
            return str(tomllib.loads(read_text(self.folder / "assignment.toml")).get("title") or self.folder.name)
        return self.folder.name

    @property
    def stage(self) -> str:
        """The step that it has reached."""
        if (self.folder / "private" / "submissions.json").exists():
            return "review"
        return "work" if (self.folder / "private" / "sheets").exists() else "settings"

    @property
    def running(self) -> Job | None:
        return next((job for job in list(self.jobs.values()) if not job.finished.is_set()), None)

    def start(self, name: str, work: Callable[[Job], Outcome]) -> Job:
        job = self.jobs[name] = Job(name, work)

        def run() -> None:
            try:
                with self.turn:
                    job.run()
                    job.stamp = self.stamp
            finally:
                job.finished.set()

        self._worker.submit(run)
        return job

    def last(self, name: str) -> Job | None:
        """The finished job of that name, unless the assignment has changed since."""
        job = self.jobs.get(name)
        return job if job and job.stamp == self.stamp else None

    @property
    def work_stamp(self) -> str:
        """Changes with anything that the automatic marks come from."""
        own = ("assignment.toml", "students.csv", "private/submissions.json", "private/sheets")
        exercises = sorted(file for file in self.folder.glob("exercises/*/*") if file.name != "__pycache__")
        return file_stamp([*(self.folder / name for name in own), *exercises])

    @property
    def stamp(self) -> str:
        """Changes with the teacher's decisions too, but not when they are merely saved again."""
        try:
            decisions = (self.folder / "private" / "decisions.json").read_bytes()
        except OSError:
            decisions = b""
        return self.work_stamp + hashlib.sha256(decisions).hexdigest()

    def refresh_later(self) -> None:
        if self._timer:
            self._timer.cancel()
        self._timer = threading.Timer(_PAUSE_SECONDS, self.refresh)
        self._timer.daemon = True
        self._timer.start()

    def refresh(self) -> None:
        """Write results/ again, if a decision has been made here since."""
        timer, self._timer = self._timer, None
        if timer:
            timer.cancel()
            self._worker.submit(self._refresh)

    def _refresh(self) -> None:
        from exogen.assignment.folder import opened
        from exogen.commands.results import current_results
        from exogen.workers import quietly

        try:
            with self.turn, opened(self.folder) as assignment:
                current_results(assignment, quietly)
            self.tell(assignment.news)
        except Exception as error:
            self.tell([*getattr(error, "__notes__", ()), error])

    def tell(self, news: Iterable[str | Exception]) -> None:
        self.news = list({str(one): one for one in (*self.news, *news)}.values())


def file_stamp(files: Iterable[Path]) -> str:
    facts = []
    for file in files:
        with suppress(OSError):
            status = file.stat()
            facts.append((file.name, status.st_mtime_ns, status.st_size, status.st_ino))
    return hashlib.sha256(ascii(facts).encode()).hexdigest()[:16]
