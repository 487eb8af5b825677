"""Canvas: the gradebook's CSV export, with one column filled in."""

import re
from pathlib import Path

from exogen.assignment.names import fold
from exogen.assignment.roster import is_canvas_extra
from exogen.assignment.students import read_platform_id
from exogen.assignment.tables import read_number, read_table, write_number
from exogen.errors import ExogenError
from exogen.notices import Notice
from grader.gradebooks._book import Exported, Gradebook, differs, listed, write_upload
from grader.gradebooks._matching import Row, match_rows

_ASSIGNMENT = re.compile(r"(.*) \([0-9]+\)", re.DOTALL)
_POINTS = "    Points Possible"
_NOT_ASSIGNED = "N/A"


def export(book: Gradebook) -> Exported:
    source = book.source("gradebooks.canvas-needs-file")
    table = read_table(source)
    top, rows = _students(table, source)
    header = table[top]
    matched, warnings = match_rows(rows, book.students, source)

    points = next((row for row in table[top:] if fold(row[0]).startswith("points possible")), None)
    if points is None:
        raise ExogenError.at(source, "gradebooks.canvas-no-points-row")
    points[0] = _POINTS
    column = _column(header, [table[y] for y in rows], book.results.title)
    if column is None:
        column = len(header)
        for row in table:
            row.append("")
        # Canvas would read a number in brackets as the id of one of its assignments.
        header[column] = re.sub(r"\(([0-9]+)\)", r"\1", book.results.title) or "exogen"
        points[column] = write_number(book.results.out_of, "en")
        warnings.append(Notice("gradebooks.canvas-new-column", title=book.results.title, points=points[column]))
    maximum = read_number(points[column])
    if maximum is None or maximum <= 0:
        raise ExogenError.at(source, "gradebooks.canvas-no-points", title=header[column])

    changed, excused, unassigned = [], [], []
    for y, student in matched.items():
        mark = book.mark(student, maximum)
        if mark is None:
            continue
        if table[y][column].upper() == "EX":
            excused.append(student)
            continue
        if table[y][column].upper() == _NOT_ASSIGNED:
            unassigned.append(student)
            continue
        if differs(table[y][column], mark):
            changed.append(student)
        table[y][column] = str(mark)
    warnings += listed("gradebooks.canvas-replaced", changed)
    warnings += listed("gradebooks.canvas-excused", excused)
    warnings += listed("gradebooks.canvas-unassigned", unassigned)

    target = book.target("canvas-grades.csv")
    write_upload(target, table[top:], like=source)
    step = Notice("gradebooks.canvas-step", file=target.name, column=header[column])
    return Exported([target], warnings, step)


def _students(table: list[list[str]], source: Path) -> tuple[int, dict[int, Row]]:
    """The header's index, and the rows that are students."""
    for top, row in enumerate(table[:30]):
        header = [fold(cell) for cell in row]
        if header[:2] == ["student", "id"] or header[:3] == ["lastname", "firstname", "id"]:
            number = header.index("id")
            login = header.index("sis login id") if "sis login id" in header else None
            rows = {}
            for y in range(top + 1, len(table)):
                name = " ".join(table[y][:number]).strip()
                email = table[y][login] if login is not None and "@" in table[y][login] else ""
                if not is_canvas_extra(name):
                    rows[y] = Row(name, email, read_platform_id(table[y][number]))
            return top, rows
    raise ExogenError.at(source, "gradebooks.not-canvas")


def _column(header: list[str], rows: list[list[str]], title: str) -> int | None:
    """The assignment of that title, or else the only one, provided that no other marks are in it."""
    titles = {x: fold(found[1]) for x, cell in enumerate(header) if (found := _ASSIGNMENT.fullmatch(cell))}
    named = [x for x, cell in enumerate(header) if fold(title) in (titles.get(x), fold(cell)) and x > 2]
    if named:
        return named[0] if len(named) == 1 else None
    if len(titles) == 1:
        (only,) = titles
        if all(row[only].upper() in ("", "EX", _NOT_ASSIGNED) for row in rows):
            return only
    return None
