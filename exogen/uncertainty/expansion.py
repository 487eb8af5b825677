"""Other ways to give an uncertainty: expanded, or relative."""

import numpy as np
import sympy

from exogen.graph import roundings
from exogen.graph.errors import ModelError
from exogen.graph.node import Node, Role
from exogen.graph.steps import Calculation, Expression, Scaled
from exogen.graph.symbols import Symbol
from exogen.metrology.conventions import NORMAL_FACTORS
from exogen.metrology.statistics import student_t
from exogen.metrology.units import ONE
from exogen.uncertainty import type_a, type_b
from exogen.uncertainty.propagation import uncertainty
from exogen.uncertainty.type_b import PERCENT


def relative(node: Node) -> Node:
    """u/|x|, in percent. For a temperature in °C, x is the number of degrees, as it is when a percentage is stated."""
    if len(node.sources) == 1 and not node.uncertain_inputs and "relative_u" in node.stated:
        return node.stated["relative_u"]
    graph, u, name = node.graph, uncertainty(node), f"relative_u({node.name})"
    symbol = Symbol(f"u_r({node.symbol.typed})", rf"u_{{\mathrm{{r}}}}({node.symbol.latex})", "u_r")
    step = Expression(graph, u.sympy / type_b.displayed(node), PERCENT, absolute=True)
    return graph.find(name) or Node(
        graph, name, symbol, PERCENT, Role.UNCERTAINTY, step, owner=node, proportional_to=u, is_series=step.is_series
    )


def lone_series(node: Node) -> Node | None:
    """The series whose mean is the only source of this node's uncertainty."""
    origins = node.origins
    return next(iter(origins)).sample if len(origins) == 1 else None


def student_factor(series: Node, confidence: int) -> Node:
    graph, name = series.graph, f"t{confidence}({series.name})"
    if known := graph.find(name):
        return known
    step = Calculation((type_a.count(series),), lambda n: np.float64(student_t(int(n), confidence)), note="student")
    t = Node(graph, name, Symbol("t", f"t_{{{confidence}}}", "t"), ONE, Role.COVERAGE_FACTOR, step)
    for digits in (3, 4):  # as tables give it
        roundings.allow_digits(t, digits)
    return t


def expanded(node: Node, confidence: int | None, k: float | None) -> Node:
    """U = k u, with Student's t for a lone series unless k is fixed."""
    graph, u, unit = node.graph, uncertainty(node), node.unit.difference
    name = f"U({node.name}, {f'k = {k}' if k else f'{confidence} %'})"
    if known := graph.find(name):
        return known
    series = None if k else lone_series(node)
    if series and confidence:
        factor = student_factor(series, confidence).sympy
    elif k or confidence in NORMAL_FACTORS:
        number = k or NORMAL_FACTORS[confidence or 0]
        factor = sympy.Integer(int(number)) if number == int(number) else sympy.Float(number)
    else:
        raise ModelError.of("no-coverage-factor", confidence=confidence)
    step = Expression(graph, factor * u.sympy, unit)
    latex = "U" if confidence in (None, graph.convention.confidence) else f"U_{{{confidence}}}"
    big = Node(
        graph,
        name,
        node.symbol.inside("U", latex),
        unit,
        Role.UNCERTAINTY,
        step,
        owner=node,
        proportional_to=u,
        is_series=step.is_series,
    )
    big.can_be_mistaken("standard-for-expanded", Expression(graph, u.sympy, unit))
    if series and confidence in NORMAL_FACTORS:
        big.can_be_mistaken("k-for-t", Scaled(Expression(graph, u.sympy, unit), NORMAL_FACTORS[confidence]))
    return big
