"""The roundings that a careful student may apply to a step before going on with it."""

import itertools
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from exogen.graph.node import Evaluation, Graph, Node, Role, Step
from exogen.graph.steps import Calculation, FixedColumn
from exogen.graph.values import Span, Value
from exogen.metrology.rounding import Mode, place_of, round_at, round_digits, to_decimal
from exogen.metrology.statistics import Array

# A step with no uncertainty and no question of its own is kept with at least this many figures.
WORKING_DIGITS = 4
# The sheet says to round at the end, so an uncertainty that no question asks for keeps this many, under any convention.
_UNASKED_DIGITS = 2
# More figures may round the other way: 0.1449 is 0.14, but also 0.145.
_MORE_DIGITS = (0, 1, 2)
# A computed column of a table is written with so many figures, if its last is at most this part of its scatter.
_COLUMN_DIGITS, _COLUMN_STEP = (3, 4, 5), 1 / 3
_TABLE_DIGITS = (3, 4)  # of the columns that another is worked out from


def close(graph: Graph) -> None:
    """Settle what marking depends on, so that nothing a text prints later can change a mark."""
    for node in graph.nodes.values():
        _allow_usual(node)
    graph.closed = True


def _allow_usual(node: Node) -> None:
    """What holds of any step, asked or not. A reading is used as it is printed."""
    if node.leaf or node.exact or node.is_series:
        return
    _allow_rounded_column(node)
    if node.is_uncertainty:
        if not node.roundings:
            _allow_unasked(node)
    elif node.known_u:
        allow_place_of(node, node.known_u, (_UNASKED_DIGITS,))
    elif not node.roundings:
        allow_digits(node, WORKING_DIGITS)


def allow_digits(node: Node, digits: int, mode: Mode = "nearest") -> None:
    for more in _MORE_DIGITS if mode == "nearest" else (0,):
        node.roundings.append(lambda _, number, more=more: round_digits(number, digits + more, mode))  # type: ignore[misc]


def allow_convention(node: Node) -> None:
    convention = node.graph.convention
    for digits, mode in {*((digits, convention.rounding) for digits in convention.digits), (2, "nearest")}:
        allow_digits(node, digits, mode)


def allow_place_of(node: Node, uncertainty: Node, counts: tuple[int, ...] = ()) -> None:
    """The value, ended where that uncertainty ends with so many figures: by default, the convention's."""
    convention = node.graph.convention
    counts = counts or convention.digits
    for digits in (*counts, counts[-1] + 1):
        node.roundings.append(
            lambda solution, number, digits=digits: _round_like(  # type: ignore[misc]
                number, round_digits(to_decimal(solution.number(uncertainty)), digits, convention.rounding)
            )
        )


def allow_through(uncertainty: Node, expanded: Node) -> None:
    """u found again as U/k, from the rounded U."""
    convention = uncertainty.graph.convention
    if not uncertainty.roundings and not uncertainty.leaf:
        _allow_unasked(uncertainty)

    def through(factor: Decimal, number: Decimal) -> Decimal:
        return convention.round_uncertainty(to_decimal(float(number * factor))) / factor

    uncertainty.roundings.append(
        lambda solution, number: through(to_decimal(solution.number(expanded) / solution.number(uncertainty)), number)
    )


def hasty_steps(node: Node, solution: Evaluation) -> dict[Node, Step]:
    """The unasked uncertainties that lead to a node, each kept with only the one figure of the convention."""
    if min(node.graph.convention.digits) >= _UNASKED_DIGITS:
        return {}
    unasked = (step for step in node.lineage[:-1] if any(isinstance(r, _Unasked) for r in step.roundings))
    return {step: _Hasty(step.step, step) for step in unasked if step.step and step not in solution.changes}


def gaps(step: float, mode: Mode) -> tuple[float, float]:
    """How far below and above a rounded number the exact one may lie, where `step` is a unit of its last digit.

    >>> gaps(1, "nearest"), gaps(1, "up")
    ((0.5, 0.5), (0.9, 0.5))

    Some students round to nearest whatever the sheet says, and few turn 1.04 into 2.
    """
    return step * (0.9 if mode == "up" else 0.5), step * (1 if mode == "truncate" else 0.5)


