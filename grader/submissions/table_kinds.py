"""What a table is for. Its headings tell, and never its name or its format, which people change."""

from collections.abc import Sequence
from functools import cache
from typing import Literal

from exogen.assignment.names import fold
from exogen.assignment.tables import parse_sheets, split_cell
from exogen.messages import LANGUAGES, say
from grader.submissions.file_types import extension

Rows = list[list[str]]
TableKind = Literal["review", "grades", "moodle"]

REVIEW_COLUMNS = (
    *("what", "student", "name", "question", "prompt", "given", "expected", "automatic", "maximum"),
    *("points", "comment", "correction", "detail", "sheet", "file", "reference", "version"),
)
HEADING_ROWS = 30  # a title may stand above the headings
_HEADING_COLUMNS = 200
# Nobody types these above answers given on paper.
_ONLY_IN_REVIEW = {"what", "automatic", "reference", "version"}
_GRADES_COLUMNS = ("status", "provisional", "flags")


def is_table(name: str) -> bool:
    return extension(name) in ("csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods")


def table_kind(data: bytes, name: str) -> TableKind | None:
    """None for any other table, such as one of answers. Raises ExogenError for what is no table."""
    for rows in sheets_as_typed(data, name).values():
        for row in rows[:HEADING_ROWS]:
            if kind := kind_of_headings(row[:_HEADING_COLUMNS]):
                return kind
    return None


def kind_of_headings(row: Sequence[str]) -> TableKind | None:
    review, cells = review_columns(row).keys(), {fold(cell[:50]) for cell in row}
    if {"student", "question", "points"} <= review and "given" not in review:
        return "review"
    # A review table that has lost some columns must still not be taken for answers.
    if (
        "question" in review
        and len(review & (_ONLY_IN_REVIEW | {"points", "expected"})) >= 2
        and review & _ONLY_IN_REVIEW
    ):
        return "review"
    if any({fold(say(lang, f"review.{name}")) for name in _GRADES_COLUMNS} <= cells for lang in LANGUAGES):
        return "grades"
    if {"identifier", "grade"} <= cells or {"identifiant", "note", "statut"} <= cells:
        return "moodle"
    return None


def review_columns(row: Sequence[str]) -> dict[str, int]:
    """Where the columns of a review table are, by their English name. Of two with one heading, the first."""
    found = ((_review_headings().get(fold(cell[:50])), x) for x, cell in enumerate(row))
    return {name: x for name, x in reversed(list(found)) if name}


def sheets_as_typed(data: bytes, name: str) -> dict[str, Rows]:
    """As `parse_sheets`, but Excel set to another language takes each line for one cell, and saves it so."""
    sheets = parse_sheets(data, name)
    for title, rows in sheets.items():
        top = next((row for row in rows if any(row)), [])
        for sign in ",;":
            if top and not any(top[1:]) and kind_of_headings(split_cell(top[0], sign)):
                sheets[title] = [split_cell(row[0], sign) if row and not any(row[1:]) else row for row in rows]
    return sheets


@cache
def _review_headings() -> dict[str, str]:
    return {fold(say(lang, f"review.{name}")): name for lang in LANGUAGES for name in REVIEW_COLUMNS}
