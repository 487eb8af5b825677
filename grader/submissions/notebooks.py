"""A notebook's JSON, as any editor saves it. It need not pass nbformat's validation."""

import hashlib
import json

from exogen.files import decode
from exogen.messages import Explained
from grader.submissions.answers import AnswerReader, SavedCell
from grader.submissions.models import Submission


def read_notebook(data: bytes, file: str) -> Submission:
    sources = [_source(cell) for cell in _cells(data)]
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
    )


def _cells(data: bytes) -> list[object]:
    try:
        try:
            notebook = json.loads(data, strict=False)
        except UnicodeDecodeError:
            notebook = json.loads(decode(data), strict=False)
    except (ValueError, RecursionError) as error:
        raise Explained("submissions.corrupt") from error
    cells = notebook.get("cells") if isinstance(notebook, dict) else None
    if not isinstance(cells, list):
        raise Explained("submissions.other_json")
    if not cells:
        raise Explained("submissions.no_cells")
    return cells


def _source(cell: object) -> SavedCell:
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
    return SavedCell(
        text=_text(cell.get("source")),
        is_code=cell.get("cell_type", "code") == "code",
        printed="".join(printed),
        failed=any(output.get("output_type") == "error" for output in outputs),
    )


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
