"""Which notebooks are run, and what a run says of their answers."""

import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from exogen.assignment.sheet import Item, Sheet
from exogen.questions.function import Function
from grader.marking import functions
from grader.marking.judgement import Judgement
from grader.running import Failure, Job, Outcome, Returned
from grader.submissions import Submission
from grader.submissions.store import RunMode


@dataclass
class Runs:
    """What came of running one notebook."""

    mode: RunMode = "auto"
    outcome: Outcome | None = None
    # By question: the same notebook again, with the model's functions in place of the student's faulty ones.
    retries: dict[str, Outcome] = field(default_factory=dict)
    # Why there is no outcome though one is needed: the name of a message.
    obstacle: str = "not-run"


def written_functions(sheet: Sheet, submission: Submission) -> dict[Item, str]:
    items = ((item, item.question) for item in sheet.items)
    return {item: functions.written_source(q, submission.cells) for item, q in items if isinstance(q, Function)}


def first_job(sheet: Sheet, submission: Submission, mode: RunMode, secret: str) -> Job | None:
    """None if the notebook need not run."""
    written = [item for item, source in written_functions(sheet, submission).items() if source]
    answers = (submission.answers.get(item.id, []) for item in sheet.printed_items)
    last = ([answer for answer in given if answer.text or answer.origin == "unrun"][-1:] for given in answers)
    unrun = any(answer.origin == "unrun" for found in last for answer in found)
    if not submission.cells or not (written or unrun or mode == "always"):
        return None
    return _job(submission.cells, written, sheet, secret)


def retry_jobs(sheet: Sheet, submission: Submission, outcome: Outcome, secret: str) -> dict[str, Job]:
    """A function that calls the student's own faulty helper is tried again with a sound one."""
    jobs: dict[str, Job] = {}
    faulty: list[Item] = []
    written = written_functions(sheet, submission)
    for item, source in written.items():
        if source and _judge(item, returns_of(item, written, outcome, secret), outcome, secret).credit:
            continue
        helpers = [
            other.question.answer(other.part.solution, other.words) for other in faulty if other.part is item.part
        ]
        if source and helpers:
            jobs[item.id] = _job(
                [*submission.cells, "\n\n".join(["import numpy as np", *helpers])], [item], sheet, secret
            )
        faulty.append(item)
    return jobs


def mark_function(item: Item, written: Mapping[Item, str], runs: Runs, secret: str) -> tuple[Judgement, bool]:
    """The judgement, and whether it comes by follow-through."""
    if runs.outcome is None:
        return Judgement(item.lang, status="review").tell(runs.obstacle, "not-run"), False
    judgement = _judge(item, returns_of(item, written, runs.outcome, secret), runs.outcome, secret)
    retry = runs.retries.get(item.id)
    if not judgement.credit and retry and (again := _judge(item, retry.returns, retry, secret)).credit:
        return again, True
    return judgement, False


def returns_of(item: Item, written: Mapping[Item, str], outcome: Outcome, secret: str) -> Sequence[Returned]:
    called = [other for other, source in written.items() if source]
    start = sum(len(functions.cases(other, secret)) for other in called[: called.index(item)])
    return outcome.returns[start : start + len(functions.cases(item, secret))]


def failed(lang: str, failure: Failure, outcome: Outcome) -> Judgement:
    """The student's own error costs the answer. What the grading computer lacks is for the teacher to judge."""
    judgement = Judgement(lang)
    lacking = next((f for f in (failure, *outcome.failures.values()) if _is_ours(f)), None)
    if outcome.broken or lacking or failure.kind == "not-run":
        judgement.status = "review"
        message = outcome.broken or (lacking or failure).message
        return judgement.tell("run-stopped", "not-run", message=message)
    judgement.tell(f"run-{failure.kind}", "error", message=failure.message)
    if failure.line and failure.source:
        judgement.tell("run-line", line=failure.line, source=failure.source.strip())
    return judgement


def _is_ours(failure: Failure) -> bool:
    return failure.message.startswith(("ModuleNotFoundError", "PermissionError", "FileNotFoundError"))


def _judge(item: Item, returns: Sequence[Returned], outcome: Outcome, secret: str) -> Judgement:
    failure = next((returned.failure for returned in returns if returned.failure), None)
    if failure and failure.kind == "missing":
        # The cell that should have defined it says why it did not.
        failure = next(
            (f for f in outcome.failures.values() if f.message.startswith(("Syntax", "Indent", "Tab"))),
            failure,
        )
    if failure:
        return failed(item.lang, failure, outcome)
    return functions.mark_returns(item, functions.cases(item, secret), returns)


def _job(cells: Sequence[str], items: Sequence[Item], sheet: Sheet, secret: str) -> Job:
    calls = tuple(case.call for item in items for case in functions.cases(item, secret))
    return Job(tuple(cells), calls, zlib.crc32(sheet.code.encode()))
