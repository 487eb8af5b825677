"""Single quantities that are taken from the rows of a series: one of them, their mean, their sum, the largest."""

import math
from collections.abc import Callable
from typing import Literal

import numpy as np
import sympy

from exogen.graph.errors import ModelError
from exogen.graph.formulas import spare_symbol
from exogen.graph.node import Estimator, Evaluation, Method, Node, Role, RowsFormula, Scatter, Step
from exogen.graph.steps import Calculation, Expression
from exogen.graph.symbols import Symbol
from exogen.graph.values import Math, Value, slot
from exogen.metrology.angles import endless_fraction
from exogen.metrology.rounding import at_most, to_decimal
from exogen.metrology.statistics import Array
from exogen.metrology.writing import Written
from exogen.uncertainty import rows, type_a
from exogen.uncertainty.propagation import row_uncertainty, uncertainty

Weights = Callable[[Evaluation], Array]


def mean(series: Node) -> Node:
    """Of repeated readings, u = s/√n (GUM 4.2.3). Of a sweep, the stated uncertainties are propagated."""
    type_a.need_series(series, "mean")
    graph, name, unit = series.graph, f"mean({series.name})", series.unit.difference
    if known := graph.find(name):
        return known

    def from_scatter() -> tuple[Step, dict[str, Step]]:
        s, n = type_a.deviation(series).sympy, type_a.count(series).sympy
        wrong: dict[str, Step] = {
            "forgot-sqrt-n": Expression(graph, s, unit),
            "divided-by-n": Expression(graph, s / n, unit),
        }
        return Expression(graph, s / sympy.sqrt(n), unit), wrong

    if rows.is_sweep(series) and rows.has_stated_rows(series):
        estimator = _stated(series, lambda: _quadrature_of_rows(series, averaged=True))
    else:
        estimator = by_scatter(series, from_scatter, equal_weights(series))
    node = statistic(name, series.symbol.barred(), Role.MEAN, _mean_step(series), estimator)
    if estimator.scatter and [source.kind for source in series.sources] == ["count"] and not graph.closed:
        # Repeated counts: Poisson's law gives the deviation as well as their scatter does.
        by_law = Expression(graph, sympy.sqrt(node.sympy / type_a.count(series).sympy), unit)
        graph.methods.append(Method({uncertainty(node): by_law}))
    return node


def propagated_mean(series: Node) -> Node:
    type_a.need_series(series, "propagated_mean")
    graph, name = series.graph, f"propagated_mean({series.name})"
    if not rows.has_stated_rows(series):
        raise ModelError.of("no-point-uncertainty", name=series.name)
    estimator = _stated(series, lambda: _quadrature_of_rows(series, averaged=True))
    return graph.find(name) or statistic(name, series.symbol.barred(), Role.MEAN, _mean_step(series), estimator)


def _mean_step(series: Node) -> Calculation:
    def explain(solution: Evaluation) -> list[Math]:
        numbers = _total(series, solution), Written(to_decimal(solution.array(series).size))
        formula = rf"\frac{{1}}{{{type_a.count_letter(series)}}}\sum {series.symbol.latex}"
        return [Math(formula), Math(rf"\frac{{{slot(0)}}}{{{slot(1)}}}", numbers)]

    return Calculation((series,), np.mean, lambda x: np.mean(x, axis=-1), explain)


def total(series: Node, name: str, symbol: Symbol) -> Node:
    type_a.need_series(series, "sum")
    graph, unit = series.graph, series.unit.difference
    if series.unit.offset:
        raise ModelError.of("sum-of-temperatures", name=series.name)

    def from_scatter() -> tuple[Step, dict[str, Step]]:
        s, n = type_a.deviation(series).sympy, type_a.count(series).sympy
        return Expression(graph, sympy.sqrt(n) * s, unit), {"linear-sum": Expression(graph, n * s, unit)}

    step = Calculation(
        (series,), np.sum, lambda x: np.sum(x, axis=-1), lambda _: [Math(rf"\sum {series.symbol.latex}")]
    )
    if rows.each_row_has_its_own_u(series):
        estimator = _stated(series, lambda: _quadrature_of_rows(series, averaged=False))
    elif rows.may_be_sweep(series):
        estimator = Estimator(series, rows.shared_inputs(series), None)  # its rows count as exact
    else:
        estimator = by_scatter(series, from_scatter, equal_weights(series))
    return statistic(name, symbol, Role.SUM, step, estimator)


