"""From the written parts of a result to its fair readings."""

from collections.abc import Iterator
from decimal import Context, Decimal
from functools import cache, lru_cache
from itertools import product

import pint

from exogen.metrology.units import ONE, Unit, from_pint, registry
from grader.notation.errors import unreadable
from grader.notation.numerals import EXACT, Number, numbers, places_of, shared_places
from grader.notation.reading import Reading
from grader.notation.shapes import Shape, Term
from grader.notation.units import units_of

_Units = tuple[pint.Unit | None, ...]
# The sizes of units are floats: this rounds their noise away, so that 30 s is 0.5 min exactly.
_CONVERTED = Context(prec=11)


def interpret(shape: Shape, goal: Unit | None) -> list[Reading]:
    """Every fair reading, likeliest first. `goal` is the unit wanted."""
    if shape.second is None:
        return list(_single(shape, goal))
    if shape.kind == "interval":
        found = list(_intervals(shape, shape.second, goal))
        if not found:
            raise unreadable("interval")
        return found
    if shape.second.numeral.startswith("-"):
        raise unreadable("negative")
    return list(_results(shape, shape.second, goal))


def _single(shape: Shape, goal: Unit | None) -> Iterator[Reading]:
    term = shape.first
    if term.unit and shape.unit:
        raise unreadable("result")
    if shape.kind == "margin" and term.numeral.startswith("-"):
        raise unreadable("negative")
    for written, unit in product(_numbers(term, shape), _units(term.unit or shape.unit, goal)):
        value, digits, places, _ = written.shifted((term.power or 0) + (shape.power or 0))
        if shape.kind == "alone":
            yield Reading(value, None, unit, digits, places)
        else:
            percent = value if _is_percent(unit) else None
            yield Reading(None, value, unit, range(0), range(0), digits, places, percent)


def _results(shape: Shape, second: Term, goal: Unit | None) -> Iterator[Reading]:
    own_unit = shape.first.unit or shape.unit
    spelling = second.unit
    if spelling and spelling.startswith("% ") and not own_unit:
        spelling, own_unit = "%", spelling[2:]
    if shape.first.unit and shape.unit:
        raise unreadable("result")
    units = _units(own_unit, goal)
    theirs = _units(spelling, from_pint(units[0]) if units[0] is not None else goal)
    relative, absolute = _is_percent(theirs[0]) and not _is_percent(units[0]), []
    if not relative or (not own_unit and (goal is None or goal.is_pure)):
        absolute = [
            _absolute(value, margin, unit, factor)
            for value, margin in _pairs(shape, second)
            for unit, factor in _conversions(units, theirs)
        ]
    percent_first = relative and not (goal is not None and str(goal) == "%")
    if not percent_first:
        yield from absolute
    if relative:
        for value, unit in product(_numbers(shape.first, shape), units):
            value = value.shifted((shape.first.power or 0) + (shape.power or 0))
            yield _relative(value, numbers(second.numeral)[0].shifted(second.power or 0), unit)
    if percent_first:
        yield from absolute


def _absolute(value: Number, margin: Number, unit: pint.Unit | None, factor: Decimal) -> Reading:
    uncertainty, places = margin.value, margin.places
    if factor != 1:
        is_prefix = len(factor.as_tuple().digits) == 1
        uncertainty = (EXACT if is_prefix else _CONVERTED).multiply(uncertainty, factor)
        places = places_of(uncertainty, margin.digits) if uncertainty else places
    return Reading(value.value, uncertainty, unit, value.digits, value.places, margin.digits, places)


def _relative(value: Number, percent: Number, unit: pint.Unit | None) -> Reading:
    uncertainty = EXACT.multiply(value.value.copy_abs(), percent.value).scaleb(-2, EXACT)
    places = places_of(uncertainty, percent.digits) if uncertainty else value.places
    return Reading(value.value, uncertainty, unit, value.digits, value.places, percent.digits, places, percent.value)


def _intervals(shape: Shape, second: Term, goal: Unit | None) -> Iterator[Reading]:
    if shape.unit and (shape.first.unit or second.unit):
        raise unreadable("result")
    conversions = _conversions(_units(shape.first.unit or shape.unit, goal), _units(second.unit, goal))
    for (low, high), (unit, factor) in product(_pairs(shape, second), conversions):
        # Bounds are not differences: two units would need their zeros too.
        if factor != 1 or _offsets_differ(unit, second.unit, goal) or low.value >= high.value:
            continue
        middle = EXACT.divide(EXACT.add(low.value, high.value), 2)
        half = EXACT.divide(EXACT.subtract(high.value, low.value), 2)
        places = shared_places(low, high) or min(low.places, high.places, key=lambda own: own.start)
        yield Reading(middle, half, unit, _digits(middle, places), places, _digits(half, places), places, None, True)


def _offsets_differ(unit: pint.Unit | None, spelling: str | None, goal: Unit | None) -> bool:
    other = _units(spelling, goal)[0]
    return unit is not None and other is not None and from_pint(unit).offset != from_pint(other).offset


