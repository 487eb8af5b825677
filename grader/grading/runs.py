"""Which notebooks are run, and what a run says of their functions and failures."""

import re
import zlib
from collections.abc import Sequence
from dataclasses import dataclass, field

from exogen.assignment.sheet import Item, Sheet
from exogen.questions.function import Function
from grader.grading import functions
from grader.grading.definitions import Definition, Definitions
from grader.marking.judgement import Judgement
from grader.running import Failure, Job, Outcome, Returned
from grader.submissions import Submission
from grader.submissions.store import RunMode

# A question, and the earlier ones whose model functions stand in for the student's.
Retry = tuple[str, tuple[str, ...]]

_LACKING_LIBRARY = ("ModuleNotFoundError", "ImportError")
_LACKING_FILE = ("PermissionError", "FileNotFoundError")
_NOT_PARSED = ("SyntaxError", "IndentationError", "TabError")
_DRAWS = re.compile("rand|rng|normal|uniform|gauss|triangular|rvs")


@dataclass
class Runs:
    """What came of running one notebook."""

    mode: RunMode = "auto"
    outcome: Outcome | None = None
    # None for one that is needed and was not run.
    retries: dict[Retry, Outcome | None] = field(default_factory=dict)


class WrittenFunctions:
    """One notebook's answers to the function questions. A dropped one is among them, as others may call it."""

    def __init__(self, sheet: Sheet, submission: Submission, secret: str) -> None:
        self._sheet, self._secret = sheet, secret
        self._asked = {item: item.question for item in sheet.printed_items if isinstance(item.question, Function)}
        self._found = Definitions(submission.cells, [question.function_name for question in self._asked.values()])
        versions = {item: self._found.written(question.function_name) for item, question in self._asked.items()}
        self.written: dict[Item, list[Definition]] = {item: found for item, found in versions.items() if found}
        self._cells = self._found.without_stubs([found[0].name for found in self.written.values()])
        missing = {item: question.function_name for item, question in self._asked.items() if not versions[item]}
        prose = Definitions(submission.inert, missing.values())
        # Written only in a cell that never runs, whether by accident or to set it aside.
        self.inert = {item: found[-1].source for item, name in missing.items() if (found := prose.written(name))}

    def job(self, items: Sequence[Item], *more_cells: str) -> Job:
        calls = tuple(case.call for item in items for case in functions.cases(item, self._secret))
        return Job((*self._cells, *more_cells), calls, zlib.crc32(self._sheet.code.encode()))

    def retry_jobs(self, outcome: Outcome) -> dict[Retry, Job]:
        """A function that calls the student's own faulty helper is tried again with a sound one."""
        jobs: dict[Retry, Job] = {}
        faulty: list[Item] = []
        for item, question in self._asked.items():
            if item in self.written and self._judge(item, self._returns(item, outcome), outcome).credit:
                continue
            if item in self.written and self._sheet.settings.marking.follow_through and not outcome.broken:
                used = self._found.reached_from(question.function_name)
                helpers = [other for other in faulty if self._asked[other].function_name in used]
                # Then each alone: the function may have made up for the fault of another.
                for chosen in [helpers, *([helper] for helper in helpers)] if helpers else []:
                    jobs[item.id, tuple(other.number for other in chosen)] = self.job([item], self._models(chosen))
            faulty.append(item)
        return jobs

    def mark(self, item: Item, runs: Runs) -> tuple[str, Judgement, list[str]]:
        """The source that counts, its judgement, and the numbers of the questions that it follows from."""
        versions, outcome = self.written[item], runs.outcome
        if outcome is None:
            return versions[-1].source, not_run(item.lang), []
        judgement = self._judge(item, self._returns(item, outcome), outcome)
        if judgement.credit and self._skips_the_draws(item):
            return versions[-1].source, Judgement(item.lang, status="review").tell("no-draws", "no-draws"), []
        if judgement.credit:
            parsed = [version for version in versions if not _is_unparsed(outcome.failures.get(version.cell))]
            return (parsed or versions)[-1].source, judgement, []
        for (id_, helpers), retry in runs.retries.items():
            if id_ == item.id:
                again = self._judge(item, retry.returns, retry) if retry else not_run(item.lang)
                if again.credit:
                    return versions[-1].source, again, list(helpers)
                if again.status:
                    judgement = again
        return versions[-1].source, judgement, []

    def _skips_the_draws(self, item: Item) -> bool:
        """The formula of propagation gives the numbers of a simulation, and is not what was asked."""
        names = self._found.reached_from(self._asked[item].function_name)
        return functions.cases(item, self._secret)[0].right.is_random and not any(map(_DRAWS.search, names))

    def _models(self, helpers: Sequence[Item]) -> str:
        """A cell that defines them apart, so that it mends nothing else in the notebook."""
        lines = []
        for helper in helpers:
            sources = [question.source for item, question in self._asked.items() if item.part is helper.part]
            name = self._asked[helper].function_name
            rank = [item for item in self._asked if item.part is helper.part].index(helper)
            source = "\n".join(["import numpy as np", *sources[: rank + 1]])
            lines.append(f"__import__('builtins').exec({source!r}, _model := {{}})\n{name} = _model[{name!r}]")
        return "\n".join(lines)

    def _returns(self, item: Item, outcome: Outcome) -> Sequence[Returned]:
        counts = [len(functions.cases(other, self._secret)) for other in self.written]
        rank = list(self.written).index(item)
        return outcome.returns[sum(counts[:rank]) : sum(counts[: rank + 1])]

    def _judge(self, item: Item, returns: Sequence[Returned], outcome: Outcome) -> Judgement:
        failure = next((returned.failure for returned in returns if returned.failure), None)
        own_cell = outcome.failures.get(self.written[item][-1].cell)
        if own_cell and failure and failure.kind == "missing":
            return failed(item.lang, own_cell, outcome)
        if failure:
            judgement = failed(item.lang, failure, outcome)
        else:
            judgement = functions.mark_returns(item, functions.cases(item, self._secret), returns)
        if own_cell and not judgement.credit and (_is_unparsed(own_cell) or _is_ours(own_cell)):
            # What was called may be an earlier version.
            return failed(item.lang, own_cell, outcome)
        return judgement


