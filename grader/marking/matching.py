"""Which mistakes give the number that a student wrote, and how well."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

from exogen.graph.bounds import bound_side, half_width
from exogen.graph.node import Mistake, Role
from exogen.graph.solution import Solution
from exogen.metrology.ranges import Accepted
from exogen.metrology.units import Unit
from exogen.questions.numeric import POWER_OF_TEN, Expected, Numeric
from grader.marking.attempts import likely_units
from grader.marking.coincidence import TOO_WELL, WORTH_CHECKING, density, window
from grader.marking.comparing import Comparison, Half, Match
from grader.marking.missteps import CONVERSION, Misstep, is_power_of_ten, missteps_to

# What a match is worth is divided by this, for each thing that makes it less likely.
_LESS_LIKELY = 4
# Any number is a power of ten away from one in each decade, and a few decades are as likely as the next.
_DECADE_DENSITY = 3 / math.log(10)
_LARGEST_POWER, _PREFIXES = 12, (-6, -3, 3, 6)
# One figure matches almost any mistake: alone, it is never enough for a fact.
_TOO_FEW_FIGURES = 1.5 * TOO_WELL


def find_matches(comparison: Comparison, half: Half, earlier: Sequence[Comparison]) -> list[Match]:
    """The likeliest first. The mistakes attached to the model come before any that is derived from its shape."""
    if half.written is None or not half.written.number:
        return []
    in_own_unit = comparison.is_misread
    found = [] if in_own_unit else list(_of_mistakes(comparison, half, comparison.question.mistakes, earlier))
    is_open = all(match.is_suspect and not comparison.question.is_far_fetched(match.mistake) for match in found)
    # Beside a unit of the wrong dimension, a number that is wrong too is more likely to be something else altogether.
    if comparison.attempt.unit_state == "wrong" and not comparison.value.is_close:
        return [replace(match, is_suspect=True) for match in sorted(found, key=lambda match: match.chance)]
    # Derived mistakes are many: with the less likely readings of a text as well, one would always match.
    may_derive = half.standing == "wrong" and comparison.attempt.is_first
    if may_derive and is_open:
        derived = [step for step in _missteps(comparison, half) if step.other_dimension or not in_own_unit]
        others = _of_mistakes(comparison, half, derived, earlier)
        found += [match for match in others if match.chance <= WORTH_CHECKING and not match.is_suspect]
    if may_derive and not in_own_unit:
        found += [match for match in _of_units(comparison, half) if is_open or match.both_halves]
    return sorted(found, key=lambda match: (match.is_suspect, match.chance))


def rules_out(comparison: Comparison, mistake: Mistake) -> bool:
    """Whether that mistake would have changed some number of this answer into another than the one written."""
    wrong = comparison.solution.mistaken(mistake)
    halves = [half for half in comparison.halves if half.written and _moves(comparison, half, wrong, mistake)]
    if not halves or not comparison.question.is_finite(wrong):
        return False
    expected = comparison.question.expected(wrong, comparison.attempt.unit)
    return not all(_gives(comparison, half, expected) for half in halves)


def _of_mistakes(
    comparison: Comparison, half: Half, mistakes: Sequence[Mistake], earlier: Sequence[Comparison]
) -> Iterator[Match]:
    question, solution = comparison.question, comparison.solution
    tried = [(mistake, solution.mistaken(mistake)) for mistake in mistakes]
    tried = [(mistake, wrong) for mistake, wrong in tried if _moves(comparison, half, wrong, mistake)]
    rivals = len({mistake.code for mistake, _ in tried})
    for mistake, wrong in tried:
        is_derived = isinstance(mistake, Misstep)
        if not _is_near(comparison, half, wrong, is_derived) or not question.is_finite(wrong):
            continue
        expected = question.expected(wrong, comparison.attempt.unit)
        if not _gives(comparison, half, expected):
            continue
        chance = (len(tried) if is_derived else rivals) * _window(comparison, half, wrong, expected)
        match = Match(mistake, chance * _density(comparison, half), is_derived)
        other = next((one for one in comparison.halves if one is not half and one.written), None)
        if other and _moves(comparison, other, wrong, mistake):
            if _gives(comparison, other, expected):
                match.both_halves = True
            elif other is comparison.value and other.standing == "right":
                continue  # it would have spoilt the value too
            else:
                match.chance *= _LESS_LIKELY
        elif other is comparison.value and other and not other.is_explained:
            match.chance *= _LESS_LIKELY
            match.is_suspect = not 1 / 3 < _ratio(comparison, other) < 3
        _weigh_digits(comparison, half, match, expected)
        if question.is_far_fetched(mistake) or _is_previous_step(comparison, half):
            match.is_suspect = True
        elif mistake not in question.own_mistakes and any(rules_out(answer, mistake) for answer in earlier):
            # An earlier answer shows that very step, done another way. Only a close match is still worth a look.
            if match.chance > TOO_WELL or half.standing == "slip":
                continue
            match.is_suspect = True
        yield match


def _of_units(comparison: Comparison, half: Half) -> Iterator[Match]:
    """The numbers are right in another unit than the one written."""
    question, attempt, written = comparison.question, comparison.attempt, half.written
    number, right = comparison.in_key_unit(half), comparison.solution.number(half.node)
    if not (written and number and right) or (attempt.percent and half is not comparison.value):
        return
    if half is not comparison.value and not comparison.value.is_explained:
        return
    units: dict[Unit, str] = {}
    if 0 < right / number < math.inf and 0 < abs(power := round(math.log10(right / number))) <= _LARGEST_POWER:
        units[replace(attempt.unit, scale=float(f"{attempt.unit.scale * 10.0**power:.14g}"))] = POWER_OF_TEN
    if attempt.unit_state == "right" and half is comparison.value:
        for unit in likely_units(half.node):
            if unit.offset != attempt.unit.offset or not is_power_of_ten(unit.scale / attempt.unit.scale):
                units[unit] = CONVERSION
    for unit, code in units.items():
        expected = question.expected(comparison.solution, unit)
        accepted = comparison.accepted(half, expected)
        if question.standing(half.node, accepted, written.number, written.place) != "right":
            continue
        match = Match(Mistake(code), window(written, accepted) * _DECADE_DENSITY, is_derived=True, meant=unit)
        spread = comparison.uncertainty
        match.both_halves = bool(spread and spread is not half and _gives(comparison, spread, expected))
        if spread and spread.written and spread is not half and not (match.both_halves or spread.is_close):
            match.chance *= _LESS_LIKELY**2
        _weigh_digits(comparison, half, match, expected)
        # A lost prefix is common enough to be suggested on any match.
        if match.chance <= WORTH_CHECKING or round(math.log10(unit.scale / attempt.unit.scale), 6) in _PREFIXES:
            yield match


def _missteps(comparison: Comparison, half: Half) -> list[Misstep]:
    """Those of a value's steps show in the value, or in the scatter of a series. Only a count is left for the rest."""
    node = half.node
    shows_model = half is comparison.value and (not node.is_uncertainty or node.role is Role.DEVIATION)
    return missteps_to(node, shows_model=shows_model)


