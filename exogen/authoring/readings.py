"""How the leaves of a graph are simulated: true values first, then what an instrument shows of them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal, InvalidOperation
from numbers import Real
from typing import Any

import numpy as np
import sympy

from exogen.graph import temperatures
from exogen.graph.algebra import Expr
from exogen.graph.errors import ModelError
from exogen.graph.formulas import as_formula, check_unit
from exogen.graph.node import Draw, Evaluation, Graph, Node, Source
from exogen.graph.odd_steps import nearest_graduation
from exogen.graph.roundings import WORKING_DIGITS
from exogen.graph.solution import Solution
from exogen.graph.steps import Expression
from exogen.graph.values import Value
from exogen.metrology import statistics
from exogen.metrology.angles import is_degrees, read_angle
from exogen.metrology.rounding import round_digits, to_decimal
from exogen.metrology.statistics import Array
from exogen.metrology.units import Unit, UnknownUnit, parse_unit
from exogen.uncertainty import rows
from exogen.uncertainty.handle import Handle


@dataclass
class Figure:
    """Anything that an author may write where a number is wanted, ready to be drawn."""

    draw: Draw
    constant: Value | None = None
    is_series: bool = False
    digits: int | None = None
    typed: tuple[Decimal | None, ...] = ()


def read_unit(text: str) -> Unit:
    try:
        return parse_unit(text)
    except UnknownUnit as error:
        key = "not-a-unit" if error.part == text.strip() else "unit-part"
        raise ModelError.of(key, text=text, part=error.part) from error
    except (ValueError, AttributeError) as error:
        raise ModelError.of("not-a-unit", text=text) from error


def figure(graph: Graph, name: str, written: Any, unit: Unit) -> Figure:
    """A number, a text that keeps its zeros ("0.100"), a list, a pair (anywhere between), or a formula.

    A formula without a dimension counts in `unit`.
    """
    if isinstance(written, str) and is_degrees(unit) and (angle := read_angle(written)) is not None:
        return replace(_constant(np.float64(angle)), typed=(angle,))
    if isinstance(written, str):
        try:
            number = Decimal(written.replace(",", "."))
        except InvalidOperation as error:
            raise ModelError.of("not-a-number", written=written) from error
        return replace(_constant(np.float64(number), len(number.as_tuple().digits)), typed=(number,))
    if isinstance(written, Real):
        return _constant(written if isinstance(written, int) else clean(float(written)))
    if isinstance(written, tuple) and len(written) == 2:
        low, high = (figure(graph, name, end, unit) for end in written)
        if isinstance(low.constant, int) and isinstance(high.constant, int) and name.endswith(".count"):
            return Figure(lambda rng, _: int(rng.integers(low.constant, high.constant + 1)))
        return Figure(lambda rng, solution: rng.uniform(low.draw(rng, solution), high.draw(rng, solution)))
    if isinstance(written, Sequence | np.ndarray):
        if all(isinstance(item, Real) for item in written):
            return _constant(np.array([clean(item) for item in written]))
        items = [figure(graph, name, item, unit) for item in written]
        return Figure(
            lambda rng, solution: np.array([item.draw(rng, solution) for item in items]),
            is_series=True,
            typed=tuple(item.typed[0] if item.typed else None for item in items),
        )
    expr = as_formula(graph, written)
    if expr.is_Symbol and not graph.nodes[expr].unit.factors:
        node = graph.nodes[expr]
        return Figure(
            lambda _, solution: solution.value(node), None, node.is_series, node.leaf.digits if node.leaf else None
        )
    bare = not any(graph.nodes[symbol].unit.factors for symbol in expr.free_symbols)
    if not bare:
        check_unit(graph, name, expr, unit)
    step = Expression(graph, expr, None) if bare else in_unit(graph, expr, unit)
    return Figure(lambda _, solution: step.value(solution), None, step.is_series)


def in_unit(graph: Graph, expr: Expr, unit: Unit, *, is_gap: bool = False) -> Expression:
    """The step of a figure. A scatter or a half-width in °C is a number of degrees, whatever it is made from."""
    if is_gap or (not unit.offset and str(unit) == "°C"):
        return Expression(graph, temperatures.in_degrees(expr, {n.sympy: n.unit for n in graph.nodes_in(expr)}), unit)
    meaning = temperatures.meaning(graph, expr, unit)
    return Expression(graph, meaning.expr, meaning.unit)


def unit_of_reading(graph: Graph, name: str, written: Any, unit: Unit) -> Unit:
    """In °C, a reading is a difference of temperatures if its name or its formula says so."""
    if not unit.offset:
        return unit
    by_name = temperatures.names_a_difference(name)
    by_formula = isinstance(written, sympy.Expr) and temperatures.is_difference(graph, written)
    of_a_difference = isinstance(written, Handle) and written.unit == unit.difference
    return unit.difference if by_name or by_formula or of_a_difference else unit


def displayed(node: Node, value: Value, solution: Evaluation) -> Value:
    """What the instrument shows of a value: the student's answers are worked out from this."""
    assert node.leaf is not None
    if isinstance(value, int) and not node.leaf.resolution:
        return value
    if node.leaf.resolution:
        on_scale = np.vectorize(lambda x, step: clean(nearest_graduation(node, x, step)), otypes=[float])
        shown: Value = on_scale(value, solution.value(node.leaf.resolution))[()]
        return shown
    digits, typed = node.leaf.digits, {float(number) for number in node.leaf.typed if number is not None}
    return _each(lambda x: np.float64(x) if x in typed else rounded(x, digits), value)


