"""The fields of a web worksheet for own readings. Their warnings are the notebook's, worked out here as tables."""

import math
import re
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from markupsafe import Markup

from exogen.authoring.part import Part
from exogen.graph.values import Math
from exogen.metrology.units import Unit
from exogen.own_readings.expected import Expected, expected_readings
from exogen.own_readings.notebook_calls import MOST_VALUES, count_fault, spelling
from exogen.publishing import reading_calls
from exogen.publishing.html_markup import Html

# A unit is offered if a reading takes few zeros in it: nobody measures a pendulum in picometres.
_SMALLEST, _LARGEST = 1e-3, 1e5
_UNUSUAL = re.compile(r"[dch](?:[sgAFHJKNTVWΩ]|Hz|mol)\b|(?:[kM]s|Mg|hm)\b")


@dataclass(frozen=True)
class ReadingField:
    id: str
    symbol: Markup
    is_series: bool
    advice: str
    units: dict[str, str]  # as shown, by what is saved; the worksheet's comes first
    checks: dict[str, Any]


def fields(part: Part, html: Html) -> list[ReadingField]:
    """None where the teacher has given simulated readings, which the statement then shows."""
    expected = expected_readings(part.exercise, part.model) if part.own else {}
    return [_field(part, expected[node], html) for node in part.own_in_order(html.lang) if not part.own[node].numbers]


def _field(part: Part, expected: Expected, html: Html) -> ReadingField:
    node, check = expected.node, reading_calls.check_of(part, expected)
    units = _offered_units(expected)
    checks = {
        "ranges": {text: check["units"][spelling(text)][:2] for text in units},
        "sweep": check["sweep"],
        "one": check["one"],
        "rows": check["rows"],
        "advised": check["count"],
        "counts": _count_faults(check),
    }
    return ReadingField(
        id=reading_calls.reading_id(part, node),
        symbol=html.math(Math(node.symbol.latex)),
        is_series=node.is_series,
        advice=reading_calls.advice(expected, html.lang),
        units={text: str(unit) for text, unit in units.items()},
        checks=checks,
    )


def _offered_units(expected: Expected) -> dict[str, Unit]:
    """One spelling of each."""
    offered: dict[str, Unit] = {}
    for text, unit in reading_calls.likely_units(expected.node.unit).items():
        size = max(map(abs, expected.range_in(unit)[:2]))
        known = any(math.isclose(unit.scale, other.scale) and unit.offset == other.offset for other in offered.values())
        # Neither has a dimension, yet an angle is no percentage.
        is_usual = not _UNUSUAL.match(str(unit)) and (str(unit) == "%") == (str(expected.node.unit) == "%")
        if not offered or (_SMALLEST <= size <= _LARGEST and not known and is_usual):
            offered[text] = unit
    return offered


def _count_faults(check: dict[str, Any]) -> list[tuple[int, str]]:
    """From which count of values each warning applies: [(1, "single"), (2, "count"), (7, ""), (16, "count")]."""
    counts = range(1, 2 * check["count"] + 3)
    runs = groupby(counts, lambda count: count_fault(count, check))
    return [*((next(run), fault) for fault, run in runs), (MOST_VALUES + 1, "too-many")]