def extreme(series: Node, which: Literal["max", "min"], name: str, symbol: Symbol) -> Node:
    """It has the stated uncertainty of its row. The extremes of a scatter, like its deviation, count as exact."""
    type_a.need_series(series, which)
    function = np.max if which == "max" else np.min
    latex = rf"\{which}\left({series.symbol.latex}\right)"
    step = Calculation((series,), function, lambda x: function(x, axis=-1), lambda _: [Math(latex)])
    return statistic(name, symbol, Role.EXTREME, step, Estimator(series, rows.shared_inputs(series), None))


def reading(series: Node, index: int) -> Node:
    """One row. Its uncertainty is the stated one, or s if the rows are repeated readings."""
    type_a.need_series(series, "[i]")
    graph, name = series.graph, f"{series.name}[{index}]"
    if not isinstance(index, int):
        raise ModelError.of("slice", name=series.name)
    if known := graph.find(name):
        return known
    if index < 0:
        raise ModelError.of("negative-index", name=name)

    def stated() -> tuple[Step, dict[str, Step]]:
        u = row_uncertainty(series)
        if not u.is_series:
            return Expression(graph, u.sympy, u.unit), {}
        # A mistake may give all the rows one uncertainty.
        return Calculation((u,), lambda x: x[index] if np.ndim(x) else x), {}

    def from_scatter() -> tuple[Step, dict[str, Step]]:
        _assume_repeated(series, node)
        return Expression(graph, type_a.deviation(series).sympy, series.unit.difference), {}

    def weights(solution: Evaluation) -> Array:
        return np.asarray(np.arange(solution.array(series).size) == index, float)

    if series.hidden:
        estimator = Estimator(series, (), None, row=index)
    elif rows.each_row_has_its_own_u(series):
        estimator = _stated(series, stated, index)
    else:
        estimator = by_scatter(series, from_scatter, weights, index)
    step = Calculation((series,), lambda x: x[index], lambda x: x[..., index])
    node = statistic(name, series.symbol.numbered(index + 1), Role.ROW, step, estimator)
    return node


def _assume_repeated(series: Node, row: Node) -> None:
    """s is the uncertainty of one value only if all the values measure the same thing."""
    error = ModelError.of("row-of-a-sweep", line=row.line, name=row.name, series=series.name)
    if rows.is_sweep(series):
        series.graph.refuse(error)
    elif rows.may_be_sweep(series):
        series.graph.assume(lambda solution: not rows.follows_a_trend(solution.array(series)), error, "trend", row)


def typical(series: Node) -> Node:
    """What one more reading would give: the mean, with the scatter of a single reading."""
    graph, name = series.graph, f"typical({series.name})"
    if known := graph.find(name):
        return known
    step = Expression(graph, mean(series).sympy, series.unit)

    def from_scatter() -> tuple[Step, dict[str, Step]]:
        return Expression(graph, type_a.deviation(series).sympy, series.unit.difference), {}

    estimator = by_scatter(series, from_scatter, equal_weights(series), row=-1)  # a row that the series lacks
    return statistic(name, series.symbol, Role.DERIVED, step, estimator)


def weights(series: Node) -> Node:
    """1/u², which gives a mean or a fit its least variance."""
    graph, name = series.graph, f"w({series.name})"
    if not rows.has_stated_rows(series):
        raise ModelError.of("no-weights", name=series.name)
    if known := graph.find(name):
        return known
    u = row_uncertainty(series)
    step = Expression(graph, 1 / u.sympy**2, series.unit**-2, note="weights")
    symbol = spare_symbol(graph, "w", "W", "omega")
    node = Node(graph, name, symbol, series.unit**-2, Role.WEIGHTS, step, is_series=u.is_series)
    if u.is_series:
        # Only the ratios of weights matter to a fit, so each wrong one keeps the size of the right one.
        for code, power in (("weights-ignored", 0), ("weights-not-squared", 1), ("weights-squared-twice", 4)):
            node.can_be_mistaken(code, Calculation((u,), _wrong_weights(power)), series)
    return node


def _wrong_weights(power: int) -> Callable[[Array], Array]:
    def function(u: Array) -> Array:
        wrong = (u / u.max()) ** -power
        return np.asarray(wrong * np.sum(u**-2) / wrong.sum())

    return function