def rounded(value: float, digits: int | None) -> np.float64:
    number = to_decimal(value)
    if not number.is_finite():
        return np.float64(value)
    # Left unsaid, a round number stays as it is and a simulated one gets a usual count of figures.
    if digits is None and len(number.as_tuple().digits) > 9:
        digits = WORKING_DIGITS
    return np.float64(round_digits(number, digits) if digits else number)


def stated_noise(node: Node, true: Value, rng: np.random.Generator, solution: Evaluation) -> Value:
    """An error drawn from the node's own sources of uncertainty, so that the data fit the statement."""
    assert isinstance(solution, Solution)
    solution.readings[node] = true
    at_true_value = Solution(solution.readings)

    def error(source: Source) -> Value:
        if source.kind == "count":
            return np.asarray(rng.poisson(np.maximum(true, 0)) - true, np.float64)[()]
        return at_true_value.value(source.u) * statistics.draw(source.law, rng, np.shape(true))

    return sum(map(error, node.sources))


def clean(value: float) -> np.float64:
    return np.float64(f"{value + 0.0:.12g}")


def _each(function: Callable[[Any], Any], value: Value) -> Value:
    return np.array([function(x) for x in value]) if isinstance(value, np.ndarray) and value.ndim else function(value)


def _constant(value: Value, digits: int | None = None) -> Figure:
    return Figure(lambda *_: value, value, bool(np.ndim(value)), digits)


def listed_values(graph: Graph, written: Any, unit: Unit) -> Array | None:
    """Those of a list, if the author typed each of them in."""
    if not isinstance(written, Sequence | np.ndarray):
        return None
    values = [figure(graph, "", item, unit).constant for item in written]
    return None if any(value is None for value in values) else np.array(values, float)


def is_swept(graph: Graph, written: Any, listed: Array | None) -> bool:
    """Whether a list that the sheet shows is a sweep, and not repeated readings of one quantity."""
    if listed is not None:
        return rows.follows_a_trend(listed)
    if isinstance(written, Sequence):
        return any(item != written[0] for item in written)
    series = [node for node in graph.nodes_in(as_formula(graph, written)) if node.is_series]
    return len(series) == 1 and rows.is_sweep(series[0])


def has_one_true_value(graph: Graph, written: Any) -> bool:
    """Whether readings taken around this series are repeated ones: its own rows must be."""
    if isinstance(written, Sequence | np.ndarray):
        return False
    series = (node for node in graph.nodes_in(as_formula(graph, written)) if node.is_series)
    leaves = (column.leaf for one in series for column in rows.columns(one) if column.leaf)
    return all(
        leaf.repeated and (leaf.experiment or (leaf.listed is not None and not rows.is_ordered(leaf.listed)))
        for leaf in leaves
    )
