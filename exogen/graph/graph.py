"""All the nodes of one exercise."""

from typing import Any

import sympy

from exogen.graph import algebra, roundings
from exogen.graph.algebra import Expr
from exogen.graph.errors import ModelError
from exogen.graph.node import Leaf, Node
from exogen.graph.steps import Expression, Step
from exogen.graph.symbols import Symbol
from exogen.metrology.conventions import Convention
from exogen.metrology.units import Dimension, Unit


class Graph:
    def __init__(self, convention: Convention) -> None:
        self.convention = convention
        self.nodes: dict[Expr, Node] = {}  # by SymPy symbol, in the order of the model
        self.named: dict[str, Node] = {}
        self.closed = False

    def add(self, name: str, symbol: Symbol, unit: Unit, how: Step | Leaf) -> Node:
        if name in self.named:
            raise ModelError(f"the name {name} is used twice", "Give each quantity its own name.")
        node = Node(self, name, symbol, unit, how)
        node.is_series = isinstance(how, Expression) and any(parent.is_series for parent in node.inputs)
        self.nodes[node.sympy] = self.named[name] = node
        return node

    def add_uncertainty(self, owner: Node, name: str, symbol: Symbol, how: Step | Leaf) -> Node:
        node = self.add(name, symbol, owner.unit.difference, how)
        node.is_uncertainty, node.owner = True, owner
        return node

    def expression(self, expr: Any, unit: Unit | None, *, absolute: bool = False, note: str = "") -> Expression:
        return Expression(self.sympify(expr), self.nodes, unit, absolute=absolute, note=note)

    def sympify(self, expr: Any) -> Expr:
        try:
            found = sympy.sympify(expr, strict=True)
        except sympy.SympifyError:
            found = None
        if found is None or not found.free_symbols <= self.nodes.keys():
            raise ModelError(
                f"{expr!r} is not a formula of this model's quantities",
                "Write it in Python with the values that lab returns, such as V * c / 2, without quotes.",
            )
        return found

    def dimension(self, expr: Expr) -> Dimension:
        return algebra.dimension_of(expr, {s: self.nodes[s].unit.dimension for s in expr.free_symbols})

    def check_unit(self, name: str, expr: Expr, unit: Unit) -> None:
        found = self.dimension(expr)
        units = [unit, *(self.nodes[symbol].unit for symbol in expr.free_symbols)]
        if any(str(own) == "°" for own in units) and algebra.converts_degrees(expr):
            raise ModelError(
                f"the formula of {name} converts degrees, which would be done twice",
                "Take out pi/180 or 180/pi: a quantity in ° goes into sin() and comes out of asin() as it is.",
            )
        if found != unit.dimension:
            raise ModelError(
                f"the units do not agree: the formula of {name} gives {algebra.describe(found)}, "
                f"not {f'one in {unit}' if unit.factors else 'a pure number'}",
                "Check the formula and the units of its inputs.",
            )

    def close(self) -> None:
        """Settle what marking depends on, so that nothing a text prints later can change a mark."""
        for node in self.nodes.values():
            roundings.allow_usual(node)
        self.closed = True

    @property
    def leaves(self) -> list[Node]:
        return [node for node in self.nodes.values() if node.leaf]
