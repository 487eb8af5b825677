"""First-order propagation, derived by SymPy and written as a teacher would write it."""

import itertools
from collections.abc import Mapping

import numpy as np
import sympy

from exogen.graph.algebra import Expr, quadrature
from exogen.graph.errors import ModelError
from exogen.graph.node import Node, Role
from exogen.graph.steps import Calculation, Expression
from exogen.graph.symbols import Symbol
from exogen.graph.values import Value
from exogen.metrology.rounding import round_digits, to_decimal
from exogen.uncertainty import monte_carlo, type_a, type_b
from exogen.uncertainty.combining import Quadrature, add_uncertainty, combine


def uncertainty(node: Node) -> Node:
    """The node of its standard uncertainty, made when it is first needed."""
    u = node.known_u or node.graph.find(f"u({node.name})") or _new_uncertainty(node)
    if not node.graph.closed:
        node.known_u = u
    return u


def _new_uncertainty(node: Node) -> Node:
    if node.sample:
        return type_a.uncertainty_of_mean(node, node.sample)
    if node.is_series and not node.sources:
        raise ModelError.of("u-of-series", name=node.name)
    if not node.is_uncertain:
        raise ModelError.of("no-uncertainty", name=node.name)
    parts = [source.u for source in node.sources]
    if not (node.propagates and any(parent.is_uncertain for parent in node.inputs)):
        return combine(node, parts)
    model = _in_independent_inputs(node)
    if model is None or node.draws:
        for parent in monte_carlo.uncertain_lineage(node):
            if parent.sample:
                uncertainty(parent)  # a mean gets its source along with its uncertainty
        u = monte_carlo.uncertainty(node)
    elif parts:
        return combine(node, [_first_order(node, model, "u_prop"), *parts])
    else:
        u = _first_order(node, model, "u")
    return u


def first_order_step(node: Node) -> Expression | None:
    """The linear formula of an uncertainty that the model finds by Monte-Carlo, where there is one."""
    model = None if node.sources else _in_independent_inputs(node)
    if model is None:
        return None
    terms = [sympy.diff(model, parent.sympy) * uncertainty(parent).sympy for parent in _uncertain(node, model)]
    return Expression(node.graph, quadrature(terms), node.unit.difference, absolute=True)


def budget(node: Node) -> dict[str, Node]:
    u, graph = uncertainty(node), node.graph
    if not isinstance(u.step, Quadrature) or len(u.step.terms) < 2:
        raise ModelError.of("no-budget", name=node.name)
    total = sympy.Add(*(term**2 for term in u.step.terms.values()))
    shares = {}
    for part, term in u.step.terms.items():
        step = Expression(graph, term**2 / total, type_b.PERCENT)
        share = Calculation(step.inputs, step.function, note="share")
        symbol = Symbol(f"w({part.symbol.typed})", f"w({part.symbol.latex})", part.symbol.label)
        name = f"share({node.name}, {part.name})"
        shares[part.name] = graph.find(name) or Node(graph, name, symbol, type_b.PERCENT, Role.SHARE, share)
    return shares


def _uncertain(node: Node, expr: Expr) -> list[Node]:
    return [parent for parent in node.graph.nodes_in(expr) if parent.is_uncertain]


def _in_independent_inputs(node: Node) -> Expr | None:
    """The model, opened only as far as it takes for an input used twice to count once.

    None when its inputs stay correlated, as the slope and intercept of one fit do.
    """
    if not isinstance(node.step, Expression):
        return None
    expr = node.step.expr
    while True:
        pairs = itertools.combinations(_uncertain(node, expr), 2)
        linked = next(((a, b) for a, b in pairs if a.origins & b.origins), None)
        if linked is None:
            return expr
        later = linked[1]
        if not isinstance(later.step, Expression) or later.sources:
            return None
        expr = expr.subs(later.sympy, later.step.expr)


