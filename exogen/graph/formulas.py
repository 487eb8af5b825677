"""What an author writes as a formula, and whether its units agree."""

import math
from typing import Any

import sympy

from exogen.graph import algebra
from exogen.graph.algebra import Expr
from exogen.graph.errors import ModelError, model_line
from exogen.graph.node import Graph
from exogen.graph.symbols import Symbol
from exogen.metrology.units import ONE, Dimension, Unit, pint_name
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


def spare_symbol(graph: Graph, *names: str) -> Symbol:
    """The first of these symbols that the author has given to no quantity, or else the last."""
    taken = {node.symbol.latex for name, node in graph.named.items() if name.isidentifier()}
    symbols = [Symbol.from_name(name) for name in names]
    return next((symbol for symbol in symbols if symbol.latex not in taken), symbols[-1])


def dimension(graph: Graph, expr: Expr) -> Dimension:
    return algebra.dimension_of(expr, {node.sympy: node.unit.dimension for node in graph.nodes_in(expr)})


def has_dimension(graph: Graph, expr: Expr, unit: Unit) -> bool:
    """For the formula of a step, right or wrong: it may hold the 273.15 of a Celsius scale, or not be homogeneous."""
    without_constants = expr.replace(sympy.Add, lambda *terms: sympy.Add(*terms).as_coeff_Add()[1])
    try:
        return dimension(graph, as_formula(graph, without_constants)) == unit.dimension
    except ModelError:
        return False


def check_unit(graph: Graph, name: str, expr: Expr, unit: Unit) -> None:
    found = dimension(graph, expr)
    units = [unit, *(node.unit for node in graph.nodes_in(expr))]
    if any(str(own) == "°" for own in units) and algebra.converts_degrees(expr):
        raise ModelError.of("degrees-twice", name=name)
    if (number := _bare_degrees(graph, expr, unit)) is not None:
        graph.refuse(ModelError.of("bare-degrees", model_line(), name=name, number=f"{number:g}"))
    _check_no_silent_conversion(graph, name, expr, unit)
    if found != unit.dimension:
        wanted = Notice("model.one-in", unit=str(unit)) if unit.factors else Notice("model.pure-number")
        raise ModelError.of("formula-units", name=name, found=algebra.describe(found), wanted=wanted)


def _bare_degrees(graph: Graph, expr: Expr, unit: Unit) -> float | None:
    """The 90 of 90 − i, which would count in radians. A small number, or one made from π, is meant so."""
    for total in expr.atoms(sympy.Add):
        constant, rest = total.as_independent(*total.free_symbols, as_Add=True)
        terms = [term.as_coeff_Mul()[1] for term in sympy.Add.make_args(rest)]
        units = [graph[term].unit for term in terms if term.is_Symbol] + ([unit] if total == expr else [])
        size = abs(float(constant)) if constant.is_Number else 0
        if size >= 1 and any(str(own) == "°" for own in units) and abs(math.remainder(size, math.pi / 12)) > 2e-3:
            return size
    return None


def _check_no_silent_conversion(graph: Graph, name: str, expr: Expr, unit: Unit) -> None:
    """Levels and turns have no dimension, so nothing else would stop dB from becoming Np, or tr/s 2π Hz."""
    terms = sympy.Add.make_args(expr)
    for term in terms:
        source = _unit_as_it_stands(graph, term)
        if source is None:
            continue
        # A gain in dB adds to a level in dBm.
        are_decibels = len(terms) > 1 and all("dB" in level for level in (*source.levels, *unit.levels))
        if source.levels and unit.levels and source.levels != unit.levels and not are_decibels:
            raise ModelError.of("level-converted", name=name, source=str(source), unit=str(unit))
        turns = any(pint_name(symbol) in ("turn", "revolutions_per_minute") for symbol, _ in source.factors)
        if turns and any(symbol.endswith("Hz") for symbol, _ in unit.factors):
            raise ModelError.of("turns-to-hertz", name=name, source=str(source), unit=str(unit))


def _unit_as_it_stands(graph: Graph, term: Expr) -> Unit | None:
    """That of a product of quantities. None if it has a factor of the author's, which may be the conversion."""
    unit = ONE
    for factor in sympy.Mul.make_args(term):
        base, power = factor.as_base_exp()
        if base.is_Symbol and power.is_Integer and graph.nodes[base].unit.factors:
            unit *= graph.nodes[base].unit ** int(power)
        elif factor != -1:
            return None
    return unit
