"""The series that a student may have typed into their calculator, in place of the one on their sheet."""

from collections.abc import Iterator
from decimal import Decimal

import numpy as np

from exogen.graph.node import Node, Role, Step
from exogen.graph.solution import Solution
from exogen.graph.steps import FixedColumn
from exogen.metrology.rounding import place_of, to_decimal
from exogen.metrology.statistics import Array

# Nobody types in a longer series.
_MOST_ROWS = 40
# Where more series of one kind give the number, it tells nothing of which was typed.
_MOST_FOUND = 6


def other_series(node: Node, number: float, within: float, solution: Solution) -> Iterator[dict[Node, Step]]:
    """Those that give this number for a mean or a deviation: with one value left out, or one mistyped."""
    if node.role not in (Role.MEAN, Role.DEVIATION) or len(node.inputs) != 1:
        return
    series, right = node.inputs[0], solution.number(node)
    values = solution.array(series)
    statistics = (np.mean, lambda x: np.std(x, ddof=1), np.std)
    statistic = next((f for f in statistics if np.isclose(f(values), right, rtol=1e-9, atol=0)), None)
    if statistic is None or not 3 < values.size <= _MOST_ROWS:
        return
    kinds = [_left_out(values)] if _stands_alone(series) else []
    kinds += [_mistyped(values, swapped) for swapped in (True, False) if series.leaf]
    for kind in kinds:
        fitting = (own for own in kind if abs(statistic(own) - number) <= within)
        # Series that lead to the same answers are one.
        found = {f"{own.mean():.9g} {own.std():.2g}": own for own in fitting}
        if len(found) <= _MOST_FOUND:
            for own in found.values():
                yield {series: FixedColumn(own)}


def _stands_alone(series: Node) -> bool:
    """Whether it may lose a row: nothing takes it row by row with another."""
    users = (node for node in series.graph.nodes.values() if series in node.inputs)
    return all(sum(source.is_series for source in user.inputs) == 1 and not user.is_series for user in users)


def _left_out(values: Array) -> Iterator[Array]:
    return (np.delete(values, rank) for rank in range(values.size))


def _mistyped(values: Array, swapped: bool) -> Iterator[Array]:
    place = min(place_of(to_decimal(value).normalize()) for value in values)
    for value, rank in zip(*np.unique(values, return_index=True), strict=True):
        digits = f"{to_decimal(abs(value)).scaleb(-place):.0f}"
        for typed in _swapped(digits) if swapped else _one_changed(digits):
            own = values.astype(float)
            own[rank] = np.copysign(float(Decimal(typed).scaleb(place)), value)
            yield own


def _swapped(digits: str) -> list[str]:
    """Two digits exchanged, or the decimal mark moved.

    >>> _swapped("123")
    ['213', '132', '1230', '123e-1']
    """
    pairs = [digits[:i] + digits[i + 1] + digits[i] + digits[i + 2 :] for i in range(len(digits) - 1)]
    return [*pairs, f"{digits}0", f"{digits}e-1"]


def _one_changed(digits: str) -> list[str]:
    return [digits[:i] + other + digits[i + 1 :] for i in range(len(digits)) for other in "0123456789"]
