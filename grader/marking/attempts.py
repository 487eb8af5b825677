"""The ways in which a written number may be meant: which unit, and which zeros count."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Literal

from exogen.graph.node import Node
from exogen.metrology.units import ONE, Unit, from_pint, si_unit
from grader.notation import Reading

UnitState = Literal["right", "missing", "wrong"]

# A temperature in kelvins below this may be a gap between two, which reads the same in °C.
_LARGEST_GAP = 100


@dataclass(frozen=True)
class Number:
    number: Decimal
    place: int  # of its last significant digit

    @property
    def digits(self) -> int:
        return self.number.adjusted() - self.place + 1


@dataclass(frozen=True)
class Attempt:
    value: Number | None
    uncertainty: Number | None
    percent: Number | None  # the uncertainty as it was written, if that was in percent
    unit: Unit  # in which the numbers are taken
    unit_state: UnitState
    written_unit: Unit | None


def attempts(readings: list[Reading], node: Node, size: float) -> list[Attempt]:
    """The likeliest first. `size` is the expected value."""
    found = []
    if node.is_uncertainty:
        readings = readings + [_uncertainty_alone(r) for r in readings if r.uncertainty and not r.percent]
    for reading in itertools.chain.from_iterable(map(_bounds_rounded, readings)):
        percent = reading.percent
        shares: list[Number | None] = []
        if percent:
            shares += [Number(percent, percent.adjusted() - n + 1) for n in reading.uncertainty_digits]
        written = _written_unit(reading)
        ways = itertools.product(
            _units(reading, written, node, size),
            _numbers(reading.value, reading.places),
            _numbers(reading.uncertainty, reading.uncertainty_places[: 1 if shares else None]),
            shares or [None],
        )
        found += [Attempt(value, spread, share, *unit, written) for unit, value, spread, share in ways]
    return found


def _uncertainty_alone(reading: Reading) -> Reading:
    """Asked for an uncertainty, a student may write it after ±, with or without its value."""
    return Reading(reading.uncertainty, None, reading.unit, reading.uncertainty_digits, reading.uncertainty_places)


def _numbers(number: Decimal | None, places: range) -> list[Number | None]:
    if number is None:
        return [None]
    # More trailing zeros than this change no mark, and would only cost time.
    return [Number(number, place) for place in places[::-1][:12] or [int(number.as_tuple().exponent)]]


def _written_unit(reading: Reading) -> Unit | None:
    try:
        return None if reading.unit is None else from_pint(reading.unit)
    except ValueError:
        return None


def _units(reading: Reading, unit: Unit | None, node: Node, size: float) -> Iterator[tuple[Unit, UnitState]]:
    wanted = node.unit
    if reading.unit is None:
        if not wanted.dimension:
            yield ONE, "right"  # 0.0076 for 0.76 %, or an angle in radians
        if wanted.factors:
            yield wanted, "missing"
            for other in dict.fromkeys([si_unit(wanted.dimension), *_sheet_units(node)]):
                yield other, "missing"
        return
    if unit and unit.dimension == wanted.dimension:
        if unit.offset and not wanted.offset and (node.is_uncertainty or abs(size) * wanted.scale < _LARGEST_GAP):
            yield unit.difference, "right"
        if not (unit.offset and (node.is_uncertainty or unit.difference == wanted)):
            yield unit, "right"
    if unit != wanted:
        yield wanted, "wrong"


def _sheet_units(node: Node) -> list[Unit]:
    """Those that its data are printed in, or their inverses: the student cannot know which one the key takes."""
    printed = [leaf.unit for leaf in node.lineage if leaf.leaf and not leaf.unit.offset]
    units = [*printed, *(unit**-1 for unit in printed)]
    return [unit for unit in units if unit.dimension and unit.dimension == node.unit.dimension]


def _bounds_rounded(reading: Reading) -> Iterator[Reading]:
    """The middle of an interval may end half a unit past its bounds: then either neighbour is meant."""
    if reading.is_interval and reading.value is not None and reading.uncertainty is not None:
        unit = Decimal((0, (1,), reading.places[0]))
        if (reading.value / unit) % 1:
            for a, b in itertools.product((unit / 2, -unit / 2), repeat=2):
                yield replace(reading, value=reading.value + a, uncertainty=reading.uncertainty + b)
            return
    yield reading
