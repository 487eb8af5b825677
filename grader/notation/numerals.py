"""Digits, decimal marks and grouping."""

import re
from decimal import Context, Decimal
from typing import NamedTuple

from grader.notation.errors import unreadable

# Our own context, so that a caller's precision cannot round a student's number.
EXACT = Context(prec=200)

_MOST_DIGITS = 80
_WIDEST_EXPONENT = 100
_ENGLISH = re.compile(r"[1-9]\d{0,2}(,\d{3})+(\.\d+)?")
_CONTINENTAL = re.compile(r"[1-9]\d{0,2}((\.\d{3})+,\d+|(\.\d{3}){2,})")


class Number(NamedTuple):
    value: Decimal
    digits: range
    places: range
    grouped: bool = False

    def shifted(self, power: int) -> "Number":
        """This number times ten to the power."""
        if abs(self.value.adjusted() + power) > _WIDEST_EXPONENT:
            raise unreadable("out-of-range")
        if not power:
            return self
        places = range(self.places.start + power, self.places.stop + power)
        return Number(self.value.scaleb(power, EXACT), self.digits, places, self.grouped)


def numbers(numeral: str) -> list[Number]:
    """The readings of a numeral. `1,234` has two, and the decimal comma comes first."""
    sign = "-" if numeral.startswith("-") else ""
    written = numeral.lstrip("+- ")
    body = written.replace(" ", "").replace("'", "").replace("_", "")
    if len(body) > _MOST_DIGITS:
        raise unreadable("too-long")
    found = []
    if body.count(",") + body.count(".") <= 1:
        found.append(_number(sign, body.replace(",", ".")))
    if _ENGLISH.fullmatch(written):
        found.append(_number(sign, body.replace(",", ""))._replace(grouped=True))
    elif _CONTINENTAL.fullmatch(written):
        found.append(_number(sign, body.replace(".", "").replace(",", ".")))
    if not found:
        raise unreadable("number", text=numeral)
    return found


def _number(sign: str, body: str) -> Number:
    whole, _, decimals = body.partition(".")
    significant = (whole + decimals).lstrip("0")
    place = -len(decimals)
    if not significant:
        return Number(Decimal(body), range(1, len(decimals) + 2), range(place, place + 1))
    doubtful = 0 if decimals else len(significant) - len(significant.rstrip("0"))
    digits = range(len(significant) - doubtful, len(significant) + 1)
    return Number(Decimal(sign + body), digits, range(place, place + doubtful + 1))


def shared_places(first: Number, second: Number) -> range:
    return range(max(first.places.start, second.places.start), min(first.places.stop, second.places.stop))


def places_of(value: Decimal, digits: range) -> range:
    """Where a value ends when it is given with these counts of digits."""
    return range(value.adjusted() - digits[-1] + 1, value.adjusted() - digits[0] + 2)
