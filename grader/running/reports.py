"""Reading a report from a student's process, which may have written anything at all."""

import json
import re
from dataclasses import dataclass
from typing import Any

from . import safe_values
from .protocol import MESSAGE_CHARACTERS, PRINTED_BYTES
from .records import Answered, Failure, Job

_CELL_KINDS = ("error", "timeout", "memory", "exit", "output")
_CALL_KINDS = (*_CELL_KINDS, "missing", "not-data")


@dataclass(frozen=True)
class Report:
    """What came of one step. After a `last` one the process is gone."""

    failure: Failure | None = None
    answers: tuple[Answered, ...] = ()
    value: object = None
    last: bool = False
    printed: str = ""


def read(line: bytes, step: int, job: Job) -> Report:
    """The report on this step. A line that is anything else counts as a crash."""
    try:
        # Parsed, a line of empty lists would take twenty times its size in the grader's memory.
        if sum(map(line.count, (b",", b"[", b"{"))) > 3 * safe_values.MAX_ITEMS:
            raise safe_values.TooLarge
        fields = json.loads(line)
        if fields["step"] != step:
            raise ValueError("another step's report")
        if "kind" not in fields:
            value, printed = safe_values.to_plain(fields.get("value")), _text(fields.get("printed", ""))
            return Report(None, _answers(fields, step), value, printed=printed[:PRINTED_BYTES])
        failure = _failure(fields, step, job)
        answers = _answers(fields, step) if failure.kind == "error" else ()
        return Report(failure, answers, last=fields.get("last") is True)
    except (ValueError, TypeError, LookupError, RecursionError, safe_values.NotData, safe_values.TooLarge):
        return Report(Failure("exit", "the code wrote into the runner's own channel"), last=True)


def _answers(fields: dict[str, Any], step: int) -> tuple[Answered, ...]:
    return tuple(Answered(step, _text(question), _text(text)) for question, text in fields.get("answers", ()))


def _failure(fields: dict[str, Any], step: int, job: Job) -> Failure:
    kind, message = fields["kind"], _text(fields["message"])[:MESSAGE_CHARACTERS]
    if kind not in (_CELL_KINDS if step < len(job.cells) else _CALL_KINDS):
        raise ValueError("no such kind")
    cell, line = fields["place"] or (None, None)
    if type(cell) is int and type(line) is int and 0 <= cell < len(job.cells):
        lines = re.split(r"\r\n?|\n", job.cells[cell])
        if 1 <= line <= len(lines):
            return Failure(kind, message, cell, line, _text(lines[line - 1].strip()[:MESSAGE_CHARACTERS]))
    return Failure(kind, message)


def _text(value: object) -> str:
    if not isinstance(value, str):
        raise TypeError("not a string")
    return safe_values.clean(value)
