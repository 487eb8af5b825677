"""The class list, as Pronote, Moodle, Canvas, Capytale or a teacher saves it."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from exogen.assignment.limits import Limits
from exogen.assignment.moodle import group_name
from exogen.assignment.names import fold, is_safe, name_key, one_line, slug, spreadsheet_rewrites
from exogen.assignment.students import Student, check_teams, exact_id, read_platform_id, read_team
from exogen.assignment.tables import is_workbook, parse_sheets, split_cell, tidy, unguard
from exogen.errors import ExogenError
from exogen.files import decode, read_bytes

Rows = list[list[str]]

# Folded headers. Where a file has several of one kind, the earliest in this list is read.
_HEADERS = {
    "name": "full name|nom complet|eleves|eleve|student|students|student name|etudiant|etudiants|etudiant e"
    "|nom prenom|nom et prenom|noms et prenoms|noms prenoms|prenom nom|prenom et nom|nom de l eleve"
    "|nom de l etudiant|fullname|pupil|name|names",
    "last": "nom de famille|last name|lastname|surname|family name|nom|noms|nom d usage",
    "first": "prenom|prenoms|prenom s|first name|firstname|given name|forename",
    "id": "id|id number|numero d identification|student id|student number|numero etudiant|numero d etudiant"
    "|n° etudiant|matricule|identifier|identifiant",
    "email": "email address|adresse de courriel|adresse e mail|e mail address|adresse email|adresse mail"
    "|email|e mail|courriel|mail|sis login id",
    "group": "group|groupe|groups|groupes|section|classe de rattachement|classe|class",
    "team": "team|binome|binomes|equipe|pair|trinome",
    "platform_id": "platform id",
    "exact_id": "exact id",
}
_KINDS = {header: (kind, rank) for kind, headers in _HEADERS.items() for rank, header in enumerate(headers.split("|"))}
_NAMES = ("name", "last", "first")
_HEADER_ROWS = 30
_PARTICIPANT = re.compile(r"participant ?([0-9]+)")
_SUMMARY = re.compile(
    r"(?:(?:total|effectif) )?[0-9]+ (?:eleve|etudiant|student)(?:s| s)?|(?:total|effectif)(?: [0-9]+)?"
    r"|(?:moyenne|moy)(?: de la classe| du groupe| generale)?|(?:class )?average|points possibles?"
)
_TITLE = re.compile(r"(?:liste?|classe?|groupe?|roster|eleves|etudiants|students) .*")
_TEST_STUDENT = {"student test", "etudiant test", "eleve test"}


def read_roster(path: Path, limits: Limits) -> list[Student]:
    """The students in the file's order, each with an id of their own. Other columns are never kept."""
    too_many = ExogenError.at(path, "roster.too-large", limit=limits.roster_students)
    with suppress(OSError):
        if path.stat().st_size > max(20 * 2**20, 1000 * limits.roster_students):
            raise too_many
    found: dict[int, Student] = {}
    for line, student in _students(_table(read_bytes(path), path), path):
        found[line] = student
        if len(found) > limits.roster_students:
            raise too_many
    if not found:
        raise ExogenError.at(path, "roster.empty")
    students = _with_ids(_without_repeats(found, path))
    check_teams(students, path)
    return students


def is_canvas_extra(name: str) -> bool:
    """Whether a row of a Canvas gradebook is about something else than a student."""
    return name_key(name) in _TEST_STUDENT or fold(name) in ("", "points possible", "points possibles")


def _table(data: bytes, path: Path) -> Rows:
    """The rows that hold the class: under a header, or else in a single column."""
    raw = parse_sheets(data, str(path))
    sheets = {title: _unpacked(tidy(rows, str(path)), path) for title, rows in raw.items()}
    sheets = {title: rows for title, rows in sheets.items() if _top(rows) is not None} or sheets
    if len(sheets) > 1:
        raise ExogenError.at(path, "roster.several-sheets", sheets=", ".join(sheets))
    rows = next(iter(sheets.values()), [])
    top = _top(rows)
    if is_workbook(data) or not rows or len(rows[0]) == 1:
        return rows
    if top is None or len(raw[""][top]) == 1:
        return _whole_lines(decode(data), rows) or rows
    width = len(raw[""][top])
    for line, row in enumerate(rows[top + 1 :], top + 2):
        if any(row[width:]):
            raise ExogenError.at(path, "roster.shifted", line=line)
    return rows


