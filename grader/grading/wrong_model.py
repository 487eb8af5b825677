"""A function that returns other numbers may only repeat a wrong formula that has already cost its own marks."""

import math
from collections.abc import Mapping

import numpy as np

from exogen.assignment.results import Mark
from exogen.assignment.sheet import Item, Sheet
from exogen.authoring.fair_draws import part_from
from exogen.graph.node import Node
from exogen.publishing.trial_helper import WHOLE_UP_TO, numbers
from exogen.publishing.trials import seeded_call
from exogen.questions.formula import Formula
from exogen.questions.function import Function
from grader.grading.functions import OtherNumbers, tell
from grader.marking.judgement import Judgement


def after_wrong_formula(sheet: Sheet, item: Item, judgement: Judgement, marks: Mapping[str, Mark]) -> Judgement:
    """Only the teacher can read the formula in the code. `marks` are those of the earlier questions."""
    explained = set(judgement.reasons) & item.question.mistake_codes()
    if not isinstance(judgement, OtherNumbers) or explained or not sheet.settings.marking.follow_through:
        return judgement
    wrong = [
        other.number
        for other in sheet.items
        if other.part is item.part and isinstance(other.question, Formula) and other.id in marks
        if marks[other.id].status not in ("correct", "blank") and _computes(item, other.question.node)
    ]
    if not wrong:
        return judgement
    doubt = Judgement(item.lang, status="review", reasons=judgement.reasons, feedback=judgement.feedback)
    return tell(doubt, "wrong-formula", "own-formula", questions=", ".join(wrong))


def _computes(item: Item, node: Node) -> bool:
    """Whether the quantity leads to what the function is used for, or is among its results, in whichever prefix."""
    question, part = item.question, item.part
    assert isinstance(question, Function)
    if any(node is result or node in result.lineage for result in question.used_for):
        return True
    # A stored sheet lacks the hidden values that a function's arguments may come from.
    solution = part_from(part.exercise, {}, **part.model.variants).solution
    results, value = numbers(seeded_call(question.solution, question.inputs(solution))), np.ravel(solution.value(node))
    if results is None or results.size > max(WHOLE_UP_TO, value.size) or not value[0]:
        return False
    ratios = (abs(result / value[0]) for result in results if result and math.isfinite(result))
    return any(math.isclose(ratio, 10 ** round(math.log10(ratio)), rel_tol=1e-6) for ratio in ratios)
