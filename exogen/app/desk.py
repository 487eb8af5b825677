"""A marked class, held in memory so that a decision shows at once. The folder stays the only truth: see `now`."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace
from functools import cached_property

from exogen.assignment.folder import Assignment
from exogen.assignment.own_files import OwnFiles, content_digest
from exogen.assignment.results import MistakeInfo, QuestionInfo, StudentResult
from exogen.assignment.sheet import Sheet
from exogen.commands.deciding import MarkedClass
from grader.grading.own_sheets import OwnSheet
from grader.reporting.corrected_readings import corrections
from grader.reporting.decisions import Decisions, load_decisions
from grader.reporting.review_intake import REVIEW, tables_beside_review


@dataclass(frozen=True)
class Desk:
    assignment: Assignment
    marked: MarkedClass
    work_stamp: str
    tables_stamp: str
    questions: dict[str, QuestionInfo]
    mistakes: dict[str, MistakeInfo]
    unaided: dict[str, StudentResult]  # by sheet: what the machine made of its work
    decisions: Decisions
    results: dict[str, StudentResult]  # by sheet, with the decisions
    saved: bytes | None = None  # the file that the decisions were read from
    sheets: dict[str, Sheet] = field(default_factory=dict)  # the last few shown

    @classmethod
    def of(cls, marked: MarkedClass, work_stamp: str) -> "Desk":
        assignment, nothing = marked.assignment, Decisions()
        whole = marked.results(nothing)
        unaided = {owner: whole.students[members[0].id] for owner, members in assignment.owners.items()}
        questions, tables = {question.id: question for question in whole.questions}, _tables_stamp(assignment)
        return cls(assignment, marked, work_stamp, tables, questions, whole.mistakes, unaided, nothing, unaided)

    def now(self, work_stamp: str) -> "Desk | None":
        """With the decisions that the folder holds, whoever made them. None if the class must be marked again."""
        if work_stamp != self.work_stamp or _tables_stamp(self.assignment) != self.tables_stamp:
            return None
        file = self.assignment.private / "decisions.json"
        saved = file.read_bytes() if file.exists() else b""
        if saved == self.saved:
            return self
        decisions = load_decisions(self.assignment)
        if not self.marked.holds_with(decisions):
            return None
        decisions.rescale(self.marked.maxima)
        results = {owner: self._result(owner, decisions) for owner in self.assignment.owners}
        return replace(self, decisions=decisions, saved=saved, results=results)

    def _result(self, owner: str, decisions: Decisions) -> StudentResult:
        before = self.decisions
        unchanged = before.dismissed == decisions.dismissed and before.marks.get(owner) == decisions.marks.get(owner)
        return self.results[owner] if unchanged else self.marked.result(owner, decisions)

    def sheet(self, owner: str) -> Sheet:
        """The one that their work is marked against, with their own readings."""
        if len(self.sheets) > 50:
            self.sheets.clear()
        own = OwnSheet(owner, self.marked.files.works.get(owner), corrections(self.marked.marked_with, owner))
        sheet = self.sheets[owner] = self.sheets.get(owner) or own.sheet(self.assignment)
        return sheet

    @cached_property
    def by_code(self) -> dict[str, str]:
        """Addresses name a sheet by its code, which gives no name away. Codes also put the class in a random order."""
        return dict(sorted((code, owner) for owner, code in self.assignment.codes.items()))

    @cached_property
    def ranks(self) -> dict[str, int]:
        return {owner: rank for rank, owner in enumerate(self.by_code.values(), 1)}

    @cached_property
    def open_answers(self) -> Counter[str]:
        """By question."""
        return Counter(id_ for result in self.results.values() for id_, m in result.questions.items() if m.pending)

    @property
    def open_checks(self) -> int:
        return len(self.marked.files.unmatched) + sum(len(result.flags) for result in self.results.values())

    @cached_property
    def names(self) -> re.Pattern[str]:
        """Finds the students' names in a sentence, whichever part comes first, and the ids that spell a name."""
        names = [student.name.split() for student in self.assignment.students]
        words = {" ".join(name[x:] + name[:x]) for name in names for x in range(len(name))}
        # An id such as 12 or T1 may well be part of an answer.
        words |= {student.id for student in self.assignment.students if re.search(r"\D{3}|^s\d{3}", student.id)}
        either = "|".join(map(re.escape, sorted(words, key=len, reverse=True)))
        return re.compile(rf"(?<![^\W_])(?:{either})(?![^\W_])", re.IGNORECASE)


def _tables_stamp(assignment: Assignment) -> str:
    """Changes when the teacher saves a review table, and not when exogen writes one."""
    typed = OwnFiles(assignment.private).foreign_content(assignment.results / REVIEW) or b""
    beside = [(file.name, file.stat().st_mtime_ns) for file in tables_beside_review(assignment)]
    return content_digest(typed + ascii(beside).encode())
