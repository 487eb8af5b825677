"""The half of `Lab` that simulates an experiment: true values, and the readings that a student sees."""

import re
from collections.abc import Iterable, Mapping
from typing import Any, Unpack

import numpy as np
import sympy

from exogen.authoring import readings
from exogen.authoring.model import Model
from exogen.authoring.readings import figure, read_unit
from exogen.graph.errors import ModelError
from exogen.graph.formulas import as_formula, check_unit
from exogen.graph.node import Draw, Evaluation, Experiment, Graph, Leaf, Node, Own, Role
from exogen.graph.solution import Solution
from exogen.graph.symbols import Symbol
from exogen.graph.values import Value
from exogen.metrology.conventions import Convention
from exogen.metrology.units import ONE, Unit
from exogen.uncertainty import type_b
from exogen.uncertainty.handle import Handle
from exogen.uncertainty.type_b import Sources


class Bench:
    def __init__(self, convention: Convention, variants: Mapping[str, str], own_readings: bool = False) -> None:
        self._graph = Graph(convention, own_readings)
        self._model = Model(self._graph)
        self._chosen = variants

    @property
    def own_readings(self) -> bool:
        """Whether students take the `own=True` readings themselves. `if` may test it."""
        return self._graph.at_bench

    # True values, which no student sees.

    def pick(self, *options: float, unit: str = "") -> Handle:
        """One of the options, kept while the readings are redrawn: this is how a sheet gets its scenario."""
        if not options or not all(isinstance(option, int | float) for option in options):
            raise ModelError.of("pick-numbers")
        return Handle(self._true(Leaf(lambda rng, _: options[rng.integers(len(options))], scenario=True), unit))

    def between(self, low: Any, high: Any, unit: str = "", *, digits: int | None = None, count: Any = None) -> Handle:
        """A uniform draw, or `count` of them."""
        ends = [figure(self._graph, "between()", end, read_unit(unit)) for end in (low, high)]
        size = figure(self._graph, ".count", count or 0, ONE)

        def draw(rng: np.random.Generator, solution: Evaluation) -> Value:
            start, stop = (end.draw(rng, solution) for end in ends)
            value = rng.uniform(start, stop, int(size.draw(rng, solution)) or None)
            return readings.displayed(node, value, solution) if digits else value

        node = self._true(Leaf(draw, digits=digits), unit, is_series=count is not None)
        return Handle(node)

    def variant(self, name: str, options: Iterable[str]) -> str:
        """One of the options, as a plain text that the model and the statement may test with `if`."""
        listed = tuple(options)
        if not listed or not all(isinstance(option, str) for option in listed):
            raise ModelError.of("variant-texts")
        chosen = self._chosen.get(checked_name(name), listed[0])
        if chosen not in listed:
            raise ModelError.of("variant-gone", name=name, chosen=chosen)
        self._model.variants[name], self._model.options[name] = chosen, listed
        return chosen

    # What the student sees.

    def given(
        self,
        name: str,
        value: Any,
        unit: str = "",
        *,
        step: Any = None,
        digits: int | None = None,
        symbol: str | None = None,
        repeated: bool | None = None,
        own: bool = False,
        shared: bool = False,
        from_file: bool = False,
        plausible: tuple[float, float] | None = None,
        **sources: Unpack[Sources],
    ) -> Handle:
        """A value, or a list of them, shown as it is: rounded to the resolution `step`, or to `digits`.

        `repeated` says whether a list holds readings of one quantity, where its values do not make that plain.
        """
        in_unit = readings.unit_of_reading(self._graph, name, value, read_unit(unit))
        shown = figure(self._graph, name, value, in_unit)
        node = self._reading(name, in_unit, shown.draw, shown.is_series, step, digits or shown.digits, symbol, sources)
        assert node.leaf is not None
        if shown.is_series:
            node.leaf.listed = listed = readings.listed_values(self._graph, value, in_unit)
            node.leaf.repeated = not readings.is_swept(self._graph, value, listed) if repeated is None else repeated
        if step is None and not digits:
            node.leaf.typed = shown.typed
        if shown.constant is not None and step is None:
            node.leaf.constant = readings.displayed(node, shown.constant, Solution({})) if digits else shown.constant
        return _owned(node, own, Own(shared, from_file, plausible))

    def measured(
        self,
        name: str,
        true: Any,
        unit: str = "",
        *,
        step: Any = None,
        digits: int | None = None,
        symbol: str | None = None,
        own: bool = False,
        shared: bool = False,
        from_file: bool = False,
        plausible: tuple[float, float] | None = None,
        **sources: Unpack[Sources],
    ) -> Handle:
        """One reading of a true value, off by an error drawn from the stated sources."""
        in_unit = readings.unit_of_reading(self._graph, name, true, read_unit(unit))
        value = figure(self._graph, name, true, in_unit)

        def draw(rng: np.random.Generator, solution: Evaluation) -> Value:
            centre = value.draw(rng, solution)
            return centre + readings.stated_noise(node, centre, rng, solution)

        node = self._reading(name, in_unit, draw, value.is_series, step, digits, symbol, sources)
        if node.leaf and value.is_series:
            node.leaf.experiment = Experiment()
            node.leaf.repeated = readings.has_one_true_value(self._graph, true)
        return _owned(node, own, Own(shared, from_file, plausible))

    def series(
        self,
        name: str,
        unit: str | None = None,
        *,
        around: Any,
        scatter: Any = None,
        bias: Any = 0,
        outlier: Any = None,
        count: Any = None,
        step: Any = None,
        digits: int | None = None,
        symbol: str | None = None,
        repeated: bool | None = None,
        own: bool = False,
        shared: bool = False,
        from_file: bool = False,
        plausible: tuple[float, float] | None = None,
        **sources: Unpack[Sources],
    ) -> Handle:
        """Readings around a true value, or one around each value of a series.

        They have a normal `scatter`, or else errors drawn from the stated sources. `outlier` replaces one.
        `repeated=True` says that they measure one quantity, though each is drawn around another value.
        """
        in_unit = around.unit if unit is None and isinstance(around, Handle) else read_unit(unit or "")
        in_unit = readings.unit_of_reading(self._graph, name, around, in_unit)
        centre, odd = (figure(self._graph, name, x, in_unit) for x in (around, 0 if outlier is None else outlier))
        spread, shift = (figure(self._graph, name, 0 if x is None else x, in_unit.difference) for x in (scatter, bias))
        size = figure(self._graph, ".count", count or 0, ONE)
        if (count is None) != centre.is_series:
            raise ModelError.of("series-length", name=name)

        def draw(rng: np.random.Generator, solution: Evaluation) -> Value:
            true = centre.draw(rng, solution) + shift.draw(rng, solution)
            true = true if centre.is_series else np.full(int(size.draw(rng, solution)), true, float)
            if scatter is None:
                values = np.asarray(true + readings.stated_noise(node, true, rng, solution))
            else:
                values = rng.normal(true, np.abs(spread.draw(rng, solution)))
            if outlier is not None:
                values[rng.integers(values.size)] = odd.draw(rng, solution)
            return values

        node = self._reading(name, in_unit, draw, True, step, digits, symbol, sources)
        assert node.leaf is not None
        node.leaf.experiment = Experiment(None if scatter is None else spread.draw)
        if repeated is None:
            repeated = not centre.is_series or readings.has_one_true_value(self._graph, around)
        node.leaf.repeated = repeated
        return _owned(node, own, Own(shared, from_file, plausible))

    def variable(self, name: str, unit: str = "", *, exact: bool = False, symbol: str | None = None) -> Handle:
        """A quantity with no value on the sheet, for questions on formulas and dimensions."""
        sources: Sources = {} if exact else {"u": (0.05, 0.1)}
        value = figure(self._graph, name, (0.5, 0.9), in_unit := read_unit(unit))
        return Handle(self._reading(name, in_unit, value.draw, False, None, None, symbol, sources, Role.VARIABLE))

    def _true(self, leaf: Leaf, unit: str, is_series: bool = False) -> Node:
        graph, symbol = self._graph, Symbol("x", "x", "x")
        name = f"a random value ({len(graph.nodes)})"
        return Node(graph, name, symbol, read_unit(unit), Role.TRUE_VALUE, leaf, is_series=is_series)

    def _reading(
        self,
        name: str,
        unit: Unit,
        draw: Draw,
        is_series: bool,
        step: Any,
        digits: int | None,
        symbol: str | None,
        sources: Sources,
        role: Role = Role.READING,
    ) -> Node:
        leaf = Leaf(lambda rng, solution: readings.displayed(node, draw(rng, solution), solution), digits=digits)
        node = Node(
            self._graph, checked_name(name), Symbol.from_name(name, symbol), unit, role, leaf, is_series=is_series
        )
        leaf.in_notebook = role is Role.READING
        if step is not None:
            leaf.resolution = self._state(f"{name}.step", Symbol("q", "q", "q"), unit.difference, step, Role.RESOLUTION)
            node.stated["step"] = leaf.resolution
        type_b.attach(node, sources, self._state)
        return node

    def _state(self, name: str, symbol: Symbol, unit: Unit, written: Any, role: Role = Role.SPECIFICATION) -> Node:
        """The node of a figure that describes an instrument."""
        graph = self._graph
        if isinstance(written, Handle | sympy.Expr):
            expr = as_formula(graph, written)
            step = readings.in_unit(graph, expr, unit, is_gap=True)
            if step.inputs and not any(node.hidden for node in step.inputs):
                check_unit(graph, name, expr, unit)
                return (
                    step.inputs[0]
                    if step.expr.is_Symbol and step.inputs[0].unit == unit
                    else Node(graph, name, symbol, unit, role, step, is_series=step.is_series)
                )
        stated = figure(graph, name, written, unit)
        if stated.constant is not None and np.any(np.less(stated.constant, 0)):
            raise ModelError.of("negative-figure", name=name)
        leaf = Leaf(
            lambda rng, s: readings.displayed(node, stated.draw(rng, s), s),
            stated.constant,
            digits=stated.digits,
            typed=stated.typed,
        )
        node = Node(graph, name, symbol, unit, role, leaf, is_series=stated.is_series)
        return node


def _owned(node: Node, own: bool, how: Own) -> Handle:
    """The reading, marked as one that students may take themselves if it is `own`."""
    assert node.leaf is not None
    if not own and how != Own():
        raise ModelError.of("not-own", name=node.name)
    if how.from_file and not node.is_series:
        raise ModelError.of("file-series", name=node.name)
    match how.plausible:
        case None:
            pass
        case (int() | float() as low, int() | float() as high) if low < high:
            pass
        case _:
            raise ModelError.of("plausible-range", name=node.name)
    node.leaf.own = how if own else None
    return Handle(node)


def checked_name(name: str) -> str:
    if not isinstance(name, str) or not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", name):
        raise ModelError.of("bad-name", name=name)
    return name
