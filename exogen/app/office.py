"""What one running application holds: the assignments it knows, its one worker, and a folder for uploads."""

import os
import shutil
import tempfile
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from flask import current_app, g

from exogen.app.computer import documents
from exogen.app.place import Place
from exogen.app.preferences import Preferences
from exogen.errors import ExogenError
from exogen.language import teacher_language


class Office:
    def __init__(self, folder: Path | None) -> None:
        """`folder` is an assignment, or the home of new ones."""
        if folder and folder.is_file():
            if folder.name != "assignment.toml":
                raise ExogenError.at(folder, "app.not-a-folder")
            folder = folder.parent
        self.preferences = Preferences.load()
        chosen = "" if os.environ.get("EXOGEN_LANG") else self.preferences.language
        self.language: str = chosen or teacher_language()
        # One thread does all the heavy work: neither Typst's compiler nor PDFium may be shared between two.
        self.worker = ThreadPoolExecutor(1, "exogen-worker")
        self.closing, self.engine_loaded = threading.Event(), threading.Event()
        self._places: dict[Path, Place] = {}
        self.scratch = Path(tempfile.mkdtemp(prefix="exogen-app-"))  # only this user can read it
        self.workshop = Place(self.scratch / "workshop" / "files", self.worker)  # for jobs that have no assignment
        self.first = self.place(folder) if folder and (folder / "assignment.toml").is_file() else None
        self.home = folder.resolve() if folder and not self.first else documents() / "exogen"

    def place(self, folder: Path) -> Place:
        folder = folder.resolve()
        return self._places.setdefault(folder, Place(folder, self.worker))

    def places(self) -> list[Place]:
        """The recent assignments first, then the others of the home folder."""
        at_home = sorted(file.parent for file in self.home.glob("*/assignment.toml"))
        folders = [*map(Path, self.preferences.recent), *at_home, *self._places]
        return [place for place in dict.fromkeys(map(self.place, folders)) if place.exists or place.jobs]

    def find(self, id_: str) -> Place | None:
        """An address names a folder that is already known, and never gives a path."""
        known = next((place for place in [self.workshop, *self._places.values()] if place.id == id_), None)
        return known or next((place for place in self.places() if place.id == id_), None)

    def new_scratch(self) -> Path:
        return Path(tempfile.mkdtemp(dir=self.scratch))

    def stop(self) -> None:
        """Long work stops where it is, and is taken up by the next run. Decisions reach results/ first."""
        for place in [self.workshop, *self._places.values()]:
            for job in list(place.jobs.values()):
                job.stopping = True
            place.refresh()
        self.worker.shutdown()

    def close(self) -> None:
        shutil.rmtree(self.scratch, ignore_errors=True)


def office() -> Office:
    found: Office = current_app.extensions["exogen"]
    return found


def here() -> Place:
    """The assignment that the address names."""
    place: Place = g.place
    return place