def _unpacked(rows: Rows, path: Path) -> Rows:
    """Split a CSV file that a spreadsheet opened, and saved, as a single column."""
    if _top(rows) is None:
        for sign in ",;\t":
            if _top([split_cell(row[0], sign) for row in rows[:_HEADER_ROWS]]) is not None:
                packed = tidy([split_cell(row[0], sign) for row in rows], str(path))
                return [left + row[1:] for left, row in zip(packed, rows, strict=False)]
    return rows


def _whole_lines(text: str, rows: Rows) -> Rows | None:
    """One name a line, if the separators seem to be part of the names, as in `Dupont, Jean`."""
    lines = [line.strip().strip(",;") for line in text.split("\n") if not line.lower().startswith("sep=")]
    widths = [sum(map(bool, row)) for row in rows if any(row)]
    rare = 2 * sum(width > 1 for width in widths) <= len(widths)
    if not rare and not all(re.fullmatch(r"[^,;\t|]*(?:, [^,;\t|@0-9]+)?", line) for line in lines):
        return None
    quoted = re.compile(r'"(?:[^"]|"")*"')
    return [split_cell(line) if quoted.fullmatch(line) else [unguard(line)] for line in lines]


def _kinds(row: list[str]) -> dict[int, tuple[str, int]]:
    return {x: _KINDS[key] for x, cell in enumerate(row) if cell and (key := fold(cell[:100])) in _KINDS}


def _top(rows: Rows) -> int | None:
    """The header's index. A title may read 'Élèves' too, so the row with the most known headers wins."""
    scores = {}
    for y, row in enumerate(rows[:_HEADER_ROWS]):
        kinds = {kind for kind, _ in _kinds(row).values()}
        anonymous = "id" in kinds and {"maximum grade", "note maximale"} & set(map(fold, row))
        if kinds.intersection(_NAMES) or anonymous:
            scores[y] = (len(kinds), sum(map(bool, row)))
    return max(scores, key=scores.__getitem__, default=None)


def _columns(rows: Rows, top: int, path: Path) -> dict[str, int]:
    """Where each kind of cell is, from the header and from a second header row that refines it."""
    kinds = _kinds(rows[top])
    if top + 1 < len(rows) and _top([rows[top + 1]]) is not None:
        kinds |= _kinds(rows[top + 1])
    columns: dict[str, int] = {}
    for x, (kind, _) in sorted(kinds.items(), key=lambda item: item[1]):
        if not any(row[x] for row in rows[top + 1 :]):
            continue
        first = columns.setdefault(kind, x)
        twin = kinds[first] == kinds[x] and kind in (*_NAMES, "id", "team")
        if twin and any(row[first] != row[x] for row in rows[top + 1 :]):
            raise ExogenError.at(
                path, "roster.twin-columns", line=top + 1, first=first + 1, second=x + 1, heading=rows[top][x] or kind
            )
    return columns


