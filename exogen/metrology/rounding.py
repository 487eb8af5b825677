"""Rounding in decimal. A place is the exponent of the last digit kept: 9.940 ends at place -3."""

from decimal import ROUND_DOWN, ROUND_HALF_DOWN, ROUND_HALF_UP, ROUND_UP, Context, Decimal
from functools import lru_cache
from typing import Literal

Mode = Literal["nearest", "up", "truncate"]

_MODES = {"nearest": ROUND_HALF_UP, "up": ROUND_UP, "truncate": ROUND_DOWN}
# Wide enough for a value written to the place of a far smaller uncertainty.
_CONTEXT = Context(prec=2000)


def to_decimal(number: float | Decimal) -> Decimal:
    """The number that a float stands for, rid of binary noise: 0.1 + 0.2 is 0.3."""
    return number if isinstance(number, Decimal) else Decimal(f"{float(number):.12g}")


def place_of(number: Decimal) -> int:
    return int(number.as_tuple().exponent)


def round_at(number: Decimal, place: int, mode: Mode = "nearest") -> Decimal:
    """Ties go away from zero, and so does "up". Zero has no sign."""
    rounded = number.quantize(unit_at(place), _MODES[mode], _CONTEXT)
    return rounded if rounded else rounded.copy_abs()


@lru_cache(maxsize=256)
def unit_at(place: int) -> Decimal:
    """One unit of the digit at that place."""
    return Decimal((0, (1,), place))


def round_digits(number: Decimal, digits: int, mode: Mode = "nearest") -> Decimal:
    """Keep that many significant figures: 0.0996 at two is 0.10, not 0.100."""
    rounded = round_at(number, (number.adjusted() if number else 0) - digits + 1, mode)
    if number and rounded.adjusted() > number.adjusted():
        return round_at(rounded, place_of(rounded) + 1)
    return rounded


def at_most(number: Decimal, digits: int) -> Decimal:
    """Rounded if it has more figures than that, and never padded with zeros."""
    return round_digits(number, digits) if len(number.as_tuple().digits) > digits else number


def neighbours(number: Decimal, place: int, mode: Mode = "nearest") -> tuple[Decimal, Decimal]:
    """What an honest rounding may give. The two differ at a tie, as Python prints 1.4225 as 1.422."""
    rounded = round_at(number, place, mode)
    if mode != "nearest":
        return rounded, rounded
    return rounded, number.quantize(rounded, ROUND_HALF_DOWN, _CONTEXT)
