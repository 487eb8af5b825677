"""The sentences about a numeric answer."""

from exogen.policy import Policy
from exogen.questions.quantity import digits_phrase
from grader.marking.asked import Asked
from grader.marking.comparing import Comparison, Half
from grader.marking.judgement import Judgement


def give_feedback(judgement: Judgement, item: Asked, comparison: Comparison, policy: Policy) -> None:
    question, halves = comparison.question, comparison.halves
    if judgement.credit == 1 and not comparison.unit_fault and all(half.standing == "right" for half in halves):
        return
    if comparison.unit_fault != "other" or not all(half.standing == "right" for half in halves):
        for name, half in zip(("value", "uncertainty"), halves, strict=False):
            _tell_half(judgement, name, half, comparison)
    # Keeps the place of the mistakes, which are named once all the answers have had their say.
    judgement.name_mistakes(item, [])
    repeated = policy.repeated_mistake and any(half.is_repeated for half in halves)
    if repeated:
        judgement.tell("repeated" if policy.repeated_mistake == 1 else "repeated-partly", "repeated-mistake")
    if not (repeated or comparison.keeps_form or any(half.earns for half in halves)):
        if comparison.attempt.unit_state in ("wrong", "own"):
            asked = question.node.unit
            judgement.tell("unit-unlike" if asked.factors else "unit-none", "unit", unit=asked)
        return
    if fault := comparison.unit_fault:
        asked, taken = question.node.unit, comparison.attempt.unit
        unit = taken if asked.factors and taken.factors and fault != "other" else asked
        judgement.tell(f"unit-{fault}" if unit.factors else "unit-none", "unit", unit=unit)
    if fault := comparison.digits_fault:
        digits = digits_phrase(question.wanted_digits(), "nearest", item.lang)
        judgement.tell(f"digits-{fault}", "digits", digits=digits)
    if question.form_only and not judgement.credit:
        judgement.tell("form-only")


def _tell_half(judgement: Judgement, name: str, half: Half, comparison: Comparison) -> None:
    if half.remark == "printed":
        judgement.tell(f"{name}-printed", "repeats-question")
    elif half.standing == "slip" and half.earns:
        kind = "uncertainty" if half.node.is_uncertainty else name
        counts, rounding = comparison.question.wanted_digits() or (1,), half.node.graph.convention.rounding
        asked = digits_phrase(counts, rounding, judgement.lang)
        judgement.tell(f"{kind}-{half.remark or 'slip'}", "digits", digits=asked)
        if "rounding" not in judgement.reasons:
            judgement.reasons.append("rounding")
    else:
        judgement.tell(f"{name}-{half.remark or half.standing}", "" if half.earns else name)
