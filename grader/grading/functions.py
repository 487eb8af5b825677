"""A student's function: what it is called on, and how what it returns is compared, outside its process."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from exogen.assignment.sheet import Item
from exogen.authoring.exercise import Exercise
from exogen.authoring.fair_draws import part_from
from exogen.graph.errors import ModelError
from exogen.metrology.rounding import round_digits, to_decimal
from exogen.metrology.writing import Written
from exogen.notices import cause_and_remedy
from exogen.questions.function import Function
from grader.marking.judgement import Judgement
from grader.running import Call, Returned

_CASES = 3
# A wrong law shows only on a sheet where its source weighs enough, so a simulation is tried on more of them.
_RANDOM_CASES = 10
# A function that draws at random is run this many times, and accepted within so many of its deviations.
_REPEATS, _DEVIATIONS = 40, 5.5


@dataclass(frozen=True)
class _Target:
    numbers: np.ndarray
    margin: np.ndarray
    is_random: bool

    def first_gap(self, numbers: np.ndarray) -> int | None:
        gaps = np.flatnonzero(~(np.abs(numbers - self.numbers) <= self.margin))
        return int(gaps[0]) if gaps.size else None


@dataclass(frozen=True)
class Case:
    call: Call
    right: _Target
    wrong: dict[str, _Target]


def cases(item: Item, secret: str) -> list[Case]:
    """Inputs from other sheets of the same exercise, which no student has."""
    return _cases(item.part.exercise, tuple(item.part.model.variants.items()), item.question.name, secret)


def mark_returns(item: Item, tried: list[Case], returns: Sequence[Returned]) -> Judgement:
    """For calls that all returned something."""
    judgement = Judgement(item.lang)
    numbers = [_numbers(returned.value) for returned in returns]

    def matches(targets: list[_Target]) -> bool:
        pairs = zip(targets, numbers, strict=True)
        return all(x is not None and x.shape == t.numbers.shape and t.first_gap(x) is None for t, x in pairs)

    if matches([case.right for case in tried]):
        judgement.credit = 1
        return judgement
    for case, found, returned in zip(tried, numbers, returns, strict=True):
        expected = case.right.numbers
        if found is None:
            judgement.tell("returns-nothing" if returned.value is None else "returns-other", "output")
        elif found.shape != expected.shape:
            judgement.tell("returns-count", "output", found=found.size, expected=expected.size)
        elif (gap := case.right.first_gap(found)) is not None:
            digits = _telling_digits(expected[gap], case.right.margin[gap]) if case.right.is_random else 7
            wanted = _shown(expected[gap], digits, item.lang)
            judgement.tell(
                "returns-value" if found.size > 1 else "returns-number",
                "output",
                index=gap,
                found=_shown(found[gap], digits, item.lang),
                expected=wanted,
            )
            if case.right.is_random:
                judgement.tell("returns-random")
        else:
            continue
        break
    codes = [code for code in tried[0].wrong if matches([case.wrong[code] for case in tried])]
    return judgement.name_mistakes(item, [(code, "") for code in codes[:1]])


@cache
def _cases(exercise: Exercise, variants: tuple[tuple[str, str], ...], name: str, secret: str) -> list[Case]:
    found: list[Case] = []
    while len(found) < (_RANDOM_CASES if found and found[0].right.is_random else _CASES):
        part = part_from(exercise, {}, seed=f"{secret} case {len(found)}", **dict(variants))
        question = part.model.questions[name]
        assert isinstance(question, Function)
        with exercise.locating_errors():
            arguments = tuple(x.item() if isinstance(x, np.generic) else x for x in question.inputs(part.solution))
            right = _target(question.solution, arguments, question.tolerance)
            wrong = {code: _target(f, arguments, question.tolerance) for code, f in question.mistakes.items()}
        found.append(Case(Call(question.function_name, arguments), right, wrong))
    return found


def _target(function: Callable[..., Any], arguments: tuple[Any, ...], tolerance: float) -> _Target:
    def run(seed: int) -> np.ndarray:
        np.random.seed(seed)
        numbers = _numbers(function(*(np.copy(x) if isinstance(x, np.ndarray) else x for x in arguments)))
        if numbers is None or not np.all(np.isfinite(numbers)):
            raise ModelError(*cause_and_remedy("running.no-finite-numbers", function=function.__name__))
        return numbers

    state = np.random.get_state()
    try:
        runs = [run(0), run(1)]
        if not np.array_equal(runs[0], runs[1]):
            runs += [run(seed) for seed in range(2, _REPEATS)]
    finally:
        np.random.set_state(state)
    centre = np.mean(runs, axis=0)
    noise = 1e-9 * np.median(np.abs(centre))  # for a number that should be zero
    margin = tolerance * np.abs(centre) + noise + _DEVIATIONS * np.std(runs, axis=0, ddof=1)
    return _Target(centre, margin, is_random=len(runs) > 2)


def _numbers(value: object) -> np.ndarray | None:
    """Every number that was returned, in order: a pair of arrays is as good as a table of two rows."""
    try:
        if isinstance(value, list | tuple) and any(isinstance(part, list | tuple | np.ndarray) for part in value):
            parts = [_numbers(part) for part in value]
            return None if any(part is None for part in parts) else np.concatenate(parts)  # type: ignore[arg-type]
        numbers = np.asarray(value)
        return numbers.astype(float).ravel() if numbers.dtype.kind in "fiu" else None
    except (ValueError, OverflowError, RecursionError):
        return None


def _telling_digits(number: float, margin: float) -> int:
    """Enough to show a gap of that margin: the rest is chance."""
    return min(7, 2 + int(math.log10(max(1, abs(number) / margin)) + 0.5)) if margin else 7


def _shown(number: float, digits: int, lang: str) -> str:
    return Written(round_digits(to_decimal(number), digits)).text(lang) if np.isfinite(number) else str(number)
