"""Which numbers pass, found by trying those at the ends of a range on the marker's own tests."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from functools import partial

from exogen.graph.node import Node
from exogen.graph.solution import Solution
from exogen.metrology.ranges import Accepted
from exogen.metrology.rounding import place_of, round_at
from exogen.metrology.units import Unit
from exogen.publishing.answer_table import Ends, Range
from exogen.questions.numeric import Numeric, Standing
from grader.marking.attempts import Attempt, Number
from grader.marking.comparing import Comparison
from grader.marking.contexts import Context
from grader.marking.digits import digits_fault
from grader.marking.matching import comes_from

_FINER_PLACES = 2  # than the key's, that have a range of their own
_REACH = 2  # an honest rounding or a slip ends within so many units of the last digit from the range


def ranges_of(question: Numeric, solution: Solution, unit: Unit, *, is_right: bool) -> Iterator[Range]:
    """Of the value, then of any uncertainty: by a valid method, or else by a mistake."""
    expected, key = question.expected(solution, unit), question.written(solution)
    same = next((one for one in (key.as_read(), key) if one.unit == unit), None)
    shown = (same.value, same.uncertainty) if same else (None, None)
    for node, accepted, figure in zip(question.nodes, (expected.value, expected.uncertainty), shown, strict=False):
        assert accepted is not None
        yield _range(question, node, accepted, figure, is_right)


def percent_range(question: Numeric, solution: Solution, unit: Unit, ranges: Sequence[Range]) -> Range | None:
    """Of the uncertainty of a result, as a percentage of its right value."""
    value = Number(ranges[0].written, place_of(ranges[0].written))
    if question.uncertainty is None or not value.number:
        return None
    attempt = Attempt(value, None, Number(Decimal(1), 0), unit, "right", unit)
    comparison = Comparison(question, attempt, Context(solution), question.expected(solution, unit))
    comparison.value.settle("right")
    return _range(question, question.uncertainty, comparison.accepted(comparison.halves[1]), None, is_right=True)


def other_forms(question: Numeric, solution: Solution, unit: Unit, ranges: Sequence[Range]) -> list[tuple[int, ...]]:
    """The last places that are well written against the plain rule on digits: 120°08′ ± 2′, or 294.7 K for 21.5 °C."""
    found, expected = [], question.expected(solution, unit)
    for places in itertools.product(*(one.at for one in ranges)):
        numbers = [Number(one.at[place][1], place) for one, place in zip(ranges, places, strict=True)]
        if not question.wanted_digits() or (numbers[-1].digits in question.wanted_digits() and len(set(places)) == 1):
            continue
        attempt = Attempt(numbers[0], numbers[1] if numbers[1:] else None, None, unit, "right", unit)
        if numbers[-1].number and not digits_fault(Comparison(question, attempt, Context(solution), expected)):
            found.append(places)
    return found


def _range(question: Numeric, node: Node, accepted: Accepted, shown: Decimal | None, is_right: bool) -> Range:
    def stands(wanted: Standing) -> Callable[[Decimal, int], bool]:
        return lambda number, place: question.standing(node, accepted, number, place) == wanted

    middle = round_at(sum(accepted.exact) / Decimal(2), accepted.places[0], accepted.mode)
    written = middle if shown is None else Decimal(shown)
    if not is_right:
        return Range(written, accepted.bounds, _by_place(accepted, partial(comes_from, question, accepted)))
    tests = {"nearest": accepted.is_nearest, "coarse": accepted.is_coarse, "slip": stands("slip")}
    slips = {name: found for name, test in tests.items() if (found := _by_place(accepted, test))}
    return Range(written, accepted.bounds, _by_place(accepted, stands("right")), slips)


def _by_place(accepted: Accepted, passes: Callable[[Decimal, int], bool]) -> dict[int, Ends]:
    """At each place where a student may stop."""
    key_step = Decimal((0, (1,), accepted.places[-1]))
    ends = {*accepted.exact, *accepted.rounded, accepted.rounded[0] - key_step, accepted.rounded[1] + key_step}
    first = max([accepted.places[-1] + 1, *(end.adjusted() for end in accepted.rounded if end)])
    finest, found = accepted.places[0] - _FINER_PLACES, {}
    for place in range(finest, first + 1):
        step = Decimal((0, (1,), place))
        around = sorted({round_at(end, place) + n * step for end in ends for n in range(-_REACH, _REACH + 1)})
        if (low := next((number for number in around if passes(number, place)), None)) is not None:
            high = next(number for number in reversed(around) if passes(number, place))
            margin = step if place == finest else 0  # for the numbers with still more digits
            found[place] = (low - margin, high + margin)
    return found
