"""The inputs of `exogen calc`, as they are typed: a result, a half-width with its law, or a series."""

import re
from typing import Any

from exogen.authoring.lab import Lab
from exogen.errors import ExogenError
from exogen.graph.node import Node
from exogen.graph.symbols import plain_name
from exogen.metrology.units import ONE, Unit, from_pint
from grader import notation

_LAWS = {"rect": "uniform", "tri": "triangular", "arcsine": "arcsine"}
# Without semicolons, a value ends at a comma and a space, or before the next number.
_NEXT_VALUE = re.compile(r",\s+|(?<![°'′])\s+(?=[-+−.]?\d)|(?<=['′])\s+(?=\d+°)|,(?=[^,]*\.\d)")


def read_input(lab: Lab, name: str, text: str) -> Node:
    # The model's names are plain letters: λ is lambda.
    name = plain_name(name)
    try:
        if series := re.fullmatch(r"\s*\[(.*)\](.*)", text):
            return _mean(lab, name, series[1].strip(), series[2])
        law = re.search(r"\s(rect|tri|arcsine)\s*$", text)
        reading = notation.read_bare_quantity(text[: law.start()] if law else text)
    except notation.Unreadable as why:
        raise ExogenError.at(None, "calc.input-unreadable", name=name, why=why) from why
    if reading.value is None or (law and reading.uncertainty is None):
        raise ExogenError.at(None, "calc.input-incomplete", name=name)
    sources: Any = {}
    if reading.uncertainty:
        width = float(reading.uncertainty)
        sources = {"half_width": width, "law": _LAWS[law[1]]} if law else {"u": width, "law": "normal"}
    return lab.given(name, float(reading.value), str(_unit_of(reading) or ONE), **sources).node


def read_unit(text: str) -> Unit:
    try:
        return from_pint(notation.read_units(text)[0]) if text.strip() else ONE
    except notation.Unreadable as why:
        raise ExogenError.at(None, "calc.unit-unreadable", unit=text.strip(), why=why) from why


def _unit_of(reading: notation.Reading) -> Unit | None:
    return None if reading.unit is None else from_pint(reading.unit)


def _mean(lab: Lab, name: str, inside: str, after: str) -> Node:
    """A value with no unit of its own takes the one after the brackets. The others are converted."""
    parts = inside.split(";") if ";" in inside else _NEXT_VALUE.split(inside)
    readings = [notation.read_bare_quantity(part) for part in parts if part.strip()]
    if len(readings) < 2:
        raise ExogenError.at(None, "calc.series-short", name=name)
    shared = read_unit(after) if after.strip() else None
    units = [_unit_of(reading) or shared for reading in readings]
    unit = shared or next(filter(None, units), ONE)
    values = []
    for reading, own in zip(readings, units, strict=True):
        if reading.value is None or reading.uncertainty is not None:
            raise ExogenError.at(None, "calc.series-uncertain", name=name)
        if own is None and any(units):
            raise ExogenError.at(None, "calc.series-bare", name=name)
        if own and not own.is_like(unit):
            raise ExogenError.at(None, "calc.series-units", name=name, one=str(own), other=str(unit))
        values.append((own or ONE).convert(float(reading.value), unit))
    return lab.given(name, values, str(unit)).mean.node
