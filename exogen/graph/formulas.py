"""What an author writes as a formula, and whether its units agree."""

from typing import Any

import sympy

from exogen.graph import algebra
from exogen.graph.algebra import Expr
from exogen.graph.errors import ModelError
from exogen.graph.node import Graph
from exogen.metrology.units import Dimension, Unit
from exogen.notices import Notice


def as_formula(graph: Graph, written: object) -> Expr:
    found = as_sympy(graph, written)
    if not isinstance(found, Expr):
        raise ModelError.of("not-a-formula", formula=repr(written))
    return found


def as_sympy(graph: Graph, written: Any) -> sympy.Basic:
    """A formula or a condition."""
    try:
        found = sympy.sympify(written, strict=True)
    except sympy.SympifyError:
        found = None
    if not isinstance(found, sympy.Basic) or not all(symbol in graph for symbol in found.free_symbols):
        raise ModelError.of("not-a-formula", formula=repr(written))
    return found


def dimension(graph: Graph, expr: Expr) -> Dimension:
    return algebra.dimension_of(expr, {node.sympy: node.unit.dimension for node in graph.nodes_in(expr)})


def check_unit(graph: Graph, name: str, expr: Expr, unit: Unit) -> None:
    found = dimension(graph, expr)
    units = [unit, *(node.unit for node in graph.nodes_in(expr))]
    if any(str(own) == "°" for own in units) and algebra.converts_degrees(expr):
        raise ModelError.of("degrees-twice", name=name)
    if found != unit.dimension:
        wanted = Notice("model.one-in", unit=str(unit)) if unit.factors else Notice("model.pure-number")
        raise ModelError.of("formula-units", name=name, found=algebra.describe(found), wanted=wanted)
