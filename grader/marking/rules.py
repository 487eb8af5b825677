"""The rules for a numeric answer, in the order in which they apply: see `RULES`, at the end.

Each reads a comparison, and amends what the rules before it have concluded. Its example is a test, in which
`mark(question, text, earlier answers)` gives the credit and the reasons on this sheet:

    s         Ten volumes have s = 0.217 mL, asked with two figures.
    mean      Their mean is (9.940 ± 0.069) mL.
    z         Its z-score against a computed (10.20 ± 0.15) mL is 1.6.
    amount    Each volume gives an amount of substance. Their mean is 0.994 mmol,
    s-amount  and their s is 0.022 mmol.
    given     The statement prints 50.0 mL, known to 0.3 %.
    length    A length comes to (123.456 ± 0.012) m,
    tenfold   and ten of them to 1234.56 m.
    time      Nine times have s = 1.2 s, which is not asked, and give (20.00 ± 0.40) s.
    vague     A resistance comes to (52 ± 16) Ω.
    volume    A burette of tolerance 0.05 mL gives (14.770 ± 0.050) mL.
    rewrite   (3.14159 ± 0.02718) m is to be written by the convention.
"""

import math
from collections.abc import Callable
from dataclasses import replace

from exogen.graph import roundings
from exogen.graph.steps import Calculation
from exogen.metrology.rounding import round_at, to_decimal
from grader.marking.comparing import Comparison
from grader.marking.copied_back import is_printed, is_tolerance, shows_work
from grader.marking.digits import digits_fault
from grader.marking.follow_through import Trail
from grader.marking.luck import (
    lucky_near_miss,
    lucky_uncertainty,
    one_error_takes_one_half,
    round_guess,
    unit_slip_keeps_its_form,
    wild_answer_needs_evidence,
)
from grader.marking.matching import find_matches

# A value rounded as its own wrong uncertainty says is still right, if it keeps this many figures.
_FEWEST_FIGURES = 3
# So many units of the last digit from the key, a number is no slip, whatever the range.
_FAR_FROM_KEY = 3
# Earlier answers that move a number by less than this part of it have no bearing on its diagnosis.
_SAME_NUMBER = 0.1
# What an answer earns that is right, but for another quantity than the one asked.
_OTHER_QUANTITY = 0.5


def sign_is_free(comparison: Comparison, trail: Trail) -> None:
    """A z-score or a relative deviation may be given with its sign.

    >>> mark("z", "-1.6")
    (1, '')
    """
    value, step = comparison.value, comparison.value.node.step
    if value.written and isinstance(step, Calculation) and step.absolute and not value.node.is_uncertainty:
        value.written = replace(value.written, number=abs(value.written.number))


def in_accepted_range(comparison: Comparison, trail: Trail) -> None:
    """A number is right if a careful student may find it. One off in its last digit, it is a slip.

    >>> mark("mean", "(9.940 ± 0.070) mL"), mark("mean", "(9.941 ± 0.069) mL")
    ((1, ''), (0.8, 'digits rounding'))
    """
    for half in comparison.halves:
        if half.written is None:
            continue
        accepted, number, place = comparison.accepted(half), half.written.number, half.written.place
        half.settle(comparison.question.standing(half.node, accepted, number, place))
        if half.standing != "right" and accepted.is_nearest(number, place):
            half.remark = "nearest"
        elif half.standing != "right" and accepted.is_coarse(number, place):
            half.remark = "coarse"


def slip_is_near_the_key(comparison: Comparison, trail: Trail) -> None:
    """Roundings on the way may widen the range. A number just past it is then too far from the key to be a slip.

    >>> [mark("tenfold", f"{x} m", convention="one-digit")[0] for x in ("1234.55", "1234.56", "1234.60", "1234.61")]
    [0.8, 1, 1, 0]
    """
    for half in comparison.halves:
        if half.standing != "slip" or half.remark or not half.written or half.written is comparison.attempt.percent:
            continue
        # These have no single right number to be near.
        if any(node.is_drawn or node.draws or node.methods or node.tolerance for node in half.node.reads):
            continue
        accepted, unit = comparison.accepted(half), comparison.attempt.unit
        unit, place = unit if half is comparison.value else unit.difference, accepted.places[-1]
        key = to_decimal(half.node.unit.convert(comparison.solution.number(half.node), unit))
        if abs(half.written.number - round_at(key, place, accepted.mode)).scaleb(-place) >= _FAR_FROM_KEY:
            half.settle("wrong")


