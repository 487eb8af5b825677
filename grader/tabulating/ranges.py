"""Which numbers pass, found by trying those at the ends of a range on the marker's own tests."""

import itertools
from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import partial

from exogen.graph.node import Node
from exogen.graph.solution import Solution
from exogen.metrology.ranges import Accepted
from exogen.metrology.rounding import place_of, round_at
from exogen.metrology.units import Unit
from exogen.policy import Policy
from exogen.publishing.answer_table import Ends, Range
from exogen.questions.numeric import Numeric
from grader.marking.attempts import Attempt, Number
from grader.marking.comparing import Comparison
from grader.marking.contexts import Context
from grader.marking.digits import digits_fault
from grader.marking.follow_through import Trail
from grader.marking.matching import comes_from
from grader.marking.numbers import apply_rules

_Test = Callable[[Decimal, int], bool]  # of a number and its last place

_FINER_PLACES = 2  # than the key's, that have a range of their own
_REACH = 2  # an honest rounding or a slip ends within so many units of the last digit from the range


def ranges_of(question: Numeric, solution: Solution, unit: Unit) -> list[Range]:
    """Of the value, then of any uncertainty, by a mistake."""
    return [
        Range(written, accepted.bounds, _by_place(accepted, partial(comes_from, question, accepted)))
        for accepted, written in _halves(question, solution, unit)
    ]


def right_ranges_of(question: Numeric, solution: Solution, unit: Unit, policy: Policy) -> list[Range]:
    """The same by a valid method, with the near misses."""
    halves, expected = _halves(question, solution, unit), question.expected(solution, unit)

    def is_slip(rank: int, number: Decimal, place: int) -> bool:
        """Beside the key's other half. The rules may yet refuse what its standing allows."""
        if question.standing(question.nodes[rank], halves[rank][0], number, place) != "slip":
            return False
        numbers = [Number(written, place_of(written)) for _, written in halves]
        numbers[rank] = Number(number, place)
        comparison = Comparison(question, _attempt(numbers, unit), Context(solution), expected)
        return apply_rules(comparison, Trail(solution, policy)).halves[rank].is_close

    found = []
    for rank, (accepted, written) in enumerate(halves):
        tests: dict[str, _Test] = {"nearest": accepted.is_nearest, "coarse": accepted.is_coarse}
        tests["slip"] = partial(is_slip, rank)
        slips = {name: near for name, test in tests.items() if (near := _by_place(accepted, test))}
        found.append(Range(written, accepted.bounds, _right_by_place(question, question.nodes[rank], accepted), slips))
    return found


def percent_range(question: Numeric, solution: Solution, unit: Unit, ranges: Sequence[Range]) -> Range | None:
    """Of the uncertainty of a result, as a percentage of its right value."""
    value = Number(ranges[0].written, place_of(ranges[0].written))
    if question.uncertainty is None or not value.number:
        return None
    attempt = Attempt(value, None, Number(Decimal(1), 0), unit, "right", unit)
    comparison = Comparison(question, attempt, Context(solution), question.expected(solution, unit))
    comparison.value.settle("right")
    accepted = comparison.accepted(comparison.halves[1])
    return Range(_middle(accepted), accepted.bounds, _right_by_place(question, question.uncertainty, accepted))


def other_forms(question: Numeric, solution: Solution, unit: Unit, ranges: Sequence[Range]) -> list[tuple[int, ...]]:
    """The last places that are well written against the plain rule on digits: 120°08′ ± 2′, or 294.7 K for 21.5 °C."""
    found, expected = [], question.expected(solution, unit)
    for places in itertools.product(*(one.at for one in ranges)):
        numbers = [Number(one.at[place][1], place) for one, place in zip(ranges, places, strict=True)]
        if not question.wanted_digits() or (numbers[-1].digits in question.wanted_digits() and len(set(places)) == 1):
            continue
        comparison = Comparison(question, _attempt(numbers, unit), Context(solution), expected)
        if numbers[-1].number and not digits_fault(comparison):
            found.append(places)
    return found


def _attempt(numbers: Sequence[Number], unit: Unit) -> Attempt:
    return Attempt(numbers[0], numbers[1] if numbers[1:] else None, None, unit, "right", unit)


def _halves(question: Numeric, solution: Solution, unit: Unit) -> list[tuple[Accepted, Decimal]]:
    """What is accepted for each, and the figure that a key in that unit would print."""
    expected, key = question.expected(solution, unit), question.written(solution)
    same = next((one for one in (key.as_read(), key) if one.unit == unit), None)
    figures = (same.value, same.uncertainty) if same else (None, None)
    pairs = zip((expected.value, expected.uncertainty), figures, strict=True)
    return [(one, _middle(one) if figure is None else Decimal(figure)) for one, figure in pairs if one]


def _middle(accepted: Accepted) -> Decimal:
    return round_at(sum(accepted.exact) / Decimal(2), accepted.places[0], accepted.mode)


def _right_by_place(question: Numeric, node: Node, accepted: Accepted) -> dict[int, Ends]:
    return _by_place(accepted, lambda number, place: question.standing(node, accepted, number, place) == "right")


def _by_place(accepted: Accepted, passes: _Test) -> dict[int, Ends]:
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
            found[place] = (low, high)
            if place == finest:
                # With still more digits, a rounding is off by at most half of the next place.
                found[place] = (min(low, accepted.bounds[0] - step / 20), max(high, accepted.bounds[1] + step / 20))
    return found
