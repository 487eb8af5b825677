"""Many sheets of one exercise, outside any assignment: for practice pages and question banks."""

import secrets
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import TypeVar

from exogen.assignment.codes import sheet_code
from exogen.assignment.settings import Settings, new_settings
from exogen.assignment.sheet import Sheet
from exogen.authoring.catalogue import find_exercise
from exogen.authoring.exercise import Exercise
from exogen.authoring.fair_draws import draw_part
from exogen.errors import ExogenError
from exogen.metrology.conventions import Convention
from exogen.notices import Notice
from exogen.workers import Progress, Workers, quietly

T = TypeVar("T")

MOST_DRAWS = 500


@dataclass(frozen=True)
class Draws:
    """The sheets of one exercise, by rank."""

    folder: Path
    settings: Settings
    secret: str
    count: int

    @property
    def name(self) -> str:
        return self.settings.exercises[0]

    def sheet(self, rank: int) -> Sheet:
        # No student's id holds a NUL, so even the secret of an assignment gives none of its sheets here.
        seed = f"{self.secret}\0\0{rank}"
        part = draw_part(_loaded(self.folder, self.settings.rules, self.secret), seed)
        return Sheet(sheet_code(seed, self.name), [], self.settings, [part])

    def each(self, view: Callable[[Sheet], T], workers: Workers, progress: Progress = quietly) -> list[T]:
        """What `view` makes of each sheet. Those that repeat the readings of another are left out.

        It may run in another process: so it is a module's function, and returns plain data.
        """
        made = workers.map(_viewed, [(self, rank, view) for rank in range(self.count)])
        found: dict[str, T] = {}
        for signature, result in progress(Notice("progress.drawing"), self.count, made):
            found.setdefault(signature, result)
        return list(found.values())


def plan_draws(
    exercises: Sequence[str | Path],
    *,
    count: int,
    lang: str | None = None,
    convention: str = "standard",
    secret: str | None = None,
) -> list[Draws]:
    """Checks the options, and draws nothing yet. The secret is fresh, unless one is given, and is kept nowhere.

    Without `lang`, it is French if every exercise has it.
    """
    names = [exercises] if isinstance(exercises, str | Path) else exercises
    found = [Exercise(find_exercise(name)) for name in names]
    if not found:
        raise ExogenError.at(None, "commands.no-exercise")
    if not 1 <= count <= MOST_DRAWS:
        raise ExogenError.at(None, "commands.draw-count", count=count, limit=MOST_DRAWS)
    lang = lang or ("fr" if all("fr" in exercise.languages for exercise in found) else "en")
    secret, plans = secret or secrets.token_hex(16), dict[str, Draws]()
    for exercise in found:
        if exercise.name.casefold() in plans:
            raise ExogenError.at(exercise.folder, "commands.exercise-twice", name=exercise.name)
        settings = new_settings(exercises=[exercise.name], language=lang, convention=convention)
        exercise.text(settings.language)
        plans[exercise.name.casefold()] = Draws(exercise.folder, settings, secret, count)
    return list(plans.values())


@lru_cache(maxsize=1)
def _loaded(folder: Path, convention: Convention, secret: str) -> Exercise:
    """Once in each process. With the secret in the key, a later command sees the author's edits."""
    return Exercise(folder, convention)


def _viewed(draws: Draws, rank: int, view: Callable[[Sheet], T]) -> tuple[str, T]:
    sheet = draws.sheet(rank)
    with sheet.parts[0].exercise.locating_errors():
        return sheet.parts[0].signature, view(sheet)
