"""The cells of review.csv, as it comes back from a spreadsheet or a text editor."""

import re
import zlib
from collections.abc import Iterator
from pathlib import Path

from exogen.assignment.names import fold
from exogen.assignment.tables import is_workbook, parse_sheets, split_cell, tidy
from exogen.errors import ExogenError
from exogen.files import read_bytes, write_atomic
from exogen.messages import LANGUAGES, say
from exogen.notices import Notice

Cells = dict[str, str]

COLUMNS = (
    *("what", "student", "name", "question", "prompt", "given", "expected", "automatic", "maximum"),
    *("points", "comment", "detail", "sheet", "file", "reference"),
)
_NEEDED = ("student", "question", "points", "comment")
_READ = (*_NEEDED, "what", "name", "automatic", "maximum", "sheet", "reference")
_FORMULA_ERROR = re.compile(r"#(?:NAME\?|NOM ?\?|VALUE!|VALEUR ?!|REF!)|Err ?:\d+")


def review_rows(file: Path) -> Iterator[tuple[int, Cells]]:
    """Each row's number, and its cells by the English name of their column."""
    raw, table = _table(file)
    if not table:
        return
    top, columns = _header(table, file)
    kinds = {fold(say(lang, f"review.what-{kind}")): kind for lang in LANGUAGES for kind in ("flag", "answer")}
    ours = {*kinds, *(fold(say(lang, f"review.what-{kind}")) for lang in LANGUAGES for kind in ("file", "settled"))}
    for y in range(top + 1, len(table)):
        if table[y] == table[top]:
            continue
        cells = {name: table[y][columns[name]] if name in columns else "" for name in _READ}
        # An added row that says nothing in the right columns would vanish when the file is written again.
        said = any(cells[name] for name in ("points", "comment", "sheet", "reference"))
        if not said and "what" in columns and fold(cells["what"]) not in ours and sum(map(bool, table[y])) > 2:
            raise ExogenError.at(file, "review.empty-added-row", line=y + 1)
        cells["what"] = kinds.get(fold(cells["what"]), "")
        cells["reference"] = cells["reference"].lower()
        # In a file separated by commas, 1,5 would be 1 point with the comment 5.
        spilt = len(raw[y]) > len(raw[top]) and cells["points"].isdigit() and cells["comment"].isdigit()
        if spilt or not re.fullmatch("(?:[fs][0-9a-f]{11})?", cells["reference"]):
            raise ExogenError.at(file, "review.shifted", line=y + 1)
        if cells["what"] and cells["automatic"] and not cells["points"]:
            raise ExogenError.at(file, "review.wrong-column", line=y + 1)
        if _FORMULA_ERROR.fullmatch(cells["comment"]):
            raise ExogenError.at(file, "review.formula", line=y + 1)
        yield y + 1, cells


def set_aside_own_columns(file: Path) -> list[str]:
    """Keep a copy of a file to which the teacher has added columns, before it is written again. Returns a warning."""
    _, table = _table(file) if file.exists() else ([], [])
    ours = {fold(say(lang, f"review.{name}")) for lang in LANGUAGES for name in COLUMNS}
    columns = zip(*table[_header(table, file)[0] :], strict=True) if table else ()
    own = ", ".join(heading for heading, *cells in columns if heading and fold(heading) not in ours and any(cells))
    if not own:
        return []
    data = read_bytes(file)
    copy = file.with_name(f"own-columns-{zlib.crc32(data):08x}.csv")
    write_atomic(copy, data)
    return [Notice("review.own-columns", file=file.name, columns=own, copy=copy.name)]


def _table(file: Path) -> tuple[list[list[str]], list[list[str]]]:
    """As it was saved, and tidied."""
    data = read_bytes(file)
    raw = next(iter(parse_sheets(data, str(file)).values()), [])
    if not is_workbook(data):
        raw = _unpacked(raw)
    return raw, tidy(raw, str(file))


def _columns(row: list[str]) -> dict[str, int]:
    known = {fold(say(lang, f"review.{name}")): name for lang in LANGUAGES for name in _READ}
    return {known[fold(cell)]: x for x, cell in reversed(list(enumerate(row))) if fold(cell) in known}


def _unpacked(raw: list[list[str]]) -> list[list[str]]:
    """Excel set to another language takes each line for one cell, and saves it so."""
    if raw and len(raw[0]) == 1:
        for sign in ",;":
            if set(_NEEDED) <= _columns(split_cell(raw[0][0], sign)).keys():
                return [split_cell(row[0], sign) if len(row) == 1 else row for row in raw]
    return raw


def _header(table: list[list[str]], file: Path) -> tuple[int, dict[str, int]]:
    for top, row in enumerate(table[:30]):
        if set(_NEEDED) <= (columns := _columns(row)).keys():
            if any(sum(map(bool, above)) > 3 for above in table[:top]):
                raise ExogenError.at(file, "review.above-headings", line=top + 1)
            return top, columns
    raise ExogenError.at(file, "review.no-headings")
