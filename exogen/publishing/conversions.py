"""The changes of unit that a step needs before its numbers can go into a calculator."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal

import numpy as np
import sympy

from exogen.graph.node import Node, Role
from exogen.graph.solution import Solution
from exogen.graph.steps import Expression
from exogen.graph.values import Math, slot
from exogen.metrology.prefixes import without_prefix
from exogen.metrology.rounding import at_most, round_digits, to_decimal
from exogen.metrology.units import ONE, Unit, parse_unit, si_unit
from exogen.metrology.writing import Written

Conversions = Mapping[Unit, Unit]

_NAMED = ("N", "J", "W", "Pa", "V", "Ω", "C", "F", "H", "T", "S", "Hz")
_ANGLES = {"°", "′", "″", "mrad", "µrad"}
_FACTOR_DIGITS = 5


@dataclass(frozen=True)
class Converted:
    """The units to change, and the quantities of the step that are in them."""

    units: Conversions
    nodes: frozenset[Node]
    solution: Solution

    def written(self, node: Node, number: Written) -> Written:
        """The same figures in the new unit."""
        if node not in self.nodes or number.unit != node.unit or not number.value.is_finite():
            return number
        unit = self.units[node.unit]
        factor, value = to_decimal(node.unit.scale / unit.scale).normalize(), Decimal(number.value)
        if factor.as_tuple().digits == (1,):
            return _in_full(value * factor, unit)
        # From the exact value: 2′ is written with three figures of a degree.
        exact = to_decimal(self.solution.number(node)) * factor
        return Written(round_digits(exact, max(4, len(value.as_tuple().digits))), None, unit)


def conversions(node: Node, solution: Solution) -> Converted:
    """Those that make the bare numbers give the bare result.

    c·V/V₀ needs none with both volumes in mL. d/τ in m/s needs cm and ms converted, and −b/h only b's eV.
    """
    if isinstance(step := node.step, Expression):
        nodes = [n for n in (*_outside_sines(step), node) if _can_convert(n.unit)]

        def agrees(scales: Mapping[Node, float]) -> bool:
            # The step works in SI, so this is its formula on the numbers as they would be written.
            bare = step.function(*(solution.value(n) / scales.get(n, 1) for n in step.inputs))
            exact = step.function(*map(solution.value, step.inputs))
            return bool(np.allclose(bare, exact / scales.get(node, 1), rtol=1e-9, atol=0))

    elif node.role in (Role.SLOPE, Role.INTERCEPT) and len(node.subject) == 2:
        x, y = node.subject
        nodes = [n for n in ((x, y, node) if node.role is Role.SLOPE else (y, node)) if _can_convert(n.unit)]

        def agrees(scales: Mapping[Node, float]) -> bool:
            return bool(np.isclose(scales.get(y, 1) / scales.get(x, 1), scales.get(node, 1), rtol=1e-9, atol=0))

    else:
        return Converted({}, frozenset(), solution)

    def suffice(units: Conversions) -> bool:
        with np.errstate(all="ignore"):
            return agrees({n: units.get(n.unit, n.unit).scale for n in nodes})

    whole = next(filter(suffice, _systems([n.unit for n in nodes], node.unit)), {})
    # A unit that cancels out by itself may stay.
    needed = {old: new for old, new in whole.items() if not suffice({**whole, old: old})}
    return Converted(needed, frozenset(n for n in nodes if n.unit in needed), solution)


def equality(old: Unit, new: Unit) -> list[Math]:
    """Its two members: 1 eV, and 1.6022×10⁻¹⁹ J."""
    one = Math(slot(0), (Written(Decimal(1), None, old),))
    if (str(old), str(new)) == ("°", "rad"):
        return [one, Math(r"\frac{\pi}{180}\,\mathrm{rad}")]
    factor = at_most(to_decimal(old.scale / new.scale), _FACTOR_DIGITS).normalize()
    if factor.as_tuple().digits == (1,) and abs(factor.adjusted()) > 1:
        return [one, Math(rf"10^{{{factor.adjusted()}}}\,{new.latex}")]
    return [one, Math(slot(0), (_in_full(factor, new),))]


def _in_full(number: Decimal, unit: Unit) -> Written:
    """3600 s, and not 3.6×10³ s."""
    return Written(Decimal(f"{number:f}") if 0 <= number.adjusted() < _FACTOR_DIGITS else number, None, unit)


def _systems(units: list[Unit], result: Unit) -> Iterator[Conversions]:
    """No change; then all into the result's unit, all without their prefixes, and all into SI."""
    yield {}
    yield {unit: result.difference for unit in units if unit.dimension and unit.dimension == result.dimension}
    for change in (without_prefix, _in_si):
        yield {unit: _by_factor(unit, change) for unit in units}


def _can_convert(unit: Unit) -> bool:
    """A percentage reads as the fraction that it is, and the step itself writes a temperature in kelvins."""
    return not unit.offset and (bool(unit.dimension) or any(symbol in _ANGLES for symbol, _ in unit.factors))


def _outside_sines(step: Expression) -> list[Node]:
    """The inputs, but for an angle that is only put into sin, cos or tan: a calculator takes degrees there."""
    sines = step.expr.atoms(sympy.sin, sympy.cos, sympy.tan)
    elsewhere = step.expr.xreplace({sine: sympy.Dummy() for sine in sines}).free_symbols
    inside = [node for node in step.inputs if str(node.unit) == "°" and node.sympy not in elsewhere]
    return [node for node in step.inputs if node not in inside]


def _by_factor(unit: Unit, change: Callable[[Unit], Unit]) -> Unit:
    product = ONE
    for symbol, power in unit.factors:
        product = product * change(parse_unit(symbol).difference) ** power
    return product


def _in_si(unit: Unit) -> Unit:
    if unit.scale == 1:
        return unit
    if not unit.dimension:
        return parse_unit("rad") if str(unit) in _ANGLES else unit
    named = (known for known in map(parse_unit, _NAMED) if known.dimension == unit.dimension)
    return next(named, si_unit(unit.dimension))
