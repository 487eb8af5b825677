"""Statistics of a series, and the mistakes that students make with them."""

import numpy as np
import sympy

from exogen.graph.errors import ModelError
from exogen.graph.formulas import check_unit
from exogen.graph.node import Evaluation, Node, Role, Source
from exogen.graph.odd_steps import angle_field
from exogen.graph.steps import Calculation, Expression
from exogen.graph.symbols import Symbol
from exogen.graph.values import Math, slot
from exogen.metrology.angles import endless_fraction
from exogen.metrology.rounding import at_most, to_decimal
from exogen.metrology.units import ONE
from exogen.metrology.writing import Written
from exogen.uncertainty.combining import add_standard_uncertainty, add_uncertainty


def count(series: Node) -> Node:
    _need_series(series, "n")
    graph, name = series.graph, f"n({series.name})"
    return graph.find(name) or Node(graph, name, Symbol("n", "n", "n"), ONE, Role.COUNT, Calculation((series,), _size))


def mean(series: Node) -> Node:
    _need_series(series, "mean")

    def explain(solution: Evaluation) -> list[Math]:
        values = solution.array(series)
        total = to_decimal(values.sum())
        if series.leaf and endless_fraction(values.sum()):
            total = solution.digits(series, values.sum())
        numbers = Written(total if series.leaf else at_most(total, 6), None, series.unit), _count(values)
        formula = rf"\frac{{1}}{{n}}\sum {series.symbol.latex}"
        return [Math(formula), Math(rf"\frac{{{slot(0)}}}{{{slot(1)}}}", numbers)]

    step = Calculation((series,), np.mean, explain=explain)
    graph, name, symbol = series.graph, f"mean({series.name})", series.symbol.barred()
    return graph.find(name) or Node(graph, name, symbol, series.unit, Role.MEAN, step, subject=(series,))


def deviation(series: Node, biased: bool = False) -> Node:
    _need_series(series, "s")
    name, ddof = f"{'sigma' if biased else 's'}({series.name})", 0 if biased else 1
    if known := series.graph.find(name):
        return known

    def explain(solution: Evaluation) -> list[Math]:
        values = solution.array(series)
        unit = field.unit if (field := angle_field(series, solution)) else series.unit
        squares = at_most(to_decimal(values.var() * values.size * (series.unit.scale / unit.scale) ** 2), 5)
        gap = rf"\left({series.symbol.latex} - {series.symbol.barred().latex}\right)^{{2}}"
        less = "" if biased else " - 1"
        numbers = Written(squares, None, unit**2), _count(values)
        return [
            Math(rf"\sqrt{{\frac{{\sum {gap}}}{{n{less}}}}}"),
            Math(rf"\sqrt{{\frac{{{slot(0)}}}{{{slot(1)}{less}}}}}", numbers),
        ]

    symbol = series.symbol.inside("sigma", r"\sigma_{n}") if biased else series.symbol.inside("s")
    step = Calculation((series,), lambda x: x.std(ddof=ddof), explain=explain)
    node = add_uncertainty(series, name, symbol, step, Role.DEVIATION)
    other = Calculation((series,), lambda x: x.std(ddof=1 - ddof))
    node.can_be_mistaken("n-1-for-n" if biased else "n-for-n-1", other)
    node.can_be_mistaken("sqrt-n-on-single", Calculation((series,), lambda x: x.std(ddof=ddof) / np.sqrt(x.size)))
    node.can_be_mistaken("variance-for-deviation", Calculation((series,), lambda x: x.var(ddof=ddof)))
    return node


def uncertainty_of_mean(node: Node, series: Node) -> Node:
    graph, unit = node.graph, node.unit.difference
    s, n = deviation(series).sympy, count(series).sympy
    step = Expression(graph, s / sympy.sqrt(n), unit)
    u = add_standard_uncertainty(node, step)
    u.can_be_mistaken("forgot-sqrt-n", Expression(graph, s, unit))
    u.can_be_mistaken("divided-by-n", Expression(graph, s / n, unit))
    node.sources.append(Source(u, "normal", "series"))
    return u


def reading(series: Node, index: int) -> Node:
    _need_series(series, "[i]")
    graph, name = series.graph, f"{series.name}[{index}]"
    if known := graph.find(name):
        return known
    if index < 0:
        raise ModelError.of("negative-index", name=name)
    step = Calculation((series,), lambda x: x[index])
    node = Node(graph, name, series.symbol.numbered(index + 1), series.unit, Role.ROW, step, subject=(series,))
    if not series.hidden:
        node.known_u = add_standard_uncertainty(
            node, Expression(graph, deviation(series).sympy, series.unit.difference)
        )
        node.sources.append(Source(node.known_u, "normal", "series"))
    return node


def typical(series: Node) -> Node:
    """What one more reading would give: the mean, with the scatter of a single reading."""
    graph, name, unit = series.graph, f"typical({series.name})", series.unit
    if known := graph.find(name):
        return known
    node = Node(graph, name, series.symbol, unit, Role.DERIVED, Expression(graph, mean(series).sympy, unit))
    s = deviation(series).sympy
    node.known_u = add_standard_uncertainty(node, Expression(graph, s, unit.difference))
    node.sources.append(Source(node.known_u, "normal", "series"))
    return node


def without(series: Node, rank: Node, name: str, symbol: str | None) -> Node:
    _need_series(series, "without()")
    step = _Without((series, rank), lambda x, k: np.delete(x, int(k) - 1), note="without")
    return _like(series, name, symbol, step, "outlier-kept")


def including(series: Node, value: Node, name: str, symbol: str | None) -> Node:
    _need_series(series, "including()")
    check_unit(series.graph, name, value.sympy, series.unit)
    step = Calculation((series, value), lambda x, one: np.append(x, value.unit.convert(one, series.unit)))
    return _like(series, name, symbol, step, "value-left-out")


class _Without(Calculation):
    def note_values(self, solution: Evaluation) -> dict[str, object]:
        return {"rank": int(solution.value(self.inputs[1]))}


def _like(series: Node, name: str, symbol: str | None, step: Calculation, if_unchanged: str) -> Node:
    node = Node(series.graph, name, Symbol.from_name(name, symbol), series.unit, Role.SELECTION, step, is_series=True)
    node.can_be_mistaken(if_unchanged, Calculation((series,), lambda x: x))
    return node


def _size(values: np.ndarray) -> np.float64:
    return np.float64(values.size)


def _count(values: np.ndarray) -> Written:
    return Written(to_decimal(values.size))


def _need_series(node: Node, what: str) -> None:
    if not node.is_series:
        raise ModelError.of("not-a-series", name=node.name, what=what)
