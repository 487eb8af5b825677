"""What follows from the shape of an author's formula: its unit, the doubts that it raises, its wrong logarithm."""

from collections.abc import Mapping

import sympy

from exogen.authoring.readings import read_unit
from exogen.graph.algebra import Expr, log10
from exogen.graph.errors import model_line
from exogen.graph.formulas import dimension
from exogen.graph.node import Graph
from exogen.graph.temperatures import Meaning
from exogen.metrology.units import Unit, si_unit
from exogen.notices import Notice

_NAMED_UNITS = ("N", "J", "W", "Pa", "V", "Ω", "C", "F", "H", "T")


def natural_unit(graph: Graph, expr: Expr) -> Unit:
    """That of the first input of the same dimension, or else the SI unit, by its own name if it has one."""
    found = dimension(graph, expr)
    units = [*(node.unit for node in graph.nodes_in(expr)), *map(read_unit, _NAMED_UNITS)]
    return next((unit for unit in units if found and unit.dimension == found), si_unit(found))


def doubts(meaning: Meaning, name: str, names: Mapping[Expr, str]) -> list[Notice]:
    """What the author should know of the way in which the formula of `name` takes its temperatures."""
    taken = (("in-degrees", meaning.in_degrees), ("in-kelvins", meaning.in_kelvins))
    line = model_line()
    found = [Notice(f"check.{key}", line=line, name=name, theta=names[s]) for key, symbols in taken for s in symbols]
    return [*found, Notice("check.as-rise", line=line, name=name)] if meaning.as_rise else found


def converts_percent(graph: Graph, expr: Expr, unit: Unit) -> bool:
    """Whether it has a 100 beside a percentage, which is a fraction already. It may also be a dilution."""
    sizes = {abs(float(number)) for number in expr.atoms(sympy.Number)}
    takes_one = any(str(node.unit) == "%" for node in graph.nodes_in(expr))
    return (100 in sizes and (takes_one or str(unit) == "%")) or (0.01 in sizes and takes_one)


def other_base(expr: Expr) -> Expr | None:
    """The formula with ln for log10 and the reverse, if it holds a logarithm."""
    natural = {call for call in expr.atoms(sympy.log) if call.free_symbols}
    swapped = {call: log10(*call.args) for call in natural} | {c: sympy.log(*c.args) for c in expr.atoms(log10)}
    if natural and expr.has(sympy.log(10)):  # ln(x)/ln(10)
        swapped = {sympy.log(10): sympy.S.One}
    wrong: Expr = expr.xreplace(swapped)
    return wrong if swapped else None
