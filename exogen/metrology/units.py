"""Units as an author writes them. Pint knows their sizes; this module keeps their spelling."""

import math
import os
import re
import shutil
import unicodedata
import zlib
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any

import pint

from exogen.metrology import unit_words
from exogen.notices import Notice
from exogen.start_up import user_cache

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
_EXPONENT = r"(?:\^|\*\*)(?:[({]([-+]?\d+(?:\.\d+|/[1-9]\d*)?)[)}]|([-+]?\d+(?:\.5)?))|(-?\d+)"
_TOKEN = re.compile(rf"([/()])|([^\W\d_]+|°[CcFK]?|[%‰′″])(?:{_EXPONENT})?|[*.·⋅×\s]+|1(?=\s*/)")
_RESPELT = (
    (r"(?:°|\bdeg(?:r[ée]e?s?)?) (C|F|K)\b", r"°\1"),
    (r"(?:°|\bdeg(?:r[ée]e?s?)?) [cC]elsius\b", "°C"),
    ("''|\"", "″"),
    ("['’]", "′"),
    (" (?:par|per) ", "/"),
    (r"\bNm\b(?![-^*\d])", "(N.m)"),  # for Pint, a count of yarn
)
_SYMBOLS = {
    "degC": "°C",
    "ohm": "Ω",
    "Ohm": "Ω",
    "kohm": "kΩ",
    "deg": "°",
    "percent": "%",
    "l": "L",
    "ml": "mL",
    "°K": "K",
    "°c": "°C",
}
_OWN_SYMBOLS = {name: symbol for name, (symbol, _) in unit_words.OWN_UNITS.items()}
_LEVELS = frozenset(unit_words.LEVELS.values())
_OWN_NAMES = {symbol: name for name, symbol in _OWN_SYMBOLS.items()}


class UnknownUnit(ValueError):
    def __init__(self, part: str) -> None:
        super().__init__(part)
        self.part = part

    def __str__(self) -> str:
        return Notice("units.unknown", part=self.part)


@cache
def registry() -> "pint.UnitRegistry[Any]":
    """The one registry: units from two registries cannot be compared."""
    units = _pints_own_units()
    for name, (_, definition) in unit_words.OWN_UNITS.items():
        units.define(f"{name} = {definition}")
    units.define("reciprocal_meter = 1 / meter")
    return units


def _pints_own_units() -> "pint.UnitRegistry[Any]":
    """Pint takes a quarter of a second to parse its definitions, and can keep the result under their digest."""
    # What it keeps names the files that it read, so each installation has its own.
    folder = user_cache(f"pint-{zlib.crc32(os.fsencode(pint.__file__)):08x}")
    if folder:
        try:
            return pint.UnitRegistry(cache_folder=folder)
        except Exception:  # half written, by a run that was killed or is still at it
            shutil.rmtree(folder, ignore_errors=True)
    return pint.UnitRegistry()


@lru_cache(maxsize=4096)
def pint_name(word: str) -> str | None:
    """What a word means in a model: one of our own table, or else any of Pint's."""
    if name := unit_words.meaning(word) or _OWN_NAMES.get(word):
        return name
    if unicodedata.normalize("NFKC", word).translate(_PLAIN) != word.translate(_PLAIN):
        return None  # a variant of a letter, which a student's text never keeps
    try:
        name = registry().get_name(word)
        name = unit_words.meaning(name) or name
        # A logarithmic unit with a prefix, or a constant that is negative, has no size to convert by.
        sizes = [registry().Quantity(x, name).to_base_units().magnitude for x in (0.0, 1.0, 2.0)]
    except (pint.PintError, ValueError, ArithmeticError):
        return None
    return name if name and sizes[1] > sizes[0] and math.isclose(sizes[2] - sizes[1], sizes[1] - sizes[0]) else None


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
    def levels(self) -> dict[str, Fraction]:
        """Its factors such as dB: they have no dimension, yet say what the number is."""
        return {name: power for symbol, power in self.factors if (name := pint_name(symbol)) in _LEVELS and name}

    @property
    def is_pure(self) -> bool:
        """Whether a number in it may go without a unit: 0.76 % is 0.0076, but 63 dB is not 63."""
        return not self.dimension and not self.levels

    def is_like(self, other: "Unit") -> bool:
        """Whether one converts to the other. A level converts to no other level."""
        return self.dimension == other.dimension and self.levels == other.levels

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
    spelling = unit_words.joined(text.translate(_PLAIN).replace("−", "-").strip())
    for pattern, replacement in _RESPELT:
        spelling = re.sub(pattern, replacement, spelling)
    factors, signs, sign, position = [], [1], 1, 0
    while position < len(spelling):
        token = _TOKEN.match(spelling, position)
        if token is None or (token[1] == ")" and len(signs) == 1):
            raise UnknownUnit(spelling[position:])
        position = token.end()
        if token[1] == "/":
            sign = -1
        elif token[1] == "(":
            signs.append(signs[-1] * sign)
            sign = 1
        elif token[1] == ")":
            signs.pop()
        elif token[2]:
            power = Fraction(token[3] or token[4] or token[5] or 1)
            factors.append((_SYMBOLS.get(token[2], token[2]), power * sign * signs[-1]))
            sign = 1
    # "pH = 4.76" is complete as it stands.
    return ONE if factors == [("pH", Fraction(1))] else _from_factors(tuple(factors))


@cache
def from_pint(unit: pint.Unit) -> Unit:
    powers = pint.util.to_units_container(unit)
    factors = []
    for name, power in powers.items():
        factors.append((_symbol(name.removeprefix("delta_")), Fraction(float(power.real)).limit_denominator(100)))
    return _from_factors(tuple(factors))


def _symbol(name: str) -> str:
    symbol = _OWN_SYMBOLS.get(name) or registry().get_symbol(name).translate(_PLAIN)
    # Pint's "gr" is a grain, and ours a gram.
    return _SYMBOLS.get(symbol, symbol) if pint_name(symbol) == name else name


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
    name = pint_name(symbol)
    if name is None:
        raise UnknownUnit(symbol)
    unit = registry().Unit(name)
    zero, one = (float(registry().Quantity(x, unit).to_base_units().magnitude) for x in (0.0, 1.0))
    dimension = tuple((name, Fraction(float(power.real))) for name, power in unit.dimensionality.items())
    return round(one - zero, 12) if zero else one, zero, dimension


def _exponent(power: Fraction) -> str:
    if power == 1:
        return ""
    return str(power).translate(SUPERSCRIPTS) if power.denominator == 1 else f"^({power})"
