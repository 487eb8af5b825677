"""What the teacher has written in review.csv. It is kept in private/, and outlives every later `grade`."""

import re
from pathlib import Path
from typing import Literal

from pydantic import BaseModel

from exogen.assignment.folder import Assignment, sheet_id
from exogen.assignment.frozen import load
from exogen.assignment.names import fold
from exogen.assignment.sheet import Sheet
from exogen.assignment.tables import read_number, read_table
from exogen.errors import ExogenError
from exogen.files import write_atomic
from exogen.messages import LANGUAGES, Explained, say
from grader.submissions.sorting import Attribution, class_matcher

WHOLE = ""  # in place of a question: the final mark, and a comment on the whole work
IGNORE = ("ignore", "ignorer")
_READ = ("student", "question", "points", "comment", "sheet", "reference")


class Decision(BaseModel):
    points: float | None = None
    comment: str = ""
    given: str | None = None  # the answer that the points were given for


class Decisions(BaseModel):
    """private/decisions.json"""

    format: Literal[1] = 1
    marks: dict[str, dict[str, Decision]] = {}  # by sheet, then by question
    files: dict[str, Attribution] = {}  # by reference


def save_decisions(assignment: Assignment, decisions: Decisions) -> None:
    write_atomic(assignment.private / "decisions.json", decisions.model_dump_json(indent=1), durable=True)


def read_decisions(assignment: Assignment, sheet: Sheet, prefilled: dict[str, str]) -> Decisions:
    """Those kept so far, updated by review.csv: an emptied cell undoes one, a deleted row does not.

    `sheet` is any sheet of the class. `prefilled` gives the sheet that each file belongs to without a decision.
    """
    stored, review = assignment.private / "decisions.json", assignment.results / "review.csv"
    decisions = load(Decisions, stored) if stored.exists() else Decisions()
    if review.exists():
        _Reader(assignment, sheet, decisions, review).read(prefilled)
    return decisions


class _Reader:
    def __init__(self, assignment: Assignment, sheet: Sheet, decisions: Decisions, file: Path) -> None:
        self.assignment, self.sheet, self.decisions, self.file = assignment, sheet, decisions, file
        self.matcher, self.students = class_matcher(assignment), {s.id: s for s in assignment.students}
        self.line = 0

    def read(self, prefilled: dict[str, str]) -> None:
        marks: dict[tuple[str, str], Decision] = {}
        files: dict[str, Attribution] = {}
        for line, cells in self._rows():
            self.line = line
            ignored = fold(cells["student"]) in IGNORE
            filled = any(cells[name] for name in ("points", "comment", "sheet"))
            student = "" if ignored else self._student(cells["student"], needed=filled or bool(cells["reference"]))
            owner = sheet_id(self.students[student]) if student else ""
            if reference := cells["reference"]:
                other = self._student(cells["sheet"], needed=True)
                said = Attribution(
                    student="" if owner == prefilled.get(reference) else student,
                    sheet=sheet_id(self.students[other]) if other else "",
                    ignore=ignored,
                )
                files[reference] = said if said != Attribution() else files.get(reference, said)
            elif cells["sheet"] or ignored:
                raise self._error("This row is not about a file", "Write that on the row that names the file.")
            if not owner and not cells["student"] and (cells["points"] or (cells["comment"] and not reference)):
                raise self._error("This row names no student", "Write the student's id or name.")
            if owner and (question := self._question(cells["question"], owner, filled)) is not None:
                self._merge(marks.setdefault((owner, question), Decision()), cells, question)
        for (owner, question), decision in marks.items():
            before = self.decisions.marks.setdefault(owner, {}).pop(question, Decision())
            if decision != Decision():
                decision.given = before.given if before.points == decision.points else None
                self.decisions.marks[owner][question] = decision
        self.decisions.marks = {owner: own for owner, own in self.decisions.marks.items() if own}
        self.decisions.files = {r: said for r, said in (self.decisions.files | files).items() if said != Attribution()}

    def _rows(self) -> list[tuple[int, dict[str, str]]]:
        table = read_table(self.file)
        known = {fold(say(lang, f"review.{name}")): name for lang in LANGUAGES for name in _READ}
        for top, header in enumerate(table):
            columns = {known[fold(cell)]: x for x, cell in enumerate(header) if fold(cell) in known}
            if {"student", "question", "points", "comment"} <= columns.keys():
                rows = enumerate(table[top + 1 :], top + 2)
                cells = (
                    (n, {name: row[columns[name]] if name in columns else "" for name in _READ})
                    for n, row in rows
                    if row != header
                )
                return list(cells)
        if not any(map(any, table)):
            return []
        remedy = "Put its first row back, or delete the file: what an earlier `grade` read from it is kept."
        raise ExogenError(self.file, "The columns student, question, points and comment are not all there", remedy)

    def _student(self, cell: str, needed: bool) -> str:
        try:
            return self.matcher.named(cell).students[0] if cell else ""
        except Explained as why:
            # A student who has left the class keeps their rows until the file is written again.
            if not needed or self.assignment.sheet_file(re.sub(r"[^\w-]", "", cell)).exists():
                return ""
            raise self._error(f"{cell!r} is not one student of the class", "Write an id of students.csv.") from why

    def _question(self, cell: str, owner: str, filled: bool) -> str | None:
        if not cell:
            return WHOLE
        item = self.sheet.find(cell)
        if item and re.fullmatch(r"\d+[.,]\d", cell) and self.sheet.find(f"{cell}0"):
            remedy = f"A spreadsheet drops a final zero: write Q{item.number} or Q{item.number}0."
            raise self._error(f"{cell} may be either of two questions", remedy)
        if item is None and filled and cell not in self.decisions.marks.get(owner, {}):
            raise self._error(f"No question is named {cell}", "Write its id, or its number as in Q2.3.")
        return item.id if item else None

    def _merge(self, decision: Decision, cells: dict[str, str], question: str) -> None:
        item = self.sheet.find(question) if question else None
        if cells["points"]:
            points, most = (
                read_number(cells["points"]),
                item.points if item else self.assignment.settings.out_of,
            )
            if points is None or not 0 <= points <= most:
                raise self._error(f"{cells['points']!r} is not a mark", f"Write a number from 0 to {most:g}.")
            if decision.points not in (None, points):
                raise self._error("An earlier row gives other points for the same work", "Keep one of the two.")
            decision.points = points
        if cells["comment"] not in decision.comment:
            decision.comment = f"{decision.comment} {cells['comment']}".strip()

    def _error(self, cause: str, remedy: str) -> ExogenError:
        return ExogenError(self.file, cause, remedy, self.line)
