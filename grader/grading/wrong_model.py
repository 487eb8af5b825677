"""A function that returns other numbers may only repeat a wrong formula that has already cost its own marks."""

import math
from collections.abc import Mapping

import numpy as np

from exogen.assignment.sheet import Item
from exogen.authoring.fair_draws import any_part
from exogen.graph.node import Node
from exogen.publishing.trial_helper import WHOLE_UP_TO, numbers
from exogen.publishing.trials import seeded_call
from exogen.questions.formula import Formula
from exogen.questions.function import Function
from grader.grading.functions import OtherNumbers, in_review, tell
from grader.marking.follow_through import Trail
from grader.marking.judgement import Judgement


def after_wrong_formula(item: Item, judgement: Judgement, earlier: Mapping[Item, Judgement], trail: Trail) -> Judgement:
    """Only the teacher can read the formula in the code. It may have been written, or be betrayed by a result."""
    question = item.question
    if not (isinstance(judgement, OtherNumbers) and isinstance(question, Function) and trail.policy.follow_through):
        return judgement
    if set(judgement.reasons) & question.mistake_codes():
        return judgement
    written = [
        other.number
        for other, its in earlier.items()
        if other.part is item.part and isinstance(other.question, Formula)
        if its.credit < 1 and its.status != "blank" and _computes(item, other.question.node)
    ]
    betrayed = [number for context in trail.own_models(question.used_for) for number in context.follows]
    wrong = dict.fromkeys([*written, *betrayed])
    if not wrong:
        return judgement
    return tell(in_review(judgement), "wrong-formula", "own-formula", questions=", ".join(wrong))


def _computes(item: Item, node: Node) -> bool:
    """Whether the quantity leads to what the function is used for, or is among its results, in whichever prefix."""
    question, part = item.question, item.part
    assert isinstance(question, Function)
    if any(node is result or node in result.lineage for result in question.used_for):
        return True
    # A stored sheet lacks the hidden values that a function's arguments may come from.
    solution = any_part(part.exercise, part.exercise.model(part.model.variants)).solution
    results, value = numbers(seeded_call(question.solution, question.inputs(solution))), np.ravel(solution.value(node))
    if results is None or results.size > max(WHOLE_UP_TO, value.size) or not value[0]:
        return False
    ratios = (abs(result / value[0]) for result in results if result and math.isfinite(result))
    return any(math.isclose(ratio, 10 ** round(math.log10(ratio)), rel_tol=1e-6) for ratio in ratios)
