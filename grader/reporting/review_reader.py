"""From the rows of review.csv to the teacher's decisions."""

import re
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from exogen.assignment.codes import normal_code
from exogen.assignment.folder import Assignment, sheet_id
from exogen.assignment.frozen import load
from exogen.assignment.names import fold, spreadsheet_rewrites
from exogen.assignment.results import Results
from exogen.assignment.sheet import Sheet
from exogen.assignment.students import Student
from exogen.assignment.tables import read_number
from exogen.errors import ExogenError
from exogen.messages import Explained
from exogen.notices import Notice
from grader.reporting.decisions import FLAG, WHOLE, Decision, Decisions, answer_to
from grader.reporting.review_rows import Cells, review_rows
from grader.submissions.attributing import Attribution, class_matcher


def read_decisions(
    assignment: Assignment, sheet: Sheet, prefilled: Mapping[str, str], shown: Results | None
) -> Decisions:
    """Those kept so far, updated by review.csv: an emptied cell undoes one, a deleted row does not.

    `sheet` is any sheet of the class. `prefilled` gives the sheet that each file belongs to without a decision.
    `shown` is what the teacher had before them: a newer notebook may have come in with this very call.
    """
    stored, review = assignment.private / "decisions.json", assignment.results / "review.csv"
    decisions = load(Decisions, stored) if stored.exists() else Decisions()
    maxima = {item.id: item.points for item in sheet.printed_items} | {WHOLE: sheet.settings.out_of}
    if review.exists():
        _Reader(assignment, sheet, decisions, review, maxima, shown).read(prefilled)
    for own in decisions.marks.values():
        for question, decision in own.items():
            # Full marks stay full marks when a question's points change.
            if decision.points is not None and decision.maximum and (most := maxima.get(question)):
                decision.points, decision.maximum = min(round(decision.points * most / decision.maximum, 4), most), most
    return decisions


