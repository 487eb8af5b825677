"""From the rows of a review table to what they ask for."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass

from exogen.assignment.codes import normal_code
from exogen.assignment.folder import Assignment, sheet_id
from exogen.assignment.names import fold, spreadsheet_rewrites
from exogen.assignment.results import Results
from exogen.assignment.sheet import Sheet
from exogen.assignment.students import Student
from exogen.assignment.tables import read_number
from exogen.errors import ExogenError
from exogen.messages import Explained
from exogen.notices import Notice
from grader.reporting.corrected_readings import correction, is_as_written
from grader.reporting.decisions import (
    FLAG,
    READING,
    WHOLE,
    Decision,
    Decisions,
    Edit,
    Part,
    Said,
    Subject,
    agree,
    answer_to,
    is_empty,
)
from grader.reporting.review_rows import Cells, ReviewTable
from grader.submissions.attributing import Attribution, class_matcher


@dataclass(frozen=True)
class Context:
    """What the rows of a review table are about."""

    assignment: Assignment
    sheet: Sheet  # any sheet of the class
    prefilled: Mapping[str, str]  # by reference: the sheet that each file belongs to without a decision
    shown: Results | None  # the last results written: a newer notebook may have come in with this very call

    @property
    def maxima(self) -> dict[str, float]:
        return {item.id: item.points for item in self.sheet.printed_items} | {WHOLE: self.sheet.settings.out_of}


class RowReader:
    """Reads the rows of a table that were written from one revision, `seen`, or from an unknown one."""

    def __init__(self, context: Context, table: ReviewTable, decisions: Decisions, seen: int | None) -> None:
        self.assignment, self.sheet, self.shown = context.assignment, context.sheet, context.shown
        self.prefilled, self.maxima, self.table, self.seen = context.prefilled, context.maxima, table, seen
        self.then = decisions if seen is None else decisions.as_of(seen)
        self.known = (decisions, self.then)
        self.matcher, self.line = class_matcher(self.assignment), 0
        self.sheets = {code: id_ for id_, code in self.assignment.all_codes.items()}
        self.versions = Counter(self.prefilled.values())  # by sheet: how many files have come for it
        self.marks: dict[Subject, Decision] = {}
        self.files: dict[Subject, Attribution] = {}
        self.readings: dict[Subject, Decision] = {}
        self.answers: dict[Subject, str] = {}  # as the rows show them
        # The kind of the row that exogen wrote for each subject. In a row that was added, an empty cell says nothing.
        self.kinds: dict[Subject, str] = {}
        self.too_old: list[Edit] = []  # what rows with no version ask for, and must not get

    def edits(self, rows: Sequence[tuple[int, Cells]]) -> list[Edit]:
        for self.line, cells in rows:
            self._read_row(self._read_flag(cells) if cells["reference"].startswith(FLAG) else cells)
        edits = list[Edit]()
        for subject, decision in self.marks.items():
            for said in (decisions.said(subject) for decisions in self.known):
                if isinstance(said, Decision) and _without_signs(said.comment, decision.comment):
                    decision.comment = said.comment
            if decision.points is not None:
                decision.given = self._answer_marked(subject)
            edits += self._edits(subject, decision, {"points": "points", "comment": "comment"})
        for subject, attribution in self.files.items():
            edits += self._edits(subject, attribution, {"student": "student", "sheet": "sheet", "note": "comment"})
        for subject, decision in self.readings.items():
            edits += self._edits(subject, decision, {"reading": "correction"})
        return edits

    def _edits(self, subject: Subject, said: Said, columns: Mapping[Part, str]) -> Iterator[Edit]:
        for part, column in columns.items():
            if column in self.table.columns and (subject in self.kinds or not is_empty(said, part)):
                edit = Edit(subject, part, said, self.seen)
                if self.seen is None and self._predates(edit):
                    self.too_old.append(edit)
                else:
                    yield edit

    def _predates(self, edit: Edit) -> bool:
        """Whether a row with no version, as the first release wrote them, is older than what it would replace."""
        now = self.then.said(edit.subject)
        if edit.subject not in self.kinds or is_empty(now, edit.part) or agree(now, edit.value, edit.part):
            return False
        if self.then.versioned and "version" not in self.table.columns:
            return True
        return is_empty(edit.value, edit.part) and self.kinds[edit.subject] != "settled"

    def _note_kind(self, subject: Subject, cells: Cells) -> None:
        if (cells["what"] or cells["version"]) and self.kinds.get(subject) != "settled":
            self.kinds[subject] = cells["what"]

    def _read_flag(self, cells: Cells) -> Cells:
        """Returns the rest of the row, which is about the student's whole work."""
        ignored = _says_ignore(cells)
        self._attribute(cells, Attribution(ignore=ignored))
        return cells | {"what": "flag", "reference": "", "student": "" if ignored else cells["student"]}

    def _read_row(self, cells: Cells) -> None:
        ignored, reference = _says_ignore(cells), cells["reference"]
        marked = bool(cells["points"] or cells["comment"] or cells["correction"])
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
        if student is None and (cells["points"] or cells["correction"] or (cells["comment"] and not reference)):
            raise self._error("review.no-student")
        owner = sheet_id(student) if student else ""
        if owner and self._is_about_a_reading(cells):
            self._correct(owner, cells)
            return
        if reference:
            said = Attribution(
                student=student.id if student and owner != self.prefilled.get(reference) else "",
                sheet=self._sheet(cells["sheet"]),
                ignore=ignored,
                note="" if student else cells["comment"],
            )
            self._attribute(cells, said)
        # Empty cells on a file's row or a flag's undo nothing: what is said of a whole work has a row of its own.
        borrowed = not cells["question"] and bool(reference or cells["what"] == "flag")
        if owner and (question := self._question(cells["question"], owner, marked)) is not None:
            self._merge(owner, question, cells)
            if not borrowed:
                self._note_kind(Subject(owner, question), cells)

    def _is_about_a_reading(self, cells: Cells) -> bool:
        """A settled answer has a maximum, and a settled reading none."""
        is_settled = cells["what"] == "settled" and bool(cells["question"]) and not cells["maximum"]
        written_so = cells["what"] == "reading" or (is_settled and not (cells["points"] or cells["comment"]))
        return bool(cells["correction"]) or (written_so and self.assignment.frozen.own_readings)

    def _correct(self, owner: str, cells: Cells) -> None:
        if cells["points"] or cells["comment"]:
            raise self._error("bench.not-an-answer")
        subject = Subject(owner, READING + cells["question"])
        kept = (said for decisions in self.known if isinstance(said := decisions.said(subject), Decision))
        # A cell that stands as it was written needs no reading, whatever the spreadsheet or the model has done since.
        decision = next((said for said in kept if is_as_written(said.reading, cells["correction"])), None)
        if decision is None:
            sheet, name, text = self.assignment.sheet(owner), cells["question"], cells["correction"]
            subject, decision = correction(sheet, owner, name, text, self.table.file, self.line)
        earlier = self.readings.get(subject)
        if earlier is None or agree(earlier, self.then.said(subject), "reading"):
            self.readings[subject] = Decision(reading=decision.reading)
        elif not any(agree(decision, other, "reading") for other in (earlier, self.then.said(subject))):
            raise self._error("bench.corrected-twice")
        self._note_kind(subject, cells)

    def _attribute(self, cells: Cells, said: Attribution) -> None:
        """A file may have several rows: one that changes what was decided wins over one that repeats it."""
        subject = Subject(cells["reference"])
        before = self.then.said(subject)
        self._note_kind(subject, cells)
        if self.files.get(subject, before) == before:
            self.files[subject] = said
        elif said not in (before, self.files[subject]):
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

    def _answer_marked(self, subject: Subject) -> str | None:
        """The answer that the teacher had before them, or None if they had none."""
        owner, question = subject.name, subject.question or WHOLE
        result = self.shown and self.shown.students.get(self.assignment.owners[owner][0].id)
        if not result or (result.status != "graded" and owner in self._given_a_file()):
            return None
        latest, in_row = answer_to(result, question), self.answers.get(subject)
        # An old table shows the answer of an earlier notebook.
        return in_row if in_row and self.versions[owner] > 1 and not _same_text(in_row, latest) else latest

    def _given_a_file(self) -> set[str]:
        ids = {said.student for said in self.files.values()}
        return {sheet_id(student) for student in self.assignment.students if student.id in ids}

    def _question(self, cell: str, owner: str, filled: bool) -> str | None:
        if not cell:
            return WHOLE
        item = self.sheet.find(cell)
        if item and re.fullmatch(r"\d+[.,]\d", cell) and self.sheet.find(f"{cell}0"):
            raise self._error("review.ambiguous-number", cell=cell, number=item.number)
        if item is None and filled and cell not in self.then.marks.get(owner, {}):
            raise self._error("review.no-question", name=cell)
        return item.id if item else None

    def _merge(self, owner: str, question: str, cells: Cells) -> None:
        decision = self.marks.setdefault(Subject(owner, question), Decision())
        if cells["points"]:
            if question and cells["what"]:
                self.answers[Subject(owner, question)] = cells["given"]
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
        known += [said.marks.get(owner, {}).get(question, Decision()).maximum or known[0] for said in self.known]
        if self.shown:
            known += [q.points for q in self.shown.questions if q.id == question] if question else [self.shown.out_of]
        if (most := next((most for most in known if abs(most - stated) < 1e-6), None)) is None:
            what = question or Notice("review.final-mark")
            raise self._error("review.other-maximum", what=what, most=known[0], stated=stated)
        return most

    def _error(self, key: str, **values: object) -> ExogenError:
        return ExogenError.at(self.table.file, key, self.line, **values)


def _says_ignore(cells: Cells) -> bool:
    return bool(re.fullmatch(r"(?:a )?ignor(?:e|er|ed|ee)", fold(cells["student"])))


def _without_signs(kept: str, saved: str) -> bool:
    """Whether `saved` is `kept` after Excel's plain CSV, which writes ? for σ."""
    return len(kept) == len(saved) and all(
        a == b or (b == "?" and ord(a) > 127) for a, b in zip(kept, saved, strict=True)
    )


def _same_text(saved: str, kept: str) -> bool:
    """But for what a spreadsheet does to it: signs that its code page lacks, and the zeros of a number."""
    if read_number(saved) is not None and read_number(saved) == read_number(kept):
        return True
    return re.findall("[A-Za-z0-9]", saved) == re.findall("[A-Za-z0-9]", kept)
