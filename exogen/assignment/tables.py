"""Tables as spreadsheets save them, and tables that spreadsheets open safely."""

import csv
import io
import math
import re
import unicodedata
import zipfile
import zlib
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path

from exogen.assignment.workbook_extent import fits
from exogen.errors import ExogenError
from exogen.files import decode, read_bytes

Cell = str | int | float | None

# The first wins a tie: a French table has as many decimal commas as it likes.
_SEPARATORS = "\t;,|"
_QUOTED = re.compile(r'(?:^|(?<=[\t;,|])) *"[^"]*(?:""[^"]*)*"', re.MULTILINE)
_FORMULA = re.compile(r"['\s]*[=+\-@\t\r]")
_NUMBER = re.compile(r"[+-]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:[eE][+-]?[0-9]+)?")
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_NOT_TEXT = re.compile(r"\A\s*(?:%PDF|\{\\rtf|<\?xml|<!doctype|<html|<table)|[\x00-\x08]", re.IGNORECASE)
_MAX_CELLS = 10_000_000
_MAX_UNPACKED = 200 * 2**20


def read_table(path: Path) -> list[list[str]]:
    return parse_table(read_bytes(path), str(path))


def parse_table(data: bytes, name: str) -> list[list[str]]:
    """The trimmed cells of a text table, or of a workbook's first sheet that is not empty.

    All rows have the same length. Empty rows stay, but for the last ones, so that `rows[n]` is
    the spreadsheet's row n + 1. The format is told from the content; `name` is for messages.
    """
    return tidy(next(iter(parse_sheets(data, name).values()), []), name)


def is_workbook(data: bytes) -> bool:
    return data.startswith(_WORKBOOKS)


def parse_sheets(data: bytes, name: str) -> dict[str, list[list[str]]]:
    """The visible sheets that are not empty, by title, before `tidy`. A text table is one sheet."""
    if is_workbook(data):
        return _workbook(data, name)
    text = decode(data)
    if _NOT_TEXT.search(text):
        raise ExogenError.at(name, "tables.not-a-table")
    if declared := re.match(r'"?sep=([^"\n])"?[\t;, ]*\n', text, re.IGNORECASE):
        return {"": _split(text[declared.end() :], declared[1], name)}
    return {"": _split(text, _separator(text), name)}


