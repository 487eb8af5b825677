"""Comparing two values: the z-score and the relative deviation."""

import sympy

from exogen.graph.algebra import Expr, quadrature
from exogen.graph.errors import ModelError
from exogen.graph.formulas import dimension
from exogen.graph.node import Method, Node, Role
from exogen.graph.steps import Expression
from exogen.graph.symbols import Symbol
from exogen.graph.temperatures import is_in_degrees
from exogen.metrology.units import ONE
from exogen.uncertainty import correlation, expansion
from exogen.uncertainty.handle import Handle
from exogen.uncertainty.propagation import uncertainty
from exogen.uncertainty.type_b import PERCENT, displayed


def z_score(name: str, symbol: Symbol, a: Node, b: Node) -> Node:
    """Always with standard uncertainties. A value without one is a reference."""
    graph = a.graph
    gap = _gap(a, b)
    measured = [node for node in (a, b) if node.is_uncertain]
    if not measured:
        raise ModelError.of("z-without-u", first=a.name, second=b.name)
    terms = [uncertainty(node).sympy for node in measured]

    def over(denominator: Expr) -> Expression:
        return Expression(graph, gap / denominator, ONE, absolute=True)

    if u_gap := _uncertainty_of_gap(name, a, b):
        step = over(u_gap.sympy)
        step.note = "z-correlated"
        z = Node(graph, name, symbol, ONE, Role.Z_SCORE, step, subject=(a, b))
        z.can_be_mistaken("correlation-ignored", over(quadrature(terms)))
        z.can_be_mistaken("expanded-for-standard", over(2 * u_gap.sympy))
        graph.methods.append(Method({z: over(quadrature(terms))}, earlier_sheets=True))
        return z
    z = Node(graph, name, symbol, ONE, Role.Z_SCORE, over(quadrature(terms)), subject=(a, b))
    z.can_be_mistaken("expanded-for-standard", over(2 * quadrature(terms)))
    convention = graph.convention
    if convention.expanded and any(expansion.lone_series(node) for node in measured):
        big = [expansion.expanded(node, convention.confidence, convention.k).sympy for node in measured]
        z.can_be_mistaken("expanded-for-standard", over(quadrature(big)))
    if len(terms) == 2:
        z.can_be_mistaken("linear-sum", over(sympy.Add(*terms)))
        for kept, dropped in zip(terms, reversed(measured), strict=True):
            z.can_be_mistaken("z-one-uncertainty", over(kept), uncertainty(dropped))
    return z


def _uncertainty_of_gap(name: str, a: Node, b: Node) -> Node | None:
    """Where the two values share an error, part of it cancels in their gap. None where they are independent."""
    if not correlation.are_linked(a, b):
        return None
    graph, unit, symbol = a.graph, a.unit.difference, Symbol("Delta", r"\Delta", "Δ")
    step = Expression(graph, a.sympy - b.sympy, unit)
    gap = Node(graph, f"gap({name})", symbol, unit, Role.DERIVED, step, propagates=True)
    try:
        return uncertainty(gap)
    except ModelError:
        graph.refuse(ModelError.of("z-of-the-same", gap.line, first=a.name, second=b.name))
        return None


def is_correlated(z: Node) -> bool:
    return correlation.are_linked(*z.subject)


def correlation_coefficient(a: Node, b: Node) -> Node:
    for node in (a, b):
        if node.is_series:
            raise ModelError.of("cannot-compare", name=node.name)
        uncertainty(node)
    coefficient = correlation.coefficient(a, b)
    correlation.check_knowable(coefficient, (a, b))
    return coefficient


def relative_deviation(name: str, symbol: Symbol, value: Node, reference: Node) -> Node:
    graph, gap = value.graph, _gap(value, reference)
    step = Expression(graph, gap / displayed(reference), PERCENT, absolute=True)
    node = Node(graph, name, symbol, PERCENT, Role.RELATIVE_DEVIATION, step, subject=(value, reference))
    node.can_be_mistaken("wrong-reference", Expression(graph, gap / displayed(value), PERCENT, absolute=True))
    return node


def check_comparable(a: Node, b: Node) -> None:
    for node in (a, b):
        if node.is_series:
            raise ModelError.of("cannot-compare", name=node.name)
    dimension(a.graph, a.sympy - b.sympy)


def _gap(a: Node, b: Node) -> Expr:
    check_comparable(a, b)
    if is_in_degrees(a.unit) or is_in_degrees(b.unit):
        # Beside a rise of 5 °C, another 5 °C is a rise too, whatever its name.
        a, b = (Handle(node).degrees.node if node.unit.offset else node for node in (a, b))
    gap: Expr = sympy.Abs(a.sympy - b.sympy, evaluate=False)
    return gap
