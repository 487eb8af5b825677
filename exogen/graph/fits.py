"""Straight-line fits. Their uncertainty is always found by Monte-Carlo."""

from collections.abc import Callable
from typing import Any

from exogen.graph import pictures
from exogen.graph.errors import ModelError
from exogen.graph.node import Node
from exogen.graph.steps import Calculation
from exogen.graph.symbols import Symbol
from exogen.metrology import statistics
from exogen.metrology.units import Unit


def line(
    x: Node, y: Node, names: tuple[str, str], units: tuple[Unit | None, Unit | None], draws: int
) -> tuple[Node, Node]:
    slope = _parameter(x, y, names[0], statistics.slope, y.unit / x.unit, units[0], "slope", draws)
    intercept = _parameter(x, y, names[1], statistics.intercept, y.unit, units[1], "intercept", draws)
    slope.picture = intercept.picture = pictures.fit(x, y, statistics.slope, statistics.intercept)
    slope.can_be_mistaken("swapped-axes", Calculation((y, x), statistics.slope, statistics.slope))
    return slope, intercept


def line_through_origin(x: Node, y: Node, name: str, unit: Unit | None, draws: int) -> Node:
    fit = statistics.slope_through_origin
    slope = _parameter(x, y, name, fit, y.unit / x.unit, unit, "through-origin", draws)
    slope.picture = pictures.fit(x, y, fit, lambda *_: 0.0)
    slope.can_be_mistaken("swapped-axes", Calculation((y, x), fit, fit))
    return slope


def _parameter(
    x: Node,
    y: Node,
    name: str,
    fit: Callable[..., Any],
    natural: Unit,
    unit: Unit | None,
    note: str,
    draws: int,
) -> Node:
    if not (x.is_series and y.is_series):
        raise ModelError("a fit needs two series", "Make them with lab.series(), or with lab.given() and a list.")
    unit = unit or natural
    if unit.dimension != natural.dimension:
        raise ModelError(f"the units do not agree: {name} is in {natural}, not in {unit}", "Check its unit.")

    def function(xs: Any, ys: Any) -> Any:
        return natural.convert(fit(xs, ys), unit)

    node = x.graph.add(name, Symbol.from_name(name), unit, Calculation((x, y), function, function, note=note))
    node.propagates, node.draws = True, draws
    return node
