"""Which notebooks are run, and the marks of their functions: from the run, the saved trial, or both."""

import re
import zlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from exogen.assignment.results import RunMode
from exogen.assignment.sheet import Item, Sheet
from exogen.publishing.trials import TrialInputs
from exogen.questions.function import Function
from grader.grading import functions
from grader.grading.definitions import Definition, Definitions
from grader.grading.failures import failed, is_ours, is_unparsed, not_run
from grader.grading.functions import in_review, tell
from grader.grading.mending import mended
from grader.grading.saved_trials import SavedTrials
from grader.marking.judgement import Judgement
from grader.running import Job, Outcome, Returned
from grader.submissions import Submission

_DRAWS = re.compile("rand|rng|normal|uniform|gauss|triangular|rvs")
_UNIFORM = re.compile(r"uniform|\b(?:rand|randint|random|random_sample|ranf|integers|choice) ?\(")
_NORMAL = re.compile(r"(?:normal|normalvariate|gauss|randn) ?\(")

# A judgement, and the numbers of the questions that it follows from.
_Verdict = tuple[Judgement, list[str]]


class Retry(NamedTuple):
    """Another run, for one function that was not right in the first."""

    question: str
    helpers: tuple[str, ...]  # the numbers of the earlier questions whose model functions replace the student's
    mended: bool = False


@dataclass
class Runs:
    """What came of running one notebook."""

    mode: RunMode = "auto"
    outcome: Outcome | None = None
    # None for one that is needed and was not run.
    retries: dict[Retry, Outcome | None] = field(default_factory=dict)
    # By question, what the hand-outs tried its function on.
    trial_inputs: Mapping[str, Sequence[TrialInputs]] = field(default_factory=dict)


