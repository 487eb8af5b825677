"""What a number or a result says."""

from dataclasses import dataclass
from decimal import Decimal

import pint


@dataclass(frozen=True)
class Reading:
    """One fair reading. Both numbers are in `unit`, with the power of ten folded in.

    Digits and places are ranges because the trailing zeros of an integer may or may not be significant.
    A place is the decimal exponent of the last significant digit: -3 for 9.940.
    """

    value: Decimal | None
    uncertainty: Decimal | None = None
    unit: pint.Unit | None = None
    digits: range = range(0)
    places: range = range(0)
    uncertainty_digits: range = range(0)
    uncertainty_places: range = range(0)
    percent: Decimal | None = None
    is_interval: bool = False
