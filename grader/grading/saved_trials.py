"""Marking a function from the trial that its notebook saved, without running any of the student's code."""

import json
import re
from collections.abc import Collection, Iterable, Sequence
from functools import cached_property, lru_cache
from typing import Annotated, Any, Self

import numpy as np
from pydantic import BaseModel, Field, model_validator

from exogen.assignment.sheet import Item
from exogen.authoring.model import Model
from exogen.graph.symbols import python_name
from exogen.publishing.trial_helper import WHOLE_UP_TO, fingerprint, stand_in
from exogen.publishing.trials import MODELS_KEPT, TrialInputs, model_functions, trial_inputs
from exogen.questions.function import Function
from grader.grading.definitions import Definitions
from grader.grading.failures import wants_surroundings
from grader.grading.functions import Case, in_review, mark_outputs, tell
from grader.grading.targets import Output, Target
from grader.marking.judgement import Judgement
from grader.running import Call
from grader.submissions import Submission

_RECORD = re.compile(r"\[trial (\w{1,200})\] (\{.*)")
_UNDEFINED = re.compile(r"NameError: name '(\w+)'")
_MOST_READ = 10
_Words = Annotated[str, Field(max_length=300)]


class _Result(BaseModel):
    """Of one call."""

    count: int = Field(0, ge=0)
    values: list[float] = []
    printed: bool = False
    other: bool = False
    error: _Words = ""
    source: _Words = ""

    @model_validator(mode="after")
    def _is_a_summary(self) -> Self:
        if len(self.values) != min(self.count, WHOLE_UP_TO):
            raise ValueError("not the summary of that many numbers")
        return self

    @property
    def output(self) -> Output:
        returned = "count" in self.model_fields_set and not self.printed
        kind: Any = "other" if self.other else "returned" if returned else "printed"
        return Output(kind, self.count, np.array(self.values), is_summary=True)


class _Record(BaseModel):
    """As `try_function` prints it."""

    inputs: str
    code: list[str] | None  # None where the student's Python keeps no source
    cells: list[str] = []
    variables: dict[_Words, float | None] = {}
    results: list[_Result] = Field(min_length=1)
    apart: dict[str, list[_Result]] = {}  # by the earlier functions that stand-ins replaced


class SavedTrials:
    """Those of one notebook."""

    def __init__(self, submission: Submission, found: Definitions) -> None:
        self._found, self._cells = found, submission.cells
        self._lines: dict[str, list[str]] = {}
        for cell in submission.saved:
            for name, line in _RECORD.findall(cell.printed) if cell.is_code else ():
                self._lines.setdefault(name, []).append(line)

    def was_tried(self, question: Function) -> bool:
        return question.function_name in self._lines

    def mark(
        self, item: Item, handed_out: Iterable[TrialInputs], faulty: Collection[str]
    ) -> tuple[Judgement, list[str]] | None:
        """The judgement, and the `faulty` earlier functions that it follows from. None if no trial is up to date."""
        question, part = item.question, item.part
        assert isinstance(question, Function)
        if not self.was_tried(question):
            return None
        known = {inputs.id: inputs for inputs in (*handed_out, trial_inputs(part.exercise, part.model, question.name))}
        data = {python_name(node.name) for node in part.model.data}
        for record in filter(None, map(_parsed, reversed(self._lines[question.function_name][-_MOST_READ:]))):
            inputs = known.get(record.inputs)
            tried = _cases(part.model, question, inputs) if inputs else None
            if inputs and tried and _is_whole(record.results, tried) and self._is_current(record, question, data):
                judgement = self._judge(item, record, tried, data)
                follows: list[str] = []
                if judgement.credit < 1 and faulty:
                    judgement, follows = _follow(item, record, inputs, faulty, judgement)
                # A mark is taken off only if nothing at all has changed: an import may have been corrected since.
                if judgement.credit == 1 or self._is_untouched(record):
                    return judgement, follows
        return None

    def _is_current(self, record: _Record, question: Function, data: Collection[str]) -> bool:
        """Whether the function, those that it calls and its constants are still as they were tried."""
        for name, value in record.variables.items():
            literals = self._found.literals(name)
            if value is not None and name not in data and literals and value not in literals:
                return False
        if record.code is None:
            return True
        own = self._found.latest(question.function_name)
        others = map(self._found.latest, self._found.reached_from(question.function_name))
        current = {fingerprint(definition.source) for definition in (own, *others) if definition}
        if own is None or (own.is_function and fingerprint(own.source) not in record.code):
            return False
        return current >= set(record.code)

    def _is_untouched(self, record: _Record) -> bool:
        return record.code is not None and self._cell_fingerprints >= set(record.cells)

    @cached_property
    def _cell_fingerprints(self) -> set[str]:
        return set(map(fingerprint, self._found.readable(self._cells)))

    def _judge(self, item: Item, record: _Record, tried: Sequence[Case], data: Collection[str]) -> Judgement:
        last = record.results[-1]
        if not last.error:
            judgement = mark_outputs(item, tried, [result.output for result in record.results])
            if not judgement.credit and (used := sorted(record.variables.keys() & data)):
                tell(judgement, "own-data", names=", ".join(used))
            return judgement
        # Cells run out of order, or a name since given to a result, break a function that is right.
        undefined = _UNDEFINED.match(last.error)
        unsettled = record.variables.keys() - data or (undefined and self._found.binds(undefined[1]))
        if unsettled or wants_surroundings(last.error):
            return tell(Judgement(item.lang, status="review"), "trial-stopped", "not-run", message=last.error)
        judgement = Judgement(item.lang).tell("run-error", "error", message=last.error)
        return tell(judgement, "at-line", source=last.source) if last.source else judgement


