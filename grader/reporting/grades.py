"""results/grades.csv and grades.xlsx: one row for each student."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from exogen.assignment.folder import Assignment
from exogen.assignment.own_files import OwnFiles, keep_copy
from exogen.assignment.results import Results
from exogen.assignment.students import Student
from exogen.assignment.tables import Cell, csv_bytes, is_workbook, read_number, tidy, xlsx_bytes
from exogen.errors import ExogenError
from exogen.files import write_atomic
from exogen.messages import say
from exogen.notices import Notice, clauses
from exogen.publishing.instructions import write_points
from grader.reporting.reminders import few
from grader.submissions.table_kinds import sheets_as_typed


def grade_rows(students: Sequence[Student], results: Results) -> list[list[Cell]]:
    def word(name: str) -> str:
        return say(results.language, f"review.{name}", out_of=write_points(results.out_of, results.language))

    names = ("name", "group", "status", "mark", "provisional", "late", "flags", "points", "maximum")
    rows: list[list[Cell]] = [["id", *map(word, names), *(question.id for question in results.questions)]]
    for student in students:
        result = results.students[student.id]
        marks = (result.questions.get(question.id) for question in results.questions)
        rows.append(
            [
                *(student.id, student.name, student.group, word(f"status-{result.status}"), result.mark),
                *(word("yes") if fact else "" for fact in (result.provisional, result.late)),
                " ".join(flag.code for flag in result.flags),
                round(result.points, 2) if result.status == "graded" else None,
                result.max_points,
                *(None if mark is None or mark.pending else round(mark.points, 2) for mark in marks),
            ]
        )
    return rows


def write_grades(assignment: Assignment, results: Results, before: Results | None) -> dict[Path, bytes]:
    """Returns what was written. A file that the teacher has typed in is first kept aside."""
    rows, lang, own = grade_rows(assignment.students, results), results.language, OwnFiles(assignment.private)
    contents = {
        assignment.results / "grades.csv": csv_bytes(rows, lang),
        assignment.results / "grades.xlsx": xlsx_bytes(rows, say(lang, "review.grades")),
    }
    own.remember(contents)
    for file, content in contents.items():
        saved = own.foreign_content(file)
        typed = _typed(saved, file, assignment, [results, before or results]) if saved else []
        # A workbook may also hold notes, colours or a chart.
        copy = keep_copy(file, saved) if saved and (typed or is_workbook(saved)) else None
        write_atomic(file, content)
        if typed:
            assignment.news.append(Notice("review.grades-edited", file=file.name, cells=few(typed, clauses), copy=copy))
    return contents


def _typed(data: bytes, file: Path, assignment: Assignment, known: Sequence[Results]) -> list[str]:
    """The cells that none of these results would have put there. A spreadsheet's mere re-saving changes none."""
    ours: set[tuple[Cell, ...]] = set()
    enrolled = {student.id: student for student in assignment.students}
    for results in known:
        students = [replace(enrolled.get(id_, Student(id_, "")), name=r.name) for id_, r in results.students.items()]
        ours |= {key for key, _ in _cells(grade_rows(students, results))}
    try:
        sheets = [tidy(rows, str(file)) for rows in sheets_as_typed(data, str(file)).values()]
    except ExogenError:
        return [Notice("review.grades-unreadable")]
    return [words for rows in sheets for key, words in _cells(rows) if key not in ours]


def _cells(rows: Sequence[Sequence[Cell]]) -> Iterator[tuple[tuple[Cell, ...], str]]:
    """Each filled cell: what identifies it and its content, whatever the format, and its name for the teacher."""
    for row in rows:
        for heading, cell in zip(rows[0], row, strict=True):
            if cell not in (None, ""):
                name = row[1] if len(row) > 1 else ""
                words = Notice("review.grades-cell", name=name or row[0], column=heading, cell=cell)
                yield (_plain(row[0]), _plain(heading), _plain(cell)), words


def _plain(cell: Cell) -> Cell:
    number = read_number(str(cell))
    return str(cell) if number is None else round(number, 6)
