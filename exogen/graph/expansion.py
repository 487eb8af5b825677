"""Other ways to give an uncertainty: expanded, or relative."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
import sympy

from exogen.graph import roundings
from exogen.graph.errors import ModelError
from exogen.graph.steps import Calculation, Scaled
from exogen.graph.symbols import Symbol
from exogen.graph.type_b import PERCENT
from exogen.metrology.conventions import NORMAL_FACTORS
from exogen.metrology.statistics import student_t
from exogen.metrology.units import ONE

if TYPE_CHECKING:
    from exogen.graph.node import Node


def relative(node: Node) -> Node:
    graph, u = node.graph, node.u
    symbol = Symbol(f"u_r({node.symbol.typed})", rf"u_{{\mathrm{{r}}}}({node.symbol.latex})", "u_r")
    share = graph.add(f"relative_u({node.name})", symbol, PERCENT, graph.expression(u / node, PERCENT, absolute=True))
    share.is_uncertainty, share.owner, share.proportional_to = True, node, u
    return share


def lone_series(node: Node) -> Node | None:
    """The series whose mean is the only source of this node's uncertainty."""
    origins = node.origins
    return next(iter(origins)).sample if len(origins) == 1 else None


def student_factor(series: Node, confidence: int) -> Node:
    graph, name = series.graph, f"t{confidence}({series.name})"
    if name not in graph.named:
        step = Calculation((series.n,), lambda n: np.float64(student_t(int(n), confidence)), note="student")
        t = graph.add(name, Symbol("t", f"t_{{{confidence}}}", "t"), ONE, step)
        for digits in (3, 4):  # as tables give it
            roundings.allow_digits(t, digits)
    return graph.named[name]


def expanded(node: Node, confidence: int | None, k: float | None) -> Node:
    """U = k u, with Student's t for a lone series unless k is fixed."""
    graph, u, unit = node.graph, node.u, node.unit.difference
    name = f"U({node.name}, {f'k = {k}' if k else f'{confidence} %'})"
    if name in graph.named:
        return graph.named[name]
    series = None if k else lone_series(node)
    if series and confidence:
        factor = student_factor(series, confidence).sympy
    elif k or confidence in NORMAL_FACTORS:
        number = k or NORMAL_FACTORS[confidence or 0]
        factor = sympy.Integer(int(number)) if number == int(number) else sympy.Float(number)
    else:
        raise ModelError(f"no coverage factor is known for {confidence} %", "Use 95 or 99, or give k=.")
    step = graph.expression(factor * u, unit)
    latex = "U" if confidence in (None, graph.convention.confidence) else f"U_{{{confidence}}}"
    big = graph.add_uncertainty(node, name, node.symbol.inside("U", latex), step)
    big.proportional_to = u
    big.can_be_mistaken("standard-for-expanded", graph.expression(u, unit))
    if series and confidence in NORMAL_FACTORS:
        big.can_be_mistaken("k-for-t", Scaled(graph.expression(u, unit), NORMAL_FACTORS[confidence]))
    return big
