"""Reading a number or a result, with whatever the student wrote around it."""

import re
from contextlib import suppress

from exogen.metrology.units import ONE, Unit, from_pint
from grader.notation import wrapping
from grader.notation.errors import Unreadable, unreadable
from grader.notation.reading import Reading
from grader.notation.results import interpret
from grader.notation.shapes import Shape, shape_of
from grader.notation.text import clean
from grader.notation.units import Expect, units_of, wanted

_STARTS_WITH_NUMBER = re.compile(r"[-+(\[± ]*[.,]?\d")
# As in "9,94 mL at T = 20 °C", where the last number is not the answer.
_ENDS_WITH_LABEL = re.compile(r"[\w)%°] [^\W\d]\S*$")
_TIGHT_INTERVAL = re.compile(r"\[(-?\d+),(-?[1-9]\d*)\]")


def read_quantity(text: str, *, expect: Expect = None) -> Reading:
    """The likeliest reading of a number or a result. `expect`, the unit wanted, settles doubtful units."""
    return readings(text, expect=expect)[0]


def readings(text: str, *, expect: Expect = None) -> list[Reading]:
    """Every fair reading, likeliest first. Raises `Unreadable` if there is none."""
    goal = wanted(expect)
    text = clean(text)
    found = _read(text, goal)
    if _TIGHT_INTERVAL.search(text):
        with suppress(Unreadable):
            found += _read(_TIGHT_INTERVAL.sub(r"[\1;\2]", text), goal)
    return found if len(found) == 1 else list(dict.fromkeys(found))


def _read(text: str, goal: Unit | None) -> list[Reading]:
    clauses = wrapping.clauses(wrapping.unwrap(text))
    if len(clauses) == 1:
        members = clauses[0]
        found = _chain(members, goal)
        # "u(V) = 0,07 mL" is a number, or the uncertainty of a result that lacks its value.
        if len(members) == 2 and wrapping.names_uncertainty(members[0], surely=True):
            shape = _last(members, goal)
            if shape.kind == "alone" and not shape.first.numeral.startswith("-"):
                found += interpret(shape._replace(kind="margin"), goal)
        return found
    if len(clauses) == 2:
        return interpret(_stated(clauses[0], clauses[1], goal), goal)
    raise unreadable("several")


def _stated(value: list[str], margin: list[str], goal: Unit | None) -> Shape:
    """A value and its uncertainty in two statements, in either order."""
    if wrapping.names_uncertainty(value[0], surely=True):
        value, margin = margin, value
    named = len(margin) > 1 and wrapping.names_uncertainty(margin[0], surely=False)
    if wrapping.names_uncertainty(value[0], surely=True) or not (named or margin[-1].startswith("±")):
        raise unreadable("several")
    first, second = _last(value, goal), _last(margin, goal)
    if first.kind != "alone" or second.second is not None:
        raise unreadable("several")
    terms = [
        shape.first._replace(
            power=shape.first.power if shape.power is None else shape.power + (shape.first.power or 0),
            unit=shape.first.unit or shape.unit,
        )
        for shape in (first, second)
    ]
    return Shape("stated", terms[0], terms[1])


def _last(members: list[str], goal: Unit | None) -> Shape:
    """The last member of an equation, with the label's unit if it has none of its own."""
    shape = shape_of(wrapping.body(members[-1]))
    if len(members) == 1 or shape.unit or shape.first.unit or (shape.second and shape.second.unit):
        return shape
    if spelling := wrapping.label_unit(members[0]):
        with suppress(Unreadable):
            unit = units_of(spelling, goal.dimension if goal else None)[0]
            if goal is None or from_pint(unit).dimension == goal.dimension:
                return shape._replace(unit=spelling)
    return shape


def _chain(members: list[str], goal: Unit | None) -> list[Reading]:
    """The last member is the answer. An earlier one counts too if it says the same in another unit."""
    found = interpret(_last(members, goal), goal)
    last = found[0]
    for member in reversed(members[:-1]):
        if not _STARTS_WITH_NUMBER.match(member):
            continue
        try:
            earlier = interpret(shape_of(wrapping.body(member)), goal)
        except Unreadable:
            if _ENDS_WITH_LABEL.search(member) or ("±" in member and last.uncertainty is None):
                raise unreadable("several") from None
            continue
        if not any(_agree(one, other) for one in earlier[:4] for other in found[:4]):
            raise unreadable("several")
        found += [reading for reading in earlier if str(reading.unit) != str(last.unit)]
    return found


def _agree(one: Reading, other: Reading) -> bool:
    """Whether two values may be equal, give or take a unit of the coarser one's last digit."""
    if one.value is None or other.value is None:
        return one.value is other.value
    first, second = (ONE if reading.unit is None else from_pint(reading.unit) for reading in (one, other))
    if first.dimension != second.dimension:
        # 0,069 mL = 0,7 % is loose, but it is not a second guess.
        if "%" in (str(first), str(second)):
            return True
        if one.unit is not None and other.unit is not None:
            return False
        first = second = ONE
    gap = abs(first.convert(float(one.value), second) - float(other.value))
    step = max(10.0 ** one.places[-1] * first.scale / second.scale, 10.0 ** other.places[-1])
    return bool(gap < step)