def rounded_like_its_uncertainty(comparison: Comparison, trail: Trail) -> None:
    """A wrong uncertainty does not make the value wrong by moving its last place.

    >>> mark("length", "(123 ± 45) m")
    (0.7, 'uncertainty')
    """
    value = comparison.value
    if value.written and value.written.digits >= _FEWEST_FIGURES and comparison.is_rounded_like_uncertainty():
        value.settle("right")


def other_dimension_needs_a_cause(comparison: Comparison, trail: Trail) -> None:
    """A unit of another dimension is taken at its word only after a step that gives such a quantity.

    >>> mark("s", "2.2e-7 m^3"), mark("s", "2.2e-7 kg")
    ((1, ''), (0, 'unit value'))
    """
    if comparison.is_misread:
        comparison.reject()


def known_mistake(comparison: Comparison, trail: Trail) -> None:
    """A number that a known mistake gives is named, and is no slip even if it is close.

    >>> mark("s", "0.21 mL"), mark("mean", "(9.94 ± 0.22) mL")
    ((0, 'n-for-n-1 value'), (0.7, 'forgot-sqrt-n uncertainty'))
    """
    if not comparison.thorough:
        return
    value, earlier = comparison.value, [answered.comparison for answered in trail.answered]
    for half in comparison.halves:
        if half.standing == "right" or (value.matches and value.matches[0].both_halves):
            continue
        if half is value and half.remark == "coarse" and comparison.uncertainty:
            continue
        half.matches = find_matches(comparison, half, earlier)
        if half.matches:
            own = trail.likeliest((half.node,)).solution.number(half.node)
            half.ignores_own = not math.isclose(own, comparison.solution.number(half.node), rel_tol=_SAME_NUMBER)
        if half.matches and half.remark != "nearest":
            half.settle("wrong")


def rounded_on_the_way(comparison: Comparison, trail: Trail) -> None:
    """A number that is reached only by keeping one figure of an unasked step is a slip: 1.2 as 2, over √9.

    >>> mark("time", "(20.0 ± 0.7) s", convention="one-digit"), mark("time", "(20.0 ± 0.6) s", convention="one-digit")
    ((0.8, 'digits rounding'), (0.7, 'uncertainty'))
    """
    half, question = comparison.halves[-1], comparison.question
    if not (comparison.thorough and half.written and half.standing == "wrong") or half.likely_mistakes:
        return
    if comparison.is_misread or comparison.context.doubtful:
        return
    hasty = roundings.hasty_steps(half.node, comparison.solution)
    for steps in [hasty, *({node: step} for node, step in hasty.items() if len(hasty) > 1)]:
        if steps and question.is_fair(solution := comparison.solution.changed(steps)):
            accepted = comparison.accepted(half, question.expected(solution, comparison.attempt.unit))
            if question.standing(half.node, accepted, half.written.number, half.written.place) == "right":
                half.settle("slip", "hasty")
                return


def rounded_too_far(comparison: Comparison, trail: Trail) -> None:
    """A value that agrees with the key at its own digits loses only their share, beside an uncertainty that shows work.

    >>> mark("mean", "(10 ± 0.069) mL"), mark("mean", "(10 ± 1) mL")
    ((0.8, 'digits rounding'), (0, 'uncertainty value'))
    """
    value = comparison.value
    if comparison.is_misread:
        return
    if value.standing != "right" and comparison.is_rounded_like_uncertainty() and shows_work(comparison):
        value.settle("right")
        value.matches = []
    elif value.remark == "coarse" and not comparison.question.form_only and shows_work(comparison):
        value.settle("slip", "coarse")


def unit(comparison: Comparison, trail: Trail) -> None:
    """A unit that is missing, or has the wrong dimension, costs its own share.

    >>> mark("mean", "9.940 ± 0.069"), mark("mean", "(9.940 ± 0.069) g")
    ((0.9, 'unit'), (0.9, 'unit'))
    """
    if comparison.attempt.unit_state in ("missing", "wrong"):
        comparison.unit_fault = comparison.attempt.unit_state


