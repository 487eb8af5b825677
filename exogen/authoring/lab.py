"""What an author writes an exercise with."""

import re
import traceback
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Unpack

import sympy

from exogen.authoring import instruments
from exogen.authoring.bench import Bench, checked_name
from exogen.authoring.readings import read_unit
from exogen.graph import comparison, fits, type_b
from exogen.graph.conditions import Condition
from exogen.graph.errors import ModelError
from exogen.graph.monte_carlo import DEFAULT_DRAWS
from exogen.graph.node import Node
from exogen.graph.steps import Calculation, Mistake, Step
from exogen.graph.symbols import Symbol
from exogen.graph.type_b import Sources
from exogen.metrology.conventions import Convention
from exogen.metrology.units import ONE, Unit, si_unit
from exogen.questions.base import Question
from exogen.questions.which import Rank


class Lab(Bench):
    """`build(lab)` runs once for a whole class: what it handles are quantities, not yet numbers.

    A `name` is the quantity's name in the text, in the notebook and in formulas; `symbol` is its LaTeX when
    the name does not give it. Wherever a number is wanted, a pair means "anywhere between".
    """

    def __init__(self, convention: Convention, variants: Mapping[str, str]) -> None:
        super().__init__(convention, variants)
        self._mistakes: dict[str, Mistake] = {}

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
        node = graph.add(checked_name(name), Symbol.from_name(name, symbol), own, graph.expression(expr, own))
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
        node = self._graph.add(checked_name(name), Symbol.from_name(name, symbol), read_unit(unit), step)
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
        return fits.line(x, y, (checked_name(names[0]), checked_name(names[1])), (slope, intercept), draws)

    def fit_through_origin(
        self, name: str, x: Node, y: Node, unit: str | None = None, *, draws: int = DEFAULT_DRAWS
    ) -> Node:
        """The slope of y = a x."""
        return fits.line_through_origin(x, y, checked_name(name), None if unit is None else read_unit(unit), draws)

    def z_score(self, name: str, a: Node, b: Node, *, symbol: str | None = None) -> Node:
        return comparison.z_score(checked_name(name), Symbol.from_name(name, symbol), a, b)

    def deviation(self, name: str, value: Node, reference: Node, *, symbol: str | None = None) -> Node:
        """The relative deviation from a reference, in percent."""
        return comparison.relative_deviation(checked_name(name), Symbol.from_name(name, symbol), value, reference)

    def which(self, name: str, condition: Any, *, symbol: str | None = None) -> Node:
        """The rank, from 1, of the one value of a series that meets the condition."""
        node = self._graph.add(
            checked_name(name), Symbol.from_name(name, symbol), ONE, Rank(Condition(self._graph, condition))
        )
        node.exact = True
        return node

    # The sheet.

    def figure(self, name: str, kind: str | Callable[..., Any], *quantities: Node, **options: Any) -> None:
        """A drawing that the text shows as `{{ name }}`: an instrument by its name, or a function of your own."""
        self._model.drawings[checked_name(name)] = instruments.drawing(kind, quantities, options)

    def require(self, condition: Any) -> None:
        """Draw again until this holds: of every value, for a series."""
        self._model.requirements.append(Condition(self._graph, condition))

    def ask(self, name: str, question: Question, *, points: float | None = None) -> None:
        """Ask the question that the text calls `name`, in the order of these calls."""
        if not isinstance(name, str) or not re.fullmatch(r"[A-Za-z0-9_-]+", name) or name in self._model.questions:
            raise ModelError(
                f"{name!r} cannot name a question",
                "Use a new name, of unaccented letters, digits and -.",
            )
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

    def _natural_unit(self, expr: Any) -> Unit:
        """That of the first input of the same dimension, or else the SI unit, by its own name if it has one."""
        dimension = self._graph.dimension(expr)
        units = [node.unit for node in self._graph.expression(expr, None).inputs]
        units += map(read_unit, ("N", "J", "W", "Pa", "V", "Ω", "C", "F", "H", "T"))
        return next((unit for unit in units if dimension and unit.dimension == dimension), si_unit(dimension))

    def _is_difference(self, expr: Any) -> bool:
        """Whether a formula in °C stays the same when the scale's zero moves, as T₂ − T₁ does."""
        shifted = {s: s + 1 for s in expr.free_symbols if self._graph.nodes[s].unit.offset}
        kelvins = any(str(self._graph.nodes[s].unit) == "K" for s in expr.free_symbols)
        return (bool(shifted) or not kelvins) and bool(
            sympy.simplify(expr.subs(shifted, simultaneous=True) - expr) == 0
        )