def _parsed(line: str) -> _Record | None:
    try:
        return _Record.model_validate(json.loads(line))
    except (ValueError, OverflowError, RecursionError):
        return None


def _is_whole(results: Sequence[_Result], tried: Sequence[Case]) -> bool:
    return len(results) == len(tried) or bool(results and results[-1].error)


def _follow(
    item: Item, record: _Record, inputs: TrialInputs, faulty: Collection[str], as_it_stands: Judgement
) -> tuple[Judgement, list[str]]:
    """With the same stand-ins for the earlier functions, a right one gives the model's numbers.

    One that does not may still be right by another route, which only a run or the teacher can tell.
    """
    assert isinstance(item.question, Function)
    best, follows = as_it_stands, list[str]()
    for names, results in record.apart.items():
        helpers = tuple(names.split())
        tried = _cases_apart(item.part.model, item.question, inputs, helpers) if set(helpers) & set(faulty) else None
        if tried and len(results) == len(tried) and not results[-1].error:
            again = mark_outputs(item, tried, [result.output for result in results])
            if again.credit > best.credit:
                best, follows = again, [helper for helper in faulty if helper in helpers]
    if best.credit:
        return best, follows
    return tell(in_review(best), "faulty-helper", "not-run", "own-function", names=", ".join(faulty)), []


@lru_cache(maxsize=MODELS_KEPT)
def _cases(model: Model, question: Function, inputs: TrialInputs) -> list[Case] | None:
    try:
        return [Case.of(question, arguments) for arguments in inputs.cases]
    except Exception:
        # The model has been edited, and no longer takes the inputs that were handed out.
        return None


@lru_cache(maxsize=MODELS_KEPT)
def _cases_apart(model: Model, question: Function, inputs: TrialInputs, helpers: tuple[str, ...]) -> list[Case] | None:
    found = []
    try:
        for arguments, shapes in zip(inputs.cases, inputs.shapes, strict=True):
            namespace = model_functions(model, question)
            namespace |= {name: stand_in(namespace[name], shapes[name]) for name in helpers}
            with np.errstate(all="ignore"):
                right = Target.of(namespace[question.function_name], arguments, question.tolerance)
            found.append(Case(Call(question.function_name, arguments), right, {}))
    except Exception:
        # Meaningless numbers may lie outside the model's domain.
        return None
    return found
