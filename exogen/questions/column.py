"""A column of numbers: one for each row of a series."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

import numpy as np

from exogen.graph.errors import ModelError
from exogen.graph.node import Evaluation, Graph, Mistake, Node, Role, Step
from exogen.graph.roundings import from_written_table
from exogen.graph.solution import Solution
from exogen.graph.steps import Scaled
from exogen.graph.values import Span, Value
from exogen.messages import say
from exogen.metrology.ranges import Accepted
from exogen.metrology.rounding import place_of, round_at, round_digits, to_decimal
from exogen.metrology.statistics import Array
from exogen.metrology.units import Unit
from exogen.metrology.writing import Written, write_number
from exogen.questions.base import Question, Words, need_series
from exogen.questions.numeric import Expected, Numeric
from exogen.questions.quantity import DEFAULT_DIGITS, digits_phrase
from exogen.uncertainty.handle import Handle

MOST_ROWS = 200
_SHORT_DIGITS = 2  # of residuals and uncertainties
# A residual is a small gap between large numbers, so that any rounding shows in it. This part of their scatter is free.
_RESIDUALS_WITHIN = 0.1


class Column(Question):
    """Every value ends at least where the largest does with `digits` significant figures. More are welcome."""

    kind = "column"
    default_points = 2
    answer_lines = 0

    def __init__(self, series: Handle, *, digits: int | None = None) -> None:
        self.node = need_series(series, "Column")
        if digits is not None and not 1 <= digits <= 10:
            raise ModelError.of("digit-count", digits=digits)
        is_short = self.node.is_uncertainty or self.node.role is Role.RESIDUALS
        self.digits = digits or (_SHORT_DIGITS if is_short else DEFAULT_DIGITS)
        self.nodes = (self.node,)
        self._rows: list[_Row] = []

    def bind(self, graph: Graph) -> None:
        if self.node.leaf:
            raise ModelError.of("column-of-readings", name=self.node.name)

    def row(self, index: int) -> Numeric:
        """That value alone, as a question: the rules for a number then judge it."""
        self._rows += [_Row(self, rank) for rank in range(len(self._rows), index + 1)]
        return self._rows[index]

    def count(self, solution: Solution) -> int:
        return _rows(self.node, solution).size

    def place(self, solution: Solution, unit: Unit) -> int:
        """Where the values end, in `unit`: −3 for 0.087 and 0.766 with three figures."""
        largest = to_decimal(float(np.abs(solution.array(self.node)).max()) or 1.0)
        return place_of(round_digits(largest, self.digits)) + to_decimal(self.node.unit.scale / unit.scale).adjusted()

    def written(self, solution: Solution) -> list[Decimal]:
        place = self.place(solution, self.node.unit)
        return [round_at(to_decimal(value), place) + 0 for value in _rows(self.node, solution)]

    def answer(self, solution: Solution, words: Words) -> str:
        values = (" ; " if words.lang == "fr" else "; ").join(
            write_number(number, words.lang) for number in self.written(solution)
        )
        return f"[{values}] {self.node.unit}".strip()

    def values(self, solution: Solution) -> list[float]:
        """Unrounded, in the node's unit."""
        return [float(value) for value in solution.array(self.node)]

    def unrounded(self, solution: Solution) -> tuple[None, None, str]:
        return None, None, str(self.node.unit)

    def hint(self, solution: Solution, lang: str) -> str:
        return f"{self.printed_hint(solution, lang)} {say(lang, 'columns.hint-notebook')}"

    def printed_hint(self, solution: Solution, lang: str) -> str:
        digits, unit = digits_phrase((self.digits,), "nearest", lang), self.node.unit
        return say(lang, f"columns.hint{'-unit' if unit.factors else ''}", digits=digits, unit=unit.latex)

    def is_fair(self, solution: Solution) -> bool:
        return bool(np.all(np.isfinite(np.array(solution.span(self.node)))))

    def mistake_codes(self) -> set[str]:
        return {mistake.code for mistake in self.mistakes}

    def wrong_answers(self, solution: Solution, words: Words) -> list[tuple[str, str]]:
        """The mistakes that spoil most rows: one row does not tell a mistake from a slip."""
        count, spoilt = self.count(solution), dict[Mistake, int]()
        for index in range(min(count, MOST_ROWS)):
            for mistake, _ in self.row(index).told_apart(solution, self.mistakes):
                spoilt[mistake] = spoilt.get(mistake, 0) + 1
        told = [m for m, rows in spoilt.items() if rows > max(1, count / 2) and self.is_fair(solution.mistaken(m))]
        return list(dict.fromkeys((m.code, self.answer(solution.mistaken(m), words)) for m in told))

    @cached_property
    def mistakes(self) -> list[Mistake]:
        """Those of the column's own formula, and of the series and the fits that it is taken from."""
        node = self.node
        steps = (step for step in reversed(node.lineage) if step.is_series or not step.is_uncertainty)
        found = [mistake for step in steps for mistake in step.mistakes]
        if node.role is Role.RESIDUALS and node.step:
            found.append(Mistake("residuals-reversed", {node: Scaled(node.step, -1)}))
        return list(dict.fromkeys(found))


