"""The kinds of step that all the others are built from."""

import itertools
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import sympy

from exogen.graph import algebra, printing
from exogen.graph.algebra import Expr
from exogen.graph.node import Evaluation, Graph, Node, Step
from exogen.graph.values import Math, Span, Value, as_number, slot
from exogen.metrology.statistics import Array
from exogen.metrology.units import Unit


@dataclass(eq=False)
class Calculation(Step):
    """A Python function of other nodes, each in its own unit."""

    inputs: tuple[Node, ...]
    function: Callable[..., Value]
    # The same over all the draws of a Monte-Carlo run at once, a draw to a row.
    many: Callable[..., Value] | None = None
    explain: Callable[[Evaluation], list[Math]] | None = None
    note: str = ""
    absolute: bool = False  # the function is signed and the node is its absolute value

    def value(self, solution: Evaluation) -> Value:
        value = self.function(*map(solution.value, self.inputs))
        return np.abs(value) if self.absolute else value

    def span(self, solution: Evaluation) -> Span:
        centre = [solution.value(node) for node in self.inputs]
        spans = [solution.used(node) for node in self.inputs]
        loose = [i for i, span in enumerate(spans) if span.low is not span.high]
        if not loose:
            value = self.value(solution)
            return Span(value, value)

        def at(ends: Mapping[int, int]) -> Value:
            return self.function(*(spans[i][ends[i]] if i in ends else x for i, x in enumerate(centre)))

        # Over so small a box the function is monotonic, so its extremes are at corners.
        corners: Iterable[Sequence[int]]
        if len(loose) <= 3:
            corners = itertools.product((0, 1), repeat=len(loose))
        else:
            rising = [int(np.sum(at({i: 1})) >= np.sum(at({i: 0}))) for i in loose]
            corners = (rising, [1 - end for end in rising])
        low, high = Span.over([at({}), *(at(dict(zip(loose, corner, strict=True))) for corner in corners)])
        if not self.absolute:
            return Span(low, high)
        return Span(np.maximum(np.maximum(low, -high), 0), np.maximum(-low, high))

    def working(self, solution: Evaluation) -> list[Math]:
        return self.explain(solution) if self.explain else []

    def over_draws(self, solution: Evaluation, inputs: Sequence[Value], count: int, *, linear: bool = False) -> Array:
        """A row for each of `count` draws. The inputs that vary have one too; `linear` says that they vary little."""
        found = self.many(*inputs) if self.many else self._draw_by_draw(inputs, count)
        return np.reshape(np.abs(found) if self.absolute else found, (count, -1))

    def _draw_by_draw(self, inputs: Sequence[Value], count: int) -> Array:
        columns = [
            itertools.repeat(x, count) if np.ndim(x) < 2 else np.asarray(x) if node.is_series else np.ravel(x)
            for node, x in zip(self.inputs, inputs, strict=True)
        ]
        return np.array([self.function(*row) for row in zip(*columns, strict=True)])


class Computation(Calculation):
    """An author's function. Their `many` is a second writing of it, so it counts only where the two agree."""

    def over_draws(self, solution: Evaluation, inputs: Sequence[Value], count: int, *, linear: bool = False) -> Array:
        if self.many:
            ends = [x if np.ndim(x) < 2 else np.asarray(x)[[0, -1]] for x in inputs]
            right = np.reshape(self._draw_by_draw(ends, 2), (2, -1))
            with suppress(ValueError, IndexError):
                found = super().over_draws(solution, inputs, count)
                # Far closer than two draws are to each other.
                noise = 1e-4 * np.abs(right[0] - right[1]).max()
                if found.shape[1] == right.shape[1] and np.abs(found[[0, -1]] - right).max() <= noise:
                    return found
        return np.reshape(self._draw_by_draw(inputs, count), (count, -1))


class Output(Calculation):
    """One of the several outputs of a step, whose node holds them all as an array."""

    def __init__(self, outputs: Node, rank: int, note: str, fields: Mapping[str, object]) -> None:
        super().__init__((outputs,), lambda x: x[rank], lambda x: x[..., rank], note=note)
        self._fields = fields

    def note_values(self, solution: Evaluation) -> dict[str, object]:
        return dict(self._fields)


