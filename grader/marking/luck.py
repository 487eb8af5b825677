"""The rules that tell work from luck. `rules` has their order, and the sheet of their examples."""

import math

from exogen.graph import roundings
from grader.marking.coincidence import EVIDENCE, TOO_WELL, WORTH_CHECKING, window
from grader.marking.comparing import Comparison
from grader.marking.follow_through import Trail

# A value is off by a factor, and not by a slip, when it is further than this part from the right one.
_APART = 0.1
# A number is that much weaker as evidence when the other half of its answer does not fit.
_BESIDE_A_WRONG_HALF = 10


def wild_answer_needs_evidence(comparison: Comparison, trail: Trail) -> None:
    """An answer that was far out is followed only into a number that fits it too exactly for chance.

    >>> mark("mean", "(9.94 ± 0.30) mL", {"s": "0.95 mL"}), mark("z", "9", {"mean": "(1 ± 1) mL"})
    ((1, 'follow-through'), (0, 'value'))
    """
    doubtful, chance = comparison.context.doubtful, 1.0
    if not doubtful:
        return
    for half in comparison.halves:
        rests = any(not half.node.reads.isdisjoint(way.changes) for way in doubtful)
        # Writing the same number again shows nothing, and neither does one that has hardly moved.
        is_new = not any(half.node in way.numbers for way in doubtful)
        if rests and is_new and half.written and half.standing == "right" and (number := comparison.in_key_unit(half)):
            moved = min(1, abs(1 - trail.solution.number(half.node) / number))
            chance *= min(1, window(half.written, comparison.accepted(half)) / moved) if moved else 1
    if not all(half.is_close for half in comparison.halves if half.written):
        chance *= _BESIDE_A_WRONG_HALF
    # Each guess is one more number that the answer might have seemed to follow from.
    if chance * max(1, trail.guesses) ** 3 > EVIDENCE:
        comparison.reject()
        comparison.is_void = True


def round_guess(comparison: Comparison, trail: Trail) -> None:
    """One figure with no uncertainty is a guess, unless it is the key's very value: it shows no calculation.

    >>> mark("vague", "50 Ω"), mark("vague", "52 Ω")
    ((0, 'uncertainty value'), (0.5, 'digits uncertainty'))
    """
    value, spread = comparison.value, comparison.uncertainty
    if not (spread and spread.written is None and value.written) or value.node.is_drawn:
        return
    low, high = comparison.expected.value.bounds
    number = value.written.number
    is_round = len(number.normalize().as_tuple().digits) == 1 and value.written.digits <= 2
    if is_round and not low <= number <= high:
        value.settle("wrong")
        value.matches, comparison.is_guess = [], True


def lucky_near_miss(comparison: Comparison, trail: Trail) -> None:
    """After nothing but wild numbers, one that comes close is one more guess.

    >>> mark("s", "0.23 mL"), mark("s", "0.23 mL", {"expected": "(731 ± 55) mL", "mean": "(0.52 ± 0.01) mL"})
    ((0.8, 'digits rounding'), (0, 'value'))
    """
    if trail.guesses > 1 and not any(half.standing == "right" for half in comparison.halves):
        for half in comparison.halves:
            if half.standing == "slip":
                half.settle("wrong")


def lucky_uncertainty(comparison: Comparison, trail: Trail) -> None:
    """Beside a value that nothing explains, an uncertainty must be quite right to be more than luck.

    >>> mark("mean", "(7.123 ± 0.069) mL"), mark("mean", "(7.12 ± 0.07) mL")
    ((0.6, 'value'), (0, 'uncertainty value'))
    """
    value, spread = comparison.value, comparison.uncertainty
    if not (spread and spread.written and spread.earns) or value.is_explained or value.written is None:
        return
    if not (spread.standing == "right" and comparison.has_all_digits(spread) and _is_credible(comparison, trail)):
        spread.earns, spread.remark = False, "wrong"


def one_error_takes_one_half(comparison: Comparison, trail: Trail) -> None:
    """An uncertainty that is right for the error made on the value earns its share.

    >>> mark("mean", "(19.88 ± 0.14) mL"), mark("mean", "(9.940 ± 0.069) L")
    ((0.6, 'value'), (0.6, 'power-of-ten value'))
    """
    value, spread = comparison.value, comparison.uncertainty
    if not (comparison.thorough and spread and value.standing == "wrong") or spread.earns:
        return
    explained = bool(value.matches) and value.matches[0].both_halves and value.matches[0].chance <= WORTH_CHECKING
    if explained or _is_in_proportion(comparison):
        spread.earns = (explained or _is_credible(comparison, trail)) and comparison.has_all_digits(spread)
        spread.matches, spread.remark = [], "same-error" if spread.earns else "in-proportion"


def unit_slip_keeps_its_form(comparison: Comparison, trail: Trail) -> None:
    """The right figures beside another prefix lose the value's share, and no other. A tenfold number is just wrong.

    >>> mark("amount", "0.994 mol"), mark("amount", "9.94 mmol")
    ((0.3, 'power-of-ten value'), (0, 'power-of-ten value'))
    """
    match, written = next(iter(comparison.value.matches), None), comparison.attempt.written_unit
    if not (match and match.meant and written and match.chance <= TOO_WELL) or trail.guesses:
        return
    power = round(math.log10(match.meant.scale / written.scale), 6)
    # Prefixes go by thousands, but for the centimetre.
    is_prefix = power % 3 == 0 or (power.is_integer() and dict(written.dimension) == {"[length]": 1})
    comparison.keeps_form = is_prefix and comparison.attempt.unit_state == "right"


def _is_in_proportion(comparison: Comparison) -> bool:
    """Whether the uncertainty is off by the same factor as the value."""
    value, spread, accepted = comparison.attempt.value, comparison.attempt.uncertainty, comparison.expected.uncertainty
    if not (value and value.number and spread and spread.number and accepted):
        return False
    factor = abs(comparison.expected.value.exact[0] / value.number)
    below, above = roundings.gaps(float(spread.last_unit), accepted.mode)
    least, most = (float(spread.number) - below) * float(factor), (float(spread.number) + above) * float(factor)
    return abs(factor - 1) > _APART and least <= accepted.bounds[1] and accepted.exact[0] <= most


def _is_credible(comparison: Comparison, trail: Trail) -> bool:
    """Whether a result with an unexplained value comes from a calculation.

    It takes two of three signs: a plausible value, two figures in the uncertainty, and no guesswork so far.
    """
    number, spread = comparison.in_key_unit(comparison.value), comparison.halves[-1].written
    if number is None or spread is None or comparison.attempt.unit_state not in ("right", "missing"):
        return False
    plausible = trail.is_plausible(number, comparison.solution.number(comparison.value.node))
    return sum([plausible, spread.digits > 1, not trail.guesses]) >= 2
