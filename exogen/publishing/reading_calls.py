"""The `reading` calls of a notebook, and the lines of its first cell that define them."""

import json
from collections.abc import Mapping
from contextlib import suppress
from decimal import Decimal
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

from exogen.assignment.sheet import Sheet
from exogen.authoring.part import Part
from exogen.graph.node import Node
from exogen.graph.symbols import python_name
from exogen.messages import catalogue, say
from exogen.metrology.units import Unit, parse_unit, si_unit
from exogen.own_readings.expected import Expected, expected_readings
from exogen.own_readings.notebook_calls import MOST_VALUES, spelling

Checks = dict[str, dict[str, Any]]  # what the notebook holds each reading against, by id

_PREFIXES = ("", "p", "n", "µ", "m", "c", "d", "h", "k", "M")
_OTHER_UNITS = ("°C", "K", "min", "h", "°", "deg", "rad", "%", "mL", "L", "cm^3", "m^3", "bar", "ohm", "kohm")


def checks(sheet: Sheet) -> Checks:
    return {
        reading_id(part, node): check_of(part, expected)
        for part in sheet.parts
        if part.own
        for node, expected in expected_readings(part.exercise, part.model).items()
    }


def helper_lines(sheet: Sheet, known: Checks) -> list[str]:
    """Each helper has a namespace of its own, since students give names such as `len` to their variables."""
    if not known:
        return []
    words = {
        name.removeprefix("warn-"): text.format(limit=MOST_VALUES)
        for name, text in catalogue("bench", sheet.lang).items()
        if name.startswith("warn-")
    }
    lines = [
        f"exec({_source('notebook_calls.py')!r}, _bench := {{}})",
        f'reading = _bench["Readings"]({known!r}, _words := {words!r}).reading',
    ]
    if any(own.node.own and own.node.own.from_file for own in sheet.own_readings.values()):
        lines += [
            f"exec({_source('file_reader.py')!r}, _files := {{}})",
            'read_file = lambda name: _files["read_file"](name, _words)',
        ]
    return lines


def calls(part: Part, lang: str, blank: bool = False) -> dict[str, str]:
    """The line of each own reading, by name. It is blank, unless the teacher has given simulated readings."""
    lines = {}
    for node in part.own_in_order(lang):
        expected = expected_readings(part.exercise, part.model)[node]
        given = () if blank else map(Decimal, part.own[node].numbers)
        numbers = [f"{number:f}" if abs(number.adjusted()) < 6 else f"{number:e}" for number in given]
        value = f"[{', '.join(numbers)}]" if node.is_series else numbers[0] if numbers else "None"
        comment = "" if numbers else advice(expected, lang)
        lines[node.name] = call(part.exercise.name, node.name, value, typed_unit(node.unit), comment)
    return lines


def call(exercise: str, name: str, value: str, unit: str, advice: str) -> str:
    line = f'{python_name(name)} = reading("{exercise}.{name}", {value}, {json.dumps(unit, ensure_ascii=False)})'
    return f"{line}  # {advice}" if advice else line


def heading(part: Part, lang: str) -> list[str]:
    """The comments above the calls."""
    from_file = any(node.own and node.own.from_file for node in part.own)
    return [f"# {say(lang, f'bench.{name}')}" for name in (("cell", "cell-file") if from_file else ("cell",))]


def typed_unit(unit: Unit) -> str:
    """As a keyboard writes it: mol/L, m/s^2."""

    def factor(symbol: str, power: Any) -> str:
        return symbol if power == 1 else f"{symbol}^{power}" if power.denominator == 1 else f"{symbol}^({power})"

    above = "*".join(factor(symbol, power) for symbol, power in unit.factors if power > 0)
    below = "".join(f"/{factor(symbol, -power)}" for symbol, power in unit.factors if power < 0)
    return (above or ("1" if below else "")) + below


def reading_id(part: Part, node: Node) -> str:
    return f"{part.exercise.name}.{node.name}"


def advice(expected: Expected, lang: str) -> str:
    if not expected.node.is_series:
        return ""
    if expected.is_estimate or not expected.count:
        return say(lang, "bench.one-or-each" if expected.is_estimate else "bench.in-file")
    return say(lang, "bench.exactly" if expected.has_fixed_count else "bench.about", count=expected.count)


def check_of(part: Part, expected: Expected) -> dict[str, Any]:
    node = expected.node
    return {
        "unit": typed_unit(node.unit),
        "units": {spelling(text): _range(expected, unit) for text, unit in likely_units(node.unit).items()},
        "series": node.is_series,
        "one": expected.is_estimate or not node.is_series,
        "sweep": expected.is_sweep,
        "count": expected.count,
        "exact": expected.has_fixed_count,
        "rows": [reading_id(part, other) for other in expected.rows if other.own],
    }


def _range(expected: Expected, unit: Unit) -> tuple[float, float, bool]:
    """A few kelvins are likely to be a difference, which has the same figures in °C."""
    low, high, decimals = expected.range_in(unit)
    if unit.offset and not expected.unit.offset and expected.high < unit.offset / 2:
        high = expected.range_in(unit.difference)[1]
    return low, high, decimals


@lru_cache(maxsize=256)
def likely_units(unit: Unit) -> Mapping[str, Unit]:
    """Those that a student may change it to, by spelling: a notebook has no library of units."""
    own = typed_unit(unit)
    bare = own[1:] if own[:1] in _PREFIXES and len(own) > 1 else own
    prefixed = (prefix + stem for stem in (bare, own) if stem for prefix in _PREFIXES)
    found = {own: unit}
    for text in (typed_unit(si_unit(unit.dimension)), *prefixed, *(_OTHER_UNITS if unit.factors else ())):
        with suppress(ValueError):
            if text and (other := parse_unit(text)).is_like(unit):
                found.setdefault(text, other)
    return found


@cache
def _source(name: str) -> str:
    source = (files("exogen.own_readings") / name).read_text(encoding="utf-8")
    return source[source.index("from __future__") :]