def first_job(
    written: WrittenFunctions, sheet: Sheet, submission: Submission, mode: RunMode, again: bool
) -> Job | None:
    """None if the notebook need not run. `again` asks for a run although its answers have saved outputs."""
    answers = (submission.answers.get(item.id, []) for item in sheet.printed_items)
    last = ([answer for answer in given if answer.text or answer.origin == "unrun"][-1:] for given in answers)
    unrun = any(answer.origin == "unrun" for found in last for answer in found)
    needed = unrun or again or mode == "always" or any(item.counts for item in written.written)
    return written.job(list(written.written)) if needed and submission.cells else None


def not_run(lang: str) -> Judgement:
    return Judgement(lang, status="review").tell("not-run", "not-run")


def failed(lang: str, failure: Failure, outcome: Outcome) -> Judgement:
    """The student's own error costs the answer. What the grading computer lacks is for the teacher to judge."""
    if outcome.broken or failure.kind == "not-run" or _is_ours(failure):
        return stopped(lang, outcome.broken or failure.message)
    # A cell that stopped for want of a library or a file leaves its names undefined, or as they were.
    if failure.kind in ("error", "missing") and not _is_unparsed(failure) and (lack := lacking(outcome)):
        return stopped(lang, lack.message)
    judgement = Judgement(lang).tell(f"run-{failure.kind}", "error", message=failure.message)
    if failure.line and failure.source:
        judgement.tell("run-line", line=failure.line, source=failure.source.strip())
    return judgement


def stopped(lang: str, message: str) -> Judgement:
    return Judgement(lang, status="review").tell("run-stopped", "not-run", message=message)


def lacking(outcome: Outcome, before: int | None = None) -> Failure | None:
    """The first cell that failed here, and may well have run on the student's computer."""
    cells = (failure for cell, failure in outcome.failures.items() if before is None or cell < before)
    return next(filter(_is_ours, cells), None)


def lacks_library(failure: Failure) -> bool:
    # The student's NumPy may be older than this one.
    removed = failure.message.startswith("AttributeError") and "was removed in" in failure.message
    return removed or failure.message.startswith(_LACKING_LIBRARY)


def _is_ours(failure: Failure) -> bool:
    return lacks_library(failure) or failure.message.startswith(_LACKING_FILE)


def _is_unparsed(failure: Failure | None) -> bool:
    return failure is not None and failure.message.startswith(_NOT_PARSED)
