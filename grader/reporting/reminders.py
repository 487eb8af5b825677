"""What the teacher may believe that the marks take into account, when they do not."""

from exogen.assignment.folder import Assignment
from exogen.assignment.results import Results
from grader.submissions.store import Index


def reminders(assignment: Assignment, results: Results, index: Index) -> list[str]:
    copies = [
        f"{copy.name} is not read. If your marks are in it, save it as review.csv; if not, delete it."
        for copy in sorted(assignment.results.glob("review*"))
        if copy.name != "review.csv"
    ]
    return copies + _lateness(assignment, results, index)


def _lateness(assignment: Assignment, results: Results, index: Index) -> list[str]:
    settings, times = assignment.settings, index.times
    if any(entry.head.sender and entry.head.sender.platform == "canvas" for entry in index.entries):
        return []
    if settings.late_penalty and not settings.due and not any(result.late for result in results.students.values()):
        return ["assignment.toml sets a late penalty and no due date, and nobody counts as late."]
    untimed = [
        members[0].name
        for members in assignment.owners.values()
        if results.students[members[0].id].status == "graded" and not any(member.id in times for member in members)
    ]
    if settings.due and untimed:
        names = ", ".join(untimed[:5]) + ("..." if len(untimed) > 5 else "")
        return [f"Counted as on time, as no time is known: {names}. `exogen grade --times FILE` reads the platform's."]
    return []
