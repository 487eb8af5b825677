"""The trial that ends each function's cell: its inputs, and the cell of the notebook that defines it.

A notebook holds the inputs alone. What should come out is worked out when it is marked.
"""

import hashlib
import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from importlib.resources import files
from typing import Any

import numpy as np
from pydantic import BaseModel

from exogen.assignment.folder import Assignment
from exogen.assignment.frozen import load
from exogen.assignment.sheet import Sheet
from exogen.authoring.exercise import Exercise
from exogen.authoring.fair_draws import any_part
from exogen.authoring.model import Model
from exogen.files import write_atomic
from exogen.messages import say
from exogen.publishing.trial_helper import numbers, sizes
from exogen.questions.function import Function

Arguments = tuple[Any, ...]

# The caches of cases serve one assignment's functions in all their variants, and then let its models go.
MODELS_KEPT = 64
_CASES = 3
# A wrong law shows only on a sheet where its source weighs enough, so a simulation is tried on more of them.
_RANDOM_CASES = 10
_WORDS = ("missing", "nothing", "other", "error", "one", "many")


@dataclass(frozen=True)
class TrialInputs:
    """What a hand-out tries one function on."""

    text: str  # JSON

    @property
    def id(self) -> str:
        return hashlib.sha256(self.text.encode()).hexdigest()[:8]

    @cached_property
    def cases(self) -> list[Arguments]:
        return [tuple(np.array(x) if isinstance(x, list) else x for x in c) for c in json.loads(self.text)["cases"]]

    @cached_property
    def shapes(self) -> list[dict[str, dict[str, Any]]]:
        """For each case, by earlier function and by the sizes of its arguments: the shapes of what it returns."""
        shapes: list[dict[str, dict[str, Any]]] = json.loads(self.text)["shapes"]
        return shapes


class _Kept(BaseModel):
    """private/trials.json: by question, the inputs of every hand-out so far."""

    inputs: dict[str, list[str]] = {}


def other_inputs(exercise: Exercise, model: Model, name: str, seed: str) -> list[Arguments]:
    """A function's arguments on sheets that no student has."""
    found: list[Arguments] = []
    wanted = _CASES
    while len(found) < wanted:
        part = any_part(exercise, model, f"{seed} case {len(found)}")
        question = part.model.questions[name]
        assert isinstance(question, Function)
        with exercise.locating_errors():
            found.append(tuple(x.item() if isinstance(x, np.generic) else x for x in question.inputs(part.solution)))
            if len(found) == 1 and draws_at_random(question.solution, found[0]):
                wanted = _RANDOM_CASES
    return found


def seeded_call(function: Callable[..., Any], arguments: Arguments, seed: int = 0) -> Any:
    """On copies of the arrays, which a function may change."""
    state = np.random.get_state()
    try:
        np.random.seed(seed)
        return function(*(np.copy(x) if isinstance(x, np.ndarray) else x for x in arguments))
    finally:
        np.random.set_state(state)


def draws_at_random(function: Callable[..., Any], arguments: Arguments) -> bool:
    first, second = (numbers(seeded_call(function, arguments, seed)) for seed in (0, 1))
    return first is not None and second is not None and not np.array_equal(first, second)


def model_functions(model: Model, question: Function) -> dict[str, Any]:
    """A namespace of their own for this function and those asked before it, where any can be replaced."""
    namespace = {**question.solution.__globals__, "np": np}
    for function in [*_earlier(model, question), question]:
        exec(function.source, namespace)
    return namespace


@lru_cache(maxsize=MODELS_KEPT)
def trial_inputs(exercise: Exercise, model: Model, name: str) -> TrialInputs:
    """The same for the whole class, so that one notebook can serve for all."""
    question = model.questions[name]
    assert isinstance(question, Function)
    cases = [tuple(map(_shortened, arguments)) for arguments in other_inputs(exercise, model, name, "trial")]
    content = {
        "cases": [[np.asarray(x).tolist() for x in arguments] for arguments in cases],
        "shapes": [_shapes(model, question, arguments) for arguments in cases],
    }
    return TrialInputs(json.dumps(content, separators=(",", ":")))


def trial_call(question: Function, lang: str) -> str:
    return f'try_function("{question.function_name}")  # {say(lang, "functions.keep-call")}'