def weighted_mean(series: Node) -> Node:
    """Σwx/Σw, with u = 1/√(Σw)."""
    type_a.need_series(series, "weighted_mean")
    graph, name, x = series.graph, f"weighted_mean({series.name})", series.symbol.latex
    if known := graph.find(name):
        return known
    w = weights(series)

    def sum_of(solution: Evaluation, factor: Value) -> float:
        return float(np.sum(np.broadcast_to(solution.value(w) * factor, solution.array(series).shape)))

    def explain(solution: Evaluation) -> list[Math]:
        above = Written(at_most(to_decimal(sum_of(solution, solution.value(series))), 7), None, w.unit * series.unit)
        below = Written(at_most(to_decimal(sum_of(solution, 1)), 7), None, w.unit)
        return [Math(rf"\frac{{\sum w\,{x}}}{{\sum w}}"), Math(rf"\frac{{{slot(0)}}}{{{slot(1)}}}", (above, below))]

    def explain_u(solution: Evaluation) -> list[Math]:
        below = Written(at_most(to_decimal(sum_of(solution, 1)), 5), None, w.unit)
        return [Math(r"\frac{1}{\sqrt{\sum w}}"), Math(rf"\frac{{1}}{{\sqrt{{{slot(0)}}}}}", (below,))]

    def function(values: Array, each: Value) -> Value:
        each = np.broadcast_to(each, values.shape[-1:])
        return np.asarray(np.sum(values * each, axis=-1) / np.sum(each))[()]

    def variance(values: Array, each: Value) -> Value:
        return np.float64(1 / np.sum(np.broadcast_to(each, values.shape)))

    def stated() -> tuple[Step, dict[str, Step]]:
        wrong: dict[str, Step] = {
            "variance-for-deviation": Calculation((series, w), variance),
            "scatter-for-weights": Calculation((series,), lambda values: values.std(ddof=1) / math.sqrt(values.size)),
        }
        return Calculation((series, w), lambda *both: np.sqrt(variance(*both)), explain=explain_u), wrong

    barred = series.symbol.barred()
    symbol = Symbol(barred.typed, rf"{{{barred.latex}}}_{{w}}", barred.label)
    step = Calculation((series, w), function, function, explain)
    return statistic(name, symbol, Role.WEIGHTED_MEAN, step, _stated(series, stated))


def statistic(name: str, symbol: Symbol, role: Role, step: Step, estimator: Estimator) -> Node:
    """The scatter of the rows already holds their own errors, so those reach it only where they are stated."""
    series = estimator.series
    return Node(
        series.graph,
        name,
        symbol,
        series.unit,
        role,
        step,
        subject=(series,),
        estimator=estimator,
        propagates=estimator.scatter is None,
    )


def by_scatter(series: Node, formula: RowsFormula, weights: Weights, row: int | None = None) -> Estimator:
    scatter = Scatter(weights, lambda solution: solution.array(series))
    return Estimator(series, rows.shared_inputs(series), formula, scatter, row)


def equal_weights(series: Node) -> Weights:
    return lambda solution: np.ones(solution.array(series).size)


def _stated(series: Node, formula: RowsFormula, row: int | None = None) -> Estimator:
    """The short formulas take the rows as independent, which they may not be after a Python function."""
    return Estimator(series, rows.shared_inputs(series), formula if rows.is_row_by_row(series) else None, row=row)


def _quadrature_of_rows(series: Node, averaged: bool) -> tuple[Step, dict[str, Step]]:
    u = row_uncertainty(series)

    def combined(power: int) -> Callable[[Array, Value], Value]:
        def function(values: Array, each: Value) -> Value:
            whole = np.sum(np.broadcast_to(each, values.shape) ** power) ** (1 / power)
            return np.float64(whole / values.size if averaged else whole)

        return function

    latex = (r"\frac{1}{n}" if averaged else "") + rf"\sqrt{{\sum {u.symbol.latex}^{{2}}}}"
    step = Calculation((series, u), combined(2), explain=lambda _: [Math(latex)], note="sum")
    return step, {"linear-sum": Calculation((series, u), combined(1))}


def _total(series: Node, solution: Evaluation) -> Written:
    total = solution.array(series).sum()
    exact = solution.digits(series, total) if series.leaf and endless_fraction(total) else to_decimal(total)
    return Written(exact if series.leaf else at_most(exact, 6), None, series.unit)
