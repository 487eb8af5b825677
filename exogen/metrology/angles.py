"""Angles in degrees, minutes and seconds. A model holds them in degrees: only their writing differs."""

import re
from decimal import Decimal
from enum import IntEnum
from fractions import Fraction
from typing import Any, Self

from exogen.metrology.rounding import place_of, round_at, to_decimal
from exogen.metrology.units import Unit, parse_unit, pint_name

_WRITTEN = re.compile(
    r"([-−]?) ?(?:(\d+) ?°)? ?(?:(\d+(?:[.,]\d+)?) ?['′’](?!['′]))? ?(?:(\d+(?:[.,]\d+)?) ?(?:''|′′|[″\"]))?"
)
# Floats are cleaned to twelve figures, so a decimal that fills ten is the start of one that never ends.
_ENDLESS = 10


class Field(IntEnum):
    """The last field of an angle, as how many of it make a degree."""

    MINUTE = 60
    SECOND = 3600

    @property
    def unit(self) -> Unit:
        return parse_unit("′" if self is Field.MINUTE else "″")


class Angle(Decimal):
    """A number of degrees that is printed by its `count` of minutes or seconds. Arithmetic gives a plain decimal."""

    count: Decimal
    field: Field

    def __new__(cls, degrees: Decimal, count: Decimal, field: Field) -> Self:
        angle = super().__new__(cls, degrees)
        angle.count, angle.field = count, field
        return angle

    def __reduce__(self) -> tuple[Any, ...]:
        return Angle, (Decimal(self), self.count, self.field)

    @classmethod
    def of(cls, degrees: float, field: Field, place: int = 0) -> Self:
        """Rounded at that place of its last field."""
        count = round_at(to_decimal(degrees * field), place)
        return cls(round_at(to_decimal(degrees), place - len(str(field.value)) - 2), count, field)

    def text(self, lang: str) -> str:
        """`60°04′`, `120°08′30″`, or `2,5′`: the fields before the first that counts are left out."""
        shown: list[str] = []
        for number, mark in zip(self._fields(), "°′″", strict=False):
            if number or shown or mark == str(self.field.unit):
                shown.append(f"{'0' if shown and number < 10 else ''}{number:f}{mark}")
        text = ("-" if self.count < 0 else "") + "".join(shown)
        return text.replace(".", ",") if lang == "fr" else text

    def python(self) -> str:
        """In degrees, as a student can compute with it: `60 + 4/60`."""
        terms = [f"{number:f}{over}" for number, over in zip(self._fields(), ("", "/60", "/3600"), strict=False)]
        return f"-({' + '.join(terms)})" if self.count < 0 else " + ".join(terms)

    def _fields(self) -> list[Decimal]:
        larger, last = divmod(abs(round_at(self.count, min(0, place_of(self.count)))), 60)
        return [larger, last] if self.field is Field.MINUTE else [*divmod(larger, 60), last]


def read_angle(text: str) -> Angle | None:
    """An author's `60°04'`, `2'` or `120° 8′ 30″`. None for any other text."""
    found = _WRITTEN.fullmatch(text.strip())
    if found is None or not (found[3] or found[4]):
        return None
    degrees, minutes, seconds = (Decimal((part or "0").replace(",", ".")) for part in found.groups()[1:])
    if (found[2] and minutes >= 60) or ((found[2] or found[3]) and seconds >= 60):
        return None
    count, field = 60 * degrees + minutes, Field.MINUTE
    if found[4]:
        count, field = 60 * count + seconds, Field.SECOND
    count = -count if found[1] else count
    return Angle(to_decimal(float(count) / field), count, field)


def is_degrees(unit: Unit) -> bool:
    return _lone_name(unit) == "degree"


def is_arc(unit: Unit) -> bool:
    """Minutes or seconds of arc, in which a student's `120°08'` is read."""
    return _lone_name(unit) in ("arcminute", "arcsecond")


def _lone_name(unit: Unit) -> str | None:
    return pint_name(unit.factors[0][0]) if len(unit.factors) == 1 and unit.factors[0][1] == 1 else None


def endless_fraction(number: float) -> Fraction | None:
    """The simple fraction that a float stands for, such as 1/3 or 1/60, if it has no end in decimals."""
    if len(to_decimal(number).normalize().as_tuple().digits) < _ENDLESS:
        return None
    fraction = Fraction(float(number)).limit_denominator(7200)
    is_close = abs(fraction - Fraction(float(number))) <= abs(fraction) * Fraction(1, 10**11)
    return fraction if is_close and 10**20 % fraction.denominator else None


def field_of(degrees: float) -> Field | None:
    """Where a whole number of minutes or seconds ends, unless it reads better as a decimal, as 0.5° does."""
    fraction = endless_fraction(degrees)
    return next((field for field in Field if fraction and (fraction * field).denominator == 1), None)


def is_well_written(place: int, uncertainty: Decimal, uncertainty_place: int) -> bool:
    """A result in minutes or seconds, under any convention: `120°08′ ± 2′`, `120°08′ ± 1,5′`, `120°08,3′ ± 0,4′`.

    The uncertainty has one or two figures. The value ends where it does, or at the last whole field, as it was read.
    """
    figures = uncertainty.adjusted() - uncertainty_place + 1
    return figures <= 2 and place in (uncertainty_place, 0)


def last_digit(number: Decimal) -> float:
    """One unit of the last digit that a number shows: a minute, for 60°04′."""
    return 10.0 ** place_of(number.count) / number.field if isinstance(number, Angle) else 10.0 ** place_of(number)
