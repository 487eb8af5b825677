"""Repeating the question earns nothing."""

from collections.abc import Iterable, Iterator
from decimal import Decimal

from exogen.graph.node import Node, Role
from grader.marking.comparing import Comparison

# An uncertainty within this factor of the right one shows some work.
_NEAR = 3


def is_copied_back(comparison: Comparison) -> bool:
    """A figure that the sheet prints is the question copied back, unless the rest of the answer shows some work."""
    if not _is_printed(comparison):
        return False
    if comparison.question.uncertainty:
        return not (comparison.uncertainty.is_explained or _is_worked_out(comparison))
    return (
        comparison.attempt.unit_state != "right" or comparison.value.state != "right" or bool(comparison.digits_fault())
    )


def _is_printed(comparison: Comparison) -> bool:
    """Whether the value is a figure of the statement: the quantity asked, or another, digit for digit."""
    question, attempt = comparison.question, comparison.attempt
    if attempt.value is None or question.form_only:
        return False
    if question.uncertainty and question.node.leaf and not question.node.is_drawn:
        return True
    unit = attempt.written_unit or question.node.unit
    alike = (n for n in question.node.graph.leaves if n.unit == unit and n is not question.node)
    figures = _figures(comparison, (node for node in alike if node.role is not Role.RESOLUTION))
    return any(not attempt.value.number.compare_total(figure) for figure in figures)


def _is_worked_out(comparison: Comparison) -> bool:
    written, accepted = comparison.attempt.uncertainty, comparison.expected.uncertainty
    if written is None or accepted is None or written.digits < comparison.question.wanted_digits()[0]:
        return False
    low, high = accepted.exact
    figures = _figures(comparison, comparison.question.node.graph.leaves)
    return low / _NEAR <= written.number <= high * _NEAR and written.number not in figures


def _figures(comparison: Comparison, leaves: Iterable[Node]) -> Iterator[Decimal]:
    """As the sheet prints them."""
    for node in leaves:
        if not (node.hidden or node.is_series or node.is_drawn):
            yield comparison.solution.root.written(node).value
