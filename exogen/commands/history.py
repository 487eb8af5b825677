"""`exogen history` and `exogen undo`: every decision that the teacher has made, and taking one back."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

from exogen.assignment.folder import Assignment, opened
from exogen.commands.outcomes import Graded
from exogen.commands.results import any_sheet, update_results
from exogen.errors import ExogenError, quoted
from exogen.notices import Notice
from exogen.workers import Progress, quietly
from grader.reporting.decision_words import DecisionWords
from grader.reporting.decisions import Change, Decisions, Recorded, load_decisions
from grader.submissions.store import Store


@dataclass(frozen=True)
class Decided:
    revision: int  # shared by the decisions that were taken in together
    at: datetime
    source: str  # the table or the command
    subject: str
    before: str
    after: str


@dataclass(frozen=True)
class Undone:
    changes: list[Decided]
    graded: Graded


def history(folder: str | Path) -> list[Decided]:
    """Oldest first. What has been typed in review.csv is there once another command has read it."""
    with opened(folder) as assignment:
        return _listed(load_decisions(assignment).history, _words(assignment))


def undo(folder: str | Path, revision: int | None = None, *, progress: Progress = quietly) -> Undone:
    """Take back a revision of the history, by default the last. That is a revision too, so it can be undone."""
    with opened(folder) as assignment:
        assignment.need_graded()
        latest, words, outcomes = load_decisions(assignment).revision, _words(assignment), list[Recorded]()
        wanted = latest if revision is None else revision
        if not 1 <= wanted <= latest:
            key = "commands.no-revision" if latest else "commands.no-decision"
            raise ExogenError.at(assignment.folder, key, revision=wanted, folder=quoted(assignment.folder))

        def take_back(decisions: Decisions) -> None:
            outcomes.append(decisions.undo(wanted))

        graded = update_results(assignment, Store(assignment.private), progress, decide=take_back)
        kept = [Notice("commands.not-undone", subject=words.subject(edit.subject)) for edit in outcomes[0].conflicts]
        return Undone(_listed(outcomes[0].changes, words), replace(graded, warnings=[*kept, *graded.warnings]))


def _words(assignment: Assignment) -> DecisionWords:
    return DecisionWords(assignment, any_sheet(assignment), Store(assignment.private).index.entries)


def _listed(changes: Iterable[Change], words: DecisionWords) -> list[Decided]:
    return [
        Decided(
            c.revision,
            c.at,
            c.source,
            words.subject(c.subject),
            words.value(c.before, c.part),
            words.value(c.after, c.part),
        )
        for c in changes
    ]