class Expression(Calculation):
    """A SymPy expression. It holds in SI, and gives its result in `unit`.

    With `unit=None` the numbers are taken as they are written, as by a student who forgets about units.
    """

    def __init__(
        self,
        graph: Graph,
        expr: Expr,
        unit: Unit | None,
        *,
        absolute: bool = False,
        note: str = "",
    ) -> None:
        self.expr, self.unit = expr, unit
        inputs = graph.nodes_in(expr)
        # NumPy numbers, so that a division by zero gives inf and not an exception.
        self._to_si = [(np.float64(node.unit.scale), node.unit.offset) for node in inputs]
        # |a − b|/c is kept signed inside, so that a span through zero starts at zero.
        self._signed = _without_bars(expr) if absolute else expr
        super().__init__(inputs, self._evaluate, self._evaluate, note=note, absolute=absolute)

    @property
    def is_series(self) -> bool:
        return any(node.is_series for node in self.inputs)

    def _evaluate(self, *values: Value) -> Value:
        if self.unit is None:
            return self._compiled(*values)
        in_si = [x * scale + offset for x, (scale, offset) in zip(values, self._to_si, strict=True)]
        return (self._compiled(*in_si) - self.unit.offset) / self.unit.scale

    def in_si(self, solution: Evaluation) -> float:
        """The formula itself, apart from any choice of units."""
        value = self._compiled(*(solution.in_si(node) for node in self.inputs))
        return as_number(np.abs(value) if self.absolute else value)

    @cached_property
    def _compiled(self) -> Callable[..., Value]:
        return algebra.compile_expression(self._signed, [node.sympy for node in self.inputs])

    @cached_property
    def _displays(self) -> dict[Expr, Expr]:
        """θ − 273.15 is how SI says "the number that a Celsius thermometer displays"."""
        return {node.sympy - node.unit.offset: node.sympy for node in self.inputs if node.unit.offset}

    @cached_property
    def _printed(self) -> Expr:
        return printing.as_displayed(self.expr, {node.sympy: node.unit for node in self.inputs}, self.unit)

    @property
    def counts_in_degrees(self) -> bool:
        """Whether, as it is printed, it takes or gives the number that a thermometer displays, and no kelvins."""
        return bool(self._printed != self.expr)

    @cached_property
    def _needs_kelvins(self) -> bool:
        """Only a difference or a mean of temperatures reads the same in °C."""
        rest = self.expr.xreplace({display: sympy.Dummy() for display in self._displays})
        return sympy.Add(*(rest.diff(symbol) for symbol in self._displays.values())) not in (0, 1, 1.0)

    @cached_property
    def latex(self) -> str:
        return printing.to_latex(self._printed, {node.sympy: node.symbol.latex for node in self.inputs})

    @cached_property
    def typed(self) -> str:
        return printing.to_typed(self._printed, {node.sympy: node.symbol.typed for node in self.inputs})

    @cached_property
    def _with_slots(self) -> str:
        return printing.to_latex(self._printed, {node.sympy: slot(i) for i, node in enumerate(self.inputs)}, True)

    def working(self, solution: Evaluation) -> list[Math]:
        if self.expr.is_Symbol or self.is_series:
            return [Math(self.latex)]
        numbers = tuple(solution.written(node) for node in self.inputs)
        if not self.expr.has(sympy.Abs) and self._needs_kelvins:
            numbers = tuple(number.in_kelvins() for number in numbers)
        formula, filled = self.latex, self._with_slots
        for i, number in enumerate(numbers):
            if number.value < 0:
                bracketed = rf"\left({slot(i)}\right)"
                filled = filled.replace(bracketed, slot(i)).replace(slot(i), bracketed)
        if self.absolute and self._signed is self.expr and self.function(*map(solution.value, self.inputs)) < 0:
            formula, filled = rf"\left|{formula}\right|", rf"\left|{filled}\right|"
        return [Math(formula), Math(filled, numbers)]


def _without_bars(expr: Expr) -> Expr:
    factors = sympy.Mul.make_args(expr)
    if not any(isinstance(factor, sympy.Abs) for factor in factors):
        return expr
    return sympy.Mul(*(factor.args[0] if isinstance(factor, sympy.Abs) else factor for factor in factors))


@dataclass(eq=False)
class Scaled(Step):
    """Another step, times a constant."""

    step: Step
    factor: float

    def __post_init__(self) -> None:
        self.inputs = self.step.inputs

    @property
    def reads(self) -> tuple[Node, ...]:
        return self.step.reads

    def value(self, solution: Evaluation) -> Value:
        return self.factor * self.step.value(solution)

    def span(self, solution: Evaluation) -> Span:
        return Span.over(self.factor * end for end in self.step.span(solution))


@dataclass(eq=False)
class SameAs(Step):
    """What another node gives, before any rounding, in `unit`."""

    node: Node
    unit: Unit

    def __post_init__(self) -> None:
        self.inputs = (self.node,)

    def value(self, solution: Evaluation) -> Value:
        return self._converted(solution.value(self.node))

    def span(self, solution: Evaluation) -> Span:
        return Span(*map(self._converted, solution.span(self.node)))

    def _converted(self, value: Value) -> Value:
        converted: Value = self.node.unit.convert(value, self.unit)
        return converted


@dataclass(eq=False)
class Fixed(Step):
    """A number that a student wrote, and the span of what they may have kept in their calculator."""

    number: float
    kept: Span
    inputs: tuple[Node, ...] = field(default=(), init=False)

    def value(self, solution: Evaluation) -> Value:
        return np.float64(self.number)

    def span(self, solution: Evaluation) -> Span:
        return Span.over(map(np.float64, (self.number, *self.kept)))


@dataclass(eq=False)
class FixedColumn(Step):
    """A series that a student wrote."""

    numbers: Array
    inputs = ()

    def value(self, solution: Evaluation) -> Value:
        return self.numbers

    def span(self, solution: Evaluation) -> Span:
        return Span.exactly(self.numbers)
