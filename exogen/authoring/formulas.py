"""Adding an author's formula to the graph, with its unit and the traps that temperatures set."""

import sympy

from exogen.authoring.readings import read_unit
from exogen.graph.algebra import Expr, log10
from exogen.graph.formulas import dimension
from exogen.graph.node import Graph, Node, Role
from exogen.graph.steps import Expression
from exogen.metrology.units import Unit, si_unit

_NAMED_UNITS = ("N", "J", "W", "Pa", "V", "Ω", "C", "F", "H", "T")


def natural_unit(graph: Graph, expr: Expr) -> Unit:
    """That of the first input of the same dimension, or else the SI unit, by its own name if it has one."""
    found = dimension(graph, expr)
    units = [*(node.unit for node in graph.nodes_in(expr)), *map(read_unit, _NAMED_UNITS)]
    return next((unit for unit in units if found and unit.dimension == found), si_unit(found))


def with_temperatures(graph: Graph, expr: Expr, unit: Unit) -> Expression:
    """The step of a formula. One in °C that is a difference of temperatures keeps no offset."""
    if (on_line := _on_a_celsius_line(graph, expr)) is not None:
        return Expression(graph, on_line, unit.difference if unit.offset and _is_gap(graph, expr, on_line) else unit)
    return Expression(graph, expr, unit.difference if unit.offset and _is_difference(graph, expr) else unit)


def _is_gap(graph: Graph, expr: Expr, on_line: Expr) -> bool:
    return not (on_line - expr).is_number and _is_difference(graph, expr)


def _is_difference(graph: Graph, expr: Expr) -> bool:
    """Whether a formula in °C stays the same when the scale's zero moves, as T₂ − T₁ does."""
    inputs = graph.nodes_in(expr)
    shifted = {node.sympy: node.sympy + 1 for node in inputs if node.unit.offset}
    if not shifted and any(str(node.unit) == "K" for node in inputs):
        return False
    return bool(sympy.simplify(expr.xreplace(shifted) - expr) == 0)


def _on_a_celsius_line(graph: Graph, expr: Expr) -> Expr | None:
    """The formula in SI, if it uses the equation of a line that was fitted against °C.

    The intercept b is the value at 0 °C, and a formula counts in kelvins. So a·θ + b must be a·(θ − 273.15) + b, and
    (R − b)/a is 273.15 more. A formula such as a/b takes b for what it is, and is left alone.
    """
    inputs = graph.nodes_in(expr)
    for b in (node for node in inputs if node.role is Role.INTERCEPT and node.subject[0].unit.offset):
        zero = b.subject[0].unit.offset
        for a in (node for node in inputs if node.role is Role.SLOPE and node.inputs == b.inputs):
            if sympy.simplify(expr.subs(b.sympy, b.sympy - a.sympy) - expr) == 1:
                return sympy.Add(expr, zero)
            for theta in (node for node in inputs if _is_temperature(node, b)):
                moved = {b.sympy: b.sympy - a.sympy, theta.sympy: theta.sympy + 1}
                if sympy.simplify(expr.xreplace(moved) - expr) == 0:
                    shifted: Expr = expr.xreplace({theta.sympy: theta.sympy - zero})
                    return shifted
    return None


def _is_temperature(node: Node, intercept: Node) -> bool:
    x = intercept.subject[0]
    return node is not intercept and node.unit.dimension == x.unit.dimension and node.unit != x.unit.difference


def other_base(expr: Expr) -> Expr | None:
    """The formula with ln for log10 and the reverse, if it holds a logarithm."""
    natural = {call for call in expr.atoms(sympy.log) if call.free_symbols}
    swapped = {call: log10(*call.args) for call in natural} | {c: sympy.log(*c.args) for c in expr.atoms(log10)}
    if natural and expr.has(sympy.log(10)):  # ln(x)/ln(10)
        swapped = {sympy.log(10): sympy.S.One}
    wrong: Expr = expr.xreplace(swapped)
    return wrong if swapped else None