def digits(comparison: Comparison, trail: Trail) -> None:
    """The uncertainty has the digits of the convention, and the value ends at the same place.

    >>> mark("mean", "(9.94 ± 0.07) mL"), mark("mean", "(9.94 ± 0.069) mL")
    ((0.8, 'digits'), (0.8, 'digits'))
    """
    comparison.digits_fault = digits_fault(comparison)


def copied_back(comparison: Comparison, trail: Trail) -> None:
    """A figure that the sheet prints earns nothing, unless the rest of the answer shows some work.

    >>> mark("given", "50.0 mL"), mark("given", "(50.00 ± 0.15) mL")
    ((0, 'repeats-question uncertainty'), (1, ''))
    """
    value, spread = comparison.value, comparison.uncertainty
    rest_is_right = spread.is_close if spread else not (comparison.unit_fault or comparison.digits_fault)
    if (value.standing == "right" and rest_is_right) or not is_printed(comparison):
        return
    if not shows_work(comparison):
        comparison.is_copied = True
        if value.earns:
            value.earns, value.remark = False, "printed"
    elif not value.is_explained:
        comparison.is_copied = True


def tolerance_copied(comparison: Comparison, trail: Trail) -> None:
    """A tolerance that happens to be close to the uncertainty earns only with the digits that show a calculation.

    >>> mark("volume", "14.77 ± 0.05 mL"), mark("volume", "14.770 ± 0.050 mL")
    ((0.5, 'digits repeats-question'), (1, ''))
    """
    spread = comparison.uncertainty
    if not (spread and spread.earns) or comparison.has_all_digits(spread) or trail.answer_on(spread.node):
        return
    if is_tolerance(comparison):
        spread.earns, spread.remark = False, "printed"


def another_quantity(comparison: Comparison, trail: Trail) -> None:
    """Volumes are not concentrations, however well they follow from the first answer. An inverse loses nothing more.

    >>> mark("s-amount", "0.22 mL", {"amount": "9.94 mL"})
    (0.5, 'follow-through unit')
    """
    attempt, asked = comparison.attempt, comparison.question.node.unit
    if attempt.unit_state == "own" and (attempt.unit * asked).dimension:
        comparison.part, comparison.unit_fault = _OTHER_QUANTITY, "other"


def form_alone(comparison: Comparison, trail: Trail) -> None:
    """A question on how to write a given number is all or nothing, but for its unit.

    >>> mark("rewrite", "3.142 ± 0.027"), mark("rewrite", "(3.1416 ± 0.0272) m")
    ((0.9, 'unit'), (0.0, 'digits'))
    """
    if not comparison.question.form_only:
        return
    slip_of_unit = any(match.meant and match.both_halves for match in comparison.value.matches)
    if comparison.digits_fault or not (slip_of_unit or all(half.standing == "right" for half in comparison.halves)):
        comparison.part = 0


def repeated_mistake(comparison: Comparison, trail: Trail) -> None:
    """From its second time in an exercise, a known mistake earns back the part that the teacher has set.

    >>> mark("s-amount", "0.021 mmol", {"s": "0.21 mL"}, marking={"repeated_mistake": 0.5})
    (0.5, 'n-for-n-1 repeated-mistake value')
    """
    for half in comparison.halves:
        half.is_repeated = not half.earns and not trail.charged.isdisjoint(half.likely_mistakes)


RULES: tuple[Callable[[Comparison, Trail], None], ...] = (
    # Is each number right?
    sign_is_free,
    in_accepted_range,
    slip_is_near_the_key,
    rounded_like_its_uncertainty,
    wild_answer_needs_evidence,
    other_dimension_needs_a_cause,
    # If not, why?
    known_mistake,
    rounded_on_the_way,
    rounded_too_far,
    # Is what is right more than luck?
    round_guess,
    lucky_near_miss,
    lucky_uncertainty,
    one_error_takes_one_half,
    unit_slip_keeps_its_form,
    # Is it well written?
    unit,
    digits,
    # Is it an answer to the question?
    copied_back,
    tolerance_copied,
    another_quantity,
    form_alone,
    repeated_mistake,
)