def _workbook(data: bytes, name: str) -> dict[str, list[list[str]]]:
    from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

    sheets = {}
    try:
        if data.startswith(b"PK"):
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                if sum(member.file_size for member in archive.infolist()) > _MAX_UNPACKED:
                    raise ExogenError.at(name, "tables.workbook-too-large", limit=_MAX_UNPACKED // 2**20)
                if "xl/workbook.bin" in archive.namelist():
                    raise ExogenError.at(name, "tables.binary")
                if not fits(archive, _MAX_CELLS):
                    raise ExogenError.at(name, "tables.too-large", limit=_MAX_CELLS)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for about in book.sheets_metadata:
            if about.visible != SheetVisibleEnum.Visible:
                continue
            sheet = book.get_sheet_by_name(about.name)
            if (sheet.total_height + 1) * (sheet.total_width + 1) > _MAX_CELLS:
                raise ExogenError.at(name, "tables.too-large", limit=_MAX_CELLS)
            rows = [[_shown(cell) for cell in row] for row in sheet.to_python(skip_empty_area=False)]
            if any(map(any, rows)):
                sheets[about.name] = rows
    except (CalamineError, zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, RuntimeError) as error:
        raise ExogenError.at(name, "tables.damaged") from error
    return sheets


def _shown(cell: object) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else unicodedata.normalize("NFC", str(cell))


def _separator(text: str) -> str:
    """The sign that most lines hold, the same number of times, outside quotes."""
    lines = _QUOTED.sub("", text[:200_000]).split("\n")

    def score(sign: str) -> int:
        counts = Counter(line.count(sign) for line in lines if sign in line)
        return counts.total() + max(counts.values(), default=0)

    return max(_SEPARATORS, key=score)


def _split(text: str, separator: str, name: str) -> list[list[str]]:
    # An empty last line is a row of its own, unless a quote left open has swallowed it.
    reader = csv.reader(io.StringIO(text + "\n\n"), delimiter=separator, skipinitialspace=True)
    rows: list[list[str]] = []
    try:
        for row in reader:
            rows.append(row)
    except csv.Error as error:
        raise ExogenError.at(name, "tables.endless-cell", line=len(rows) + 1) from error
    if rows[-1]:
        raise ExogenError.at(name, "tables.open-quote", line=len(rows))
    return rows


def tidy(rows: Iterable[Sequence[str]], name: str) -> list[list[str]]:
    """Trim the cells, undo the formula guard, and make the table a rectangle."""
    table = [[unguard(cell) for cell in row] for row in rows]
    for row in table:
        while row and not row[-1]:
            row.pop()
    while table and not table[-1]:
        table.pop()
    width = max(map(len, table), default=0)
    if width * len(table) > _MAX_CELLS:
        raise ExogenError.at(name, "tables.too-large", limit=_MAX_CELLS)
    return [row + [""] * (width - len(row)) for row in table]


def split_cell(cell: str, separator: str = ",") -> list[str]:
    """The cells of a whole CSV line that a spreadsheet took for one cell."""
    line = " ".join(cell.splitlines())[:100_000]
    cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    return [unguard(part) for part in cells] or [""]


def guard(text: str) -> str:
    """Keep a spreadsheet from running the text as a formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def unguard(text: str) -> str:
    """The text trimmed, and without its guard."""
    text = text.lstrip()
    return (text[1:] if text.startswith("'") and _FORMULA.match(text) else text).strip()


def csv_bytes(rows: Iterable[Sequence[Cell]], lang: str) -> bytes:
    """A CSV file that Excel, set to that language, opens with a double click."""
    french = lang == "fr"
    stream = io.StringIO()
    csv.writer(stream, delimiter=";" if french else ",").writerows(
        [guard(cell) if isinstance(cell, str) else write_number(cell, lang) for cell in row] for row in rows
    )
    text = stream.getvalue()
    return text.encode("utf-8-sig" if french or not text.isascii() else "utf-8", "replace")


def xlsx_bytes(rows: Iterable[Sequence[Cell]], sheet_name: str) -> bytes:
    """A workbook of one sheet, whose first row is the header."""
    import xlsxwriter

    stream = io.BytesIO()
    widths: dict[int, int] = {}
    title = re.sub(r"[\[\]:*?/\\\x00-\x1f]", " ", sheet_name)[:31].strip("' ")
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        sheet = book.add_worksheet(title or None)
        bold = book.add_format({"bold": True})
        for y, row in enumerate(rows):
            style = None if y else bold
            for x, cell in enumerate(row):
                shown = cell if isinstance(cell, str) else write_number(cell, "en")
                if not shown:
                    continue
                if not isinstance(cell, str):
                    sheet.write_number(y, x, cell, style)
                elif cell.startswith("<r>") and cell.endswith("</r>"):
                    # xlsxwriter takes such a text for its own rich-text XML, and does not escape it.
                    sheet.write_string(y, x, cell + " ", style)
                else:
                    sheet.write_string(y, x, cell, style)
                widths[x] = max(widths.get(x, 0), len(shown))
        for x, width in widths.items():
            sheet.set_column(x, x, min(max(width + 2, 7), 50))
        sheet.freeze_panes(1, 0)
    return stream.getvalue()


def write_number(number: float | None, lang: str) -> str:
    if number is None or not math.isfinite(number):
        return ""
    text = str(number) if isinstance(number, int) else f"{number + 0.0:.12g}"
    return text.replace(".", ",") if lang == "fr" else text


def read_number(text: str) -> float | None:
    """`1,5` or `1.5`. A comma is always a decimal sign; anything but a finite number gives None."""
    text = text.strip().replace("−", "-")
    if len(text) > 100 or not _NUMBER.fullmatch(text):
        return None
    number = float(text.replace(",", "."))
    return number if math.isfinite(number) else None