def _digits(value: Decimal, places: range) -> range:
    fewest, most = (max(1, value.adjusted() - place + 1) for place in (places[-1], places[0]))
    return range(fewest, most + 1)


def _pairs(shape: Shape, second: Term) -> Iterator[tuple[Number, Number]]:
    """The two numbers, each with its power of ten."""
    first, outer = shape.first, shape.power or 0
    for one, other in _consistent(shape, second):
        if shape.kind == "concise" and second.numeral.isdigit():
            place = one.places.start
            other = other.shifted(place)
            if place < 0:
                other = other._replace(digits=other.digits[-1:], places=range(place, place + 1))
        for power in _first_powers(shape, second, one, other) if first.power is None else [first.power]:
            yield one.shifted(power + outer), other.shifted((second.power or 0) + outer)


def _first_powers(shape: Shape, second: Term, one: Number, other: Number) -> list[int]:
    """Whether a power written after the second number is also that of the first."""
    if not second.power or shape.first.unit or shape.kind == "stated":
        return [0]
    if shape.kind == "interval":
        return [second.power, 0] if one.value < other.value else [0]
    smaller = other.value < one.value.copy_abs()
    if shared_places(one, other):
        return [second.power, 0] if smaller or other.value < 1 or second.power > 0 else [0, second.power]
    if smaller and not shared_places(one, other.shifted(second.power)):
        return [0, second.power]
    return [0]


def _consistent(shape: Shape, second: Term) -> list[tuple[Number, Number]]:
    """A comma that is a decimal mark in one number does not group thousands in the other."""
    pairs = list(product(_numbers(shape.first, shape), _numbers(second, shape)))
    if len(pairs) == 1:
        return pairs
    if "," in shape.first.numeral and "," in second.numeral:
        return [(one, other) for one, other in pairs if one.grouped == other.grouped] or pairs
    return sorted(pairs, key=lambda pair: not shared_places(*pair) and shape.kind != "concise")


def _numbers(term: Term, shape: Shape) -> list[Number]:
    found = numbers(term.numeral)
    # Nobody groups the thousands of a number that has a power of ten.
    return found if term.power is None and shape.power is None else found[:1]


def _units(spelling: str | None, goal: Unit | None) -> _Units:
    return units_of(spelling, goal) if spelling else (None,)


def _conversions(units: _Units, theirs: _Units) -> list[tuple[pint.Unit | None, Decimal]]:
    """The unit of the result, and what turns the second number into it. One unit serves both numbers."""
    found = []
    for unit, other in product(units, theirs):
        if unit is None or other is None:
            found.append((other if unit is None else unit, Decimal(1)))
        elif (factor := ratio(other, unit)) is not None:
            found.append((unit, factor))
    if not found:
        raise unreadable("two-units")
    return found


@lru_cache(maxsize=1024)
def ratio(source: pint.Unit, target: pint.Unit) -> Decimal | None:
    """The size of one unit in the other, as a difference; None if their dimensions differ."""
    one, other = from_pint(source), from_pint(target)
    if not one.is_like(other):
        return None
    return Decimal(f"{one.scale / other.scale:.13g}").normalize(EXACT)


def agree(one: Reading, other: Reading) -> bool:
    """Whether two readings may be equal, give or take a unit of the coarser one's last digit."""
    first, second = (ONE if reading.unit is None else from_pint(reading.unit) for reading in (one, other))
    if one.value is None or other.value is None:
        return one.value is other.value and _are_close(_margin(one, first), _margin(other, second))
    if first.is_like(second):
        pairs = [(first, second)] if None not in (one.unit, other.unit) else [(first, second), (ONE, ONE)]
    elif "%" in (str(first), str(second)):
        return True  # 0,069 mL = 0,7 % is loose, but it is not a second guess
    elif one.unit is not None and other.unit is not None:
        return False
    else:
        pairs = [(ONE, ONE), (first, second)]  # a bare number is in the other's unit, or in SI
    return any(
        _are_close(_in_si(one.value, one.places, a), _in_si(other.value, other.places, b))
        and (one.uncertainty is None or other.uncertainty is None or _are_close(_margin(one, a), _margin(other, b)))
        for a, b in pairs
    )


def _in_si(number: Decimal, places: range, unit: Unit) -> tuple[float, float]:
    """A number, and a unit of its last digit."""
    return float(number) * unit.scale + unit.offset, 10.0 ** places[-1] * unit.scale


def _margin(reading: Reading, unit: Unit) -> tuple[float, float]:
    return _in_si(reading.uncertainty or Decimal(0), reading.uncertainty_places, unit.difference)


def _are_close(one: tuple[float, float], other: tuple[float, float]) -> bool:
    return abs(one[0] - other[0]) < max(one[1], other[1]) * (1 - 1e-6)


def _is_percent(unit: pint.Unit | None) -> bool:
    return unit is not None and unit == _percent()


@cache
def _percent() -> pint.Unit:
    return registry().Unit("percent")
