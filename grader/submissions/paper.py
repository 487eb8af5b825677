"""Answers given on paper, which the teacher types as a table of student, question and answer."""

import hashlib
import io
import json
import re
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from exogen.assignment.names import fold, name_key
from exogen.assignment.tables import is_workbook, parse_sheets, tidy
from exogen.errors import ExogenError
from exogen.messages import Explained
from exogen.notices import Notice
from grader.submissions.models import Answer, Refused, Submission
from grader.submissions.table_kinds import review_columns, table_kind

_HEADERS = {
    "student": (
        *("student", "students", "pupil", "eleve", "eleves", "etudiant", "etudiants", "etudiante"),
        *("etudiant e", "id", "student id", "identifiant", "full name", "student name", "nom complet"),
        *("nom prenom", "nom et prenom", "nom de l eleve", "name", "nom", "last name", "surname", "code"),
    ),
    "first name": ("prenom", "first name"),
    "question": ("question", "questions", "question id", "question number", "n° question", "n° de question"),
    "answer": ("answer", "answers", "response", "reponse", "reponses", "reponse de l eleve"),
}
_LIMITS = {
    "tables.too-large.cause": "review.too-many-cells",
    "tables.workbook-too-large.cause": "review.large-workbook",
}
_NUMBER = re.compile(r"(\d+)[.,](\d+)")
_DATE = re.compile(r"\d+([/-])\d+\1\d+.*|\d+:\d+(?::\d+)?|\d{1,2}[- ][^\W\d]{3,9}\.?|[^\W\d]{3,5}\.?-\d\d")


@dataclass(frozen=True)
class _Line:
    number: int
    student: str
    # Whether the student's cell is empty, so that it is the one above.
    carried: bool
    question: str
    # Whether the spreadsheet holds the question as a number.
    numeric: bool
    answer: str
    # Whether the answer may not be what was written on the paper.
    altered: bool


def read_paper(data: bytes, file: str) -> Iterator[Submission | Refused]:
    """One item for each student, in the table's order."""
    with suppress(ExogenError):
        if kind := table_kind(data, file):
            yield Refused(file, Explained(f"review.{kind}-table"), harmless=True)
            return
    students: dict[str, list[_Line]] = {}
    for line in _lines(data, file):
        students.setdefault(name_key(line.student), []).append(line)
    for lines in students.values():
        try:
            yield _submission(lines, file)
        except Explained as why:
            yield Refused(file, why)


def _lines(data: bytes, file: str) -> list[_Line]:
    try:
        sheets = {title: tidy(rows, file) for title, rows in parse_sheets(data, file).items()}
    except ExogenError as error:
        raise _unreadable(error) from error
    lines: list[_Line] = []
    headed = False
    for title, rows in sheets.items():
        for top, row in enumerate(rows):
            if columns := _columns(row):
                _refuse_points(rows, top)
                headed = True
                lines += _sheet_lines(rows, top, columns, _converted(data, title))
                break
    if not lines:
        raise Explained("submissions.table_empty" if headed else "submissions.table_header")
    return lines


def _unreadable(error: ExogenError) -> Explained:
    """The reason, in words that a report can show in either language."""
    if error.line:
        return Explained("submissions.table_quote", {"line": error.line})
    if isinstance(error.cause, Notice) and error.cause.key in _LIMITS:
        return Explained(_LIMITS[error.cause.key], {"limit": f"{error.cause.values['limit']:_}".replace("_", " ")})
    return Explained("submissions.table_corrupt")


def _refuse_points(rows: list[list[str]], top: int) -> None:
    """It may be a review table cut down to a few columns, whose answers would then replace the students' own."""
    points = review_columns(rows[top]).get("points")
    if points is not None and any(row[points] for row in rows[top + 1 :]):
        raise Explained("review.answers-and-points")


def _columns(row: list[str]) -> dict[str, int] | None:
    cells = [fold(cell[:50]) for cell in row]
    columns = {}
    for column, names in _HEADERS.items():
        if name := next((name for name in names if name in cells), None):
            columns[column] = cells.index(name)
    if not {"student", "question", "answer"} <= columns.keys():
        return None
    if cells[columns["student"]] not in ("nom", "name", "last name", "surname"):
        columns.pop("first name", None)
    return columns


def _converted(data: bytes, title: str) -> set[tuple[int, int]]:
    """The cells that the spreadsheet holds as numbers or dates: it has forgotten how they were typed."""
    if not is_workbook(data):
        return set()
    from python_calamine import CalamineWorkbook

    sheet = CalamineWorkbook.from_filelike(io.BytesIO(data)).get_sheet_by_name(title)
    rows = sheet.to_python(skip_empty_area=False)
    return {(y, x) for y, row in enumerate(rows) for x, cell in enumerate(row) if not isinstance(cell, str)}


def _sheet_lines(
    rows: list[list[str]], top: int, columns: dict[str, int], converted: set[tuple[int, int]]
) -> Iterator[_Line]:
    header, student, at = rows[top], "", columns["answer"]
    for y in range(top + 1, len(rows)):
        row = rows[y]
        name = " ".join(row[columns[key]] for key in ("student", "first name") if key in columns).strip()
        student = name or student
        question, answer = row[columns["question"]], row[at]
        if not (question or answer) or row == header:
            continue
        # A comma left unquoted in a CSV file spills the rest of the answer past the header.
        spilt = [cell for cell, title in zip(row[at + 1 :], header[at + 1 :], strict=True) if cell and not title]
        altered = bool(spilt) or (y, at) in converted or answer.startswith(("#NAME?", "#NOM?", "#VAL", "Err:"))
        numeric = (y, columns["question"]) in converted
        yield _Line(y + 1, student, not name, question, numeric, " | ".join([answer, *spilt]), altered)


def _submission(lines: list[_Line], file: str) -> Submission:
    student = lines[0].student
    content = json.dumps([student, [(line.question, line.answer, line.altered) for line in lines]])
    submission = Submission(file=file, digest=hashlib.sha256(content.encode()).hexdigest(), student=student)
    questions = [_NUMBER.sub(r"\1.\2", unicodedata.normalize("NFKC", line.question)) for line in lines]
    written, seen = set(questions), set[str]()
    for line, question in zip(lines, questions, strict=True):
        where: dict[str, object] = {"line": line.number, "student": student, "question": line.question}
        if not student or (line.carried and question in seen):
            raise Explained("submissions.paper_no_student", where)
        if not question:
            raise Explained("submissions.paper_no_question", where)
        if _DATE.fullmatch(question):
            raise Explained("submissions.paper_date", where)
        # A spreadsheet turns 2.10 into 2.1.
        exercise, _, part = question.partition(".")
        misplaced = f"{exercise}.9" in seen or (line.numeric and question in seen)
        if part == "1" and misplaced and f"{exercise}.10" not in written:
            raise Explained("submissions.paper_tenth", where)
        seen.add(question)
        if line.altered:
            doubtful = [submission.garbled[question]] if question in submission.garbled else []
            submission.garbled[question] = " | ".join([*doubtful, line.answer])
            continue
        submission.answers.setdefault(question, []).append(Answer(text=line.answer, origin="paper", cell=0))
    return submission
