"""The answer table as the plain data that a practice page's script looks up."""

from collections.abc import Mapping
from typing import Any

from exogen.metrology.units import BASE_UNITS, Unit
from exogen.publishing.answer_table import Ends, Entry, Line, Numbers, Range, UnitWord
from exogen.questions.choice import Choice, letter
from exogen.questions.column import Column
from exogen.questions.numeric import Numeric
from exogen.questions.quantity import digits_phrase

Data = dict[str, Any]


def entry_data(entry: Entry) -> Data:
    """Its `kind` is None for a question that the page cannot judge."""
    question = entry.item.question
    data: Data = {"number": entry.item.number, "follows": entry.follows, "kind": None}
    if entry.numbers:
        return data | _numeric(entry, entry.numbers)
    if entry.options:
        is_listed = isinstance(question, Choice) and question.lists_options
        options = {letter(entry.options, key) if is_listed else key: _line(line) for key, line in entry.options.items()}
        return data | {"kind": "choice" if is_listed else "rank", "options": options}
    if entry.base_units:
        return data | {"kind": "base-units", "unit": _unit(entry.base_units)}
    return data


def words_data(words: Mapping[str, UnitWord]) -> Data:
    return {
        word: {"plain": meant.plain and _unit(meant.plain), "loose": [[*map(_unit, one)] for one in meant.loose]}
        for word, meant in words.items()
    }


def _numeric(entry: Entry, numbers: Numbers) -> Data:
    question, lang = entry.item.question, entry.item.lang
    assert isinstance(question, Numeric | Column)
    node, is_column = question.node, isinstance(question, Column)
    counts = (question.digits,) if isinstance(question, Column) else numbers.digits or (1,)
    return {
        "kind": "column" if is_column else "result" if len(question.nodes) > 1 else "quantity",
        "unit": _unit(node.unit),
        "nodes": [one.name for one in question.nodes],
        "isUncertainty": node.is_uncertainty,
        "formOnly": numbers.form_only,
        "digits": numbers.digits,
        "digitsAsked": digits_phrase(counts, "nearest", lang),
        "roundingAsked": digits_phrase(counts, node.graph.convention.rounding, lang),
        "tables": [_table(unit, table) for unit, table in [(numbers.unit, numbers), *entry.other_units]],
        "bare": [{**_unit(unit), "isEnough": is_enough} for unit, is_enough in entry.bare_units],
    }


def _unit(unit: Unit) -> Data:
    powers = {name.strip("[]"): float(power) for name, power in (*unit.dimension, *unit.levels.items())}
    is_base = all(symbol in BASE_UNITS.values() for symbol, _ in unit.factors)
    return {"name": str(unit), "scale": unit.scale, "zero": unit.offset, "powers": powers, "isBase": is_base}


def _table(written: Unit, numbers: Numbers) -> Data:
    return {
        "scale": written.scale,
        "zero": written.offset,
        "eitherSign": numbers.either_sign,
        "isPrinted": numbers.is_printed,
        "forms": numbers.forms,
        "right": [*map(_line, numbers.right)],
        "wrong": [*map(_line, numbers.wrong)],
    }


def _line(line: Line) -> Data:
    data: Data = {"credit": line.credit, "reasons": line.reasons}
    if not line.ranges:
        return data | {"feedback": line.feedback}
    data |= {"diagnosis": line.diagnosis, "suggestion": line.suggestion, "ranges": [*map(_range, line.ranges)]}
    return data | ({"percent": _range(line.percent)} if line.percent else {})


def _range(found: Range) -> Data:
    low, high = found.ends
    beyond = {place: ends for place, ends in found.at.items() if not low <= ends[0] <= ends[1] <= high}
    data = {
        "key": [float(found.written), found.written.as_tuple().exponent],
        "ends": [float(low), float(high)],
        "finest": min(found.at, default=0),
        "at": _by_place(beyond),
    }
    return data | {name: _by_place(slips) for name, slips in found.slips.items()}


def _by_place(places: Mapping[int, Ends]) -> Data:
    return {str(place): [float(low), float(high)] for place, (low, high) in places.items()}