class _Reader:
    def __init__(
        self,
        assignment: Assignment,
        sheet: Sheet,
        decisions: Decisions,
        file: Path,
        maxima: dict[str, float],
        shown: Results | None,
    ) -> None:
        self.assignment, self.sheet, self.decisions, self.file, self.maxima = assignment, sheet, decisions, file, maxima
        self.matcher, self.line = class_matcher(assignment), 0
        self.sheets = {code: id_ for id_, code in assignment.all_codes.items()}
        self.marks: dict[tuple[str, str], Decision] = {}
        self.files: dict[str, Attribution] = {}
        self.shown = shown

    def read(self, prefilled: Mapping[str, str]) -> None:
        for line, cells in review_rows(self.file):
            self.line = line
            self._read_row(self._read_flag(cells) if cells["reference"].startswith(FLAG) else cells, prefilled)
        marks = self.decisions.marks
        for (owner, question), decision in self.marks.items():
            before = marks.setdefault(owner, {}).pop(question, Decision())
            if _without_signs(before.comment, decision.comment):
                decision.comment = before.comment
            if decision.points is not None:
                decision.given = before.given if before.points == decision.points else self._shown(owner, question)
            if decision != Decision():
                marks[owner][question] = decision
        self.decisions.marks = {owner: own for owner, own in marks.items() if own}
        self.decisions.files = {
            r: said for r, said in (self.decisions.files | self.files).items() if said != Attribution()
        }

    def _read_flag(self, cells: Cells) -> Cells:
        """Returns the rest of the row, which is about the student's whole work."""
        ignored, reference = _says_ignore(cells), cells["reference"]
        others = [kept for kept in self.decisions.dismissed if kept != reference]
        self.decisions.dismissed = sorted(others + [reference] * ignored)
        return cells | {"what": "flag", "reference": "", "student": "" if ignored else cells["student"]}

    def _read_row(self, cells: Cells, prefilled: Mapping[str, str]) -> None:
        ignored, reference = _says_ignore(cells), cells["reference"]
        marked = bool(cells["points"] or cells["comment"])
        if not reference and (cells["sheet"] or ignored):
            raise self._error("review.not-a-file-row")
        try:
            student = None if ignored else self._student(cells, marked)
        except Explained as why:
            cell = cells["student"] or cells["name"]
            # A student who has left the class keeps their rows until the file is written again.
            if not (marked or reference) or self._has_left(cell):
                return
            raise self._error("review.stranger", name=cell) from why
        if student is None and (cells["points"] or (cells["comment"] and not reference)):
            raise self._error("review.no-student")
        owner = sheet_id(student) if student else ""
        if reference:
            said = Attribution(
                student=student.id if student and owner != prefilled.get(reference) else "",
                sheet=self._sheet(cells["sheet"]),
                ignore=ignored,
                note="" if student else cells["comment"],
            )
            self._attribute(reference, said)
        # Empty cells on a file's row or a flag's undo nothing: what is said of a whole work has a row of its own.
        silent = not marked and not cells["question"] and (reference or cells["what"] == "flag")
        if owner and not silent and (question := self._question(cells["question"], owner, marked)) is not None:
            self._merge(owner, question, cells)

    def _attribute(self, reference: str, said: Attribution) -> None:
        """A file may have several rows: one that changes what was decided wins over one that repeats it."""
        before = self.decisions.files.get(reference, Attribution())
        if self.files.get(reference, before) == before:
            self.files[reference] = said
        elif said not in (before, self.files[reference]):
            raise self._error("review.file-twice")

    def _student(self, cells: Cells, marked: bool) -> Student | None:
        cell, named = cells["student"], None
        if cells["reference"]:
            return self.matcher.meant(cell) if cell else None
        if not cell:
            return self.matcher.meant(cells["name"]) if cells["name"] else None
        with suppress(Explained):
            named = self.matcher.meant(cells["name"]) if marked and cells["name"] else None
        try:
            student = self.matcher.meant(cell)
        except Explained:
            if named and spreadsheet_rewrites(named.id) and re.search("[0-9]", cell):
                return named
            raise
        if named and sheet_id(named) != sheet_id(student):
            raise self._error("review.two-students", first=cell, second=named.name)
        return student

    def _has_left(self, id_: str) -> bool:
        sheets = map(self.assignment.frozen_sheet, self.assignment.all_codes)
        return any(sheet and id_ in sheet.students for sheet in sheets)

    def _sheet(self, cell: str) -> str:
        try:
            return cell and (self.sheets.get(normal_code(cell)) or sheet_id(self.matcher.meant(cell)))
        except Explained as why:
            raise self._error("review.no-sheet", name=cell) from why

    def _shown(self, owner: str, question: str) -> str | None:
        result = self.shown and self.shown.students.get(self.assignment.owners[owner][0].id)
        if not result or (result.status != "graded" and owner in self._given_a_file()):
            return None
        return answer_to(result, question)

    def _given_a_file(self) -> set[str]:
        ids = {said.student for said in self.files.values()}
        return {sheet_id(student) for student in self.assignment.students if student.id in ids}

    def _question(self, cell: str, owner: str, filled: bool) -> str | None:
        if not cell:
            return WHOLE
        item = self.sheet.find(cell)
        if item and re.fullmatch(r"\d+[.,]\d", cell) and self.sheet.find(f"{cell}0"):
            raise self._error("review.ambiguous-number", cell=cell, number=item.number)
        if item is None and filled and cell not in self.decisions.marks.get(owner, {}):
            raise self._error("review.no-question", name=cell)
        return item.id if item else None

    def _merge(self, owner: str, question: str, cells: Cells) -> None:
        decision = self.marks.setdefault((owner, question), Decision())
        if cells["points"]:
            points, most = read_number(cells["points"]), self._maximum(owner, question, cells["maximum"])
            if points is None or not 0 <= points <= most:
                raise self._error("review.not-a-mark", cell=cells["points"], most=most)
            if decision.points not in (None, points):
                raise self._error("review.points-twice")
            decision.points, decision.maximum = points, most
        if cells["comment"] not in decision.comment:
            decision.comment = f"{decision.comment} {cells['comment']}".strip()

    def _maximum(self, owner: str, question: str, cell: str) -> float:
        """What the row's points are out of: the settings may have changed since it was written."""
        stated, known = read_number(cell), [self.maxima[question]]
        if stated is None:
            return known[0]
        known.append(self.decisions.marks.get(owner, {}).get(question, Decision()).maximum or known[0])
        if self.shown:
            known += [q.points for q in self.shown.questions if q.id == question] if question else [self.shown.out_of]
        if (most := next((most for most in known if abs(most - stated) < 1e-6), None)) is None:
            what = question or Notice("review.final-mark")
            raise self._error("review.other-maximum", what=what, most=known[0], stated=stated)
        return most

    def _error(self, key: str, **values: object) -> ExogenError:
        return ExogenError.at(self.file, key, self.line, **values)


def _says_ignore(cells: Cells) -> bool:
    return bool(re.fullmatch(r"(?:a )?ignor(?:e|er|ed|ee)", fold(cells["student"])))


def _without_signs(kept: str, saved: str) -> bool:
    """Whether `saved` is `kept` after Excel's plain CSV, which writes ? for σ."""
    return len(kept) == len(saved) and all(
        a == b or (b == "?" and ord(a) > 127) for a, b in zip(kept, saved, strict=True)
    )
