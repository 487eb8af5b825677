"""Telling the figures of the statement from numbers that a student has worked out."""

from collections.abc import Iterable, Iterator
from decimal import Decimal

from exogen.graph.node import Node, Role
from exogen.metrology.rounding import round_at, to_decimal
from grader.marking.comparing import Comparison

# An uncertainty within this factor of the right one shows some work.
_NEAR = 3
# With this many figures, a printed number is still recognised once it is rounded or converted.
_TELLING_DIGITS = 3


def is_printed(comparison: Comparison) -> bool:
    """Whether the value is a figure of the statement: the quantity asked, or another of its kind."""
    node, attempt, written = comparison.question.node, comparison.attempt, comparison.attempt.value
    if written is None or comparison.question.form_only:
        return False
    if comparison.uncertainty and node.leaf and not node.is_drawn:
        return True
    unit = attempt.written_unit or node.unit
    leaves = (n for n in node.graph.leaves if n is not node and n.role is not Role.RESOLUTION)
    for leaf, figure in _figures(comparison, (n for n in leaves if n.unit.dimension == unit.dimension)):
        if leaf.unit == unit and not written.number.compare_total(figure):
            return True
        converted = to_decimal(leaf.unit.convert(float(figure), unit))
        shortened = _TELLING_DIGITS <= written.digits <= len(figure.as_tuple().digits)
        if shortened and round_at(converted, written.place) == written.number:
            return True
    return False


def is_tolerance(comparison: Comparison) -> bool:
    """Whether the uncertainty is, digit for digit, a half-width or a graduation of the value's own instrument."""
    written, unit = comparison.attempt.uncertainty, comparison.attempt.unit.difference
    stated = (node for name, node in comparison.value.node.stated.items() if name != "u" and node.unit == unit)
    figures = _figures(comparison, (node for node in stated if node.leaf))
    return written is not None and any(not written.number.compare_total(figure) for _, figure in figures)


def shows_work(comparison: Comparison) -> bool:
    """Whether the uncertainty is right, is a known mistake, or has the right size and all its digits."""
    half, written, accepted = comparison.uncertainty, comparison.attempt.uncertainty, comparison.expected.uncertainty
    if half is None or written is None or accepted is None:
        return False
    if half.is_close:
        return True
    figures = [figure for _, figure in _figures(comparison, half.node.graph.leaves)]
    if half.is_explained:
        # A tolerance taken for u is a known mistake, but "25.00 ± 0.03" is only the statement once more.
        return not (is_printed(comparison) and any(not written.number.compare_total(x) for x in figures))
    low, high = accepted.exact
    has_size = low / _NEAR <= written.number <= high * _NEAR
    return has_size and written.digits >= comparison.question.wanted_digits()[0] and written.number not in figures


def _figures(comparison: Comparison, leaves: Iterable[Node]) -> Iterator[tuple[Node, Decimal]]:
    """As the sheet prints them."""
    for node in leaves:
        if not (node.hidden or node.is_series or node.is_drawn):
            yield node, comparison.solution.root.written(node).value
