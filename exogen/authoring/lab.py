"""What an author writes an exercise with."""

import re
import traceback
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Unpack

import sympy

from exogen.authoring import instruments
from exogen.authoring.bench import Bench, checked_name
from exogen.authoring.readings import read_unit
from exogen.graph.conditions import Condition
from exogen.graph.errors import ModelError
from exogen.graph.formulas import as_formula, check_unit, dimension
from exogen.graph.node import Mistake, Node, Role, Step
from exogen.graph.steps import Calculation, Expression
from exogen.graph.symbols import Symbol
from exogen.metrology.conventions import Convention
from exogen.metrology.units import ONE, Unit, si_unit
from exogen.questions.base import Question
from exogen.questions.which import Rank
from exogen.uncertainty import comparison, fits, type_b
from exogen.uncertainty.handle import Handle, node_of
from exogen.uncertainty.monte_carlo import DEFAULT_DRAWS
from exogen.uncertainty.type_b import Sources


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
    ) -> Handle:
        """A formula of other quantities; of a series, if one of them is.

        With `draws` its uncertainty is found by Monte-Carlo. `also` lists other valid formulas, `mistakes` wrong
        ones by code, and `tolerance` widens what is accepted by that fraction.
        """
        graph = self._graph
        expr = as_formula(graph, formula)
        own = read_unit(unit) if unit is not None else self._natural_unit(expr)
        for written in (expr, *also):
            check_unit(graph, name, as_formula(graph, written), own)
        if own.offset and self._is_difference(expr):
            own = own.difference
        step = Expression(graph, expr, own)
        node = self._derived(name, symbol, own, step, step.is_series, draws, tolerance)
        node.methods += [Expression(graph, as_formula(graph, other), own) for other in also]
        for code, wrong in (mistakes or {}).items():
            self._mistake(code, node, Expression(graph, as_formula(graph, wrong), own))
        type_b.attach(node, sources, self._state)
        return Handle(node)

    def compute(
        self,
        name: str,
        function: Callable[..., Any],
        *inputs: Handle,
        unit: str = "",
        series: bool = False,
        symbol: str | None = None,
        draws: int | None = None,
        mistakes: Mapping[str, Callable[..., Any]] | None = None,
        tolerance: float = 0,
    ) -> Handle:
        """A Python function of other quantities, each passed in its own unit. Its uncertainty is by Monte-Carlo."""
        if not all(isinstance(node, Handle) for node in inputs):
            raise ModelError.of("compute-inputs")
        nodes = tuple(handle.node for handle in inputs)
        node = self._derived(name, symbol, read_unit(unit), Calculation(nodes, function), series, draws, tolerance)
        for code, wrong in (mistakes or {}).items():
            self._mistake(code, node, Calculation(nodes, wrong))
        return Handle(node)

    def fit(
        self,
        x: Handle,
        y: Handle,
        *,
        names: tuple[str, str] = ("a", "b"),
        units: tuple[str | None, str | None] = (None, None),
        draws: int = DEFAULT_DRAWS,
    ) -> tuple[Handle, Handle]:
        """The slope and intercept of y = a x + b, with uncertainties by Monte-Carlo over x and y."""
        slope, intercept = (None if unit is None else read_unit(unit) for unit in units)
        checked = checked_name(names[0]), checked_name(names[1])
        a, b = fits.line(node_of(x, "fit"), node_of(y, "fit"), checked, (slope, intercept), draws)
        return Handle(a), Handle(b)

    def fit_through_origin(
        self, name: str, x: Handle, y: Handle, unit: str | None = None, *, draws: int = DEFAULT_DRAWS
    ) -> Handle:
        """The slope of y = a x."""
        own = None if unit is None else read_unit(unit)
        return Handle(fits.line_through_origin(node_of(x, "fit"), node_of(y, "fit"), checked_name(name), own, draws))

    def z_score(self, name: str, a: Handle, b: Handle, *, symbol: str | None = None) -> Handle:
        return Handle(comparison.z_score(checked_name(name), Symbol.from_name(name, symbol), *_compared(a, b)))

    def deviation(self, name: str, value: Handle, reference: Handle, *, symbol: str | None = None) -> Handle:
        """The relative deviation from a reference, in percent."""
        compared = _compared(value, reference)
        return Handle(comparison.relative_deviation(checked_name(name), Symbol.from_name(name, symbol), *compared))

    def which(self, name: str, condition: Any, *, symbol: str | None = None) -> Handle:
        """The rank, from 1, of the one value of a series that meets the condition."""
        graph, step = self._graph, Rank(Condition(self._graph, condition))
        return Handle(Node(graph, checked_name(name), Symbol.from_name(name, symbol), ONE, Role.RANK, step))

    # The sheet.

    def figure(self, name: str, kind: str | Callable[..., Any], *quantities: Handle, **options: Any) -> None:
        """A drawing that the text shows as `{{ name }}`: an instrument by its name, or a function of your own."""
        self._model.drawings[checked_name(name)] = instruments.drawing(kind, quantities, options)

    def require(self, condition: Any) -> None:
        """Draw again until this holds: of every value, for a series."""
        self._model.requirements.append(Condition(self._graph, condition))

    def ask(self, name: str, question: Question, *, points: float | None = None) -> None:
        """Ask the question that the text calls `name`, in the order of these calls."""
        if not isinstance(name, str) or not re.fullmatch(r"[A-Za-z0-9_-]+", name) or name in self._model.questions:
            raise ModelError.of("bad-question-name", name=name)
        if not isinstance(question, Question):
            raise ModelError.of("question-kind", name=name)
        if points is not None and points < 0:
            raise ModelError.of("negative-points", name=name)
        question.name, question.points = name, question.default_points if points is None else points
        question.line = traceback.extract_stack(limit=2)[0].lineno
        question.bind(self._graph)
        self._model.questions[name] = question

    def _derived(
        self,
        name: str,
        symbol: str | None,
        unit: Unit,
        step: Step,
        is_series: bool,
        draws: int | None,
        tolerance: float,
    ) -> Node:
        return Node(
            self._graph,
            checked_name(name),
            Symbol.from_name(name, symbol),
            unit,
            Role.DERIVED,
            step,
            is_series=is_series,
            propagates=True,
            draws=draws,
            tolerance=tolerance,
        )

    def _mistake(self, code: str, node: Node, step: Step) -> None:
        """One code on several quantities is one mistake, made on all of them at once."""
        mistake = self._mistakes.setdefault(code, Mistake(code))
        mistake.changes = {**mistake.changes, node: step}
        node.mistakes.append(mistake)

    def _natural_unit(self, expr: Any) -> Unit:
        """That of the first input of the same dimension, or else the SI unit, by its own name if it has one."""
        found = dimension(self._graph, expr)
        units = [node.unit for node in self._graph.nodes_in(expr)]
        units += map(read_unit, ("N", "J", "W", "Pa", "V", "Ω", "C", "F", "H", "T"))
        return next((unit for unit in units if found and unit.dimension == found), si_unit(found))

    def _is_difference(self, expr: Any) -> bool:
        """Whether a formula in °C stays the same when the scale's zero moves, as T₂ − T₁ does."""
        shifted = {s: s + 1 for s in expr.free_symbols if self._graph.nodes[s].unit.offset}
        kelvins = any(str(self._graph.nodes[s].unit) == "K" for s in expr.free_symbols)
        return (bool(shifted) or not kelvins) and bool(
            sympy.simplify(expr.subs(shifted, simultaneous=True) - expr) == 0
        )


def _compared(a: object, b: object) -> tuple[Node, Node]:
    if not (isinstance(a, Handle) and isinstance(b, Handle)):
        raise ModelError.of("cannot-compare", name=str(b if isinstance(a, Handle) else a))
    return a.node, b.node
