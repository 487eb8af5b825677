"""What an author holds of a quantity. Arithmetic on handles gives SymPy expressions."""

from collections.abc import Callable
from dataclasses import dataclass

import sympy

from exogen.graph.algebra import Expr
from exogen.graph.errors import ModelError
from exogen.graph.node import Node, Role
from exogen.graph.steps import Expression
from exogen.graph.symbols import Symbol
from exogen.metrology.units import Unit, si_unit
from exogen.uncertainty import expansion, propagation, statistics, type_a
from exogen.uncertainty.type_b import displayed


def _operator(name: str) -> Callable[["Handle", object], Expr]:
    def apply(self: "Handle", other: object) -> Expr:
        result: Expr = getattr(self.node.sympy, name)(sympy.sympify(other, strict=True))
        return result

    return apply


@dataclass(frozen=True, repr=False)
class Handle:
    node: Node

    # NumPy must leave `np.float64(2) * x` to us, and must not take `[i]` for an invitation to loop.
    __array_ufunc__ = None
    __iter__ = None

    __add__, __radd__ = _operator("__add__"), _operator("__radd__")
    __sub__, __rsub__ = _operator("__sub__"), _operator("__rsub__")
    __mul__, __rmul__ = _operator("__mul__"), _operator("__rmul__")
    __truediv__, __rtruediv__ = _operator("__truediv__"), _operator("__rtruediv__")
    __pow__, __rpow__ = _operator("__pow__"), _operator("__rpow__")
    __lt__, __le__ = _operator("__lt__"), _operator("__le__")
    __gt__, __ge__ = _operator("__gt__"), _operator("__ge__")

    def __repr__(self) -> str:
        return repr(self.node)

    def _sympy_(self) -> Expr:
        return self.node.sympy

    def __neg__(self) -> Expr:
        return sympy.Mul(-1, self.node.sympy)

    def __abs__(self) -> Expr:
        size: Expr = sympy.Abs(self.node.sympy)
        return size

    def __float__(self) -> float:
        raise ModelError.of("not-yet-a-number", name=self.name)

    @property
    def name(self) -> str:
        return self.node.name

    @property
    def symbol(self) -> Symbol:
        return self.node.symbol

    @property
    def unit(self) -> Unit:
        return self.node.unit

    @property
    def stated(self) -> dict[str, "Handle"]:
        """The figures that its uncertainty is stated with, by keyword."""
        return {name: Handle(figure) for name, figure in self.node.stated.items()}

    @property
    def u(self) -> "Handle":
        """The standard uncertainty."""
        return Handle(propagation.uncertainty(self.node))

    @property
    def relative_u(self) -> "Handle":
        """u/|x|, in percent."""
        return Handle(expansion.relative(self.node))

    @property
    def half_width(self) -> "Handle":
        """Δ, as it is stated or as it follows from a meter's specification."""
        if "half_width" not in self.node.stated:
            raise ModelError.of("no-half-width", name=self.name)
        return Handle(self.node.stated["half_width"])

    def expanded(self, confidence: int | None = None, *, k: float | None = None) -> "Handle":
        """U, at a level in percent or with a fixed factor, whatever the convention."""
        return Handle(expansion.expanded(self.node, None if k else confidence or 95, k))

    @property
    def nominal(self) -> "Handle":
        """Its value, taken as exact."""
        return self._copy("nominal", self.node.sympy, self.unit, propagates=False)

    @property
    def degrees(self) -> "Handle":
        """A temperature in °C as its number of degrees: for a rise, or a law that is written in Celsius."""
        return self._copy("degrees", displayed(self.node), self.unit.difference, propagates=True)

    @property
    def kelvins(self) -> "Handle":
        """A temperature in °C as an absolute one."""
        if not self.unit.offset:
            return self
        return self._copy("kelvins", self.node.sympy, si_unit(self.unit.dimension), propagates=True)

    def _copy(self, how: str, expr: Expr, unit: Unit, propagates: bool) -> "Handle":
        node, graph, name = self.node, self.node.graph, f"{how}({self.name})"
        step = Expression(graph, expr, unit)
        return Handle(
            graph.find(name)
            or Node(
                graph,
                name,
                node.symbol,
                unit,
                Role.COPY,
                step,
                subject=(node,),
                is_series=node.is_series,
                propagates=propagates,
            )
        )

    @property
    def budget(self) -> dict[str, "Handle"]:
        """Each input's share of the variance, in percent, by the input's name."""
        return {name: Handle(share) for name, share in propagation.budget(self.node).items()}

    @property
    def mean(self) -> "Handle":
        return Handle(statistics.mean(self.node))

    @property
    def propagated_mean(self) -> "Handle":
        """The mean, with the stated uncertainties of the rows in place of their scatter."""
        return Handle(statistics.propagated_mean(self.node))

    @property
    def weighted_mean(self) -> "Handle":
        """With the weights 1/u²."""
        return Handle(statistics.weighted_mean(self.node))

    @property
    def s(self) -> "Handle":
        """The sample standard deviation (n − 1)."""
        return Handle(type_a.deviation(self.node))

    @property
    def sigma(self) -> "Handle":
        """The standard deviation with n."""
        return Handle(type_a.deviation(self.node, biased=True))

    @property
    def n(self) -> "Handle":
        return Handle(type_a.count(self.node))

    @property
    def typical(self) -> "Handle":
        """The mean with u = s, for comparing one value with a series."""
        return Handle(statistics.typical(self.node))

    def __getitem__(self, index: int) -> "Handle":
        """One value of a series, counted from 0."""
        return Handle(statistics.reading(self.node, index))

    def without(self, rank: "Handle", name: str, *, symbol: str | None = None) -> "Handle":
        """The series less the value that `lab.which()` points to."""
        return Handle(type_a.without(self.node, node_of(rank, "without"), name, symbol))

    def including(self, value: "Handle", name: str, *, symbol: str | None = None) -> "Handle":
        """The series with one more value."""
        return Handle(type_a.including(self.node, node_of(value, "including"), name, symbol))


def node_of(quantity: object, call: str) -> Node:
    """The node behind what an author passed to `call`."""
    if not isinstance(quantity, Handle):
        raise ModelError.of("unnamed-formula", kind=call)
    return quantity.node
