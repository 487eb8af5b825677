"""One reading as it was written, held against what the model expects: its numbers, or its problem."""

import math
from dataclasses import replace
from decimal import Decimal

from exogen.authoring.own_readings import OwnReading, Problem
from exogen.metrology.rounding import place_of, round_at, to_decimal
from exogen.metrology.units import Unit, parse_unit
from exogen.own_readings.expected import Expected
from exogen.own_readings.notebook_calls import MOST_VALUES, has_decimal_commas, size_fault
from exogen.own_readings.taken import Taken

_LONGEST_UNIT = 60
_LARGEST_POWER = 60
# A computed value with more figures than this was divided or multiplied, and no longer shows its instrument's.
_MOST_FIGURES = 9


def checked(expected: Expected, taken: Taken | None) -> OwnReading:
    node = expected.node
    reading = OwnReading(node, taken.origin if taken else None, taken.text if taken else "")

    def problem(code: str, **values: object) -> Problem:
        return Problem(code, {"name": node.name, "limit": MOST_VALUES, **values})

    def refused(code: str, **values: object) -> OwnReading:
        return replace(reading, problem=problem(code, **values))

    if taken is None or taken.fault:
        return refused(taken.fault if taken else "missing")
    count, written = len(taken.values), [Decimal(value) for value in taken.values[:MOST_VALUES]]
    if count > MOST_VALUES:
        return refused("too-many")
    for rank, number in enumerate(written, 1):
        if not number.is_finite() or (number and abs(number.adjusted()) > _LARGEST_POWER):
            return refused("not-finite", rank=rank)
    unit = _unit(expected, taken.unit, written)
    if unit is None:
        return refused("unit", unit=(taken.unit or "")[:_LONGEST_UNIT], wanted=str(node.unit) or "1")
    low, high, decimals = expected.range_in(unit)
    as_python = [int(text) if text.lstrip("+-").isdigit() else float(text) for text in taken.values]
    # The teacher's word settles it. A saved output has lost the point of 12.0.
    may_have_commas = taken.origin != "corrected" and (taken.keeps_zeros or all(isinstance(x, int) for x in as_python))
    if may_have_commas and has_decimal_commas(as_python, low, high, expected.count, decimals):
        return refused("comma")
    if count > 1 and not node.is_series:
        return refused("several-values", count=count)
    if count < expected.fewest and not (count == 1 and expected.is_estimate):
        return refused("too-few", count=count, fewest=expected.fewest)
    if expected.is_estimate and (min(written) < 0 or not max(written)):
        return refused("not-positive")
    numbers = [_converted(number, unit, expected.unit) for number in written]
    step: float | None = 10.0 ** min(map(place_of, written)) * unit.scale / node.unit.scale
    if not taken.keeps_zeros:
        numbers, step = _as_computed(numbers, expected)
    fault = size_fault(as_python, low, high, expected.is_sweep)
    doubt = f"too-{fault}" if fault else taken.doubt
    return replace(reading, numbers=tuple(numbers), step=step, doubt=problem(doubt) if doubt else None)


def is_on_grid(numbers: tuple[Decimal, ...] | list[Decimal], step: float) -> bool:
    """Whether an instrument with that resolution could have shown them all."""
    return step > 0 and all(abs((count := float(number) / step) - round(count)) < 1e-6 for number in numbers)


def _unit(expected: Expected, text: str | None, written: list[Decimal]) -> Unit | None:
    """None if it is not one of this quantity."""
    own = expected.unit
    if text is None:
        return own
    try:
        unit = parse_unit(text) if len(text) <= _LONGEST_UNIT else None
    except (ValueError, ArithmeticError):
        return None
    # An angle with no unit would pass for radians.
    if unit is None or not unit.is_like(own) or (own.factors and not unit.factors) or not 1e-40 < unit.scale < 1e40:
        return None
    if expected.is_estimate:
        return unit.difference
    # A rise of 5 °C that is written as 5 K. A temperature left under the wrong unit has the same numbers too.
    as_a_gap = replace(unit, offset=own.offset)
    values = [float(number) for number in written]
    fits = [not size_fault(values, *expected.range_in(one)[:2], expected.is_sweep) for one in (unit, as_a_gap)]
    return as_a_gap if fits == [False, True] else unit


def _converted(number: Decimal, unit: Unit, to: Unit) -> Decimal:
    """In decimal, so that 0.9850 m is 98.50 cm."""
    power = math.log10(unit.scale / to.scale)
    if abs(power - round(power)) > 1e-9:
        return to_decimal(unit.convert(float(number), to))
    scaled = number.scaleb(round(power))
    return scaled + to_decimal((unit.offset - to.offset) / to.scale) if unit.offset != to.offset else scaled


def _as_computed(numbers: list[Decimal], expected: Expected) -> tuple[list[Decimal], float | None]:
    """Their zeros are lost: give them those of the model's instrument if it could show them, else of the longest."""
    numbers = [number.normalize() for number in numbers]
    if any(len(number.as_tuple().digits) > _MOST_FIGURES for number in numbers):
        return numbers, None
    place = min(0, *map(place_of, numbers))
    if is_on_grid(numbers, expected.step):
        place = min(place, place_of(to_decimal(expected.step).normalize()))
    return [round_at(number, place) for number in numbers], 10.0**place