class _Row(Numeric):
    kind = "row"

    def __init__(self, column: Column, index: int) -> None:
        series = column.node
        self.column, self.name = column, f"{column.name}[{index}]"
        step = _OneValue(series, index)
        self.node = Node(series.graph, self.name, series.symbol, series.unit, Role.ROW, step, subject=(series,))
        self.nodes = (self.node,)

    @cached_property
    def mistakes(self) -> list[Mistake]:
        return [*self.column.mistakes, *(m for m in super().mistakes if m not in self.column.mistakes)]

    def written(self, solution: Solution) -> Written:
        place = self.column.place(solution, self.node.unit)
        return Written(round_at(to_decimal(solution.number(self.node)), place), None, self.node.unit)

    def expected(self, solution: Solution, unit: Unit) -> Expected:
        span: list[float | Decimal] = [*self.span_in(solution, self.node, unit)]
        if self.column.node.is_uncertainty:
            span += [self.node.graph.convention.round_uncertainty(end) for end in span if end]
        place = self.column.place(solution, unit)
        return Expected(Accepted.rounded_at((min(span), max(span)), range(place, place + 1)))

    def is_finite(self, solution: Solution) -> bool:
        return bool(np.isfinite(solution.number(self.node)) and np.all(np.isfinite(solution.array(self.column.node))))


@dataclass(eq=False)
class _OneValue(Step):
    series: Node
    index: int

    def __post_init__(self) -> None:
        self.inputs = (self.series,)

    def value(self, solution: Evaluation) -> Value:
        return self._of(solution.value(self.series))

    def span(self, solution: Evaluation) -> Span:
        key = ("accepted", self.series)
        if key not in solution.samples:
            solution.samples[key] = np.array(_accepted(self.series, solution))
        return Span(*map(self._of, solution.samples[key]))

    def _of(self, values: Value) -> float:
        """A mistake may leave a row out, or give one value for all."""
        index = self.index if np.ndim(values) else 0
        return np.float64(np.ravel(values)[index] if index < np.size(values) else np.nan)


def _rows(series: Node, solution: Evaluation) -> Array:
    """A mistake may give one value for all the rows, as u(y) = 2 u(t) does."""
    values = solution.array(series)
    if values.ndim:
        return values
    return np.full(max(np.size(solution.value(node)) for node in series.inputs), values)


def _accepted(series: Node, solution: Evaluation) -> Span:
    """Its span, and what it comes to from the columns before it, as a student writes them in a table."""
    low, high = Span.over([*solution.span(series), *from_written_table(series, solution)])
    margin = _RESIDUALS_WITHIN * solution.array(series).std() if series.role is Role.RESIDUALS else 0
    return Span(low - margin, high + margin)