def _allow_unasked(node: Node) -> None:
    allow_digits(node, _UNASKED_DIGITS)
    node.roundings.append(_Unasked(node.graph.convention.rounding))


@dataclass(frozen=True)
class _Unasked:
    mode: Mode

    def __call__(self, solution: Evaluation, number: Decimal) -> Decimal:
        return round_digits(number, _UNASKED_DIGITS, self.mode)


@dataclass(eq=False)
class _Hasty(Step):
    step: Step
    node: Node

    def __post_init__(self) -> None:
        self.inputs = self.step.inputs

    def value(self, solution: Evaluation) -> Value:
        return self._rounded(float(self.step.value(solution)))

    def span(self, solution: Evaluation) -> Span:
        return Span.over(map(self._rounded, self.step.span(solution).ends))

    def _rounded(self, number: float) -> Value:
        return np.float64(round_digits(to_decimal(number), 1, self.node.graph.convention.rounding))


def _allow_rounded_column(node: Node) -> None:
    """The mean or the deviation of computed values, taken from the table in which the student wrote them."""
    step = node.step
    if type(step) is not Calculation or node.propagates or len(step.inputs) != 1:
        return
    if step.inputs[0].is_series and not step.inputs[0].leaf:
        node.step = _OfColumn(step.inputs, step.function, step.many, step.explain, step.note)
        for mistake in node.mistakes:
            if type(wrong := mistake.changes[node]) is Calculation:
                mistake.changes = {**mistake.changes, node: _OfColumn(wrong.inputs, wrong.function)}


class _OfColumn(Calculation):
    def span(self, solution: Evaluation) -> Span:
        (series,) = self.inputs
        exact = solution.array(series)
        tables = [
            c for c in from_written_table(series, solution) if np.abs(c - exact).max() <= _COLUMN_STEP * exact.std()
        ]
        columns = [written for column in (exact, *tables) for written in _written_columns(column)]
        return Span.over([*super().span(solution), *map(self.function, [*tables, *columns])])


def from_written_table(series: Node, solution: Evaluation) -> list[Array]:
    """What a column comes to from the computed columns before it, as a student writes them in a table."""
    before, columns = [node for node in series.lineage[:-1] if node.is_series and node.role is Role.DERIVED], []
    for digits, alike in itertools.product(_TABLE_DIGITS, (True, False)) if before else ():
        table = {node: FixedColumn(_rounded(solution.array(node), digits, alike)) for node in before}
        columns.append(solution.changed(table, rough=True).array(series))
    return [column for column in columns if np.all(np.isfinite(column))]


def _rounded(values: Array, digits: int, alike: bool) -> Array:
    """Each with so many figures, or all `alike`, to the last place of the largest."""
    sizes = np.abs(values).max() if alike else np.abs(values)
    step = 10.0 ** (np.floor(np.log10(np.where(sizes, sizes, 1))) + 1 - digits)
    rounded: Array = np.round(values / step) * step
    return rounded


def _written_columns(values: Array) -> list[Array]:
    """Each with as many figures in every value, or with as many decimals; ties go either way."""
    if not np.all(np.isfinite(values)) or not np.any(values):
        return []
    sizes = np.floor(np.log10(np.abs(np.where(values, values, np.abs(values).max()))))
    steps = [10.0 ** (size + 1 - digits) for size in (sizes, sizes.max(), sizes.min()) for digits in _COLUMN_DIGITS]
    fine = [step for step in steps if np.max(step) <= _COLUMN_STEP * values.std()]
    return [np.floor(values / step + half) * step for step in fine for half in (0.5 - 1e-9, 0.5 + 1e-9)]


def _round_like(number: Decimal, model: Decimal) -> Decimal:
    """Nobody rounds a value away to nothing and then goes on with it."""
    return (round_at(number, place_of(model)) if model else number) or number
