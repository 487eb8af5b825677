"""An assignment folder, opened."""

import difflib
import hashlib
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any

from exogen.assignment import frozen
from exogen.assignment.freezing import thaw
from exogen.assignment.frozen import FrozenAssignment, FrozenSheet
from exogen.assignment.names import digest, fold, is_safe, slug
from exogen.assignment.settings import line_of, read_settings
from exogen.assignment.sheet import Sheet
from exogen.assignment.stamps import engine_digest
from exogen.assignment.students import Student, read_students
from exogen.authoring.exercise import Exercise
from exogen.errors import ExogenError, quoted
from exogen.files import is_clutter, read_text, write_atomic
from exogen.locking import locked
from exogen.own_readings.parts import with_readings


class Assignment:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.settings_file, self.students_file = folder / "assignment.toml", folder / "students.csv"
        self.private, self.handouts = folder / "private", folder / "handouts"
        self.results, self.keys = folder / "results", folder / "keys"
        # Everything here can be made again, and may be deleted.
        self.cache = self.private / "cache"
        self.settings = read_settings(self.settings_file)
        self.frozen = frozen.load(FrozenAssignment, self.private / "assignment.json")
        # What this run has done to the teacher's own work. They are told, even if the run then fails.
        self.news: list[str] = []
        self._opening = secrets.token_hex(8)

    def __reduce__(self) -> tuple[Any, ...]:
        # A worker process opens the folder once, however many tasks name it.
        return _reopened, (self.folder.absolute(), self._opening)

    @cached_property
    def students(self) -> list[Student]:
        return read_students(self.students_file)

    @cached_property
    def owners(self) -> dict[str, list[Student]]:
        """By sheet: its student, or its team."""
        owners: dict[str, list[Student]] = {}
        for student in self.students:
            owners.setdefault(sheet_id(student), []).append(student)
        return owners

    @cached_property
    def exercises(self) -> dict[str, Exercise]:
        exercises = {}
        for name in self.settings.exercises:
            folder = self.folder / "exercises" / name
            if not folder.is_dir() or Path(name).name != name:
                line = line_of(read_text(self.settings_file), name)
                raise ExogenError.at(self.settings_file, "assignment.no-exercise", line=line, name=name)
            exercise = Exercise(folder, self.settings.rules, self.frozen.own_readings)
            exercises[exercise.name] = exercise
        return exercises

    @cached_property
    def question_ids(self) -> list[str]:
        """Dropped ones included."""
        return [f"{name}.{q}" for name, exercise in self.exercises.items() for q in exercise.model().questions]

    @cached_property
    def stamp(self) -> str:
        """Changes with anything that all the documents and marks depend on."""
        digests = [exercise.digest for exercise in self.exercises.values()]
        frozen = f"{self.frozen.secret} {self.frozen.own_readings}"
        return stamp(engine_digest(), self.settings.model_dump_json(), frozen, *digests)

    @cached_property
    def codes(self) -> dict[str, str]:
        """Of the class's sheets that have been drawn."""
        codes, present = {}, {student.id for student in self.students}
        for id_, members in self.owners.items():
            if sheet := self.frozen_sheet(id_):
                codes[id_], given = sheet.code, sheet.students.keys()
                if given & present and given.isdisjoint(member.id for member in members):
                    raise ExogenError.at(
                        self.students_file,
                        "assignment.team-relabelled",
                        team=members[0].team,
                        names=", ".join(sheet.students.values()),
                    )
        return codes

    @cached_property
    def former(self) -> dict[str, FrozenSheet]:
        """The sheets that are nobody's today: their students have left, or changed id or team."""
        files = [file for file in (self.private / "sheets").glob("*.json") if not is_clutter(file.name)]
        current, codes, former = {id_.casefold() for id_ in self.owners}, set(self.codes.values()), {}
        # A sync tool's copy of a sheet has the same code, and a longer name.
        for id_ in sorted((file.stem for file in files), key=len):
            if id_.casefold() not in current and _is_sheet_id(id_) and (sheet := self.frozen_sheet(id_)):
                if sheet.code not in codes:
                    former[id_] = sheet
                codes.add(sheet.code)
        return dict(sorted(former.items()))

    @cached_property
    def all_codes(self) -> dict[str, str]:
        """Former sheets included: work done on one can still be marked against it."""
        return {id_: sheet.code for id_, sheet in self.former.items()} | self.codes

    @property
    def is_graded(self) -> bool:
        return (self.private / "submissions.json").exists()

    def sheets_changed(self) -> None:
        for name in ("codes", "former", "all_codes"):
            self.__dict__.pop(name, None)

    def holders(self, id_: str) -> list[str]:
        """The names on a sheet."""
        if id_ in self.owners:
            return [student.name for student in self.owners[id_]]
        return list(self.former[id_].students.values())

    def sheet_file(self, id_: str) -> Path:
        return self.private / "sheets" / f"{id_}.json"

    def frozen_sheet(self, id_: str) -> FrozenSheet | None:
        return frozen.load(FrozenSheet, self.sheet_file(id_)) if self.sheet_file(id_).exists() else None

    def sheet(self, id_: str, shown_as: str | None = None) -> Sheet:
        """`shown_as` is another sheet, whose owners did this one.

        At the bench this is the hand-out, with blanks: `Sheet.with_readings` fills them in.
        """
        stored, lang = self.frozen_sheet(id_), self.settings.language
        assert stored is not None
        for question in set(self.question_ids) - set(self.settings.drop):
            exercise, _, name = question.rpartition(".")
            if exercise not in stored.parts or name not in stored.parts[exercise].questions:
                raise ExogenError.at(self.sheet_file(id_), "assignment.question-not-printed", question=question)
        names = self.holders(shown_as or id_)
        exercises = {name: exercise for name, exercise in self.exercises.items() if name in stored.parts}
        if list(exercises) != list(stored.parts)[: len(exercises)]:
            raise ExogenError.at(
                self.settings_file, "assignment.exercises-reordered", exercises=", ".join(stored.parts)
            )
        parts = [thaw(stored.parts[name], exercise, lang) for name, exercise in exercises.items()]
        return Sheet(
            stored.code,
            names,
            self.settings,
            [with_readings(part, {}, lang) for part in parts],
            {name: stored.parts[name].questions for name in exercises},
        )

    def sheet_stamp(self, id_: str, *more: str) -> str:
        return stamp(self.stamp, self.sheet_file(id_).read_text(encoding="utf-8"), *more)

    def need_sheets(self) -> None:
        if not self.codes:
            raise ExogenError.at(self.folder, "assignment.no-sheets", folder=quoted(self.folder))

    def need_graded(self) -> None:
        if not self.is_graded:
            raise ExogenError.at(self.folder, "commands.not-graded", folder=quoted(self.folder))

    def freeze_convention(self) -> None:
        if self.frozen.convention != self.settings.rules:
            self.frozen.convention = self.settings.rules
            write_atomic(self.private / "assignment.json", self.frozen.model_dump_json(indent=1), durable=True)

    def _check(self, change_convention: bool) -> None:
        for exercise in self.exercises.values():
            exercise.text(self.settings.language)
        for question in (*self.settings.drop, *self.settings.points):
            if question not in self.question_ids:
                close = difflib.get_close_matches(question, self.question_ids, 1)
                line = line_of(read_text(self.settings_file), question)
                if close:
                    raise ExogenError.at(
                        self.settings_file, "assignment.misspelt-question", line=line, question=question, close=close[0]
                    )
                raise ExogenError.at(self.settings_file, "assignment.unknown-question", line=line, question=question)
        if not set(self.question_ids) - set(self.settings.drop):
            raise ExogenError.at(self.settings_file, "assignment.all-dropped")
        if self.frozen.convention not in (None, self.settings.rules) and not change_convention:
            raise ExogenError.at(self.settings_file, "assignment.convention-changed")


