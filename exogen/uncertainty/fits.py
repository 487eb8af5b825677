"""Straight-line fits. Their uncertainty is always found by Monte-Carlo."""

from collections.abc import Callable
from typing import Any

from exogen.graph.errors import ModelError
from exogen.graph.node import Node, Role
from exogen.graph.steps import Calculation
from exogen.graph.symbols import Symbol
from exogen.metrology import statistics
from exogen.metrology.units import Unit


def line(
    x: Node, y: Node, names: tuple[str, str], units: tuple[Unit | None, Unit | None], draws: int
) -> tuple[Node, Node]:
    slope = _parameter(x, y, names[0], statistics.slope, y.unit / x.unit, units[0], "slope", draws)
    intercept = _parameter(x, y, names[1], statistics.intercept, y.unit, units[1], "intercept", draws)
    slope.can_be_mistaken("swapped-axes", Calculation((y, x), statistics.slope, statistics.slope))
    return slope, intercept


def line_through_origin(x: Node, y: Node, name: str, unit: Unit | None, draws: int) -> Node:
    fit = statistics.slope_through_origin
    slope = _parameter(x, y, name, fit, y.unit / x.unit, unit, "through-origin", draws)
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
        raise ModelError.of("fit-series")
    unit = unit or natural
    if unit.dimension != natural.dimension:
        raise ModelError.of("parameter-units", name=name, natural=natural, unit=unit)

    def function(xs: Any, ys: Any) -> Any:
        return natural.convert(fit(xs, ys), unit)

    step, role = (
        Calculation((x, y), function, function, note=note),
        Role.INTERCEPT if note == "intercept" else Role.SLOPE,
    )
    return Node(x.graph, name, Symbol.from_name(name), unit, role, step, subject=(x, y), propagates=True, draws=draws)
