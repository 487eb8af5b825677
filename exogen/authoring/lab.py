"""What an author writes an exercise with."""

import re
import traceback
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Unpack

import numpy as np
import sympy

from exogen.authoring import instruments, readings
from exogen.authoring.model import Model
from exogen.authoring.readings import figure, read_unit
from exogen.graph import comparison, fits, type_b
from exogen.graph.conditions import Condition
from exogen.graph.errors import ModelError
from exogen.graph.graph import Graph
from exogen.graph.monte_carlo import DEFAULT_DRAWS
from exogen.graph.node import Leaf, Node
from exogen.graph.solution import Solution
from exogen.graph.steps import Calculation, Mistake, Step, Value
from exogen.graph.symbols import Symbol
from exogen.graph.type_b import Sources
from exogen.metrology.conventions import Convention
from exogen.metrology.units import ONE, Unit, si_unit
from exogen.questions.base import Question
from exogen.questions.which import Rank


class Lab:
    """`build(lab)` runs once for a whole class: what it handles are quantities, not yet numbers.

    A `name` is the quantity's name in the text, in the notebook and in formulas; `symbol` is its LaTeX when
    the name does not give it. Wherever a number is wanted, a pair means "anywhere between".
    """

    def __init__(self, convention: Convention, variants: Mapping[str, str]) -> None:
        self._graph = Graph(convention)
        self._model = Model(self._graph)
        self._chosen = variants
        self._mistakes: dict[str, Mistake] = {}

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
        chosen = self._chosen.get(_checked(name), listed[0])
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

    # What the student works out.

    def derive(
        self,
        name: str,
        formula: Any,
        unit: str | None = None,
        *,
        symbol: str | None = None,
        draws: int | None = None,
        also: Sequence[Any] = (),
        mistakes: Mapping[str, Any] | None = None,
        tolerance: float = 0,
        **sources: Unpack[Sources],
    ) -> Node:
        """A formula of other quantities; of a series, if one of them is.

        With `draws` its uncertainty is found by Monte-Carlo. `also` lists other valid formulas, `mistakes` wrong
        ones by code, and `tolerance` widens what is accepted by that fraction.
        """
        graph = self._graph
        expr = graph.sympify(formula)
        own = read_unit(unit) if unit is not None else self._natural_unit(expr)
        for written in (expr, *also):
            graph.check_unit(name, graph.sympify(written), own)
        if own.offset and self._is_difference(expr):
            own = own.difference
        node = graph.add(_checked(name), Symbol.from_name(name, symbol), own, graph.expression(expr, own))
        node.propagates, node.draws, node.tolerance = True, draws, tolerance
        node.methods += [graph.expression(other, own) for other in also]
        for code, wrong in (mistakes or {}).items():
            self._mistake(code, node, graph.expression(wrong, own))
        type_b.attach(node, sources, self._state)
        return node

    def compute(
        self,
        name: str,
        function: Callable[..., Any],
        *inputs: Node,
        unit: str = "",
        series: bool = False,
        symbol: str | None = None,
        draws: int | None = None,
        mistakes: Mapping[str, Callable[..., Any]] | None = None,
        tolerance: float = 0,
    ) -> Node:
        """A Python function of other quantities, each passed in its own unit. Its uncertainty is by Monte-Carlo."""
        if not all(isinstance(node, Node) for node in inputs):
            raise ModelError("compute() takes named quantities", "Name each input, and give the unit as unit=.")
        step = Calculation(inputs, function)
        node = self._graph.add(_checked(name), Symbol.from_name(name, symbol), read_unit(unit), step)
        node.propagates, node.is_series, node.draws, node.tolerance = True, series, draws, tolerance
        for code, wrong in (mistakes or {}).items():
            self._mistake(code, node, Calculation(inputs, wrong))
        return node

    def fit(
        self,
        x: Node,
        y: Node,
        *,
        names: tuple[str, str] = ("a", "b"),
        units: tuple[str | None, str | None] = (None, None),
        draws: int = DEFAULT_DRAWS,
    ) -> tuple[Node, Node]:
        """The slope and intercept of y = a x + b, with uncertainties by Monte-Carlo over x and y."""
        slope, intercept = (None if unit is None else read_unit(unit) for unit in units)
        return fits.line(x, y, (_checked(names[0]), _checked(names[1])), (slope, intercept), draws)

    def fit_through_origin(
        self, name: str, x: Node, y: Node, unit: str | None = None, *, draws: int = DEFAULT_DRAWS
    ) -> Node:
        """The slope of y = a x."""
        return fits.line_through_origin(x, y, _checked(name), None if unit is None else read_unit(unit), draws)

    def z_score(self, name: str, a: Node, b: Node, *, symbol: str | None = None) -> Node:
        return comparison.z_score(_checked(name), Symbol.from_name(name, symbol), a, b)

    def deviation(self, name: str, value: Node, reference: Node, *, symbol: str | None = None) -> Node:
        """The relative deviation from a reference, in percent."""
        return comparison.relative_deviation(_checked(name), Symbol.from_name(name, symbol), value, reference)

    def which(self, name: str, condition: Any, *, symbol: str | None = None) -> Node:
        """The rank, from 1, of the one value of a series that meets the condition."""
        node = self._graph.add(
            _checked(name), Symbol.from_name(name, symbol), ONE, Rank(Condition(self._graph, condition))
        )
        node.exact = True
        return node

    # The sheet.

    def figure(self, name: str, kind: str | Callable[..., Any], *quantities: Node, **options: Any) -> None:
        """A drawing that the text shows as `{{ name }}`: an instrument by its name, or a function of your own."""
        self._model.drawings[_checked(name)] = instruments.drawing(kind, quantities, options)

    def require(self, condition: Any) -> None:
        """Draw again until this holds: of every value, for a series."""
        self._model.requirements.append(Condition(self._graph, condition))

    def ask(self, name: str, question: Question, *, points: float | None = None) -> None:
        """Ask the question that the text calls `name`, in the order of these calls."""
        if not isinstance(name, str) or not re.fullmatch(r"[A-Za-z0-9_-]+", name) or name in self._model.questions:
            raise ModelError(f"{name!r} cannot name a question", "Use letters, digits and hyphens, once each.")
        if not isinstance(question, Question):
            raise ModelError(f"question {name} has no kind", "Wrap the quantity, as in Quantity(x) or Result(x).")
        if points is not None and points < 0:
            raise ModelError(f"question {name} has negative points", "Give it 0 or more.")
        question.name, question.points = name, question.default_points if points is None else points
        question.line = traceback.extract_stack(limit=2)[0].lineno
        question.bind(self._graph)
        self._model.questions[name] = question

    def _mistake(self, code: str, node: Node, step: Step) -> None:
        """One code on several quantities is one mistake, made on all of them at once."""
        mistake = self._mistakes.setdefault(code, Mistake(code))
        mistake.changes = {**mistake.changes, node: step}
        node.mistakes.append(mistake)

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
        node = self._graph.add(_checked(name), Symbol.from_name(name, symbol), unit, leaf)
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

    def _natural_unit(self, expr: Any) -> Unit:
        """That of the first input of the same dimension, or else the SI unit."""
        dimension = self._graph.dimension(expr)
        units = (node.unit for node in self._graph.expression(expr, None).inputs)
        return next((unit for unit in units if dimension and unit.dimension == dimension), si_unit(dimension))

    def _is_difference(self, expr: Any) -> bool:
        """Whether a formula in °C stays the same when the scale's zero moves, as T₂ − T₁ does."""
        shifted = {s: s + 1 for s in expr.free_symbols if self._graph.nodes[s].unit.offset}
        kelvins = any(str(self._graph.nodes[s].unit) == "K" for s in expr.free_symbols)
        return (bool(shifted) or not kelvins) and bool(
            sympy.simplify(expr.subs(shifted, simultaneous=True) - expr) == 0
        )


def _checked(name: str) -> str:
    if not isinstance(name, str) or not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", name):
        raise ModelError(
            f"{name!r} cannot name a quantity", 'Start with its name as a text, such as "V_eq" or "lambda".'
        )
    return name
