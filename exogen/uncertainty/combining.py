"""Making the node of an uncertainty, and adding independent ones in quadrature (GUM 5.1.2)."""

from collections.abc import Mapping

import sympy

from exogen.graph.algebra import Expr, quadrature
from exogen.graph.node import Graph, Node, Role, Step
from exogen.graph.steps import Expression
from exogen.graph.symbols import Symbol
from exogen.metrology.units import Unit


class Quadrature(Expression):
    """`front` times the root of the sum of the squares of the terms, each kept by the quantity that it comes from."""

    def __init__(self, graph: Graph, terms: Mapping[Node, Expr], unit: Unit, front: Expr = sympy.S.One) -> None:
        super().__init__(graph, front * quadrature(list(terms.values())), unit, absolute=True)
        self.terms, self.front = terms, front


def add_uncertainty(owner: Node, name: str, symbol: Symbol, step: Step, role: Role = Role.UNCERTAINTY) -> Node:
    is_series = isinstance(step, Expression) and step.is_series
    return Node(owner.graph, name, symbol, owner.unit.difference, role, step, owner=owner, is_series=is_series)


def add_standard_uncertainty(owner: Node, step: Step, role: Role = Role.UNCERTAINTY) -> Node:
    return add_uncertainty(owner, f"u({owner.name})", owner.symbol.inside("u"), step, role)


def combine(node: Node, parts: list[Node], name: str, symbol: Symbol) -> Node:
    """The uncertainty of `node`, from those of its independent sources."""
    graph, unit = node.graph, node.unit.difference
    terms = {part: part.sympy for part in parts}
    u = add_uncertainty(node, name, symbol, Quadrature(graph, terms, unit))
    if len(parts) == 1:
        return u
    u.can_be_mistaken("linear-sum", Expression(graph, sympy.Add(*(part.sympy for part in parts)), unit))
    for part in parts:
        others = [other.sympy for other in parts if other is not part]
        u.can_be_mistaken("source-left-out", Expression(graph, quadrature(others), unit), part)
    return u
