"""Comparing two values: the z-score and the relative deviation."""

import sympy

from exogen.graph import expansion, pictures
from exogen.graph.algebra import Expr, quadrature
from exogen.graph.errors import ModelError
from exogen.graph.node import Node
from exogen.graph.symbols import Symbol
from exogen.graph.type_b import PERCENT
from exogen.metrology.units import ONE


def z_score(name: str, symbol: Symbol, a: Node, b: Node) -> Node:
    """Always with standard uncertainties. A value without one is a reference."""
    graph = a.graph
    gap = _gap(a, b)
    measured = [node for node in (a, b) if node.is_uncertain]
    if not measured:
        raise ModelError(f"neither {a.name} nor {b.name} has an uncertainty", "A z-score needs at least one.")
    terms = [node.u.sympy for node in measured]

    def over(denominator: Expr) -> Expr:
        return graph.expression(gap / denominator, ONE, absolute=True)

    z = graph.add(name, symbol, ONE, over(quadrature(terms)))
    z.picture = pictures.comparison(a, b)
    z.can_be_mistaken("expanded-for-standard", over(2 * quadrature(terms)))
    convention = graph.convention
    if convention.expanded and any(expansion.lone_series(node) for node in measured):
        big = [expansion.expanded(node, convention.confidence, convention.k).sympy for node in measured]
        z.can_be_mistaken("expanded-for-standard", over(quadrature(big)))
    if len(terms) == 2:
        z.can_be_mistaken("linear-sum", over(sympy.Add(*terms)))
        for kept, dropped in zip(terms, reversed(measured), strict=True):
            z.can_be_mistaken("z-one-uncertainty", over(kept), dropped.u)
    return z


def relative_deviation(name: str, symbol: Symbol, value: Node, reference: Node) -> Node:
    graph, gap = value.graph, _gap(value, reference)
    node = graph.add(name, symbol, PERCENT, graph.expression(gap / reference, PERCENT, absolute=True))
    node.can_be_mistaken("wrong-reference", graph.expression(gap / value, PERCENT, absolute=True))
    return node


def _gap(a: Node, b: Node) -> Expr:
    for node in (a, b):
        if not isinstance(node, Node) or node.is_series:
            raise ModelError(
                f"{getattr(node, 'name', node)} cannot be compared",
                "Compare single quantities of the model: a series' .mean, or a reference made with lab.given().",
            )
    a.graph.dimension(a - b)
    return sympy.Abs(a - b, evaluate=False)
