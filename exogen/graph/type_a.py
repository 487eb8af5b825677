"""Statistics of a series, and the mistakes that students make with them."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
import sympy

from exogen.graph import pictures
from exogen.graph.errors import ModelError
from exogen.graph.steps import Calculation, Math, slot
from exogen.graph.symbols import Symbol
from exogen.graph.type_b import Source
from exogen.metrology.rounding import at_most, to_decimal
from exogen.metrology.units import ONE
from exogen.metrology.writing import Written

if TYPE_CHECKING:
    from exogen.graph.node import Node
    from exogen.graph.solution import Solution


def count(series: Node) -> Node:
    _need_series(series, "n")
    node = series.graph.add(f"n({series.name})", Symbol("n", "n", "n"), ONE, Calculation((series,), _size))
    node.exact = True
    return node


def mean(series: Node) -> Node:
    _need_series(series, "mean")

    def explain(solution: Solution) -> list[Math]:
        values = solution.value(series)
        total = to_decimal(values.sum())
        numbers = Written(total if series.leaf else at_most(total, 6), None, series.unit), _count(values)
        formula = rf"\frac{{1}}{{n}}\sum {series.symbol.latex}"
        return [Math(formula), Math(rf"\frac{{{slot(0)}}}{{{slot(1)}}}", numbers)]

    step = Calculation((series,), np.mean, explain=explain)
    node = series.graph.add(f"mean({series.name})", series.symbol.barred(), series.unit, step)
    node.sample, node.picture = series, pictures.histogram(series)
    return node


def deviation(series: Node, biased: bool = False) -> Node:
    _need_series(series, "s")
    ddof = 0 if biased else 1

    def explain(solution: Solution) -> list[Math]:
        values = solution.value(series)
        squares = at_most(to_decimal(values.var() * values.size), 5)
        gap = rf"\left({series.symbol.latex} - {series.symbol.barred().latex}\right)^{{2}}"
        less = "" if biased else " - 1"
        numbers = Written(squares, None, series.unit**2), _count(values)
        return [
            Math(rf"\sqrt{{\frac{{\sum {gap}}}{{n{less}}}}}"),
            Math(rf"\sqrt{{\frac{{{slot(0)}}}{{{slot(1)}{less}}}}}", numbers),
        ]

    symbol = series.symbol.inside("sigma", r"\sigma_{n}") if biased else series.symbol.inside("s")
    step = Calculation((series,), lambda x: x.std(ddof=ddof), explain=explain)
    node = series.graph.add_uncertainty(series, f"{'sigma' if biased else 's'}({series.name})", symbol, step)
    node.picture = pictures.histogram(series)
    other = Calculation((series,), lambda x: x.std(ddof=1 - ddof))
    node.can_be_mistaken("n-1-for-n" if biased else "n-for-n-1", other)
    node.can_be_mistaken("sqrt-n-on-single", Calculation((series,), lambda x: x.std(ddof=ddof) / np.sqrt(x.size)))
    node.can_be_mistaken("variance-for-deviation", Calculation((series,), lambda x: x.var(ddof=ddof)))
    return node


def uncertainty_of_mean(node: Node, series: Node) -> Node:
    graph, unit = node.graph, node.unit.difference
    step = graph.expression(series.s / sympy.sqrt(series.n), unit)
    u = graph.add_uncertainty(node, f"u({node.name})", node.symbol.inside("u"), step)
    u.can_be_mistaken("forgot-sqrt-n", graph.expression(series.s, unit))
    u.can_be_mistaken("divided-by-n", graph.expression(series.s / series.n, unit))
    node.sources.append(Source(u, "normal", "series"))
    return u


def reading(series: Node, index: int) -> Node:
    _need_series(series, "[i]")
    graph, name = series.graph, f"{series.name}[{index}]"
    if name in graph.named:
        return graph.named[name]
    if index < 0:
        raise ModelError(f"{name} counts from the end", "Count from the start: the first reading is [0].")
    step = Calculation((series,), lambda x: x[index])
    node = graph.add(name, series.symbol.numbered(index + 1), series.unit, step)
    if series.leaf:
        node.exact = True  # it shows as it was read
    if not series.hidden:
        node.known_u = graph.add_uncertainty(
            node, f"u({name})", node.symbol.inside("u"), graph.expression(series.s, series.unit.difference)
        )
        node.sources.append(Source(node.known_u, "normal", "series"))
    return node


def without(series: Node, rank: Node, name: str, symbol: str | None) -> Node:
    _need_series(series, "without()")
    step = _Without((series, rank), lambda x, k: np.delete(x, int(k) - 1), note="without")
    return _like(series, name, symbol, step, "outlier-kept")


def including(series: Node, value: Node, name: str, symbol: str | None) -> Node:
    _need_series(series, "including()")
    series.graph.check_unit(name, value.sympy, series.unit)
    step = Calculation((series, value), lambda x, one: np.append(x, value.unit.convert(one, series.unit)))
    return _like(series, name, symbol, step, "value-left-out")


class _Without(Calculation):
    def note_values(self, solution: Solution) -> dict[str, object]:
        return {"rank": int(solution.value(self.inputs[1]))}


def _like(series: Node, name: str, symbol: str | None, step: Calculation, if_unchanged: str) -> Node:
    node = series.graph.add(name, Symbol.from_name(name, symbol), series.unit, step)
    node.is_series = True
    node.can_be_mistaken(if_unchanged, Calculation((series,), lambda x: x))
    return node


def _size(values: np.ndarray) -> np.float64:
    return np.float64(values.size)


def _count(values: np.ndarray) -> Written:
    return Written(to_decimal(values.size))


def _need_series(node: Node, what: str) -> None:
    if not node.is_series:
        raise ModelError(f"{node.name} is a single value, so it has no {what}", "Make it with lab.series().")
