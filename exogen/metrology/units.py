"""Units as an author writes them. Pint knows their sizes; this module keeps their spelling."""

import re
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import Any

import pint

Dimension = tuple[tuple[str, Fraction], ...]

BASE_UNITS = {
    "[mass]": "kg",
    "[length]": "m",
    "[time]": "s",
    "[current]": "A",
    "[temperature]": "K",
    "[substance]": "mol",
    "[luminosity]": "cd",
}
SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_PLAIN = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹μ\u2126", "-0123456789µΩ")
_TOKEN = re.compile(r"([/()])|([^\W\d_]+|°[CF]?|%)(?:(?:\^|\*\*)?(-?\d+))?|[*.·\s]+|1(?=\s*/)")
_PINT_NAMES = {"°C": "degC", "°F": "degF", "°": "degree", "%": "percent"}
_SYMBOLS = {
    "degC": "°C",
    "ohm": "Ω",
    "Ohm": "Ω",
    "kohm": "kΩ",
    "deg": "°",
    "percent": "%",
    "l": "L",
    "ml": "mL",
}


@cache
def registry() -> "pint.UnitRegistry[Any]":
    """The one registry: units from two registries cannot be compared."""
    return pint.UnitRegistry()


@dataclass(frozen=True)
class Unit:
    """A product of powers of symbols. A number x in this unit is `x * scale + offset` in SI."""

    factors: tuple[tuple[str, Fraction], ...] = ()
    scale: float = 1.0
    offset: float = 0.0
    dimension: Dimension = ()

    def __str__(self) -> str:
        return "·".join(symbol + _exponent(power) for symbol, power in self.factors)

    def __mul__(self, other: "Unit") -> "Unit":
        return _from_factors(self.factors + other.factors).difference

    def __truediv__(self, other: "Unit") -> "Unit":
        return self * other**-1

    def __pow__(self, power: int | Fraction) -> "Unit":
        return _from_factors(tuple((symbol, own * power) for symbol, own in self.factors)).difference

    @property
    def difference(self) -> "Unit":
        """The same unit for a gap or an uncertainty: 0.3 °C is then 0.3 K."""
        return Unit(self.factors, self.scale, 0.0, self.dimension) if self.offset else self

    @property
    def latex(self) -> str:
        parts = []
        for symbol, power in self.factors:
            body = rf"\mathrm{{{symbol}}}".replace("%", r"\%")
            parts.append(body if power == 1 else f"{body}^{{{power}}}")
        return r"\cdot ".join(parts)

    def convert(self, value: Any, to: "Unit") -> Any:
        return (value * self.scale + (self.offset - to.offset)) / to.scale


ONE = Unit()


@cache
def parse_unit(text: str) -> Unit:
    """Read `mol/L`, `m.s-1`, `J/(K*kg)`, `m^3`, `µF`... A slash divides by the next factor or bracket only."""
    spelling = text.translate(_PLAIN).strip()
    factors, signs, sign, position = [], [1], 1, 0
    while position < len(spelling):
        token = _TOKEN.match(spelling, position)
        if token is None or (token[1] == ")" and len(signs) == 1):
            raise ValueError(f"cannot read the unit {text!r}")
        position = token.end()
        if token[1] == "/":
            sign = -1
        elif token[1] == "(":
            signs.append(signs[-1] * sign)
            sign = 1
        elif token[1] == ")":
            signs.pop()
        elif token[2]:
            factors.append((_SYMBOLS.get(token[2], token[2]), Fraction(token[3] or 1) * sign * signs[-1]))
            sign = 1
    return _from_factors(tuple(factors))


@cache
def from_pint(unit: pint.Unit) -> Unit:
    powers = pint.util.to_units_container(unit)
    factors = []
    for name, power in powers.items():
        symbol = registry().get_symbol(name.removeprefix("delta_")).translate(_PLAIN)
        factors.append((_SYMBOLS.get(symbol, symbol), Fraction(float(power.real)).limit_denominator(100)))
    return _from_factors(tuple(factors))


def si_unit(dimension: Dimension) -> Unit:
    powers = dict(dimension)
    return _from_factors(tuple((symbol, powers[name]) for name, symbol in BASE_UNITS.items() if name in powers))


@cache
def _from_factors(factors: tuple[tuple[str, Fraction], ...]) -> Unit:
    merged: dict[str, Fraction] = {}
    for symbol, power in factors:
        merged[symbol] = merged.get(symbol, Fraction(0)) + power
    kept = tuple((symbol, power) for symbol, power in merged.items() if power)
    scale, offset = 1.0, 0.0
    dimension: dict[str, Fraction] = {}
    for symbol, power in kept:
        size, zero, own = _size(symbol)
        scale *= size ** float(power)
        offset = zero if len(kept) == power == 1 else 0.0
        for name, exponent in own:
            dimension[name] = dimension.get(name, Fraction(0)) + exponent * power
    # Pint's litre is 0.0010000000000000002 m³; a prefix must stay an exact power of ten.
    return Unit(kept, float(f"{scale:.14g}"), offset, tuple(sorted(d for d in dimension.items() if d[1])))


@cache
def _size(symbol: str) -> tuple[float, float, Dimension]:
    try:
        unit = registry().Unit(_PINT_NAMES.get(symbol, symbol))
    except (pint.PintError, ValueError) as error:
        raise ValueError(f"{symbol!r} is not a known unit") from error
    zero, one = (float(registry().Quantity(x, unit).to_base_units().magnitude) for x in (0.0, 1.0))
    dimension = tuple((name, Fraction(float(power.real))) for name, power in unit.dimensionality.items())
    return round(one - zero, 12) if zero else one, zero, dimension


def _exponent(power: Fraction) -> str:
    if power == 1:
        return ""
    return str(power).translate(SUPERSCRIPTS) if power.denominator == 1 else f"^({power})"
