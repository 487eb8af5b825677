"""The column `version` of a review table: which assignment its rows are from, and which decisions they showed."""

import re

from exogen.assignment.folder import Assignment, stamp
from grader.reporting.decisions import Decisions

# The letter keeps a spreadsheet from taking it for a number or a date.
_VERSION = re.compile(r"v([0-9]{1,9})-([0-9a-f]{4})[0-9a-f]{4}")


def version(assignment: Assignment, decisions: Decisions, revision: int) -> str:
    """Such as `v12-8c1f03ab`. Its end tells two histories apart, should private/ be put back and go another way."""
    changes = (c for c in decisions.history if c.revision == revision)
    content = stamp(*(change.model_dump_json(include={"part", "after"}) for change in changes))
    return f"v{revision}-{_tag(assignment)}{content[:4]}"


def revision_of(cell: str, assignment: Assignment, decisions: Decisions) -> int | None:
    """None for a cell that names no revision of this history."""
    found = _VERSION.fullmatch(cell)
    if found and int(found[1]) <= decisions.revision and cell == version(assignment, decisions, int(found[1])):
        return int(found[1])
    return None


def is_foreign(cell: str, assignment: Assignment) -> bool:
    found = _VERSION.fullmatch(cell)
    return bool(found and found[2] != _tag(assignment))


def _tag(assignment: Assignment) -> str:
    return stamp("review", assignment.frozen.secret)[:4]
