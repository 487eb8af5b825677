"""Deciding one mark at a time, without writing results/ after each.

Nothing goes out with a stale mark: `current_results`, which every command starts from, sees that the decisions have
changed.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from exogen.assignment.folder import Assignment, stamp
from exogen.assignment.results import Results, StudentResult
from exogen.assignment.sheet import Sheet
from exogen.commands.results import any_sheet
from exogen.locking import locked
from exogen.workers import Progress
from grader.grading.mark_class import ClassMarking, Record
from grader.reporting.class_results import Findings, class_findings, class_results, sheet_result
from grader.reporting.corrected_readings import corrections, own_sheets
from grader.reporting.decisions import Decisions, Recorded, load_decisions, save_decisions
from grader.reporting.review_reader import Context
from grader.submissions.attributing import Sorted, sort_entries
from grader.submissions.store import Index, Store


@dataclass(frozen=True)
class MarkedClass:
    """The machine's marks, to which any decisions on points, comments and flags can be applied."""

    assignment: Assignment
    sheet: Sheet  # any sheet of the class
    index: Index
    files: Sorted
    records: dict[str, Record]
    findings: Findings
    marked_with: Decisions

    @cached_property
    def maxima(self) -> dict[str, float]:
        return Context(self.assignment, self.sheet, {}, None).maxima

    @cached_property
    def stamp(self) -> str:
        """Changes with any answer, automatic mark or maximum."""
        return stamp(repr(self.maxima), *(record.marked.model_dump_json() for record in self.records.values()))

    def holds_with(self, decisions: Decisions) -> bool:
        """Some decisions change what there is to mark."""
        before = self.marked_with
        owners = {*decisions.marks, *before.marks} if self.assignment.frozen.own_readings else ()
        same_readings = all(corrections(decisions, owner) == corrections(before, owner) for owner in owners)
        return decisions.files == before.files and same_readings

    def result(self, owner: str, decisions: Decisions) -> StudentResult:
        times, findings = self.index.times, self.findings
        return sheet_result(self.assignment, self.sheet, self.files, self.records, decisions, times, findings, owner)

    def results(self, decisions: Decisions) -> Results:
        return class_results(self.assignment, self.sheet, self.files, self.records, decisions, self.index.times)


def marked_class(assignment: Assignment, progress: Progress) -> MarkedClass:
    """Of an opened assignment. No student's code is run."""
    index, decisions = Store(assignment.private).index, load_decisions(assignment)
    files = sort_entries(assignment, index.entries, decisions.files)
    sheets = own_sheets(assignment, decisions, files.works)
    records = ClassMarking(assignment, sheets, False, False, (), progress).records()
    return MarkedClass(assignment, any_sheet(assignment), index, files, records, class_findings(records), decisions)


def record_decisions(assignment: Assignment, decide: Callable[[Decisions], Recorded]) -> tuple[Recorded, Decisions]:
    """Let `decide` change the decisions as they now stand, and save them. The folder is held for that instant only."""
    with locked(assignment.folder):
        decisions = load_decisions(assignment)
        recorded = decide(decisions)
        if recorded.changes:
            save_decisions(assignment, decisions)
    return recorded, decisions