@contextmanager
def opened(folder: str | Path, *, change_convention: bool = False) -> Iterator[Assignment]:
    """Checked, and locked against other runs. With `change_convention`, the caller then freezes the new one."""
    folder = Path(folder)
    if not (folder / "assignment.toml").is_file():
        raise ExogenError.at(folder, "assignment.no-settings" if folder.is_dir() else "assignment.no-folder")
    if not (folder / "private" / "assignment.json").is_file():
        raise ExogenError.at(folder / "private" / "assignment.json", "assignment.no-secret")
    with locked(folder):
        assignment = Assignment(folder)
        assignment._check(change_convention)
        try:
            yield assignment
        except BaseException as error:
            for warning in assignment.news:
                error.add_note(warning)
            raise


def sheet_id(student: Student) -> str:
    if not student.team:
        return student.id
    # A slug alone would make one team of "Équipe α" and "Équipe β".
    name = slug(student.team)
    return f"team {name}" if name.split("-") == fold(student.team).split() else f"team {name}-{digest(student.team)}"


def _is_sheet_id(name: str) -> bool:
    return is_safe(name.removeprefix("team "))


def stamp(*texts: str) -> str:
    return hashlib.sha256("\0".join(texts).encode("utf-8", "replace")).hexdigest()[:32]


@lru_cache(maxsize=1)
def _reopened(folder: Path, opening: str) -> Assignment:
    return Assignment(folder)
