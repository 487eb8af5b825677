"""Reading a number or a result, with whatever the student wrote around it."""

import re
from contextlib import suppress
from dataclasses import replace

from exogen.metrology.units import Unit
from grader.notation import wrapping
from grader.notation.conclusion import Wanted, conclusion
from grader.notation.errors import Unreadable, unreadable
from grader.notation.labels import Fit, Kind, Sought, fit
from grader.notation.reading import Reading
from grader.notation.results import interpret
from grader.notation.sentences import RETRACTION, Link
from grader.notation.shapes import Shape, Term, shape_of
from grader.notation.statements import Statement, statements
from grader.notation.text import clean
from grader.notation.units import Expect, wanted

_TIGHT_INTERVAL = re.compile(r"\[(-?\d+),(-?[1-9]\d*)\]")


def read_quantity(text: str, *, expect: Expect = None) -> Reading:
    """The likeliest reading of a number or a result. `expect`, the unit wanted, settles doubtful units."""
    return readings(text, expect=expect)[0]


def read_bare_quantity(text: str) -> Reading:
    """The same where no word may be passed over: in a command's argument, it would be a mistyped option."""
    plain = wrapping.plain_signs(clean(text))
    for part in re.split(r" ?; ?(?![^\[\]]*\])|, (?=\S+ ?=)", plain):
        interpret(shape_of(wrapping.body((wrapping.members(part) or [""])[-1])), None)
    return read_quantity(text)


def readings(text: str, *, expect: Expect = None, sought: Sought | None = None) -> list[Reading]:
    """Every fair reading of the student's conclusion, likeliest first. Raises `Unreadable` if there is none."""
    goal = wanted(expect)
    text = clean(text)
    if RETRACTION.search(text):
        raise unreadable("denied")
    found = _read(text, goal, sought)
    if _TIGHT_INTERVAL.search(text):
        with suppress(Unreadable):
            found += _read(_TIGHT_INTERVAL.sub(r"[\1;\2]", text), goal, sought)
    return found if len(found) == 1 else list(dict.fromkeys(found))


def _read(text: str, goal: Unit | None, sought: Sought | None) -> list[Reading]:
    found = statements(text, goal)
    if sought and sought.is_result and _is_bare_pair(found):
        return interpret(_stated(*found), goal)
    takes_result = sought is None or sought.is_result
    values, margins = _values_and_margins(found, sought) if takes_result else (found, [])
    if all(value.is_aside for value in values) and not all(margin.is_aside for margin in margins):
        values, margins = found, []
    elif not values:
        values, margins = margins, []
    value = conclusion(values, Wanted(goal, sought.label if sought else None, takes_result))
    assert value.shape is not None
    if margins and not value.is_result:
        margin = conclusion(margins, Wanted(goal, sought.margin.label if sought else None, False))
        if sought is None and margin.link is Link.THEREFORE:
            raise unreadable("several")  # a half-width and its u, or a value and its u
        return interpret(_stated(value, margin), goal)
    if margins:
        _check_no_other_margin(value, margins, sought)
    # "u(V) = 0,07 mL" is a number, or the uncertainty of a result that lacks its value.
    is_uncertainty = value.label and value.label.kind in (Kind.STANDARD, Kind.EXPANDED) and not value.label.may_be_value
    if is_uncertainty and value.shape.kind == "alone" and len(value.readings) == 1 and not value.is_negative:
        return [*value.readings, *interpret(value.shape._replace(kind="margin"), goal)]
    return list(value.readings)


def _is_bare_pair(found: list[Statement]) -> bool:
    """`14,938 cm ; 0,027 cm`: a far smaller number that ends at the same decimal is no second guess."""
    if len(found) != 2 or any(s.has_words or s.link is not Link.NEXT or not s.readings or s.is_result for s in found):
        return False
    value, margin = (statement.readings[0] for statement in found)
    if value.value is None or margin.value is None or found[0].unit not in (None, found[1].unit):
        return False
    return value.places == margin.places and value.places[0] < 0 and 0 < 5 * margin.value < abs(value.value)


def _values_and_margins(found: list[Statement], sought: Sought | None) -> tuple[list[Statement], list[Statement]]:
    values: list[Statement] = []
    margins: list[Statement] = []
    for statement in found:
        (margins if _is_margin(statement, values, sought) else values).append(statement)
    return values, margins


def _is_margin(statement: Statement, values: list[Statement], sought: Sought | None) -> bool:
    label = statement.label
    if statement.is_result or (statement.shape and statement.shape.kind == "margin"):
        return not statement.is_result
    if label is None or label.kind is Kind.VALUE:
        return False
    if not label.may_be_value:
        return True
    # U is the voltage where one is asked for, until that has been given.
    if sought is None:
        return bool(values)
    return not fit(label, sought.label) or any(v.label and fit(v.label, sought.label) >= Fit.SHORT for v in values)


def _stated(value: Statement, margin: Statement) -> Shape:
    """A value and its uncertainty in two statements."""
    assert value.shape is not None
    assert margin.shape is not None
    if value.shape.kind != "alone" or (margin.link is Link.OR or value.link is Link.OR):
        raise unreadable("several")
    return Shape("stated", _whole(value.shape.first, value.shape), _whole(margin.shape.first, margin.shape))


def _whole(term: Term, shape: Shape) -> Term:
    """With the power and the unit that follow its brackets."""
    power = term.power if shape.power is None else shape.power + (term.power or 0)
    return term._replace(power=power, unit=term.unit or shape.unit)


def _check_no_other_margin(result: Statement, margins: list[Statement], sought: Sought | None) -> None:
    """Where U is asked for, `(9,94 ± 0,07) mL, soit U = 0,14 mL` gives two uncertainties that may be meant."""
    own = replace(
        result,
        readings=tuple(Reading(r.uncertainty, None, r.unit, places=r.uncertainty_places) for r in result.readings),
    )
    for margin in margins:
        is_wanted = sought and sought.expanded and margin.label and margin.label.kind is Kind.EXPANDED
        if (is_wanted or margin.label is None or margin.link is Link.OR) and not margin.agrees_with(own):
            raise unreadable("several")