class WrittenFunctions:
    """One notebook's answers to the function questions. A dropped one is among them, as others may call it."""

    def __init__(self, sheet: Sheet, submission: Submission, secret: str) -> None:
        self._sheet, self._secret = sheet, secret
        self._asked = {item: item.question for item in sheet.printed_items if isinstance(item.question, Function)}
        self._names = {item: question.function_name for item, question in self._asked.items()}
        self._found = Definitions(submission.cells, self._names.values())
        versions = {item: self._found.written(name) for item, name in self._names.items()}
        self.written: dict[Item, list[Definition]] = {item: found for item, found in versions.items() if found}
        self._cells = self._found.without_stubs([found[0].name for found in self.written.values()])
        missing = {item: name for item, name in self._names.items() if not versions[item]}
        prose = Definitions(submission.inert, missing.values())
        # Written only in a cell that never runs, whether by accident or to set it aside.
        self.inert = {item: found[-1].source for item, name in missing.items() if (found := prose.written(name))}
        self._trials = SavedTrials(submission, self._found)
        self._sound: set[Item] = set()  # those marked so far that are right as they stand

    def job(self, items: Sequence[Item], cells: Sequence[str] | None = None) -> Job:
        calls = tuple(case.call for item in items for case in functions.cases(item, self._secret))
        return Job(tuple(self._cells if cells is None else cells), calls, zlib.crc32(self._sheet.code.encode()))

    def first_job(self) -> Job:
        return self.job(list(self.written))

    def retry_jobs(self, outcome: Outcome) -> dict[Retry, Job]:
        sound = {item for item in self.written if self._judge(item, outcome).credit == 1}
        waiting = [] if outcome.broken else [item for item in self.written if item not in sound]
        return dict(retry for item in waiting for retry in self._retries(item, outcome, sound))

    def mark(self, item: Item, runs: Runs) -> tuple[str, Judgement, list[str]]:
        """The source that counts, its judgement, and the questions that it follows from. In the sheet's order."""
        judgement, follows = self._weigh(item, self._from_run(item, runs), self._from_trial(item, runs))
        if judgement.credit == 1 and not follows:
            self._sound.add(item)
        versions = self.written[item]
        if judgement.credit and runs.outcome:
            failures = {version: runs.outcome.failures.get(version.cell) for version in versions}
            versions = [v for v, lost in failures.items() if not lost or not is_unparsed(lost) or is_ours(lost)]
        source = (versions or self.written[item])[-1].source
        if judgement.credit and (doubt := self._doubt_on_draws(item)):
            return source, doubt, []
        return source, judgement, follows

    def _weigh(self, item: Item, run: _Verdict | None, trial: _Verdict | None) -> _Verdict:
        """Our own run comes first, but never takes away in silence what the student's computer gave."""
        if trial is None:
            if run is None and self._trials.was_tried(self._asked[item]):
                return tell(Judgement(item.lang, status="review"), "stale-trial", "not-run", "stale-trial"), []
            return run or (not_run(item.lang), [])
        if run is None or (run[0].status and not trial[0].status):
            return trial if trial[0].status else (tell(trial[0], "from-trial"), trial[1])
        if trial[0].credit > run[0].credit:
            return tell(in_review(run[0]), "trial-differs", "trial-differs"), []
        return run

    def _from_trial(self, item: Item, runs: Runs) -> _Verdict | None:
        faulty = {self._names[helper]: helper.number for helper in self._faulty_helpers(item, self._sound)}
        found = self._trials.mark(item, runs.trial_inputs.get(item.id, ()), faulty)
        return (found[0], [faulty[name] for name in found[1]]) if found else None

    def _from_run(self, item: Item, runs: Runs) -> _Verdict | None:
        if runs.outcome is None:
            return None
        best, follows = self._judge(item, runs.outcome), list[str]()
        for retry, outcome in runs.retries.items():
            if retry.question == item.id:
                again = self._judge_retry(item, retry, outcome)
                if again.credit > best.credit:
                    # A helper that fails here alone has been marked right from its trial.
                    sound = {helper.number for helper in self._sound}
                    best, follows = again, [number for number in retry.helpers if number not in sound]
                elif again.status and not best.credit and not best.status:
                    best = again
        return best, follows

    def _retries(self, item: Item, outcome: Outcome, sound: set[Item]) -> Iterator[tuple[Retry, Job]]:
        """First with nothing of the model's, so that a function that is right owes nothing to follow-through."""
        cells = mended(self._cells, self._found, self._names[item], self._names.values(), outcome)
        notebooks = {False: self._cells} | ({True: cells} if cells != self._cells else {})
        if True in notebooks:
            yield Retry(item.id, (), mended=True), self.job([item], cells)
        helpers = self._faulty_helpers(item, sound)
        # Then each alone: the function may have made up for the fault of another.
        for chosen in [helpers, *([helper] for helper in helpers)] if helpers else []:
            for is_mended, own in notebooks.items():
                retry = Retry(item.id, tuple(helper.number for helper in chosen), is_mended)
                yield retry, self.job([item], [*own, self._models(chosen)])

    def _faulty_helpers(self, item: Item, sound: set[Item]) -> list[Item]:
        """The earlier functions that it calls, and that are wrong or blank."""
        if not self._sheet.settings.marking.follow_through:
            return []
        earlier, used = list(self._asked)[: list(self._asked).index(item)], self._found.reached_from(self._names[item])
        return [other for other in earlier if other not in sound and self._names[other] in used]

    def _doubt_on_draws(self, item: Item) -> Judgement | None:
        """A formula, or normal laws of the right widths, give the numbers of a simulation and are not what is asked."""
        if not functions.cases(item, self._secret)[0].right.is_random:
            return None
        name, review = self._names[item], Judgement(item.lang, status="review")
        names = self._found.reached_from(name)
        if not any(map(_DRAWS.search, names)):
            return review.tell("no-draws", "no-draws")
        code = "\n".join(found.source for used in (name, *names) for found in self._found.written(used)[-1:])
        if _UNIFORM.search(self._asked[item].source) and _NORMAL.search(code) and not _UNIFORM.search(code):
            return tell(review, "other-law", "other-law")
        return None

    def _models(self, helpers: Sequence[Item]) -> str:
        """A cell that defines them apart, so that it mends nothing else in the notebook."""
        lines = []
        for helper in helpers:
            sources = [question.source for item, question in self._asked.items() if item.part is helper.part]
            name = self._names[helper]
            rank = [item for item in self._asked if item.part is helper.part].index(helper)
            source = "\n".join(["import numpy as np", *sources[: rank + 1]])
            lines.append(f"__import__('builtins').exec({source!r}, _model := {{}})\n{name} = _model[{name!r}]")
        return "\n".join(lines)

    def _judge(self, item: Item, outcome: Outcome) -> Judgement:
        """From the first run, which called every function."""
        counts = [len(functions.cases(other, self._secret)) for other in self.written]
        rank = list(self.written).index(item)
        return self._judge_returns(item, outcome.returns[sum(counts[:rank]) : sum(counts[: rank + 1])], outcome)

    def _judge_retry(self, item: Item, retry: Retry, outcome: Outcome | None) -> Judgement:
        if outcome is None or outcome.broken:
            return not_run(item.lang)
        if not retry.mended:
            return self._judge_returns(item, outcome.returns, outcome)
        # Its cells are not the student's, so it can only earn: their failures are not told.
        if any(returned.failure for returned in outcome.returns):
            return Judgement(item.lang)
        return functions.mark_returns(item, functions.cases(item, self._secret), outcome.returns)

    def _judge_returns(self, item: Item, returns: Sequence[Returned], outcome: Outcome) -> Judgement:
        failure = next((returned.failure for returned in returns if returned.failure), None)
        own_cell = outcome.failures.get(self.written[item][-1].cell)
        if own_cell and failure and failure.kind == "missing":
            return failed(item.lang, own_cell, outcome)
        if failure:
            judgement = failed(item.lang, failure, outcome)
        else:
            judgement = functions.mark_returns(item, functions.cases(item, self._secret), returns)
        if own_cell and not judgement.credit and (is_unparsed(own_cell) or is_ours(own_cell)):
            # What was called may be an earlier version.
            return failed(item.lang, own_cell, outcome)
        return judgement


def needs_run(written: WrittenFunctions, sheet: Sheet, submission: Submission, mode: RunMode) -> bool:
    """Whatever its saved outputs are worth."""
    answers = (submission.answers.get(item.id, []) for item in sheet.printed_items)
    last = ([answer for answer in given if answer.text or answer.origin == "unrun"][-1:] for given in answers)
    unrun = any(answer.origin == "unrun" for found in last for answer in found)
    needed = unrun or mode == "always" or any(item.counts for item in written.written)
    return needed and bool(submission.cells)
