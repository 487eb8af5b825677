"""What the teacher might not expect of the marks."""

from collections.abc import Callable, Sequence

from exogen.assignment.folder import Assignment
from exogen.assignment.results import Mark, Results
from exogen.errors import quoted
from exogen.notices import Notice
from grader.submissions.store import Index


def reminders(assignment: Assignment, results: Results, index: Index) -> list[str]:
    return sheetless(assignment) + _sync_conflicts(assignment) + _empty(results) + _lateness(assignment, results, index)


def _sync_conflicts(assignment: Assignment) -> list[str]:
    """Two computers have worked in the folder at once, and a sync tool has kept both of their records."""
    return [
        Notice("review.sync-conflict", copy=copy, file=f"{name}.json")
        for name in ("decisions", "submissions")
        for copy in sorted(assignment.private.glob(f"{name}?*.json"))
    ]


def sheetless(assignment: Assignment) -> list[str]:
    names = [s.name for owner, own in assignment.owners.items() if owner not in assignment.codes for s in own]
    return [Notice("review.sheetless", names=few(names), folder=quoted(assignment.folder))] if names else []


def moved_marks(before: Results | None, after: Results) -> list[str]:
    """A mended model, a setting or an upgrade may change marks that the teacher has already seen."""
    names, questions = [], set()
    for id_, result in after.students.items():
        old = before.students[id_].questions if before and id_ in before.students else {}
        common = [(question, old[question], mark) for question, mark in result.questions.items() if question in old]
        same_work = all(was.given == now.given for _, was, now in common)
        if same_work and (moved := {question for question, was, now in common if _has_moved(was, now)}):
            names.append(result.name)
            questions |= moved
    numbers = ", ".join(f"Q{question.number}" for question in after.questions if question.id in questions)
    return [Notice("review.moved", numbers=numbers, names=few(names))] if names else []


def few(names: Sequence[str], join: Callable[[Sequence[str]], str] = ", ".join) -> str:
    first = join(names[:5])
    return Notice("review.and-more", names=first, count=len(names) - 5) if len(names) > 5 else first


def _has_moved(was: Mark, now: Mark) -> bool:
    if any(mark.pending or "teacher" in mark.reasons or not mark.max_points for mark in (was, now)):
        return False
    return abs(was.points / was.max_points - now.points / now.max_points) > 1e-3


def _empty(results: Results) -> list[str]:
    names = [
        result.name
        for result in results.students.values()
        if result.questions and all(mark.status == "blank" for mark in result.questions.values())
    ]
    return [Notice("review.no-answer", names=few(names))] if names else []


def _lateness(assignment: Assignment, results: Results, index: Index) -> list[str]:
    settings, times = assignment.settings, index.times
    if any(entry.head.sender and entry.head.sender.platform == "canvas" for entry in index.entries):
        return []
    if settings.late_penalty and not settings.due and not any(result.late for result in results.students.values()):
        return [Notice("review.no-due-date")]
    untimed = [
        members[0].name
        for members in assignment.owners.values()
        if results.students[members[0].id].status == "graded" and not any(member.id in times for member in members)
    ]
    if settings.due and untimed:
        return [Notice("review.untimed", names=few(untimed))]
    return []
