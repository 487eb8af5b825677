"""The ways in which a written number may be meant: which unit, and which zeros count."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Literal

from exogen.graph.bounds import bound_side
from exogen.graph.node import Node
from exogen.metrology.units import ONE, Unit, from_pint, si_unit
from grader.notation import Reading

# A unit of another dimension than the one asked is either a slip of the pen beside numbers that are in the key's unit
# ("wrong"), or the unit of the other quantity that the student has worked out ("own").
UnitState = Literal["right", "missing", "wrong", "own"]

# A temperature in kelvins below this may be a gap between two, which reads the same in °C.
_LARGEST_GAP = 100


@dataclass(frozen=True)
class Number:
    number: Decimal
    place: int  # of its last significant digit

    @property
    def digits(self) -> int:
        return self.number.adjusted() - self.place + 1

    @property
    def last_unit(self) -> Decimal:
        """0.01 for 9.94."""
        return Decimal((0, (1,), self.place))


@dataclass(frozen=True)
class UnitSlip:
    """An earlier answer gave numbers in one unit, and wrote another beside them."""

    number: str  # of its question
    node: Node
    written: Unit
    meant: Unit

    def reaches(self, node: Node) -> bool:
        """Whether that node is worked out from some of the same readings."""
        return any(step.leaf and step in node.lineage for step in self.node.lineage)


@dataclass(frozen=True)
class Attempt:
    value: Number | None
    uncertainty: Number | None
    percent: Number | None  # the uncertainty as it was written, if that was in percent
    unit: Unit  # in which the numbers are taken
    unit_state: UnitState
    written_unit: Unit | None
    follows: str = ""  # the number of the question whose slip of unit it repeats
    is_first: bool = True  # False for a less likely reading of the text, as 1400 is for "1,400"


def attempts(
    readings: list[Reading], node: Node, size: float, slips: Sequence[UnitSlip] = (), habits: Sequence[Unit] = ()
) -> list[Attempt]:
    """The likeliest first. `size` is the expected value, and `habits` the units of earlier right answers."""
    found = [
        replace(attempt, is_first=rank == 0)
        for rank, reading in enumerate(readings)
        for part in _parts(reading, node)
        for attempt in _of_reading(part, node, size)
    ]
    repeated = [
        replace(attempt, unit=slip.meant, follows=slip.number)
        for slip in slips
        for attempt in found
        if attempt.unit_state == "right" and attempt.written_unit == slip.written and slip.reaches(node)
    ]
    own = [unit for unit in habits if unit.is_like(node.unit) and unit not in likely_units(node) and not unit.offset]
    bare = [attempt for attempt in found if attempt.unit_state == "missing" and attempt.unit == node.unit]
    return found + [replace(attempt, unit=unit) for unit in dict.fromkeys(own) for attempt in bare] + repeated


def likely_units(node: Node) -> list[Unit]:
    """Those that a number may be in, whatever is written beside it: the key's, SI, and those of the data."""
    printed = [leaf.unit for leaf in node.lineage if leaf.leaf and not leaf.unit.offset]
    of_data = [unit for unit in (*printed, *(unit**-1 for unit in printed)) if unit.dimension]
    units = [node.unit, si_unit(node.unit.dimension), *of_data]
    return list(dict.fromkeys(unit for unit in units if unit.is_like(node.unit)))


def _parts(reading: Reading, node: Node) -> Iterator[Reading]:
    """What of the reading may be the answer."""
    if reading.is_interval and (side := bound_side(node)):
        yield _bound_alone(reading, side)
        return
    has_margin = node.is_uncertainty and reading.uncertainty and not reading.percent
    if reading.value is not None or not has_margin:
        yield from _bounds_rounded(reading)
    if has_margin:
        yield _uncertainty_alone(reading)


def _of_reading(reading: Reading, node: Node, size: float) -> Iterator[Attempt]:
    percent, written = reading.percent, _written_unit(reading)
    shares: list[Number | None] = [None]
    if percent:
        shares = [Number(percent, percent.adjusted() - n + 1) for n in reading.uncertainty_digits]
    for unit, state in units_meant(written, node, size, is_bare=reading.unit is None):
        values = _numbers(reading.value, reading.places)
        spreads = _numbers(reading.uncertainty, reading.uncertainty_places[: 1 if percent else None])
        for value, spread, share in itertools.product(values, spreads, shares):
            yield Attempt(value, spread, share, unit, state, written)


def _bound_alone(reading: Reading, side: int) -> Reading:
    """Asked for one bound, a student may write the whole interval."""
    assert reading.value is not None and reading.uncertainty is not None
    return Reading(reading.value + side * reading.uncertainty, None, reading.unit, reading.digits, reading.places)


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


def units_meant(
    unit: Unit | None, node: Node, size: float, *, is_bare: bool = False
) -> Iterator[tuple[Unit, UnitState]]:
    """The units in which the numbers beside that one are taken."""
    wanted = node.unit
    if is_bare:
        if wanted.is_pure:
            yield ONE, "right"  # 0.0076 for 0.76 %, or an angle in radians
        if wanted.factors:
            yield from ((other, "missing") for other in likely_units(node))
    elif unit and unit.is_like(wanted):
        # Such a unit makes a claim, so the numbers are taken in no other.
        is_gap = bool(unit.offset) and (node.is_uncertainty or unit.difference == wanted)
        if is_gap or (unit.offset and not wanted.offset and abs(size) * wanted.scale < _LARGEST_GAP):
            yield unit.difference, "right"
        if not is_gap:
            yield unit, "right"
    else:
        yield wanted, "wrong"
        # µmol/L for L/µmol: the numbers are in the unit that was turned over.
        if unit and not unit.offset and wanted.dimension and (unit**-1).is_like(wanted) and unit**-1 != wanted:
            yield unit**-1, "wrong"
        if unit:
            yield unit.difference, "own"


def _bounds_rounded(reading: Reading) -> Iterator[Reading]:
    """The middle of an interval may end half a unit past its bounds: then either neighbour is meant."""
    if reading.is_interval and reading.value is not None and reading.uncertainty is not None:
        unit = Decimal((0, (1,), reading.places[0]))
        if (reading.value / unit) % 1:
            for a, b in itertools.product((unit / 2, -unit / 2), repeat=2):
                yield replace(reading, value=reading.value + a, uncertainty=reading.uncertainty + b)
            return
    yield reading
