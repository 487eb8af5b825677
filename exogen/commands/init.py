"""`exogen init`: a new assignment folder."""

import json
import secrets
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from exogen.assignment.frozen import FrozenAssignment
from exogen.assignment.moodle import MoodleClass, Worksheet
from exogen.assignment.roster import read_roster
from exogen.assignment.settings import Settings, new_settings
from exogen.assignment.students import Student, numbered_students, students_csv
from exogen.authoring.catalogue import find_exercise
from exogen.authoring.exercise_folder import ExerciseFolder
from exogen.commands.outlines import Outline, listed_outline, proofed_outline
from exogen.errors import ExogenError
from exogen.files import write_atomic
from exogen.locking import locked
from exogen.messages import say
from exogen.notices import Notice
from exogen.publishing.templating import text_templates
from grader.running import confinement_problem


@dataclass(frozen=True)
class Initialised:
    folder: Path
    students: int
    questions: int
    warnings: list[str]


def init(
    folder: str | Path,
    *,
    exercises: Sequence[str | Path],
    roster: str | Path | None = None,
    count: int | None = None,
    lang: str = "fr",
    convention: str = "standard",
    secret: str | None = None,
    title: str | None = None,
    own_readings: bool = False,
) -> Initialised:
    """`exercises` are names from the catalogue, or folders. The class is a `roster`, or a `count` of students.

    With `own_readings`, students take the readings that the models mark `own=True`.
    """
    folder = Path(folder)
    sources = [find_exercise(name) for name in ([exercises] if isinstance(exercises, str) else exercises)]
    if not sources:
        raise ExogenError.at(None, "commands.no-exercise")
    loaded = [ExerciseFolder(source) for source in sources]
    names = [exercise.name for exercise in loaded]
    settings = new_settings(exercises=names, language=lang, convention=convention)
    students = _students(roster, count, settings)
    _check_names(loaded)
    _check_room(folder, loaded)
    outlines = {e.name: listed_outline(e) or proofed_outline(e, lang, settings.rules, own_readings) for e in loaded}
    warnings = _without_own_readings(outlines) if own_readings else []
    warnings += [
        Notice("commands.exercise-lacks", name=name, lack=lack) for name in names for lack in outlines[name].lacks
    ]

    questions = {f"{name}.{q}": points for name in names for q, points in outlines[name].points.items()}
    text = (
        text_templates()
        .get_template("assignment.toml.j2")
        .render(
            lang=lang,
            settings=settings,
            title=_toml(title or say(lang, "worksheet.default-title")),
            exercises=_toml(names),
            questions=[(_toml(id_), f"{points:g}") for id_, points in questions.items()],
        )
    )
    with locked(folder):
        _check_room(folder, loaded)
        frozen = FrozenAssignment(secret=secret or secrets.token_hex(16), own_readings=own_readings)
        write_atomic(folder / "private" / "assignment.json", frozen.model_dump_json(indent=1), durable=True)
        for exercise in loaded:
            for file in exercise.files:
                write_atomic(
                    folder / "exercises" / exercise.name / file.relative_to(exercise.folder),
                    file.read_bytes(),
                )
        if roster is not None and (moodle := _moodle_class(Path(roster))):
            moodle.save(folder / "private")
        write_atomic(folder / "students.csv", students_csv(students, lang))
        # Last, as it is what makes the folder an assignment.
        write_atomic(folder / "assignment.toml", text, durable=True)
    if any(outline.has_functions for outline in outlines.values()) and (problem := confinement_problem()):
        warnings.append(Notice("commands.functions-not-confined", problem=problem))
    return Initialised(folder, len(students), len(questions), warnings)


def _without_own_readings(outlines: dict[str, Outline]) -> list[str]:
    """Warnings for the exercises that stay homework."""
    names = [name for name, outline in outlines.items() if not outline.has_own_readings]
    if len(names) == len(outlines):
        raise ExogenError.at(None, "bench.nothing-to-measure", names=", ".join(names))
    return [Notice("bench.simulated-anyway", name=name) for name in names]


def _students(roster: str | Path | None, count: int | None, settings: Settings) -> list[Student]:
    if (roster is None) == (count is None):
        raise ExogenError.at(None, "commands.no-class")
    if roster is not None:
        return read_roster(Path(roster), settings.limits)
    if count is None or not 1 <= count <= settings.limits.roster_students:
        raise ExogenError.at(None, "commands.class-size", count=count, limit=settings.limits.roster_students)
    return numbered_students(count, settings.language)


def _moodle_class(roster: Path) -> MoodleClass | None:
    try:
        worksheet = Worksheet.read(roster)
    except ExogenError:
        return None
    return MoodleClass(in_groups=worksheet.in_groups, has_workflow=worksheet.has_workflow)


def _check_names(exercises: list[ExerciseFolder]) -> None:
    names = [exercise.name.casefold() for exercise in exercises]
    for exercise in exercises:
        if names.count(exercise.name.casefold()) > 1:
            raise ExogenError.at(exercise.folder, "commands.exercise-twice", name=exercise.name)


def _check_room(folder: Path, exercises: list[ExerciseFolder]) -> None:
    """Nothing of the teacher's is overwritten. What an interrupted `init` left is."""
    if folder.exists() and not folder.is_dir():
        raise ExogenError.at(folder, "commands.is-a-file")
    if (folder / "assignment.toml").exists() or (folder / "private" / "sheets").exists():
        raise ExogenError.at(folder, "commands.assignment-exists")
    copies = [(folder / "exercises" / exercise.name, exercise.folder) for exercise in exercises]
    taken = [copy for copy, source in copies if copy.exists() and not copy.samefile(source)]
    taken += [file for file in [folder / "students.csv"] if file.exists()]
    if taken and not (folder / "private" / "assignment.json").exists():
        raise ExogenError.at(taken[0], "commands.would-overwrite")


def _toml(value: str | list[str]) -> str:
    """JSON's strings and arrays are TOML's too, but for DEL."""
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "")
