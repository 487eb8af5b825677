"""A notebook's JSON, as any editor saves it. It need not pass nbformat's validation."""

import hashlib
import json
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from exogen.files import decode
from exogen.messages import Explained
from grader.submissions.answers import AnswerReader
from grader.submissions.figures import FigureReader
from grader.submissions.models import SavedCell, Submission
from grader.submissions.reading_calls import ECHO, read_readings

_PICTURE = re.compile(r"(?<=data:image/)[\w+]{1,20};base64,[\w+/=]*+")
# What is kept of a cell's text, and of its output.
_LONGEST_TEXT, _LONGEST_OUTPUT = 200_000, 20_000


def read_notebook(data: bytes, file: str) -> Submission:
    figures = FigureReader()
    return submission_of([_source(cell, figures) for cell in _cells(data)], data, file)


def submission_of(sources: Sequence[SavedCell], data: bytes, file: str) -> Submission:
    """From the cells of a notebook, whatever kind of file held them."""
    reading = AnswerReader(sources)
    return Submission(
        file=file,
        digest=hashlib.sha256(data).hexdigest(),
        code=reading.codes[-1] if reading.codes else "",
        other_codes=reading.codes[:-1],
        cells=[source.text for source in sources if source.is_code],
        inert=[source.text for source in sources if not source.is_code and "def " in source.text],
        answers=reading.answers,
        garbled=reading.garbled,
        readings=read_readings(sources),
        saved=[_shortened(source) for source in sources],
    )


def without_pictures(text: str) -> str:
    return _PICTURE.sub("", text) if "base64" in text else text


def _shortened(cell: SavedCell) -> SavedCell:
    text = cell.text if cell.is_code else without_pictures(cell.text)
    shown = without_pictures(cell.shown)[:_LONGEST_OUTPUT]
    printed = ECHO.sub("", cell.printed) if "[reading " in cell.printed else cell.printed
    return replace(cell, text=text[:_LONGEST_TEXT], printed=printed[-_LONGEST_OUTPUT:], shown=shown)


def _cells(data: bytes) -> list[object]:
    try:
        try:
            notebook = json.loads(data, strict=False)
        except UnicodeDecodeError:
            notebook = json.loads(decode(data), strict=False)
    except (ValueError, RecursionError) as error:
        raise Explained("submissions.corrupt") from error
    if isinstance(notebook, dict) and "worksheets" in notebook and "cells" not in notebook:
        notebook = _converted(notebook)
    cells = notebook.get("cells") if isinstance(notebook, dict) else None
    if not isinstance(cells, list):
        raise Explained("submissions.other_json")
    if not cells:
        raise Explained("submissions.no_cells")
    return cells


def _converted(notebook: dict[str, Any]) -> object:
    """Formats 2 and 3, of IPython before 2015. nbformat is slow to import, so no other notebook waits for it."""
    import nbformat.reader

    try:
        return nbformat.convert(nbformat.reader.reads(json.dumps(notebook)), 4)
    except Exception as error:
        # It assumes a well-formed notebook, and fails in any way on another.
        raise Explained("submissions.corrupt") from error


def _source(cell: object, figures: FigureReader) -> SavedCell:
    if not isinstance(cell, dict):
        raise Explained("submissions.corrupt")
    outputs = cell.get("outputs")
    outputs = [output for output in outputs if isinstance(output, dict)] if isinstance(outputs, list) else []
    # A stream is saved in chunks, which may end in the middle of a line.
    printed = [
        _text(output.get("text"))
        for output in outputs
        if output.get("output_type") == "stream" and output.get("name") != "stderr"
    ]
    count, metadata = cell.get("execution_count"), cell.get("metadata")
    # Colab keeps a cell's id in its metadata.
    ids = [cell.get("id"), metadata.get("id") if isinstance(metadata, dict) else None]
    text = _text(cell.get("source"))
    return SavedCell(
        text=text,
        is_code=cell.get("cell_type", "code") == "code",
        printed="".join(printed),
        failed=any(output.get("output_type") == "error" for output in outputs),
        shown="\n".join(filter(None, map(_shown, outputs))),
        count=count if isinstance(count, int) else None,
        handed_out=any(isinstance(id_, str) and re.fullmatch(r"cell-\d+", id_) for id_ in ids),
        figures=figures.of_cell(cell, text),
    )


def _shown(output: dict[str, Any]) -> str:
    """The text of a value that Jupyter displayed. A figure has none."""
    data = output.get("data")
    if not isinstance(data, dict) or any(kind.startswith("image/") for kind in data):
        return ""
    value = data.get("text/markdown") or data.get("text/latex") or data.get("text/plain")
    try:
        return _text(value)
    except Explained:
        return ""


def _text(value: object) -> str:
    try:
        text = "".join(value) if isinstance(value, list) else "" if value is None else value
    except TypeError:
        text = None
    if not isinstance(text, str):
        raise Explained("submissions.corrupt")
    if not text.isascii():
        # JSON can hold half a surrogate pair, which could not be stored.
        text = text.encode("utf-8", "replace").decode("utf-8")
    return text.replace("\r\n", "\n")
