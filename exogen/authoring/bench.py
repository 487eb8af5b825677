"""The half of `Lab` that simulates an experiment: true values, and the readings that a student sees."""

import re
from collections.abc import Iterable, Mapping
from typing import Any, Unpack

import numpy as np
import sympy

from exogen.authoring import readings
from exogen.authoring.model import Model
from exogen.authoring.readings import figure, read_unit
from exogen.graph import type_b
from exogen.graph.errors import ModelError
from exogen.graph.graph import Graph
from exogen.graph.node import Leaf, Node
from exogen.graph.solution import Solution
from exogen.graph.steps import Value
from exogen.graph.symbols import Symbol
from exogen.graph.type_b import Sources
from exogen.metrology.conventions import Convention
from exogen.metrology.units import ONE, Unit


class Bench:
    def __init__(self, convention: Convention, variants: Mapping[str, str]) -> None:
        self._graph = Graph(convention)
        self._model = Model(self._graph)
        self._chosen = variants

    # True values, which no student sees.

    def pick(self, *options: float, unit: str = "") -> Node:
        """One of the options, kept while the readings are redrawn: this is how a sheet gets its scenario."""
        if not options or not all(isinstance(option, int | float) for option in options):
            raise ModelError("pick() takes numbers", "To choose between laws or wordings, use lab.variant().")
        return self._true(Leaf(lambda rng, _: options[rng.integers(len(options))], scenario=True), unit)

    def between(self, low: Any, high: Any, unit: str = "", *, digits: int | None = None, count: Any = None) -> Node:
        """A uniform draw, or `count` of them."""
        ends = [figure(self._graph, "between()", end, read_unit(unit)) for end in (low, high)]
        size = figure(self._graph, ".count", count or 0, ONE)

        def draw(rng: np.random.Generator, solution: Solution) -> Value:
            start, stop = (end.draw(rng, solution) for end in ends)
            value = rng.uniform(start, stop, int(size.draw(rng, solution)) or None)
            return readings.displayed(node, value, solution) if digits else value

        node = self._true(Leaf(draw, digits=digits), unit)
        node.is_series = count is not None
        return node

    def variant(self, name: str, options: Iterable[str]) -> str:
        """One of the options, as a plain text that the model and the statement may test with `if`."""
        listed = tuple(options)
        if not listed or not all(isinstance(option, str) for option in listed):
            raise ModelError("variant() takes a list of texts", 'Write lab.variant("law", ["ohm", "joule"]).')
        chosen = self._chosen.get(checked_name(name), listed[0])
        if chosen not in listed:
            raise ModelError(f"a sheet was drawn with {name} = {chosen!r}, which is gone", "Put that option back.")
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
        **sources: Unpack[Sources],
    ) -> Node:
        """A value, or a list of them, shown as it is: rounded to the resolution `step`, or to `digits`."""
        shown = figure(self._graph, name, value, own := read_unit(unit))
        node = self._reading(name, own, shown.draw, shown.is_series, step, digits or shown.digits, symbol, sources)
        assert node.leaf is not None
        if shown.constant is not None and step is None:
            node.leaf.constant = readings.displayed(node, shown.constant, Solution({})) if digits else shown.constant
        return node

    def measured(
        self,
        name: str,
        true: Any,
        unit: str = "",
        *,
        step: Any = None,
        digits: int | None = None,
        symbol: str | None = None,
        **sources: Unpack[Sources],
    ) -> Node:
        """One reading of a true value, off by an error drawn from the stated sources."""
        value = figure(self._graph, name, true, own := read_unit(unit))

        def draw(rng: np.random.Generator, solution: Solution) -> Value:
            centre = value.draw(rng, solution)
            return centre + readings.stated_noise(node, centre, rng, solution)

        node = self._reading(name, own, draw, value.is_series, step, digits, symbol, sources)
        return node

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
        **sources: Unpack[Sources],
    ) -> Node:
        """Readings around a true value, or one around each value of a series.

        They have a normal `scatter`, or else errors drawn from the stated sources. `outlier` replaces one.
        """
        own = around.unit if unit is None and isinstance(around, Node) else read_unit(unit or "")
        centre, odd = (figure(self._graph, name, x, own) for x in (around, 0 if outlier is None else outlier))
        spread, shift = (figure(self._graph, name, 0 if x is None else x, own.difference) for x in (scatter, bias))
        size = figure(self._graph, ".count", count or 0, ONE)
        if (count is None) != centre.is_series:
            raise ModelError(f"the length of {name} is not clear", "Give count=, unless around= is itself a series.")

        def draw(rng: np.random.Generator, solution: Solution) -> Value:
            true = centre.draw(rng, solution) + shift.draw(rng, solution)
            true = true if centre.is_series else np.full(int(size.draw(rng, solution)), true, float)
            if scatter is None:
                values = true + readings.stated_noise(node, true, rng, solution)
            else:
                values = rng.normal(true, np.abs(spread.draw(rng, solution)))
            if outlier is not None:
                values[rng.integers(values.size)] = odd.draw(rng, solution)
            return values

        node = self._reading(name, own, draw, True, step, digits, symbol, sources)
        return node

    def variable(self, name: str, unit: str = "", *, exact: bool = False, symbol: str | None = None) -> Node:
        """A quantity with no value on the sheet, for questions on formulas and dimensions."""
        sources: Sources = {} if exact else {"u": (0.05, 0.1)}
        node = self.given(name, (0.5, 0.9), unit, symbol=symbol, **sources)
        assert node.leaf is not None
        node.leaf.in_notebook = False
        return node

    def _true(self, leaf: Leaf, unit: str) -> Node:
        name = f"a random value ({len(self._graph.nodes)})"
        node = self._graph.add(name, Symbol("x", "x", "x"), read_unit(unit), leaf)
        node.hidden = True
        return node

    def _reading(
        self,
        name: str,
        unit: Unit,
        draw: readings.Draw,
        is_series: bool,
        step: Any,
        digits: int | None,
        symbol: str | None,
        sources: Sources,
    ) -> Node:
        leaf = Leaf(lambda rng, solution: readings.displayed(node, draw(rng, solution), solution), digits=digits)
        node = self._graph.add(checked_name(name), Symbol.from_name(name, symbol), unit, leaf)
        node.is_series, leaf.in_notebook = is_series, True
        if step is not None:
            leaf.resolution = self._state(f"{name}.step", Symbol("q", "q", "q"), unit.difference, step)
            node.stated["step"] = leaf.resolution
        type_b.attach(node, sources, self._state)
        return node

    def _state(self, name: str, symbol: Symbol, unit: Unit, written: Any) -> Node:
        """The node of a figure that describes an instrument."""
        graph = self._graph
        if isinstance(written, Node | sympy.Expr):
            step = graph.expression(written, unit)
            if step.inputs and not any(node.hidden for node in step.inputs):
                graph.check_unit(name, step.expr, unit)
                return (
                    step.inputs[0]
                    if step.expr.is_Symbol and step.inputs[0].unit == unit
                    else graph.add(name, symbol, unit, step)
                )
        stated = figure(graph, name, written, unit)
        if stated.constant is not None and np.any(np.less(stated.constant, 0)):
            raise ModelError(f"{name} is negative", "An uncertainty, a width or a resolution is positive.")
        leaf = Leaf(
            lambda rng, s: readings.displayed(node, stated.draw(rng, s), s),
            stated.constant,
            digits=stated.digits,
        )
        node = graph.add(name, symbol, unit, leaf)
        node.is_series = stated.is_series
        return node


def checked_name(name: str) -> str:
    if not isinstance(name, str) or not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", name):
        raise ModelError(
            f"{name!r} cannot name a quantity", 'Start with its name as a text, such as "V_eq" or "lambda".'
        )
    return name
