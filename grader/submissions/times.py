"""When work was handed in, from Moodle's grading worksheet or Capytale's list of copies."""

import re
from collections.abc import Mapping
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from exogen.assignment import moodle
from exogen.assignment.dates import read_date
from exogen.assignment.names import fold, name_key
from exogen.assignment.students import Student
from exogen.assignment.tables import read_table
from exogen.errors import ExogenError
from exogen.messages import Explained
from grader.submissions.matching import Matcher
from grader.submissions.store import Handed

_HEADERS = moodle.HEADERS | {
    "time": ("last modified submission", "derniere modification travail remis", "derniere modif"),
    "name": (*moodle.HEADERS["name"], "eleve"),
}
Cells = dict[str, str]


def read_times(path: Path, matcher: Matcher, numbers: Mapping[str, Student]) -> tuple[dict[str, Handed], list[str]]:
    """By student id; and the names that are no one student's. `numbers` are Moodle's participant numbers."""
    rows = _rows(path)
    times, strangers = dict[str, Handed](), []
    dues = {line: _date(cells["due"], path, line) for line, cells in rows.items()}
    # Moodle gives everybody's due date once somebody has their own. Most students have the assignment's, or none.
    common = min((due or datetime.min for due in dues.values()), default=datetime.min)
    for line, cells in rows.items():
        at, due = _date(cells["time"], path, line), dues[line]
        if at is None:
            continue
        student = _student(cells, matcher, numbers)
        if student is None:
            strangers.append(cells["name"] or cells["identifier"])
            continue
        times[student.id] = Handed(
            at=at,
            late=moodle.is_late(cells["status"]),
            extended=moodle.extension(cells["status"]) or (due if due and due > common else None),
            draft=moodle.is_draft(cells["status"]),
        )
    return times, strangers


def _rows(path: Path) -> dict[int, Cells]:
    """By line."""
    table = read_table(path)
    for top, header in enumerate(table):
        names = [" ".join(re.findall(r"\w+", fold(cell))) for cell in header]
        columns = {kind: x for x, name in enumerate(names) for kind, known in _HEADERS.items() if name in known}
        if "time" in columns and ("name" in columns or "identifier" in columns):
            return {
                line: {kind: row[columns[kind]] if kind in columns else "" for kind in _HEADERS}
                for line, row in enumerate(table[top + 1 :], top + 2)
                if any(row) and row != header
            }
    raise ExogenError.at(path, "submissions.times-headings")


def _date(cell: str, path: Path, line: int) -> datetime | None:
    date = read_date(cell)
    if date is None and any(sign.isdigit() for sign in cell):
        raise ExogenError.at(path, "submissions.times-not-a-date", line, text=cell)
    return date


def _student(cells: Cells, matcher: Matcher, numbers: Mapping[str, Student]) -> Student | None:
    for cell in filter(None, (cells["email"], cells["name"])):
        with suppress(Explained):
            return matcher.meant(cell)
    # Anonymous marking leaves only the number. It also tells namesakes apart.
    numbered = numbers.get(moodle.participant_number(cells["identifier"]))
    return numbered if numbered and (not cells["name"] or name_key(cells["name"]) == name_key(numbered.name)) else None
