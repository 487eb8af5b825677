"""What the teacher has written in review.csv. It is kept in private/, and outlives every later `grade`."""

from typing import Literal

from pydantic import BaseModel

from exogen.assignment.folder import Assignment, stamp
from exogen.assignment.results import Flag, StudentResult
from exogen.files import write_atomic
from grader.submissions.attributing import Attribution

WHOLE = ""  # in place of a question: the final mark, and a comment on the whole work
IGNORE = ("ignore", "ignorer")
FLAG = "s"  # opens a flag's reference, as f does a file's


class Decision(BaseModel):
    points: float | None = None
    maximum: float | None = None  # what the points are out of
    comment: str = ""
    given: str | None = None  # the answer that the points were given for; for the whole work, a digest


class Decisions(BaseModel):
    """private/decisions.json"""

    format: Literal[1] = 1
    marks: dict[str, dict[str, Decision]] = {}  # by sheet, then by question
    files: dict[str, Attribution] = {}  # by reference
    dismissed: list[str] = []  # the references of flags


def flag_reference(owner: str, flag: Flag) -> str:
    """Names it in review.csv. New evidence makes a new flag."""
    return FLAG + stamp(owner, flag.code, flag.detail)[:11]


def answer_to(result: StudentResult, question: str) -> str:
    """What points given for that question are about."""
    if question == WHOLE:
        return stamp(*(mark.given for mark in result.questions.values() if mark.given))
    return result.questions[question].given if question in result.questions else ""


def save_decisions(assignment: Assignment, decisions: Decisions) -> None:
    write_atomic(assignment.private / "decisions.json", decisions.model_dump_json(indent=1), durable=True)