def trial_cell(sheet: Sheet) -> str:
    """Empty for a sheet with no function."""
    arrays: list[Any] = []

    def stored(argument: Any) -> Any:
        """The functions of an exercise share their long arrays."""
        if not isinstance(argument, np.ndarray):
            return argument
        if argument.tolist() not in arrays:
            arrays.append(argument.tolist())
        return {"array": arrays.index(argument.tolist())}

    functions = {}
    for item in sheet.items:
        if isinstance(item.question, Function):
            inputs = trial_inputs(item.part.exercise, item.part.model, item.question.name)
            cases = [list(map(stored, arguments)) for arguments in inputs.cases]
            functions[item.question.function_name] = {"id": inputs.id, "cases": cases, "shapes": inputs.shapes}
    if not functions:
        return ""
    words = {name: say(sheet.lang, f"functions.echo-{name}") for name in _WORDS}
    content = json.dumps({"words": words, "functions": functions, "arrays": arrays}, separators=(",", ":"))
    # In a namespace of its own, since students give names such as `sum` or `random` to their variables.
    # On one line, since some editors do not fold a cell.
    return (
        f"# {say(sheet.lang, 'functions.keep-cell')}\n"
        f"exec({_helper_source()!r}, _trials := {{}})\n"
        f'try_function = _trials["Trials"](globals(), {content!r})'
    )


def keep_trials(assignment: Assignment) -> None:
    """Saved trials can then be marked after the teacher has mended the model, or upgraded exogen."""
    file = assignment.private / "trials.json"
    kept = load(_Kept, file) if file.exists() else _Kept()
    before = kept.model_dump_json()
    for exercise in assignment.exercises.values():
        names = [name for name, question in exercise.model().questions.items() if isinstance(question, Function)]
        for sheet in filter(None, map(assignment.frozen_sheet, assignment.codes if names else ())):
            for name in names if exercise.name in sheet.parts else ():
                text = trial_inputs(exercise, exercise.model(sheet.parts[exercise.name].variants), name).text
                known = kept.inputs.setdefault(f"{exercise.name}.{name}", [])
                if text not in known:
                    known.append(text)
    if kept.model_dump_json() != before:
        write_atomic(file, kept.model_dump_json(), durable=True)


def kept_trials(assignment: Assignment) -> Mapping[str, list[TrialInputs]]:
    """By question."""
    file = assignment.private / "trials.json"
    kept = load(_Kept, file) if file.exists() else _Kept()
    return {question: list(map(TrialInputs, texts)) for question, texts in kept.inputs.items()}


@cache
def _helper_source() -> str:
    source = (files("exogen.publishing") / "trial_helper.py").read_text(encoding="utf-8")
    return source[source.index("from __future__") :]


def _earlier(model: Model, question: Function) -> list[Function]:
    asked = [other for other in model.questions.values() if isinstance(other, Function)]
    return asked[: asked.index(question)]


def _shortened(argument: Any) -> Any:
    """Twelve figures leave evenly spaced times even, and drop what differs from one computer to the next."""
    if np.asarray(argument).dtype.kind != "f":
        return argument
    short = np.reshape([float(f"{x:.12g}") for x in np.ravel(argument)], np.shape(argument))
    return short if short.ndim else short.item()


def _shapes(model: Model, question: Function, arguments: Arguments) -> dict[str, dict[str, Any]]:
    shapes: dict[str, dict[str, Any]] = {}

    def watched(name: str, function: Callable[..., Any]) -> Callable[..., Any]:
        def call(*given: Any, **keywords: Any) -> Any:
            value = function(*given, **keywords)
            parts = value if isinstance(value, tuple) else (value,)
            shapes.setdefault(name, {})[sizes(function, given, keywords)[0]] = [np.shape(part) for part in parts]
            return value

        return call

    if helpers := [helper.function_name for helper in _earlier(model, question)]:
        try:
            namespace = model_functions(model, question)
            namespace |= {name: watched(name, namespace[name]) for name in helpers}
            seeded_call(namespace[question.function_name], arguments)
        except Exception:
            # It needs more than its own text, such as a variable of build(). Follow-through is then the teacher's.
            return {}
    return shapes
