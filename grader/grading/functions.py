"""What a student's function is called on, and the mark for what came out: in our run and in a saved trial alike."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from exogen.assignment.sheet import Item
from exogen.authoring.exercise import Exercise
from exogen.authoring.model import Model
from exogen.messages import say
from exogen.metrology.rounding import round_digits, to_decimal
from exogen.metrology.writing import Written
from exogen.publishing.trial_helper import sampled
from exogen.publishing.trials import MODELS_KEPT, Arguments, other_inputs
from exogen.questions.function import Function
from grader.grading.targets import Output, Target
from grader.marking.judgement import Judgement
from grader.running import Call, Returned

NEARLY_RIGHT = 0.5


class OtherNumbers(Judgement):
    """Of a function that runs and returns as many numbers as it should, but not the right ones."""


@dataclass(frozen=True)
class Case:
    call: Call
    right: Target
    wrong: dict[str, Target]  # by the mistake's code

    @classmethod
    def of(cls, question: Function, arguments: Arguments) -> "Case":
        right = Target.of(question.solution, arguments, question.tolerance)
        wrong = {code: Target.of(f, arguments, question.tolerance) for code, f in question.mistakes.items()}
        return cls(Call(question.function_name, arguments), right, wrong)


def cases(item: Item, secret: str) -> list[Case]:
    """Those of our own run, which no student has seen."""
    return _cases(item.part.exercise, item.part.model, item.question.name, secret)


def mark_returns(item: Item, tried: list[Case], returns: Sequence[Returned]) -> Judgement:
    """For calls that all ran to their end."""
    return mark_outputs(item, tried, list(map(Output.of, returns)))


def mark_outputs(item: Item, tried: Sequence[Case], outputs: Sequence[Output]) -> Judgement:
    right = [case.right for case in tried]
    if _all_returned(right, outputs):
        return Judgement(item.lang, credit=1)
    judgement = _nearly_right(item.lang, right, outputs) or _difference(item.lang, right, outputs)
    codes = [code for code in tried[0].wrong if _all_returned([case.wrong[code] for case in tried], outputs)]
    return judgement.name_mistakes(item, [(code, "") for code in codes[:1]])


def miscomputes(judgement: Judgement) -> bool:
    """Whether results that were worked out with this function may be wrong because of it."""
    return "output" in judgement.reasons and not {"printed", "other-order"} & set(judgement.reasons)


def in_review(found: Judgement) -> Judgement:
    """The same findings, with the mark left to the teacher."""
    return Judgement(
        found.lang, status="review", reasons=found.reasons, feedback=found.feedback, mistakes=found.mistakes
    )


def tell(judgement: Judgement, message: str, /, *reasons: str, **values: object) -> Judgement:
    """As `Judgement.tell`, with a sentence of templates/messages/functions."""
    judgement.feedback.append(say(judgement.lang, f"functions.{message}", **values))
    judgement.reasons += [reason for reason in reasons if reason not in judgement.reasons]
    return judgement


def _all_returned(targets: Iterable[Target], outputs: Sequence[Output]) -> bool:
    return all(target.is_returned(output) for target, output in zip(targets, outputs, strict=True))


def _nearly_right(lang: str, right: list[Target], outputs: Sequence[Output]) -> Judgement | None:
    """The right numbers, in every case, but printed, in another order, or one short at an end."""

    def returns_one_of(variants: Callable[[Target], Iterable[Target]]) -> bool:
        return any(_all_returned(targets, outputs) for targets in zip(*map(variants, right), strict=False))

    nearly = Judgement(lang, credit=NEARLY_RIGHT)
    if all(target.is_printed(output) for target, output in zip(right, outputs, strict=True)):
        return tell(nearly, "printed", "output", "printed")
    if returns_one_of(Target.reordered):
        return tell(nearly, "other-order", "output", "other-order")
    if returns_one_of(Target.shortened):
        return tell(nearly, "one-short", "output", "one-short", found=outputs[0].count, expected=right[0].count)
    return None


def _difference(lang: str, right: list[Target], outputs: Sequence[Output]) -> Judgement:
    judgement = Judgement(lang)
    target, output = next(pair for pair in zip(right, outputs, strict=True) if not pair[0].is_returned(pair[1]))
    if output.kind != "returned":
        return judgement.tell("returns-nothing" if output.kind == "printed" else "returns-other", "output")
    if output.count != target.count:
        return judgement.tell("returns-count", "output", found=output.count, expected=target.count)
    judgement, gap = OtherNumbers(lang), target.first_gap(output) or 0
    indices = sampled(output.count) if output.is_summary else range(output.count)
    if gap >= len(indices):
        return tell(judgement, "differs-within", "output")
    centre, margin = target.bounds(output)
    digits = _telling_digits(centre[gap], margin[gap]) if target.is_random else 7
    judgement.tell(
        "returns-value" if output.count > 1 else "returns-number",
        "output",
        index=indices[gap],
        found=_shown(output.values[gap], digits, lang),
        expected=_shown(centre[gap], digits, lang),
    )
    return judgement.tell("returns-random") if target.is_random else judgement


@lru_cache(maxsize=MODELS_KEPT)
def _cases(exercise: Exercise, model: Model, name: str, secret: str) -> list[Case]:
    question = model.questions[name]
    assert isinstance(question, Function)
    inputs = other_inputs(exercise, model, name, secret)
    with exercise.locating_errors():
        return [Case.of(question, arguments) for arguments in inputs]


def _telling_digits(number: float, margin: float) -> int:
    """Enough to show a gap of that margin: the rest is chance."""
    return min(7, 2 + int(math.log10(max(1, abs(number) / margin)) + 0.5)) if margin else 7


def _shown(number: float, digits: int, lang: str) -> str:
    return Written(round_digits(to_decimal(number), digits)).text(lang) if np.isfinite(number) else str(number)
