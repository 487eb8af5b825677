"""Changing the files that the teacher also edits by hand. What they wrote there stays."""

from collections.abc import Callable, Mapping, MutableMapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import tomlkit

from exogen.assignment.folder import Assignment
from exogen.assignment.names import name_key
from exogen.assignment.students import Student, check_teams, column_of, read_students, read_team
from exogen.assignment.tables import csv_bytes, read_table
from exogen.errors import ExogenError
from exogen.files import read_bytes, read_text, replacing, write_atomic
from exogen.locking import locked


def edit_settings(
    folder: Path, values: Mapping[str, object], points: Mapping[str, float], kept: Mapping[str, bool]
) -> None:
    """Only what is named changes. A value of None is taken out. Settings that would not hold are not kept."""
    file = folder / "assignment.toml"
    with locked(folder):
        before, document = read_bytes(file), tomlkit.parse(read_text(file))
        for name, value in values.items():
            if value is None:
                document.pop(name, None)
            else:
                document[name] = _plain(value)
        for question, worth in points.items():
            _set_points(document.setdefault("points", tomlkit.table()), question, worth)
        for question, keep in kept.items():
            dropped = document.setdefault("drop", [])
            while keep and question in dropped:
                dropped.remove(question)
            if not keep and question not in dropped:
                dropped.append(question)
        write_atomic(file, tomlkit.dumps(document), durable=True)
        try:
            _try_settings(Assignment(folder))
        except ExogenError:
            write_atomic(file, before, durable=True)
            raise


def add_student(folder: Path, name: str) -> None:
    """A line at the end of students.csv, whose other lines and columns stay."""
    file = folder / "students.csv"
    with locked(folder):
        rows, before = read_table(file), read_students(file)
        if any(name_key(student.name) == name_key(name) for student in before):
            raise ExogenError.at(None, "app.namesake", name=name)
        rows.append([name if column_of(heading) == "name" else "" for heading in rows[0]])
        _save_students(file, rows, lambda after: after[:-1] == before)


def set_teams(folder: Path, teams: Mapping[str, str]) -> None:
    """By student id. The other cells of students.csv stay."""
    file = folder / "students.csv"
    with locked(folder):
        if Assignment(folder).is_graded:
            raise ExogenError.at(None, "app.teams-fixed")
        (header, *rows), before = read_table(file), read_students(file)
        if not any(column_of(heading) == "team" for heading in header):
            header, rows = [*header, "team"], [[*row, ""] for row in rows]
        at = [column_of(heading) for heading in header].index("team")
        for row, student in zip(filter(any, rows), before, strict=False):
            row[at] = teams.get(student.id, row[at])
        wanted = [replace(student, team=read_team(teams.get(student.id, student.team))) for student in before]
        check_teams(wanted, file)
        _save_students(file, [header, *rows], lambda after: after == wanted)


def _save_students(file: Path, rows: list[list[str]], as_meant: Callable[[list[Student]], bool]) -> None:
    """A file with a title, or a line in another separator, may not read back as meant. It is then left alone."""
    with replacing(file, durable=True) as draft:
        draft.write_bytes(csv_bytes(rows, "en"))
        if not as_meant(read_students(draft)):
            raise ExogenError.at(file, "app.cannot-edit")


def _try_settings(assignment: Assignment) -> None:
    if not set(assignment.question_ids) - set(assignment.settings.drop):
        raise ExogenError.at(None, "app.no-question")
    if assignment.is_graded and assignment.frozen.convention not in (None, assignment.settings.rules):
        raise ExogenError.at(None, "app.convention-fixed")
    if assignment.codes:
        assignment.sheet(next(iter(assignment.codes)))


def _set_points(table: MutableMapping[str, Any], question: str, worth: float) -> None:
    """Without quotes, `glassware.mean = 2` is a table within the table."""
    exercise, _, name = question.rpartition(".")
    if name in table.get(exercise, {}):
        table[exercise][name] = _plain(worth)
    else:
        table[question] = _plain(worth)


def _plain(value: object) -> object:
    return int(value) if isinstance(value, float) and value.is_integer() else value
