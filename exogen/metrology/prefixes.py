"""The prefixes of units."""

from collections.abc import Iterable
from contextlib import suppress

from exogen.metrology.rounding import to_decimal
from exogen.metrology.units import SUPERSCRIPTS, Unit, parse_unit

_PREFIXES = "fpnµmcdhkMGT"


def without_prefix(unit: Unit) -> Unit:
    """Of a unit with one symbol."""
    symbol = str(unit)
    if symbol[0] in _PREFIXES and symbol[1:] and symbol != "kg":
        with suppress(ValueError):
            if (bare := parse_unit(symbol[1:])).dimension == unit.dimension:
                return bare
    return unit


def spelt_out(units: Iterable[Unit]) -> list[str]:
    """What each prefix in these units stands for.

    >>> spelt_out(map(parse_unit, ["V/mA", "kΩ", "mA", "kg"])) == ["1\\xa0mA = 10⁻³\\xa0A", "1\\xa0kΩ = 10³\\xa0Ω"]
    True
    """
    found = []
    symbols = dict.fromkeys(symbol for unit in units for symbol, _ in unit.factors)
    for unit in map(parse_unit, symbols):
        if (bare := without_prefix(unit)) != unit:
            power = str(to_decimal(unit.scale / bare.scale).adjusted()).translate(SUPERSCRIPTS)
            found.append(f"1\u00a0{unit} = 10{power}\u00a0{bare}")
    return found
