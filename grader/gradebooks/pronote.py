"""Pronote: a column of marks out of 20, to paste, and the same marks beside the names, to check it."""

from itertools import pairwise

from exogen.assignment.limits import Limits
from exogen.assignment.names import fold
from exogen.assignment.roster import read_roster
from exogen.assignment.students import Student
from exogen.assignment.tables import csv_bytes, write_number
from exogen.files import write_atomic
from exogen.messages import say
from exogen.notices import Notice
from grader.gradebooks._book import Exported, Gradebook
from grader.gradebooks._matching import Row, match_rows

OUT_OF = 20
NOT_HANDED_IN = "N.Rdu"


def export(book: Gradebook) -> Exported:
    lines, warnings = _lines(book)
    lang = book.results.language
    table = [[say(lang, f"gradebooks.{key}") for key in ("student", "mark_out_of_20", "remark")]]
    for name, student in lines:
        result = book.results.students.get(student.id) if student else None
        remark = say(lang, "gradebooks.provisional") if result and result.provisional else ""
        table.append([name, _cell(book, student) if student else "", remark])

    column, check = book.target("pronote.txt"), book.target("pronote.csv")
    write_atomic(column, "".join(f"{row[1]}\r\n" for row in table[1:]))
    write_atomic(check, csv_bytes(table, "fr"))
    step = Notice("gradebooks.pronote-step", out_of=OUT_OF, count=len(lines), check=check.name, column=column.name)
    return Exported([column, check], warnings, step)


def _lines(book: Gradebook) -> tuple[list[tuple[str, Student | None]], list[str]]:
    """The names in Pronote's order. Pasting goes by position: one line out of place shifts every mark."""
    if book.into is not None:
        roster = read_roster(book.into, Limits())
        rows = {index: Row(student.name, student.email) for index, student in enumerate(roster)}
        matched, warnings = match_rows(rows, book.students, book.into, place="student")
        return [(row.name, matched.get(index)) for index, row in rows.items()], warnings
    warnings = []
    for before, after in pairwise(book.students):
        if all(_order(before.name, gap) > _order(after.name, gap) for gap in (" ", "")):
            warnings.append(Notice("gradebooks.pronote-order", after=after.name, before=before.name))
            break
    return [(student.name, student) for student in book.students], warnings


def _order(name: str, gap: str) -> str:
    return gap.join(fold(name).split())


def _cell(book: Gradebook, student: Student) -> str:
    mark = book.mark(student, OUT_OF)
    if mark is not None:
        return write_number(float(mark), "fr")
    result = book.results.students.get(student.id)
    return NOT_HANDED_IN if result and result.status == "missing" else ""
