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
            if not cells.get("id"):
                raise ExogenError.at(path, "roster.namesake", line=line, name=student.name, first=first)
            raise ExogenError.at(path, "roster.id-twice", line=line, id=student.id, first=first)
        students.append(student)
    if not students:
        raise ExogenError.at(path, "roster.no-student")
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


def column_of(heading: str) -> str:
    """Empty for a column that the teacher has added."""
    return _HEADERS.get(fold(heading.partition(";")[0]), "")


def _header(rows: list[list[str]], path: Path) -> tuple[int, list[str], int]:
    """The header's index, its columns, and how many of them French Excel packed in the first cell."""
    for index, row in enumerate(rows):
        first = split_cell(row[0])
        for cells, packed in ((row, 0), (first + row[1:], len(first))):
            header = [column_of(cell) for cell in cells]
            if "id" in header and "name" in header:
                return index, header, packed
    raise ExogenError.at(path, "roster.no-class-header")


def _student(cells: dict[str, str], path: Path, line: int) -> Student:
    given = exact_id(cells.get("id", ""), cells.get(_EXACT_ID, ""))
    name = cells.get("name", "")
    if not name and not given:
        raise ExogenError.at(path, "roster.no-id-or-name", line=line)
    if not name:
        name, given = given, given if is_safe(given) or " " not in given else ""
    if given and not is_safe(given):
        raise ExogenError.at(path, "roster.unsafe-id", line=line, id=given, limit=MAX_ID)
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
    for team, members in teams.items():
        if name_key(team) in names and all(name_key(member.name) != name_key(team) for member in members):
            raise ExogenError.at(path, "roster.team-is-a-name", name=members[0].name, team=team)
        groups = Counter(member.group for member in members)
        if len(groups) > 1 and min(groups.values()) > 1:
            raise ExogenError.at(path, "roster.team-in-groups", team=team, groups=", ".join(groups))
