"""The answers that can be foreseen to a question on numbers, each put to the marker."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import partial

from exogen.assignment.sheet import Item
from exogen.graph import roundings
from exogen.graph.solution import Solution
from exogen.metrology.rounding import place_of
from exogen.metrology.units import Unit
from exogen.metrology.writing import Written
from exogen.policy import Policy
from exogen.publishing.answer_table import Line, Numbers, Range
from exogen.questions.column import Column
from exogen.questions.numeric import Numeric
from grader.marking.follow_through import Trail
from grader.marking.judge import judge
from grader.marking.missteps import missteps_to
from grader.tabulating.ranges import other_forms, percent_range, ranges_of, right_ranges_of

_PREFIX_SLIPS = (3, -3)


def line_of(item: Item, policy: Policy, text: str, ranges: tuple[Range, ...] = ()) -> Line:
    """As the marker judges that text, with no earlier answer."""
    said = judge(item, text, Trail(item.part.solution, policy))
    line = Line(text, said.credit, tuple(said.reasons), tuple(said.feedback), tuple(said.mistakes), said.diagnosis)
    said.name_mistakes(item, [(code, "") for code in said.mistakes], sure=False)
    return replace(line, suggestion=said.diagnosis, ranges=ranges)


def numbers_in(unit: Unit, item: Item, policy: Policy, *, mistakes: bool = True) -> Numbers:
    """The table of a quantity, a result or a column, for answers in that unit."""
    question, solution = item.question, item.part.solution
    assert isinstance(question, Numeric | Column)
    valid = [solution, *solution.by_other_methods(question.nodes)]
    right = list(_lines(item, policy, unit, valid, is_right=True))
    tried = [*_lines(item, policy, unit, _wrong_ways(question, solution), is_right=False)] if mistakes else []
    tried += [*_hasty_ends(item, policy, unit), *_prefix_slips(item, policy, unit)] if mistakes else []
    wrong = [line for line in tried if line.credit < 1 and (line.mistakes or "rounding" in line.reasons)]
    if isinstance(question, Column):
        return Numbers(unit, right, wrong, (), form_only=False)

    key = question.written(solution)
    opposite = Written(-Decimal(key.value), key.uncertainty, key.unit).text(item.lang)
    either_sign = key.value > 0 and not key.uncertainty and line_of(item, policy, opposite).credit == 1
    forms = other_forms(question, solution, unit, right[0].ranges)
    alone = Written(key.value, None, key.unit).text(item.lang)
    is_printed = bool(key.uncertainty) and "repeats-question" in line_of(item, policy, alone).reasons
    return Numbers(unit, right, wrong, question.wanted_digits(), question.form_only, either_sign, forms, is_printed)


def _lines(item: Item, policy: Policy, unit: Unit, solutions: Sequence[Solution], *, is_right: bool) -> Iterator[Line]:
    question, seen = item.question, set[object]()
    assert isinstance(question, Numeric | Column)
    count = question.count(item.part.solution) if isinstance(question, Column) else 1
    rows = [question] if isinstance(question, Numeric) else [question.row(index) for index in range(count)]
    for solution in solutions:
        if isinstance(question, Column) and question.count(solution) != count:
            continue
        if not all(row.is_finite(solution) and (is_right or _has_range(row, solution)) for row in rows):
            continue
        of_row = partial(right_ranges_of, policy=policy) if is_right else ranges_of
        ranges = tuple(found for row in rows for found in of_row(row, solution, unit))
        if (numbers := tuple((found.written, found.ends) for found in ranges)) not in seen:
            seen.add(numbers)
            line = line_of(item, policy, question.answer(solution, item.words), ranges)
            yield replace(line, percent=percent_range(rows[0], solution, unit, ranges)) if is_right else line


def _has_range(question: Numeric, solution: Solution) -> bool:
    """A mistake may take a step out of its domain, as with the root of a negative number."""
    try:
        return question.is_fair(solution)
    except (ArithmeticError, ValueError):
        return False


def _wrong_ways(question: Numeric | Column, solution: Solution) -> list[Solution]:
    """The mistakes of the model, a step rounded too far, then the mistakes that are derived from its formulas."""
    derived = [solution.mistaken(mistake) for mistake in missteps_to(question.node, shows_model=True)]
    if isinstance(question, Column):
        return [*map(solution.mistaken, question.mistakes), *derived]
    known = [solution.mistaken(mistake) for mistake in sorted(question.mistakes, key=question.is_far_fetched)]
    hasty = roundings.hasty_steps(question.nodes[-1], solution)
    return [*known, *([solution.changed(hasty)] if hasty else []), *derived]


def _hasty_ends(item: Item, policy: Policy, unit: Unit) -> Iterator[Line]:
    """A step rounded too far may give the key's own number, and also a neighbour of it that is a slip."""
    question, solution = item.question, item.part.solution
    hasty = roundings.hasty_steps(question.nodes[-1], solution) if isinstance(question, Numeric) else None
    for line in _lines(item, policy, unit, [solution.changed(hasty)] if hasty else [], is_right=False):
        *before, last = line.ranges
        for end in sorted(set(last.at.get(place_of(last.written), ())) - {last.written}):
            text = (Written(before[0].written, end, unit) if before else Written(end, None, unit)).text(item.lang)
            if not (said := line_of(item, policy, text, (*before, replace(last, written=end)))).mistakes:
                yield said


def _prefix_slips(item: Item, policy: Policy, unit: Unit) -> Iterator[Line]:
    """The right figures, a thousand times too large or too small."""
    question, solution = item.question, item.part.solution
    if not isinstance(question, Numeric) or not unit.dimension or unit.offset:
        return
    key = question.written(solution)
    for power in _PREFIX_SLIPS:
        wrong = Written(key.value.scaleb(power), key.uncertainty and key.uncertainty.scaleb(power), key.unit)
        meant = replace(unit, scale=float(f"{unit.scale / 10.0**power:.14g}"))
        ranges = zip(ranges_of(question, solution, meant), (wrong.value, wrong.uncertainty), strict=False)
        shown = (replace(found, written=figure) if figure and unit == key.unit else found for found, figure in ranges)
        yield line_of(item, policy, wrong.text(item.lang), tuple(shown))
