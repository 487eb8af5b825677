"""Working out the answer table. Every range comes from the question, and every mark and sentence from the marker."""

from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal

from exogen.assignment.sheet import Item, Sheet
from exogen.graph import roundings
from exogen.graph.node import Mistake, Node
from exogen.graph.solution import Solution
from exogen.metrology.ranges import Accepted
from exogen.metrology.rounding import round_at
from exogen.metrology.units import Unit
from exogen.metrology.writing import Written
from exogen.policy import Policy
from exogen.publishing.answer_table import Ends, Entry, Line, Numbers, Range
from exogen.questions.base_units import BaseUnits
from exogen.questions.choice import Choice, letter
from exogen.questions.column import MOST_ROWS, Column
from exogen.questions.numeric import Numeric
from grader.marking.follow_through import Trail
from grader.marking.judge import given_on, judge
from grader.marking.missteps import missteps_to

_FINER_PLACES = 2  # than the key's, that have a range of their own
_REACH = 2  # an honest rounding or a slip ends within so many units of the last digit from the range


def answer_table(sheet: Sheet) -> list[Entry]:
    """One entry for each question of the sheet, in order."""
    entries: list[Entry] = []
    for item in sheet.items:
        reads = frozenset[Node]().union(*(node.reads for node in item.question.nodes))
        earlier = (entry.item for entry in entries if entry.item.part is item.part)
        follows = tuple(other.number for other in earlier if not reads.isdisjoint(given_on(other.question)))
        entries.append(_entry(item, follows, sheet.settings.policy))
    return entries


def _entry(item: Item, follows: tuple[str, ...], policy: Policy) -> Entry:
    question, solution = item.question, item.part.solution
    if isinstance(question, Numeric):
        return Entry(item, follows, numbers=numbers_in(question.written(solution).as_read().unit, item, policy))
    if isinstance(question, Column) and question.count(solution) <= MOST_ROWS:
        return Entry(item, follows, numbers=numbers_in(question.node.unit, item, policy))
    if isinstance(question, Choice):
        keys = item.words.options
        texts = {key: f"{letter(keys, key)})" if question.lists_options else key for key in keys}
        return Entry(item, follows, options={key: _line(item, policy, text) for key, text in texts.items()})
    return Entry(item, follows, base_units=question.unit if isinstance(question, BaseUnits) else None)


def numbers_in(unit: Unit, item: Item, policy: Policy, *, mistakes: bool = True) -> Numbers:
    """The table of a quantity, a result or a column, for answers in that unit."""
    question, solution = item.question, item.part.solution
    assert isinstance(question, Numeric | Column)
    rows = [question] if isinstance(question, Numeric) else [question.row(i) for i in range(question.count(solution))]

    def lines(solutions: Sequence[Solution], is_kept: Callable[[Line], bool], *, slips: bool) -> Iterator[Line]:
        seen = set[object]()
        for one in solutions:
            if not all(row.is_finite(one) for row in rows) or not _has_as_many_rows(question, one, len(rows)):
                continue
            ranges = tuple(found for row in rows for found in _ranges(row, one, unit, slips))
            if (known := tuple(found.ends for found in ranges)) not in seen:
                seen.add(known)
                if is_kept(line := _line(item, policy, question.answer(one, item.words), ranges)):
                    yield line

    right = list(lines([solution, *solution.by_other_methods(question.nodes)], lambda _: True, slips=True))
    others = _wrong_ways(question, solution) if mistakes else []
    wrong = list(lines(others, lambda line: line.credit < 1 and bool(line.mistakes or line.credit), slips=False))
    if isinstance(question, Column):
        return Numbers(unit, right, wrong, (), form_only=False)
    return Numbers(unit, right, wrong, question.wanted_digits(), question.form_only)


def _wrong_ways(question: Numeric | Column, solution: Solution) -> list[Solution]:
    """The mistakes of the model, a step rounded too far, then the mistakes that are derived from its formulas."""
    known: list[Mistake] = question.mistakes
    if isinstance(question, Column):
        return [solution.mistaken(mistake) for mistake in (*known, *missteps_to(question.node, shows_model=True))]
    hasty = roundings.hasty_steps(question.nodes[-1], solution)
    derived = missteps_to(question.node, shows_model=True)
    ways = [solution.mistaken(mistake) for mistake in sorted(known, key=question.is_far_fetched)]
    ways += [solution.changed(hasty)] if hasty else []
    return ways + [solution.mistaken(mistake) for mistake in derived]


def _has_as_many_rows(question: Numeric | Column, solution: Solution, count: int) -> bool:
    return not isinstance(question, Column) or question.count(solution) == count


def _line(item: Item, policy: Policy, text: str, ranges: tuple[Range, ...] = ()) -> Line:
    """As the marker judges that text, with no earlier answer."""
    said = judge(item, text, Trail(item.part.solution, policy))
    return Line(
        text, said.credit, tuple(said.reasons), tuple(said.feedback), tuple(said.mistakes), said.diagnosis, ranges
    )


def _ranges(question: Numeric, solution: Solution, unit: Unit, slips: bool) -> Iterator[Range]:
    expected, written = question.expected(solution, unit), question.written(solution)
    for node, accepted, shown in zip(
        question.nodes, (expected.value, expected.uncertainty), _figures(written, unit), strict=False
    ):
        assert accepted is not None
        yield _range(question, node, accepted, shown, slips)


def _figures(written: Written, unit: Unit) -> list[Decimal | None]:
    """The key's own, if it is written in that unit."""
    same = next((one for one in (written.as_read(), written) if one.unit == unit), None)
    return [same.value, same.uncertainty] if same else [None, None]


def _range(question: Numeric, node: Node, accepted: Accepted, shown: Decimal | None, slips: bool) -> Range:
    def standing(number: Decimal, place: int) -> str:
        return question.standing(node, accepted, number, place)

    tests: dict[str, Callable[[Decimal, int], bool]] = {
        "nearest": accepted.is_nearest,
        "coarse": accepted.is_coarse,
        "slip": lambda number, place: standing(number, place) == "slip",
    }
    at = _by_place(accepted, lambda number, place: standing(number, place) == "right")
    near = {name: _by_place(accepted, test) for name, test in tests.items()} if slips else {}
    written = round_at(sum(accepted.exact) / Decimal(2), accepted.places[0], accepted.mode) if shown is None else shown
    return Range(Decimal(written), accepted.bounds, at, {name: found for name, found in near.items() if found})


def _by_place(accepted: Accepted, passes: Callable[[Decimal, int], bool]) -> dict[int, Ends]:
    """Tries the numbers around each end of the range, at each place where a student may stop."""
    key_step = Decimal((0, (1,), accepted.places[-1]))
    ends = {*accepted.exact, *accepted.rounded, accepted.rounded[0] - key_step, accepted.rounded[1] + key_step}
    first = max(accepted.places[-1] + 1, *(end.adjusted() for end in accepted.rounded if end), accepted.places[0])
    finest, found = accepted.places[0] - _FINER_PLACES, {}
    for place in range(finest, first + 1):
        step = Decimal((0, (1,), place))
        around = sorted({round_at(end, place) + n * step for end in ends for n in range(-_REACH, _REACH + 1)})
        if (low := next((number for number in around if passes(number, place)), None)) is not None:
            high = next(number for number in reversed(around) if passes(number, place))
            margin = step if place == finest else 0  # for the numbers with still more digits
            found[place] = (low - margin, high + margin)
    return found
