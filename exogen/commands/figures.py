"""A student's figure and the key's, for a screen on which the teacher marks them."""

from pathlib import Path

from exogen.assignment.folder import Assignment, opened
from exogen.assignment.results import Figures
from grader.grading.mark_class import kept_record


def figures(assignment: Assignment | str | Path, student: str, question: str) -> Figures | None:
    """As the last marking found them, by the ids of results.json. None if the answer is blank, or is no figure."""
    if not isinstance(assignment, Assignment):
        with opened(assignment) as found:
            return figures(found, student, question)
    owners = (owner for owner, members in assignment.owners.items() if student in (owner, *(m.id for m in members)))
    owner = next(owners, None)
    return kept_record(assignment, owner).marked.figures.get(question) if owner else None
