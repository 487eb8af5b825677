"""Numbers and results as they are written down."""

import math
from dataclasses import dataclass
from decimal import Decimal

from exogen.metrology.angles import Angle, Field
from exogen.metrology.conventions import PRESETS, Convention
from exogen.metrology.rounding import place_of, round_at, to_decimal
from exogen.metrology.units import ONE, SUPERSCRIPTS, Unit, si_unit


@dataclass(frozen=True)
class Written:
    """A number, or a value with its uncertainty, already rounded: every digit of the `Decimal` shows."""

    value: Decimal
    uncertainty: Decimal | None = None
    unit: Unit = ONE

    @property
    def power(self) -> int:
        """The power of ten that is factored out, or 0."""
        size = max(abs(self.value), self.uncertainty or Decimal(0))
        if not size or not size.is_finite() or self.is_angle:
            return 0
        exponent = size.adjusted()
        # A result under 1 takes a power of ten, unless it is lost in its own uncertainty.
        smallest = 0 if self.uncertainty and abs(self.value) > self.uncertainty else -3
        return exponent if place_of(self.value) > 0 or not smallest <= exponent < 6 else 0

    @property
    def is_angle(self) -> bool:
        """Whether it is written as 60°04′, where the figures hold their own unit."""
        return isinstance(self.value, Angle) and isinstance(self.uncertainty, Angle | None)

    def as_read(self) -> "Written":
        """The numbers that a reader of its text gets: 3604′ from 60°04′."""
        if not (isinstance(self.value, Angle) and isinstance(self.uncertainty, Angle | None)):
            return self
        margin = None if self.uncertainty is None else self.uncertainty.count
        return Written(self.value.count, margin, self.value.field.unit)

    def in_kelvins(self) -> "Written":
        """Itself, unless it is a temperature on a scale with another zero."""
        if not self.unit.offset:
            return self
        kelvin = si_unit(self.unit.dimension)
        return Written(to_decimal(self.unit.convert(float(self.value), kelvin)), None, kelvin)

    def figures(self, lang: str) -> list[str]:
        """The value, then any uncertainty, without their power of ten."""
        numbers = [self.value] if self.uncertainty is None else [self.value, self.uncertainty]
        return [write_number(n if self.is_angle else _shift(Decimal(n), -self.power), lang) for n in numbers]

    def text(self, lang: str, unit: str | None = None) -> str:
        unit = str(self.unit) if unit is None else unit
        body = " ± ".join(self.figures(lang))
        if self.is_angle:
            return body
        if self.uncertainty is not None and (self.power or unit):
            body = f"({body})"
        if self.power:
            body += "×10" + str(self.power).translate(SUPERSCRIPTS)
        return body + unit if unit in ("", "°", "′", "″") else f"{body} {unit}"

    in_language = text  # so that a notice may hold a number


def write_number(number: Decimal | float, lang: str) -> str:
    if isinstance(number, Angle):
        return number.text(lang)
    text = f"{to_decimal(number):f}"
    return text.replace(".", ",") if lang == "fr" else text


def write_result(
    value: float | Decimal,
    uncertainty: float | Decimal,
    unit: Unit,
    convention: Convention,
    resolution: int | None = None,
    field: Field | None = None,
) -> Written:
    """The uncertainty is rounded by the convention, and the value to nearest at the same place.

    With a `field`, the numbers are degrees, and are rounded and printed in minutes or seconds.
    """
    if field and uncertainty:
        plain = write_result(value, uncertainty, unit, convention)
        counted = write_result(
            value * field.value, uncertainty * field.value, unit, convention, None if resolution is None else 0
        )
        assert plain.uncertainty is not None
        assert counted.uncertainty is not None
        return Written(
            Angle(plain.value, counted.value, field), Angle(plain.uncertainty, counted.uncertainty, field), unit
        )
    if not uncertainty:
        return Written(to_decimal(value) + 0, Decimal(0), unit)
    rounded = convention.round_uncertainty(uncertainty, resolution)
    exact = to_decimal(value)
    if exact.adjusted() - place_of(rounded) > 9:
        exact = Decimal(str(value))  # the digits that elsewhere are noise are wanted here
    return Written(round_at(exact, place_of(rounded)), rounded, unit)


def format_result(
    value: float | Decimal,
    uncertainty: float | Decimal,
    unit: str = "",
    *,
    convention: str = "standard",
    lang: str = "en",
) -> str:
    """Round and write a result. The uncertainty is taken as it is: under "expanded", pass U.

    >>> format_result(9.94, 0.0686375, "mL", lang="fr")
    '(9,940 ± 0,069) mL'
    """
    if convention not in PRESETS:
        raise ValueError(f"unknown convention {convention!r}: use one of {', '.join(PRESETS)}")
    if lang not in ("fr", "en"):
        raise ValueError(f"unknown language {lang!r}: use fr or en")
    if not (math.isfinite(value) and math.isfinite(uncertainty) and uncertainty >= 0):
        raise ValueError(f"cannot write {value} ± {uncertainty}: both must be finite, the second not negative")
    return write_result(value, uncertainty, ONE, PRESETS[convention]).text(lang, unit)


def _shift(number: Decimal, places: int) -> Decimal:
    """Multiply by a power of ten and keep every digit, which `scaleb` does only up to 28."""
    if not places:
        return number
    sign, digits, _ = number.as_tuple()
    return Decimal((sign, digits, place_of(number) + places))
