"""The cells of a review table, as it comes back from a spreadsheet or a text editor."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from exogen.assignment.names import fold
from exogen.assignment.tables import tidy
from exogen.errors import ExogenError
from exogen.messages import LANGUAGES, say
from grader.submissions.table_kinds import HEADING_ROWS, REVIEW_COLUMNS, Rows, review_columns, sheets_as_typed

Cells = dict[str, str]

KINDS = ("file", "flag", "reading", "answer", "settled")  # of row, in the order written
_NEEDED = {"student", "question", "points"}
_FORMULA_ERROR = re.compile(r"#(?:NAME\?|NOM ?\?|VALUE!|VALEUR ?!|REF!)|Err ?:\d+")


@dataclass(frozen=True)
class ReviewTable:
    file: Path
    raw: Rows  # as it was saved
    table: Rows  # tidied
    top: int  # the row of the headings
    columns: dict[str, int]
    other_sheets: list[str]

    @classmethod
    def read(cls, data: bytes, file: Path) -> "ReviewTable":
        sheets = sheets_as_typed(data, str(file))
        for title, raw in sheets.items():
            table = tidy(raw, str(file))
            for top, row in enumerate(table[:HEADING_ROWS]):
                if (columns := review_columns(row)).keys() >= _NEEDED:
                    if any(sum(map(bool, above)) > 3 for above in table[:top]):
                        raise ExogenError.at(file, "review.above-headings", line=top + 1)
                    return cls(file, raw, table, top, columns, [other for other in sheets if other != title])
        if any(cell.strip() for rows in sheets.values() for row in rows for cell in row):
            raise ExogenError.at(file, "review.no-headings")
        return cls(file, [[]], [[]], 0, {}, [])

    def rows(self) -> Iterator[tuple[int, Cells]]:
        """Each row's number, and its cells by the English name of their column. `what` is one of KINDS, or empty."""
        for y in range(self.top + 1, len(self.table)):
            row = self.table[y]
            if any(row) and row != self.table[self.top]:
                cells = {name: row[self.columns[name]] if name in self.columns else "" for name in REVIEW_COLUMNS}
                cells["what"] = _kinds().get(fold(cells["what"]), "")
                cells["reference"], cells["version"] = cells["reference"].lower(), cells["version"].lower()
                if fault := self._fault(y, cells):
                    raise ExogenError.at(self.file, fault, line=y + 1)
                yield y + 1, cells

    def _fault(self, y: int, cells: Cells) -> str | None:
        # An added row that says nothing in the right columns would vanish when the file is written again.
        said = any(cells[name] for name in ("points", "comment", "correction", "sheet", "reference"))
        if not said and "what" in self.columns and not cells["what"] and sum(map(bool, self.table[y])) > 2:
            return "review.empty-added-row"
        # In a file separated by commas, 1,5 would be 1 point with the comment 5.
        longer = len(self.raw[y]) > len(self.raw[self.top])
        after = self.raw[y][self.columns["points"] + 1].strip() if longer else ""
        if (cells["points"].isdigit() and after.isdigit()) or not re.fullmatch(
            "(?:[fs][0-9a-f]{11})?", cells["reference"]
        ):
            return "review.shifted"
        if cells["what"] in ("flag", "answer") and cells["automatic"] and not cells["points"]:
            return "review.wrong-column"
        return "review.formula" if _FORMULA_ERROR.fullmatch(cells["comment"]) else None

    def own_columns(self) -> list[str]:
        """The columns that the teacher has added and filled: their headings, or else their numbers."""
        columns = enumerate(zip(*self.table[self.top :], strict=True))
        return [
            heading or str(x + 1) for x, (heading, *cells) in columns if any(cells) and x not in self.columns.values()
        ]


@cache
def _kinds() -> dict[str, str]:
    return {fold(say(lang, f"review.what-{kind}")): kind for lang in LANGUAGES for kind in KINDS}
