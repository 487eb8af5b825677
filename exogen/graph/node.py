"""A named quantity of an exercise. Arithmetic on nodes gives SymPy expressions."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import sympy

from exogen.graph import expansion, propagation, type_a
from exogen.graph.algebra import Expr
from exogen.graph.errors import ModelError
from exogen.graph.pictures import Picture
from exogen.graph.steps import Mistake, Step, Value
from exogen.graph.symbols import Symbol
from exogen.metrology.units import Unit

if TYPE_CHECKING:
    from exogen.graph.graph import Graph
    from exogen.graph.solution import Solution
    from exogen.graph.type_b import Source

Rounding = Callable[["Solution", Decimal], Decimal]


@dataclass(eq=False)
class Leaf:
    """What a node without a step needs: a way to be drawn, and the digits with which it shows."""

    draw: Callable[[np.random.Generator, Solution], Value]
    constant: Value = None
    scenario: bool = False  # kept while the readings are redrawn
    resolution: Node | None = None
    digits: int | None = None
    in_notebook: bool = False
    # For a value read off a drawing, and so never printed: half a graduation.
    reading_error: Callable[[Solution], Value] | None = None


def _operator(name: str) -> Callable[[Node, Any], Expr]:
    def apply(self: Node, other: Any) -> Expr:
        return getattr(self.sympy, name)(sympy.sympify(other, strict=True))

    return apply


class Node:
    """An author uses `u`, `relative_u`, `half_width`, `expanded()` and `budget`, and on a series
    `mean`, `s`, `sigma`, `n`, `[i]`, `without()` and `including()`. The rest belongs to the engine."""

    # NumPy must leave `np.float64(2) * node` to us, and must not take `[i]` for an invitation to loop.
    __array_ufunc__ = None
    __iter__ = None

    def __init__(self, graph: Graph, name: str, symbol: Symbol, unit: Unit, how: Step | Leaf) -> None:
        self.graph, self.name, self.symbol, self.unit = graph, name, symbol, unit
        # Symbols sort by name, so formulas print in the order of the model.
        self.sympy = sympy.Symbol(f"q{len(graph.nodes):04d}", real=True)
        self.step = how if isinstance(how, Step) else None
        self.leaf = how if isinstance(how, Leaf) else None
        self.is_series = False
        self.is_uncertainty = False
        self.exact = False  # a count, which is never rounded
        self.hidden: bool = any(node.hidden for node in self.inputs)  # a true value, which no student sees
        self.asked = False
        self.sources: list[Source] = []  # its own sources of uncertainty
        self.propagates = False  # whether the uncertainty of its inputs reaches it
        self.draws: int | None = None  # its uncertainty is found by a Monte-Carlo run of that many draws
        self.sample: Node | None = None  # the series of which it is the mean
        self.stated: dict[str, Node] = {}  # the figures that its uncertainty is stated with
        self.known_u: Node | None = None
        self.owner: Node | None = None  # what it is the uncertainty of
        self.proportional_to: Node | None = None  # U and u/x tell what u the student had
        self.contributions: dict[Node, Expr] = {}  # of an uncertainty: each input's term
        self.mistakes: list[Mistake] = []
        self.methods: list[Step] = []  # other valid ways to the same quantity
        self.tolerance = 0.0
        self.roundings: list[Rounding] = []  # how a careful student may round it before going on
        self.picture: Picture | None = None  # for the key

    def __repr__(self) -> str:
        return f"<{self.name}>"

    def _sympy_(self) -> Expr:
        return self.sympy

    __add__, __radd__ = _operator("__add__"), _operator("__radd__")
    __sub__, __rsub__ = _operator("__sub__"), _operator("__rsub__")
    __mul__, __rmul__ = _operator("__mul__"), _operator("__rmul__")
    __truediv__, __rtruediv__ = _operator("__truediv__"), _operator("__rtruediv__")
    __pow__, __rpow__ = _operator("__pow__"), _operator("__rpow__")
    __lt__, __le__ = _operator("__lt__"), _operator("__le__")
    __gt__, __ge__ = _operator("__gt__"), _operator("__ge__")

    def __neg__(self) -> Expr:
        return -self.sympy

    def __abs__(self) -> Expr:
        return sympy.Abs(self.sympy)

    def __float__(self) -> float:
        raise ModelError(
            f"{self.name} is a quantity of the model, not yet a number",
            "Import sqrt, sin, exp and the like from exogen, or use lab.compute() for a Python function.",
        )

    @property
    def u(self) -> Node:
        """The standard uncertainty."""
        if self.known_u is None:
            self.known_u = propagation.uncertainty(self)
        return self.known_u

    @cached_property
    def relative_u(self) -> Node:
        """u/|x|, in percent."""
        if len(self.sources) == 1 and "relative_u" in self.stated:
            return self.stated["relative_u"]
        return expansion.relative(self)

    @property
    def half_width(self) -> Node:
        """Δ, as it is stated or as it follows from a meter's specification."""
        if "half_width" not in self.stated:
            raise ModelError(f"{self.name} has no half-width", "State it with half_width=, digital= or analogue=.")
        return self.stated["half_width"]

    def expanded(self, confidence: int | None = None, *, k: float | None = None) -> Node:
        """U, at a level in percent or with a fixed factor, whatever the convention."""
        return expansion.expanded(self, None if k else confidence or 95, k)

    @cached_property
    def budget(self) -> dict[str, Node]:
        """Each input's share of the variance, in percent, by the input's name."""
        return propagation.budget(self)

    @cached_property
    def mean(self) -> Node:
        return type_a.mean(self)

    @cached_property
    def s(self) -> Node:
        """The sample standard deviation (n − 1)."""
        return type_a.deviation(self)

    @cached_property
    def sigma(self) -> Node:
        """The standard deviation with n."""
        return type_a.deviation(self, biased=True)

    @cached_property
    def n(self) -> Node:
        return type_a.count(self)

    def __getitem__(self, index: int) -> Node:
        """One reading of a series, counted from 0. Its uncertainty is the series' s."""
        return type_a.reading(self, index)

    def without(self, rank: Node, name: str, *, symbol: str | None = None) -> Node:
        """The series less the value that `lab.which()` points to."""
        return type_a.without(self, rank, name, symbol)

    def including(self, value: Node, name: str, *, symbol: str | None = None) -> Node:
        """The series with one more value."""
        return type_a.including(self, value, name, symbol)

    @property
    def inputs(self) -> tuple[Node, ...]:
        return self.step.inputs if self.step else ()

    @cached_property
    def lineage(self) -> tuple[Node, ...]:
        """The nodes that lead here, each after its inputs, this one last."""
        return (*dict.fromkeys(node for parent in self.inputs for node in parent.lineage), self)

    @cached_property
    def reads(self) -> frozenset[Node]:
        """Every node whose change may change this one or its span, itself included."""
        steps = [self.step, *self.methods] if self.step else []
        found, waiting = {self}, [node for step in steps for node in step.reads]
        while waiting:
            node = waiting.pop()
            if node not in found:
                found.add(node)
                waiting += [read for step in (node.step, *node.methods) if step for read in step.reads]
        return frozenset(found)

    @property
    def origins(self) -> frozenset[Node]:
        """The independent measurements that its uncertainty comes from."""
        own = frozenset([self] if self.sources or self.sample else [])
        return own.union(*(node.origins for node in self.inputs)) if self.propagates else own

    @property
    def is_drawn(self) -> bool:
        return bool(self.leaf and self.leaf.reading_error)

    @property
    def is_uncertain(self) -> bool:
        return bool(self.origins)

    def can_be_mistaken(self, code: str, step: Step, about: Node | None = None) -> None:
        self.mistakes.append(Mistake(code, {self: step}, (about or self.owner or self).symbol.typed))
