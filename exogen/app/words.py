"""What the pages say, in the language of the application. The words are in templates/messages/app.*.toml."""

import re

from exogen.app.office import office
from exogen.errors import ExogenError, explain
from exogen.messages import say
from exogen.notices import Notice, said, wordings

_CLAUSE = re.compile(r"(?<=\.) (?=[A-ZÀ-Ý])|\s?; (?=[a-z])")
_COMMAND = re.compile(r"`exogen |`grade|(?<![\w-])--[a-z]")
_CELL = re.compile(r"review\.csv|\bcolonne\s«|\bcolumn “|«\signorer|“ignore”|^pour confirmer,|^to confirm,")


def t(key: str, /, **values: object) -> str:
    return say(office().language, f"app.{key}", **values)


def counted(key: str, count: int, /, **values: object) -> str:
    singular = count == 1 or (count == 0 and office().language == "fr")
    return t(f"{key}-one" if singular else f"{key}-many", n=count, **values)


def number(value: float | None) -> str:
    """With the report's two decimals at most."""
    from grader.reporting.report import write_mark

    return "" if value is None else write_mark(office().language, value)


def told(problem: str | Exception) -> str:
    """An error or a warning, for someone who has buttons and no terminal."""
    if isinstance(problem, ExogenError):
        # An upload lies in a folder that means nothing to the teacher.
        name = re.split(r"[/\\]", str(problem.file))[-1] if problem.file else None
        if isinstance(problem.cause, Notice) and problem.cause.key.startswith("commands.provisional"):
            name = None  # review.csv, which is not where this teacher decides
        remedy = _without(_COMMAND, _worded(problem.remedy))
        return said(ExogenError(name, _worded(problem.cause), remedy, problem.line), office().language).strip()
    text = _worded(explain(problem) if isinstance(problem, Exception) else problem)
    return _without(_COMMAND, text) or text


def remark(detail: str) -> str:
    """What is said of a flag or a file, less what to type in review.csv: its buttons stand beside it."""
    return _without(_CELL, _without(_COMMAND, detail)) or detail


def _worded(text: str) -> str:
    """A notice that speaks of options may have another wording for the application, under `app.topic-name`."""
    if isinstance(text, Notice) and (name := text.key.replace(".", "-")) in wordings("app"):
        text = Notice(f"app.{name}", **text.values)
    return said(text, office().language)


def _without(advice: re.Pattern[str], text: str) -> str:
    if not advice.search(text):
        return text
    kept = (clause.rstrip(".") for clause in _CLAUSE.split(text) if not advice.search(clause))
    return " ".join(f"{clause[:1].upper()}{clause[1:]}." for clause in kept)
