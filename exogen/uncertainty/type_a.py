"""A series of readings: its count, its deviation (GUM 4.2.2), the values that it gains or loses, its partners."""

import numpy as np

from exogen.graph.errors import ModelError, model_line
from exogen.graph.formulas import check_unit
from exogen.graph.node import Evaluation, Node, Role
from exogen.graph.odd_steps import angle_field
from exogen.graph.steps import Calculation
from exogen.graph.symbols import Symbol
from exogen.graph.values import Math, slot
from exogen.metrology.rounding import at_most, to_decimal
from exogen.metrology.units import ONE
from exogen.metrology.writing import Written
from exogen.uncertainty import rows
from exogen.uncertainty.combining import add_uncertainty


def count(series: Node) -> Node:
    need_series(series, "n")
    graph, name = series.graph, f"n({series.name})"
    symbol = Symbol("n", count_letter(series), count_letter(series))
    return graph.find(name) or Node(graph, name, symbol, ONE, Role.COUNT, Calculation((series,), _size))


def count_letter(series: Node) -> str:
    """N where the readings are themselves an n, as refractive indices are."""
    return "N" if series.symbol.latex == "n" else "n"


def deviation(series: Node, biased: bool = False) -> Node:
    need_series(series, "s")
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
            Math(rf"\sqrt{{\frac{{\sum {gap}}}{{{count_letter(series)}{less}}}}}"),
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


def without(series: Node, rank: Node, name: str, symbol: str | None) -> Node:
    need_series(series, "without()")
    step = _Without((series, rank), lambda x, k: np.delete(x, int(k) - 1, axis=-1), note="without")
    step.many = step.function
    return _like(series, name, symbol, step, "outlier-kept")


def including(series: Node, value: Node, name: str, symbol: str | None) -> Node:
    need_series(series, "including()")
    check_unit(series.graph, name, value.sympy, series.unit)
    step = Calculation((series, value), lambda x, one: np.append(x, value.unit.convert(one, series.unit)))
    return _like(series, name, symbol, step, "value-left-out")


def pair(series: list[Node]) -> None:
    """They were read together, so their means are correlated (GUM 5.2.3)."""
    if len(series) < 2:
        raise ModelError.of("paired-alone")
    graph, names = series[0].graph, ", ".join(one.name for one in series)
    for one in series:
        need_series(one, "rows to pair")
    for node in graph.nodes.values():
        combined = node.subject if node.role is Role.Z_SCORE else (node,) if node.known_u else ()
        taken_from = {origin.estimator.series for part in combined for origin in part.origins if origin.estimator}
        if len(taken_from.intersection(series)) > 1:
            raise ModelError.of("paired-late", names=names, name=node.name)
    graph.paired.append(set[Node]().union(*map(rows.readings_of, series)))
    graph.assume(
        lambda solution: len({solution.array(one).size for one in series}) == 1,
        ModelError.of("paired-lengths", model_line(), names=names),
        "paired-lengths",
        *series,
    )


class _Without(Calculation):
    def note_values(self, solution: Evaluation) -> dict[str, object]:
        return {"rank": int(solution.value(self.inputs[1]))}


def _like(series: Node, name: str, symbol: str | None, step: Calculation, if_unchanged: str) -> Node:
    node = Node(
        series.graph,
        name,
        Symbol.from_name(name, symbol),
        series.unit,
        Role.SELECTION,
        step,
        is_series=True,
        propagates=True,
    )
    node.can_be_mistaken(if_unchanged, Calculation((series,), lambda x: x))
    return node


def _size(values: np.ndarray) -> np.float64:
    return np.float64(values.size)


def _count(values: np.ndarray) -> Written:
    return Written(to_decimal(values.size))


def need_series(node: Node, what: str) -> None:
    if not node.is_series:
        raise ModelError.of("not-a-series", name=node.name, what=what)
