"""What a temperature in °C stands for in a formula: a point on the scale, or a number of degrees.

A formula holds in SI, where θ is 273.15 more than the thermometer shows. That is right for a gas law, and wrong for
R₀(1 + αθ), for a rise of 5 °C, or for a correction that is added to a reading.
"""

import itertools
from collections.abc import Collection, Mapping
from dataclasses import dataclass

import sympy

from exogen.graph.algebra import Expr
from exogen.graph.node import Graph, Node, Role
from exogen.metrology.units import Unit

Units = Mapping[Expr, Unit]


@dataclass(frozen=True)
class Meaning:
    """A formula in SI and the unit of its result, with the temperatures whose meaning had to be assumed."""

    expr: Expr
    unit: Unit
    in_degrees: tuple[Expr, ...] = ()
    in_kelvins: tuple[Expr, ...] = ()
    as_rise: bool = False  # nothing said whether the result, in °C, is a rise or a point


def meaning(graph: Graph, expr: Expr, unit: Unit) -> Meaning:
    inputs = graph.nodes_in(expr)
    units = {node.sympy: node.unit for node in inputs}
    if (on_line := _on_a_celsius_line(expr, inputs)) is not None:
        is_gap = not (on_line - expr).is_number and _shift(expr, _absolute(units)) == 0
        return Meaning(on_line, unit.difference if is_gap else unit)
    if unit.offset and not _absolute(units):
        # Kelvins give a point on the scale, but for their difference. Anything else, such as Q/(m c), gives a rise.
        kelvins = [symbol for symbol, own in units.items() if str(own) == "K"]
        if kelvins:
            return Meaning(expr, unit.difference if _shift(expr, kelvins) == 0 else unit)
        in_celsius = any(symbol == str(unit) for own in units.values() for symbol, _ in own.factors)
        return Meaning(expr, unit.difference, as_rise=not in_celsius)
    return meaning_in(expr, units, unit, [node.sympy for node in inputs if is_per_degree(node)])


def meaning_in(expr: Expr, units: Units, unit: Unit, per_degree: Collection[Expr]) -> Meaning:
    """The same, for symbols that need not be nodes yet."""
    absolute = _absolute(units)
    shift = _shift(expr, absolute)
    if shift == 0:
        return Meaning(expr, unit.difference if absolute else unit)
    if shift == 1:
        return Meaning(expr, unit)
    if unit.offset and (points := points_on_the_scale(expr, absolute)):
        # A reading plus a correction: all but one of them are numbers of degrees.
        return Meaning(in_degrees(expr, {s: units[s] for s in absolute if s not in points}), unit)
    beside = [s for s in absolute if any(_are_factors(product, s, per_degree) for product in expr.atoms(sympy.Mul))]
    if has_degrees(unit):  # U/θ in µV/°C
        beside = [s for s in absolute if s in beside or expr.as_powers_dict().get(s) == -1]
    rest = tuple(s for s in absolute if s not in beside and _shift(expr, [s]) != 1)
    return Meaning(in_degrees(expr, {s: units[s] for s in beside}), unit, tuple(beside), rest)


def points_on_the_scale(expr: Expr, candidates: list[Expr]) -> tuple[Expr, ...]:
    """The most of them that can be points on the scale, if the result is one. The others are differences."""
    subsets = (s for size in range(len(candidates), 0, -1) for s in itertools.combinations(candidates, size))
    return next((subset for subset in subsets if _shift(expr, subset) == 1), ())


def in_degrees(expr: Expr, units: Units) -> Expr:
    """With each of these symbols standing for the number that a thermometer displays."""
    shifted: Expr = expr.xreplace({symbol: symbol - unit.offset for symbol, unit in units.items() if unit.offset})
    return shifted


def is_difference(graph: Graph, expr: Expr) -> bool:
    """Whether it holds temperatures in °C, and stays the same when the scale's zero moves."""
    absolute = _absolute({node.sympy: node.unit for node in graph.nodes_in(expr)})
    return bool(absolute) and _shift(expr, absolute) == 0


def names_a_difference(name: object) -> bool:
    return isinstance(name, str) and name.startswith(("Delta", "delta_", "dT", "dtheta"))


def is_in_degrees(unit: Unit) -> bool:
    """Whether it is a number of degrees Celsius, such as a rise, and no point on the scale."""
    return not unit.offset and str(unit) == "°C"


def as_declared(node: Node) -> Node:
    """θ for θ.degrees and θ.kelvins; any other quantity is itself."""
    original = node.subject[0] if node.role is Role.COPY and node.subject else node
    return original if original.unit.offset else node


def on_axis(expr: Expr, axis: Node) -> Expr:
    """A temperature as that axis of a fit counts it: in degrees, or as a point on the scale."""
    units = {node.sympy: node.unit for node in axis.graph.nodes_in(expr)}
    offset = as_declared(axis).unit.offset
    if units and all(map(is_in_degrees, units.values())):
        return expr if is_in_degrees(axis.unit) else sympy.Add(expr, offset)
    if not is_in_degrees(axis.unit):
        return expr
    return sympy.Add(expr, -offset) if offset else in_degrees(expr, units)


def has_degrees(unit: Unit) -> bool:
    """As Ω/°C or °C⁻¹ has: whoever writes that unit multiplies by degrees, not by kelvins."""
    return not unit.offset and any(symbol in ("°C", "°F") and power < 0 for symbol, power in unit.factors)


def is_per_degree(node: Node) -> bool:
    on_a_line = any(before.role is Role.SLOPE and before.subject[0].unit.offset for before in node.lineage)
    return has_degrees(node.unit) or (on_a_line and dict(node.unit.dimension).get("[temperature]", 0) < 0)


def _absolute(units: Units) -> list[Expr]:
    return [symbol for symbol, unit in units.items() if unit.offset]


def _shift(expr: Expr, symbols: Collection[Expr]) -> Expr:
    """How far the result moves when these all rise by one degree."""
    moved = expr.xreplace({symbol: symbol + 1 for symbol in symbols}) - expr
    shift: Expr = sympy.nsimplify(sympy.simplify(moved), tolerance=1e-12) if symbols else sympy.S.Zero
    return shift


def _are_factors(product: Expr, temperature: Expr, coefficients: Collection[Expr]) -> bool:
    bases = {factor.as_base_exp()[0] for factor in sympy.Mul.make_args(product)}
    return temperature in bases and not bases.isdisjoint(coefficients)


def _on_a_celsius_line(expr: Expr, inputs: tuple[Node, ...]) -> Expr | None:
    """The formula in SI, if it uses the equation of a line that was fitted against °C.

    The intercept b is the value at 0 °C. So a·θ + b must be a·(θ − 273.15) + b, and (R − b)/a is 273.15 more.
    A formula such as a/b takes b for what it is, and is left alone.
    """
    for b in (node for node in inputs if node.role is Role.INTERCEPT and node.subject[0].unit.offset):
        x = b.subject[0]
        for a in (node for node in inputs if node.role is Role.SLOPE and node.inputs == b.inputs):
            moved_zero = expr.xreplace({b.sympy: b.sympy - a.sympy})
            if sympy.simplify(moved_zero - expr) == 1:
                return sympy.Add(expr, x.unit.offset)
            for theta in (n for n in inputs if n is not b and n.unit.dimension == x.unit.dimension):
                is_point = theta.unit != x.unit.difference
                if is_point and sympy.simplify(moved_zero.xreplace({theta.sympy: theta.sympy + 1}) - expr) == 0:
                    return in_degrees(expr, {theta.sympy: x.unit})
    return None