def _exponents(expr: Expr, inputs: list[Node]) -> dict[Node, Expr] | None:
    """Each input's exponent, if the model is a product of powers of them."""
    powers = expr.as_powers_dict() if not expr.is_Add else {}
    if any(parent.unit.offset or (parent.leaf and np.any(parent.leaf.constant == 0)) for parent in inputs):
        return None  # u/x means nothing for a Celsius temperature, nor at zero
    exponents = {}
    for parent in inputs:
        exponent = sympy.simplify(sympy.diff(expr, parent.sympy) * parent.sympy / expr) if powers else None
        if exponent is None or not exponent.is_number:
            return None
        exponents[parent] = abs(exponent)
    return exponents


def _first_order(node: Node, model: Expr, name: str) -> Node:
    graph, unit = node.graph, node.unit.difference
    inputs = _uncertain(node, model)
    slopes = {parent: sympy.diff(model, parent.sympy) for parent in inputs}
    linear = not any(_uncertain(node, slope) for slope in slopes.values())
    exponents = None if linear or node.unit.offset else _exponents(model, inputs)
    if exponents:
        front, note = node.sympy, "product"
        terms = {parent: exponent * uncertainty(parent).sympy / parent.sympy for parent, exponent in exponents.items()}
    else:
        front, note = sympy.S.One, "sum" if linear else "partial-derivatives"
        terms = {parent: _unsigned(slope) * uncertainty(parent).sympy for parent, slope in slopes.items()}

    def combined(parts: Mapping[Node, Expr]) -> Expression:
        return Quadrature(graph, parts, unit, front)

    step = combined(terms)
    step.note = note if len(terms) > 1 else ""
    latex = "u" if name == "u" else r"u_{\mathrm{prop}}"
    u = add_uncertainty(node, f"{name}({node.name})", node.symbol.inside(name, latex), step, Role.PROPAGATED)
    if len(terms) > 1:
        u.can_be_mistaken("linear-sum", Expression(graph, front * _plain_sum(terms), unit, absolute=True))
        twice = len(terms) == 2 and linear and all(set(parent.stated) - {"step"} == {"graduation"} for parent in inputs)
        for parent in inputs[:1] if twice else inputs:
            others = {other: term for other, term in terms.items() if other is not parent}
            u.can_be_mistaken("forgot-sqrt-2" if twice else "source-left-out", combined(others), uncertainty(parent))
    bare = {parent: uncertainty(parent).sympy for parent in inputs}
    if exponents:
        relative = quadrature(list(terms.values()))
        u.can_be_mistaken("absolute-for-relative", Expression(graph, quadrature(list(bare.values())), None))
        u.can_be_mistaken("relative-for-absolute", Expression(graph, relative, None, absolute=True))
        if any(exponent != 1 for exponent in exponents.values()):
            u.can_be_mistaken(
                "forgot-exponent", combined({parent: uncertainty(parent).sympy / parent.sympy for parent in inputs})
            )
        if len(terms) > 1:
            percent = Expression(graph, relative, type_b.PERCENT)
            u.methods += [_from_rounded_relative(node, percent, digits) for digits in (2, 3, 4)]
    elif terms != bare:
        same = all(parent.unit.dimension == unit.dimension for parent in inputs)
        u.can_be_mistaken(
            "forgot-coefficient",
            combined(bare) if same else Expression(graph, quadrature(list(bare.values())), None),
        )
    return u


def _from_rounded_relative(node: Node, relative: Expression, digits: int) -> Calculation:
    """Many students write down u/x with a few figures, and then multiply by x."""

    def function(value: Value, *inputs: Value) -> Value:
        percent = relative.function(*inputs)
        if np.ndim(percent) or not np.isfinite(percent):
            return np.abs(value) * percent / 100
        return np.abs(value) * float(round_digits(to_decimal(float(percent)), digits)) / 100

    return Calculation((node, *relative.inputs), function)


def _plain_sum(terms: Mapping[Node, Expr]) -> Expr:
    return sympy.Add(*(term if term.is_Symbol else sympy.Abs(term, evaluate=False) for term in terms.values()))


def _unsigned(expr: Expr) -> Expr:
    tidy = min((expr, sympy.factor(expr)), key=sympy.count_ops)
    return -tidy if tidy.could_extract_minus_sign() else tidy
