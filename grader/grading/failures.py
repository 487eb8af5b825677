"""Whose fault it is when code fails in our run. The student's costs the answer; this computer's is for the teacher."""

import re
from dataclasses import replace
from typing import Literal

from exogen.messages import say
from grader.marking.judgement import Judgement
from grader.running import Failure, Outcome
from grader.submissions import Submission

_NOT_PARSED = ("SyntaxError", "IndentationError", "TabError")
_LIBRARY = re.compile(
    r"ModuleNotFoundError|ImportError"
    r"|.*\b(?:requires? (?:the )?\S+ (?:package|library|module)|is not installed|pip install|optional dependency)"
)
# A file that is not here, a keyboard or a network; and what libraries say of a use that they have given up.
_SURROUNDINGS = re.compile(
    r"(?:Permission|FileNotFound|EOF|OS|URL|HTTP|Connection|Usage|Tcl)\w*Error"
    r"|AttributeError: 'numpy.*'(?:ptp|itemset|newbyteorder|tostring)'"
    r"|.*\b(?:removed|deprecated|no longer|unsupported locale|only 0-dimensional arrays can be converted)"
)
# Another version of a library, or a slip of typing. Lists, numbers and arrays have lost no other method.
_OTHER_VERSION = re.compile(
    r"AttributeError: (?!'(?:NoneType|bool|dict|float|function|int|list|range|set|str|tuple|numpy\.\w+)' object)"
    r"|TypeError: .*(?:unexpected keyword argument|positional arguments? but \d+ (?:were|positional))"
)
_NEWER_SYNTAX = re.compile(
    r"""\b(?:[ft]r?|r[ft])["'].*\{"""  # quotes and line breaks within an f-string's braces (3.12), t-strings (3.14)
    r"|^type \w+.*=|^(?:def|class) \w+\["  # type parameters (3.12)
    r"|^except [\w.]+ ?,",  # with no brackets (3.14)
    re.IGNORECASE,
)
_STAR_IMPORT = re.compile(r"^(?:from \S+ import \*|%pylab)", re.MULTILINE)

Elsewhere = Literal["ran", "failed", "may-run"] | None


def beside_saved_outputs(outcome: Outcome, submission: Submission) -> Outcome:
    """The same outcome, where each failure knows how its code fared on the student's computer."""
    has_star = any(map(_STAR_IMPORT.search, submission.cells))

    def unknown(failure: Failure) -> Elsewhere:
        # Which names a star brings depends on the library's version.
        return "may-run" if has_star and failure.message.startswith("NameError") else None

    failures, by_place = {}, dict[tuple[int | None, int | None], Elsewhere]()
    for cell, failure in outcome.failures.items():
        saved = submission.saved_code(cell) if cell < len(submission.cells) else None
        elsewhere = unknown(failure)
        if saved and (saved.failed or saved.count or saved.printed or saved.shown):
            elsewhere = by_place[failure.cell, failure.line] = "failed" if saved.failed else "ran"
        failures[cell] = replace(failure, elsewhere=elsewhere)
    # A call of ours that stops on the same line as a cell of theirs shares its verdict.
    returns = tuple(
        replace(one, failure=replace(lost, elsewhere=by_place.get((lost.cell, lost.line), unknown(lost))))
        if (lost := one.failure)
        else one
        for one in outcome.returns
    )
    return replace(outcome, failures=failures, returns=returns)


def is_ours(failure: Failure) -> bool:
    """Whether the same code may well have worked on the student's computer."""
    if failure.elsewhere in ("ran", "may-run") or wants_surroundings(failure.message):
        return True
    if is_unparsed(failure):
        return "f-string" in failure.message or bool(_NEWER_SYNTAX.search(failure.source))
    return failure.elsewhere != "failed" and bool(_OTHER_VERSION.match(failure.message))


def wants_surroundings(message: str) -> bool:
    return bool(_LIBRARY.match(message) or _SURROUNDINGS.match(message))


def lacks_library(failure: Failure) -> bool:
    return bool(_LIBRARY.match(failure.message))


def is_unparsed(failure: Failure | None) -> bool:
    return failure is not None and failure.message.startswith(_NOT_PARSED)


def lacking(outcome: Outcome, before: int | None = None) -> Failure | None:
    """The first cell that failed here, and may well have run on the student's computer."""
    cells = (failure for cell, failure in outcome.failures.items() if before is None or cell < before)
    return next(filter(is_ours, cells), None)


def failed(lang: str, failure: Failure, outcome: Outcome) -> Judgement:
    if outcome.broken:
        return stopped(lang, Failure("error", outcome.broken))
    if failure.kind == "not-run" or is_ours(failure):
        return stopped(lang, failure)
    # A cell that stopped here alone leaves its names undefined, or as they were.
    if failure.kind in ("error", "missing") and not is_unparsed(failure) and (lack := lacking(outcome)):
        return stopped(lang, lack)
    judgement = Judgement(lang).tell(f"run-{failure.kind}", "error", message=failure.message)
    if failure.line and failure.source:
        judgement.tell("run-line", line=failure.line, source=failure.source.strip())
    return judgement


def stopped(lang: str, failure: Failure) -> Judgement:
    """Only Python's own error is quoted: the runner's words are in English."""
    why = failure.message if failure.kind == "error" else say(lang, f"functions.stopped-{failure.kind}")
    return Judgement(lang, status="review").tell("run-stopped", "not-run", message=why)


def not_run(lang: str) -> Judgement:
    return Judgement(lang, status="review").tell("not-run", "not-run")
