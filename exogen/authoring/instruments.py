"""The figures that a statement may hold, tied to the quantities that they show."""

import io
import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from exogen.authoring.model import Drawing
from exogen.drawing import instruments, plots
from exogen.graph.errors import ModelError
from exogen.graph.node import Evaluation, Node
from exogen.graph.solution import Solution
from exogen.metrology.writing import write_number
from exogen.uncertainty.handle import Handle

Svg = Callable[[Solution, str], str]
_TICKS_PER_DIVISION = 5  # on an oscilloscope's screen


def drawing(kind: str | Callable[..., Any], quantities: Sequence[Handle], options: Mapping[str, Any]) -> Drawing:
    if not all(isinstance(quantity, Handle) and not quantity.node.hidden for quantity in quantities):
        raise ModelError.of("figure-quantities")
    nodes = [quantity.node for quantity in quantities]
    if callable(kind):
        _read_within(quantities, options.get("within", {}))
        return Drawing(tuple(nodes), _custom(kind, nodes), by_author=True)
    if kind not in _KINDS:
        raise ModelError.of("unknown-figure", kind=kind, known=", ".join(_KINDS))
    return Drawing(tuple(nodes), _KINDS[kind](*nodes, **options))


def _thermometer(node: Node) -> Svg:
    graduation = _read_off(node)
    return lambda s, lang: instruments.thermometer(
        s.number(node), graduation=s.number(graduation), unit=str(node.unit), lang=lang
    )


def _scale(draw: Callable[..., str]) -> Callable[..., Svg]:
    def make(*nodes: Node) -> Svg:
        graduation, *_ = [_read_off(node) for node in nodes]
        labels, unit = [node.symbol.label for node in nodes], str(nodes[0].unit)
        return lambda s, lang: draw(
            [s.number(node) for node in nodes],
            labels=labels,
            graduation=s.number(graduation),
            unit=unit,
            lang=lang,
        )

    return make


def _oscilloscope(period: Node) -> Svg:
    graduation = _read_off(period)
    return lambda s, lang: instruments.oscilloscope(
        s.number(period),
        per_division=_TICKS_PER_DIVISION * s.number(graduation),
        unit=str(period.unit),
        lang=lang,
    )


def _dial(node: Node, *, divisions: int = 50) -> Svg:
    if node.leaf is None or "full_scale" not in node.stated:
        raise ModelError.of("dial-range", name=node.name)
    top = node.stated["full_scale"]
    node.leaf.reading_error = lambda s: s.number(top) / divisions / 2
    return lambda s, lang: instruments.dial(
        s.number(node), full_scale=s.number(top), divisions=divisions, unit=str(node.unit), lang=lang
    )


def _display(node: Node) -> Svg:
    return lambda s, lang: instruments.display(write_number(s.written(node).value, lang), unit=str(node.unit))


def _targets(*series: Node) -> Svg:
    """The series go by pairs, x then y, and each pair is one target of radius 1."""
    if not series or len(series) % 2:
        raise ModelError.of("targets-pairs")
    for node in series:
        if node.leaf:
            node.leaf.in_notebook = False
    pairs = list(zip(series[::2], series[1::2], strict=True))
    labels = [str(i + 1) for i in range(len(pairs))]
    return lambda s, _: instruments.targets(
        [list(zip(s.array(x), s.array(y), strict=True)) for x, y in pairs], labels=labels
    )


def _plot(x: Node, y: Node) -> Svg:
    x_axis, y_axis = (plots.Axis(node.symbol.label, str(node.unit)) for node in (x, y))
    return lambda s, lang: plots.scatter(s.array(x), s.array(y), x_axis=x_axis, y_axis=y_axis, lang=lang)


def _custom(function: Callable[..., Any], nodes: Sequence[Node]) -> Svg:
    def svg(solution: Solution, lang: str) -> str:
        drawn = function(*(np.copy(solution.value(node))[()] for node in nodes), lang=lang)
        if isinstance(drawn, str):
            return drawn
        buffer = io.StringIO()
        drawn.savefig(buffer, format="svg", metadata={"Date": None})  # a Matplotlib figure
        return buffer.getvalue()

    return svg


def _read_within(quantities: Sequence[Handle], within: Any) -> None:
    """`within` is how closely the values can be read off the figure: one tolerance for all, or one by quantity."""
    tolerances = within if isinstance(within, Mapping) else dict.fromkeys(quantities, within)
    for quantity, tolerance in tolerances.items():
        if quantity not in quantities or quantity.node.leaf is None or quantity.node.is_series:
            raise ModelError.of("within-quantity", name=getattr(quantity, "name", quantity))
        quantity.node.leaf.reading_error = _tolerance(quantity.node, tolerance)


def _tolerance(node: Node, tolerance: Any) -> Callable[[Evaluation], float]:
    if isinstance(tolerance, int | float) and 0 < tolerance < math.inf:
        return lambda _: tolerance
    if isinstance(tolerance, Handle) and not (tolerance.node.hidden or tolerance.node.is_series):
        stated = tolerance.node
        if stated.unit.dimension == node.unit.dimension:
            return lambda solution: abs(solution.number(stated)) * stated.unit.scale / node.unit.scale
    raise ModelError.of("within-tolerance", name=node.name)


def _read_off(node: Node) -> Node:
    """The student reads this value off the figure, so the sheet never prints it."""
    if node.leaf is None or node.is_series or "graduation" not in node.stated:
        raise ModelError.of("not-on-a-scale", name=node.name)
    graduation = node.stated["graduation"]
    node.leaf.reading_error = lambda solution: solution.number(graduation) / 2
    return graduation


_KINDS: dict[str, Callable[..., Svg]] = {
    "thermometer": _thermometer,
    "ruler": _scale(instruments.ruler),
    "burette": _scale(instruments.burette),
    "oscilloscope": _oscilloscope,
    "dial": _dial,
    "display": _display,
    "targets": _targets,
    "plot": _plot,
}
