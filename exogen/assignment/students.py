"""The class, as students.csv holds it."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from exogen.assignment.names import MAX_ID, digest, fold, is_safe, name_key, one_line, slug, spreadsheet_rewrites
from exogen.assignment.tables import csv_bytes, read_number, read_table, split_cell
from exogen.errors import ExogenError

_COLUMNS = ("id", "name", "email", "group", "team", "platform_id")
# Holds `#007` beside the id `007`, which Excel saves as `7`. Written only for a class that needs it.
_EXACT_ID = "exact_id"
_HEADERS = {fold(column): column for column in (*_COLUMNS, _EXACT_ID)} | {
    "nom": "name",
    "e mail": "email",
    "groupe": "group",
    "binome": "team",
    "equipe": "team",
}
_NO_TEAM = {"", "aucun", "aucune", "seul", "seule", "non", "none", "alone", "solo", "no", "n a"}
_NOT_STUDENTS = {("id", "name"), ("total", "")}
_NUMBERED = {"fr": "Élève {}", "en": "Student {}"}


@dataclass(frozen=True)
class Student:
    """`id` names the student's files; `platform_id` is Moodle's participant number or Canvas's user ID."""

    id: str
    name: str
    email: str = ""
    group: str = ""
    team: str = ""
    platform_id: str = ""


def numbered_students(count: int, lang: str) -> list[Student]:
    """A class without names. The ids depend neither on its size nor on the language."""
    return [Student(f"s{n:03}", _NUMBERED[lang].format(n)) for n in range(1, count + 1)]


def students_csv(students: Sequence[Student], lang: str) -> bytes:
    """The content of students.csv. Scripts read it, so it is the same in every language."""
    columns = _COLUMNS if any(student.platform_id for student in students) else _COLUMNS[:-1]
    rows = [list(columns), *([getattr(student, column) for column in columns] for student in students)]
    if any(spreadsheet_rewrites(student.id) for student in students):
        rows[0].append(_EXACT_ID)
        for row, student in zip(rows[1:], students, strict=True):
            row.append(f"#{student.id}" if spreadsheet_rewrites(student.id) else "")
    return csv_bytes(rows, "en")


def read_students(path: Path) -> list[Student]:
    students = []
    lines: dict[str, int] = {}
    for line, cells in _records(read_table(path), path):
        student = _student(cells, path, line)
        first = lines.setdefault(student.id.casefold(), line)
        if first != line:
            cause = f"The id '{student.id}' is already that of line {first}"
            if not cells.get("id"):
                cause = f"'{student.name}' has no id, and cannot be told from line {first}"
            remedy = "Give the newcomer an id of their own, or delete the line if it is the same student."
            raise ExogenError(path, cause, remedy, line)
        students.append(student)
    if not students:
        raise ExogenError(path, "There is no student", "Add a line for each one, under the header.")
    check_teams(students, path)
    return students


def _records(rows: list[list[str]], path: Path) -> Iterator[tuple[int, dict[str, str]]]:
    """Each line's number, and its filled cells by column."""
    top, header, packed = _header(rows, path)
    for line, row in enumerate(rows[top + 1 :], top + 2):
        cells = row
        if packed and "," in row[0]:
            cells = split_cell(row[0])
            if not any(cells[packed:]):
                cells = (cells + [""] * packed)[:packed] + row[1:]
        elif not any(row[1:]) and (sign := re.search("[;\t,]", row[0])):
            # A line typed with another separator than the file's.
            cells = split_cell(row[0], sign[0])
        named = zip(header, cells if packed else _without_appended(cells, rows[top]), strict=False)
        found = {column: one_line(cell) for column, cell in named if column and cell}
        if found and (fold(found.get("id", "")), fold(found.get("name", ""))) not in _NOT_STUDENTS:
            yield line, found


def _without_appended(cells: list[str], header: list[str]) -> list[str]:
    """Drop the cells that French Excel added to only some lines of a comma file, after a semicolon."""
    last = max(x for x, cell in enumerate(header) if cell)
    if last < len(cells) and (";" in header[last] or cells[last].strip(";") != cells[last]):
        return [*cells[:last], cells[last].partition(";")[0]]
    return cells


def _header(rows: list[list[str]], path: Path) -> tuple[int, list[str], int]:
    """The header's index, its columns, and how many of them French Excel packed in the first cell."""
    for index, row in enumerate(rows):
        first = split_cell(row[0])
        for cells, packed in ((row, 0), (first + row[1:], len(first))):
            header = [_HEADERS.get(fold(cell.partition(";")[0]), "") for cell in cells]
            if "id" in header and "name" in header:
                return index, header, packed
    raise ExogenError(path, "The header is missing", "Make the first line: id,name,email,group,team")


def _student(cells: dict[str, str], path: Path, line: int) -> Student:
    given = exact_id(cells.get("id", ""), cells.get(_EXACT_ID, ""))
    name = cells.get("name", "")
    if not name and not given:
        raise ExogenError(path, "The line has no id and no name", "Add the name, or delete the line.", line)
    if not name:
        name, given = given, given if is_safe(given) or " " not in given else ""
    if given and not is_safe(given):
        raise ExogenError(
            path,
            f"The id '{given}' cannot be a file name",
            f"Use at most {MAX_ID} letters, digits and hyphens, and no reserved word such as 'all' or 'con'. "
            "For a newcomer, you may leave the id empty.",
            line,
        )
    return Student(
        # From the name alone, so that adding, removing or sorting other lines never changes it.
        id=given or f"{slug(name)}-{digest(name)}",
        name=name,
        email=cells.get("email", ""),
        group=cells.get("group", ""),
        team=read_team(cells.get("team", "")),
        platform_id=read_platform_id(cells.get("platform_id", "")),
    )


def read_platform_id(cell: str) -> str:
    """The digits, or nothing if a spreadsheet has cut them to `1,2E+13`."""
    found = re.fullmatch(r"([0-9]+)(?:[.,]0{1,2})?", cell)
    return found[1] if found else ""


def read_team(cell: str) -> str:
    """Students marked `-` or `seul` work alone: they are not one team, with one mark."""
    return "" if fold(cell) in _NO_TEAM else cell


def exact_id(cell: str, exact: str) -> str:
    """The id as it was before Excel rewrote it. One that the teacher typed over it stays theirs."""
    exact = exact.removeprefix("#")
    if not exact or not cell:
        return cell
    before, after = read_number(exact), read_number(cell)
    if before is not None and after is not None:
        same = math.isclose(before, after, rel_tol=0.01 if "E+" in cell else 1e-14)
        return exact if same else cell
    return cell if is_safe(cell) and not spreadsheet_rewrites(cell) else exact


def check_teams(students: list[Student], path: Path) -> None:
    """A team shares one mark, so a column that may mean something else is refused."""
    teams = defaultdict(list)
    for student in students:
        if student.team:
            teams[student.team].append(student)
    names = {name_key(student.name) for student in students} if teams else set()
    remedy = "Give the members of each team one label that no other team has, such as A1, A2, B1."
    for team, members in teams.items():
        if name_key(team) in names and all(name_key(member.name) != name_key(team) for member in members):
            raise ExogenError(path, f"The team of {members[0].name} is a partner's name, '{team}'", remedy)
        groups = Counter(member.group for member in members)
        if len(groups) > 1 and min(groups.values()) > 1:
            raise ExogenError(path, f"There is a team '{team}' in several groups: {', '.join(groups)}", remedy)
