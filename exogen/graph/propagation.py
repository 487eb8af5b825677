"""First-order propagation, derived by SymPy and written as a teacher would write it."""

from __future__ import annotations

import itertools
from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np
import sympy

from exogen.graph import monte_carlo, pictures, type_a, type_b
from exogen.graph.algebra import Expr, quadrature
from exogen.graph.errors import ModelError
from exogen.graph.steps import Calculation, Expression, Value
from exogen.graph.symbols import Symbol
from exogen.metrology.rounding import round_digits, to_decimal

if TYPE_CHECKING:
    from exogen.graph.node import Node


def uncertainty(node: Node) -> Node:
    if node.sample:
        return type_a.uncertainty_of_mean(node, node.sample)
    if node.is_series and not node.sources:
        raise ModelError(
            f"{node.name} is a series, so it has no single uncertainty",
            f"Use {node.name}.mean.u for the mean, or {node.name}.s for one reading.",
        )
    if not node.is_uncertain:
        raise ModelError(
            f"{node.name} has no uncertainty",
            "State one on it or on one of its inputs, with u=, half_width=, graduation= or the like.",
        )
    parts = [source.u for source in node.sources]
    if not (node.propagates and any(parent.is_uncertain for parent in node.inputs)):
        return type_b.combine(node, parts)
    model = _in_independent_inputs(node)
    if model is None or node.draws:
        u = monte_carlo.uncertainty(node)
    elif parts:
        return type_b.combine(node, [_first_order(node, model, "u_prop"), *parts])
    else:
        u = _first_order(node, model, "u")
    return u


def first_order_step(node: Node) -> Expression | None:
    """The linear formula of an uncertainty that the model finds by Monte-Carlo, where there is one."""
    model = None if node.sources else _in_independent_inputs(node)
    if model is None:
        return None
    terms = [sympy.diff(model, parent.sympy) * parent.u for parent in _uncertain(node, model)]
    return node.graph.expression(quadrature(terms), node.unit.difference, absolute=True)


def budget(node: Node) -> dict[str, Node]:
    u, graph = node.u, node.graph
    if len(u.contributions) < 2:
        raise ModelError(f"{node.name} has no budget", "A budget needs a formula with two uncertain inputs or more.")
    total = sympy.Add(*(term**2 for term in u.contributions.values()))
    shares = {}
    for part, term in u.contributions.items():
        step = graph.expression(term**2 / total, type_b.PERCENT)
        share = Calculation(step.inputs, step.function, note="share")
        symbol = Symbol(f"w({part.symbol.typed})", f"w({part.symbol.latex})", part.symbol.label)
        shares[part.name] = graph.add(f"share({node.name}, {part.name})", symbol, type_b.PERCENT, share)
    return shares


def _uncertain(node: Node, expr: Expr) -> list[Node]:
    nodes = (node.graph.nodes[symbol] for symbol in sorted(expr.free_symbols, key=str))
    return [parent for parent in nodes if parent.is_uncertain]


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
        terms = {parent: exponent * parent.u / parent for parent, exponent in exponents.items()}
    else:
        front, note = sympy.S.One, "sum" if linear else "partial-derivatives"
        terms = {parent: _unsigned(slope) * parent.u for parent, slope in slopes.items()}

    def combined(parts: Mapping[Node, Expr]) -> Expression:
        return graph.expression(front * quadrature(list(parts.values())), unit, absolute=True)

    step = combined(terms)
    step.note = note if len(terms) > 1 else ""
    latex = "u" if name == "u" else r"u_{\mathrm{prop}}"
    u = graph.add_uncertainty(node, f"{name}({node.name})", node.symbol.inside(name, latex), step)
    u.contributions = terms
    if len(terms) > 1:
        u.picture = pictures.budget(u)
        u.can_be_mistaken("linear-sum", graph.expression(front * _plain_sum(terms), unit, absolute=True))
        twice = len(terms) == 2 and linear and all(set(parent.stated) - {"step"} == {"graduation"} for parent in inputs)
        for parent in inputs[:1] if twice else inputs:
            others = {other: term for other, term in terms.items() if other is not parent}
            u.can_be_mistaken("forgot-sqrt-2" if twice else "source-left-out", combined(others), parent.u)
    bare = {parent: parent.u.sympy for parent in inputs}
    if exponents:
        relative = quadrature(list(terms.values()))
        u.can_be_mistaken("absolute-for-relative", graph.expression(quadrature(list(bare.values())), None))
        u.can_be_mistaken("relative-for-absolute", graph.expression(relative, None, absolute=True))
        if any(exponent != 1 for exponent in exponents.values()):
            u.can_be_mistaken("forgot-exponent", combined({parent: parent.u / parent for parent in inputs}))
        if len(terms) > 1:
            percent = graph.expression(relative, type_b.PERCENT)
            u.methods += [_from_rounded_relative(node, percent, digits) for digits in (2, 3, 4)]
    elif terms != bare:
        same = all(parent.unit.dimension == unit.dimension for parent in inputs)
        u.can_be_mistaken(
            "forgot-coefficient",
            combined(bare) if same else graph.expression(quadrature(list(bare.values())), None),
        )
    return u


def _from_rounded_relative(node: Node, relative: Expression, digits: int) -> Calculation:
    """Many students write down u/x with a few figures, and then multiply by x."""

    def function(value: Value, *inputs: Value) -> Value:
        percent = relative.function(*inputs)
        if np.ndim(percent) or not np.isfinite(percent):
            return abs(value) * percent / 100
        return abs(value) * float(round_digits(to_decimal(percent), digits)) / 100

    return Calculation((node, *relative.inputs), function)


def _plain_sum(terms: Mapping[Node, Expr]) -> Expr:
    return sympy.Add(*(term if term.is_Symbol else sympy.Abs(term, evaluate=False) for term in terms.values()))


def _unsigned(expr: Expr) -> Expr:
    tidy = min((expr, sympy.factor(expr)), key=sympy.count_ops)
    return -tidy if tidy.could_extract_minus_sign() else tidy