def _students(rows: Rows, path: Path) -> Iterator[tuple[int, Student]]:
    """Each student with their line, and with no id where the file gives none that is safe."""
    top = _top(rows)
    if top is None:
        yield from _bare_names(rows, path)
        return
    columns = _columns(rows, top, path)
    headers = [fold(cell) for cell in rows[top]]
    canvas = "id" in headers and (
        "sis login id" in headers or ("section" in headers and headers[0] in ("student", "lastname"))
    )
    moodle = next((x for x, header in enumerate(headers) if header in ("identifier", "identifiant")), None)
    for line, row in enumerate(rows[top + 1 :], top + 2):
        cells = defaultdict(str, {kind: one_line(row[x]) for kind, x in columns.items()})
        name = _name(cells)
        given, number = exact_id(cells["id"], cells["exact_id"]), cells["platform_id"]
        email = cells["email"] if "@" in cells["email"] else ""
        if canvas:
            if is_canvas_extra(name):
                continue
            last, _, first = name.partition(",")
            name, given, number = f"{first} {last}".strip(), "", given
        elif moodle is not None and (participant := _PARTICIPANT.fullmatch(fold(row[moodle]))):
            # Anonymous marking hides the names.
            name, number = name or row[moodle], participant[1]
            given = "" if columns.get("id") == moodle else given
            # The worksheet names groups only if each hands in one work for all its members.
            cells["team"] = cells["team"] or group_name(cells["group"])
        if _is_heading(cells) or _SUMMARY.fullmatch(fold(name)):
            continue
        if not fold(name):
            if email or (given and not _SUMMARY.fullmatch(fold(given)) and is_safe(given)):
                raise ExogenError.at(path, "roster.no-name", line=line)
            continue
        team, number = read_team(cells["team"]), read_platform_id(number)
        yield line, Student(given if is_safe(given) else "", name, email, cells["group"], team, number)


def _name(cells: dict[str, str]) -> str:
    whole, first, last = cells["name"], cells["first"], cells["last"]
    if first and last:
        return f"{first} {last}"
    if whole and set(fold(first).split()) < set(fold(whole).split()):
        return whole
    return f"{first} {whole or last}".strip()


def _is_heading(cells: dict[str, str]) -> bool:
    """A second header row, or the header again at the top of a page."""
    names = [fold(cells[kind]) for kind in _NAMES if cells[kind]]
    return bool(names) and all(_KINDS.get(name, ("", 0))[0] in _NAMES for name in names)


def _bare_names(rows: Rows, path: Path) -> Iterator[tuple[int, Student]]:
    names = {}
    for line, row in enumerate(rows, 1):
        cells = [one_line(cell) for cell in row if cell]
        if len(cells) > 1:
            raise ExogenError.at(path, "roster.no-header", line=line)
        if cells and fold(cells[0]) and not _SUMMARY.fullmatch(fold(cells[0])):
            names[line] = cells[0]
    numbered = [line for line, name in names.items() if re.search("[0-9]", name)]
    started = False
    for line, name in names.items():
        if not started and (name.startswith("#") or name.endswith(":") or _TITLE.fullmatch(fold(name))):
            continue
        if not started and numbered == [line] and len(names) > 1:
            raise ExogenError.at(path, "roster.title-or-student", line=line, name=name)
        started = True
        yield line, Student("", name)


def _without_repeats(found: dict[int, Student], path: Path) -> list[Student]:
    """Only an id tells that two lines are one student: equal names are namesakes."""
    students = []
    lines: dict[tuple[str, str], int] = {}
    for line, student in found.items():
        keys = [key for key in (("id", student.id.casefold()), ("number", student.platform_id)) if key[1]]
        repeats = [(key, first) for key in keys if (first := lines.setdefault(key, line)) != line]
        for (kind, value), first in repeats:
            if replace(found[first], group="") != replace(student, group=""):
                raise ExogenError.at(
                    path, f"roster.{kind}-taken", line=line, value=value, name=found[first].name, first=first
                )
        if not repeats:
            students.append(student)
    return students


def _with_ids(students: list[Student]) -> list[Student]:
    taken = {student.id.casefold() for student in students}
    uses: Counter[str] = Counter()

    def new_id(name: str) -> str:
        base = slug(name)
        while True:
            uses[base] += 1
            candidate = base if uses[base] == 1 else f"{base}-{uses[base]}"
            if spreadsheet_rewrites(candidate):
                candidate = f"x-{candidate}"
            if candidate not in taken:
                taken.add(candidate)
                return candidate

    return [student if student.id else replace(student, id=new_id(student.name)) for student in students]