def _weigh_digits(comparison: Comparison, half: Half, match: Match, expected: Expected) -> None:
    """A second number that matches makes a coincidence far less likely, and a lone figure leaves it likely."""
    spread = comparison.uncertainty
    if match.both_halves and spread and spread is not half and spread.written:
        match.chance *= min(1, 2 * window(spread.written, comparison.accepted(spread, expected)))
    # The model's shape gives so many wrong steps that two figures match one of them easily too.
    too_few = 2 if isinstance(match.mistake, Misstep) and not match.both_halves else 1
    if half.written and half.written.digits <= too_few:
        match.chance = max(match.chance, _TOO_FEW_FIGURES)


def _ratio(comparison: Comparison, half: Half) -> float:
    """Of the number written to the right one."""
    right = comparison.solution.number(half.node)
    return (comparison.in_key_unit(half) or 0) / right if right else math.inf


def _moves(comparison: Comparison, half: Half, wrong: Solution, mistake: Mistake) -> bool:
    if half.node.reads.isdisjoint(mistake.changes):
        return False
    return not math.isclose(wrong.number(half.node), comparison.solution.number(half.node), rel_tol=1e-12)


def _is_near(comparison: Comparison, half: Half, wrong: Solution, is_derived: bool) -> bool:
    """A quick test, which spares working out the range of most mistakes."""
    number, result = comparison.in_key_unit(half), wrong.number(half.node)
    if not number or not 1 / 3 < result / number < 3:
        return False
    if not is_derived:
        return True
    # A wrong step that comes to a power of ten is named as that, unless the unit written betrays it.
    right = comparison.solution.number(half.node)
    is_hidden = comparison.attempt.unit_state != "own" and right and is_power_of_ten(result / right)
    return 2 / 3 < result / number < 3 / 2 and not is_hidden


def _gives(comparison: Comparison, half: Half, expected: Expected) -> bool:
    written, accepted = half.written, comparison.accepted(half, expected)
    return written is not None and comes_from(comparison.question, accepted, written.number, written.place)


def comes_from(question: Numeric, accepted: Accepted, number: Decimal, place: int) -> bool:
    """Whether the mistake with that range gives the number. Whoever makes one may also round to nearest for up."""
    spare = len(question.wanted_digits()) > 1
    return accepted.holds(number, place, spare) or accepted.is_nearest(number, place)


def _window(comparison: Comparison, half: Half, wrong: Solution, expected: Expected) -> float:
    """A mistake that gives this very number matches better than one that reaches it through some rounding."""
    number, written = comparison.in_key_unit(half), half.written
    assert number and written
    whole, last = window(written, comparison.accepted(half, expected)), float(written.last_unit / abs(written.number))
    return max(last, whole / 3) if abs(wrong.number(half.node) / number - 1) < last else max(whole, 2 * last)


def _density(comparison: Comparison, half: Half) -> float:
    """A wrong value also falls often within a few uncertainties of the right one."""
    number, right = comparison.in_key_unit(half) or 0, comparison.solution.number(half.node)
    # A bound, x ± U, has its U.
    spread = comparison.uncertainty.node if comparison.uncertainty else half_width(half.node)
    if spread is None or spread is half.node or not right:
        return density(number, right)
    width = spread.unit.difference.convert(comparison.solution.number(spread), half.node.unit.difference)
    return max(density(number, right), density(number, right, 3 * width / abs(right)))


def _is_previous_step(comparison: Comparison, half: Half) -> bool:
    """Whether it is only a term of the sum asked, as the mean is of a bound: any mistake that shrinks the rest fits."""
    node, written = half.node, half.written
    if not (written and bound_side(node)):
        return False
    terms = (source for source in node.inputs if source is not half_width(node) and source.unit.is_like(node.unit))
    numbers = (term.unit.convert(comparison.solution.number(term), comparison.attempt.unit) for term in terms)
    return any(abs(number - float(written.number)) <= written.last_unit for number in numbers)
