"""Comparisons between quantities, which settle a choice or rule out a draw."""

import functools
import operator
from typing import Any

import numpy as np
import sympy
from numpy.typing import NDArray

from exogen.graph.algebra import Expr
from exogen.graph.errors import ModelError
from exogen.graph.formulas import as_sympy, dimension
from exogen.graph.node import Evaluation, Graph, Node
from exogen.graph.steps import Expression
from exogen.metrology.units import si_unit

Truth = bool | NDArray[np.bool_]  # an array where a series is compared


class Condition:
    """`a < b`, or several joined by & and |. A bare number beside one quantity is in that quantity's unit."""

    def __init__(self, graph: Graph, condition: Any) -> None:
        expr = as_sympy(graph, condition)
        self.parts: list[Condition] = []
        self.any = isinstance(expr, sympy.Or)
        self.sides: tuple[Expression, ...] = ()
        if isinstance(expr, sympy.And | sympy.Or):
            self.parts = [Condition(graph, part) for part in expr.args]
        elif isinstance(expr, sympy.Lt | sympy.Le | sympy.Gt | sympy.Ge):
            self.sides = _sides(graph, expr.lts, expr.gts)
        elif expr is not sympy.true:
            raise ModelError.of("not-a-condition", condition=repr(condition))

    @property
    def nodes(self) -> tuple[Node, ...]:
        own = (node for side in self.sides for node in side.inputs)
        return tuple(dict.fromkeys([*own, *(node for part in self.parts for node in part.nodes)]))

    def holds(self, solution: Evaluation) -> Truth:
        """On the exact values."""
        if self.sides:
            smaller, larger = self.sides
            return smaller.value(solution) <= larger.value(solution)
        return self._join([part.holds(solution) for part in self.parts])

    def bounds(self, solution: Evaluation, margin: float = 0) -> tuple[Truth, Truth]:
        """Whether it holds for every careful student, and whether for some."""
        if self.sides:
            smaller, larger = (side.span(solution) for side in self.sides)
            # Between measured values the spans alone decide: 3 % of a value may be many of its uncertainties.
            measured = any(node.is_uncertain for node in self.nodes)
            gap = 0 if measured else margin * np.maximum(np.abs(smaller.high), np.abs(larger.high))
            return smaller.high + gap < larger.low, smaller.low - gap <= larger.high
        found = [part.bounds(solution, margin) for part in self.parts]
        return self._join([always for always, _ in found]), self._join([ever for _, ever in found])

    def _join(self, results: list[Truth]) -> Truth:
        return functools.reduce(operator.or_ if self.any else operator.and_, results) if results else True


def _sides(graph: Graph, smaller: Expr, larger: Expr) -> tuple[Expression, ...]:
    for number, other in ((smaller, larger), (larger, smaller)):
        if number.is_number and (other.is_Symbol or number == 0):
            unit = graph.nodes[other].unit if other.is_Symbol else si_unit(dimension(graph, other))
            return tuple(Expression(graph, side, None if side is number else unit) for side in (smaller, larger))
    unit = si_unit(dimension(graph, sympy.Add(smaller, larger, evaluate=False)))
    return Expression(graph, smaller, unit), Expression(graph, larger, unit)
