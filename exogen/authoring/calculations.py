"""The part of `Lab` that says what the student works out from the readings."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal, Unpack

import sympy

from exogen.authoring import formulas
from exogen.authoring.bench import Bench, checked_name
from exogen.authoring.readings import read_unit
from exogen.graph import temperatures
from exogen.graph.algebra import Expr
from exogen.graph.conditions import Condition
from exogen.graph.errors import ModelError, model_line
from exogen.graph.formulas import as_formula, check_unit
from exogen.graph.node import Mistake, Node, Role, Step
from exogen.graph.steps import Calculation, Computation, Expression
from exogen.graph.symbols import Symbol
from exogen.metrology.conventions import Convention
from exogen.metrology.units import ONE, Unit
from exogen.notices import Notice
from exogen.questions.which import Rank
from exogen.uncertainty import comparison, statistics, type_a, type_b
from exogen.uncertainty.handle import Handle, node_of
from exogen.uncertainty.type_b import Sources


class Calculations(Bench):
    def __init__(self, convention: Convention, variants: Mapping[str, str], own_readings: bool = False) -> None:
        super().__init__(convention, variants, own_readings)
        self._mistakes: dict[str, Mistake] = {}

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
        expr = self._formula(formula)
        wanted = read_unit(unit) if unit is not None else formulas.natural_unit(graph, expr)
        for written in (expr, *also):
            check_unit(graph, name, as_formula(graph, written), wanted)
        step = self._step(name, expr, wanted)
        assert step.unit is not None
        node = Node(
            graph,
            checked_name(name),
            Symbol.from_name(name, symbol),
            step.unit,
            Role.DERIVED,
            step,
            is_series=step.is_series,
            propagates=True,
            draws=draws,
            tolerance=tolerance,
        )

        def like_it(other: Any) -> Expression:
            return Expression(graph, temperatures.meaning(graph, as_formula(graph, other), wanted).expr, node.unit)

        node.methods += (_within_reach(node, like_it(other)) for other in also)
        for code, wrong in (mistakes or {}).items():
            self._mistake(code, node, like_it(wrong))
        if (wrong_base := formulas.other_base(expr)) is not None:
            node.can_be_mistaken("logarithm-base", like_it(wrong_base))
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
        all_draws: Callable[..., Any] | None = None,
    ) -> Handle:
        """A Python function of other quantities, each passed in its own unit. Its uncertainty is by Monte-Carlo.

        `all_draws` does the same for a whole run at once, and quicker: an input that varies has a row a draw.
        """
        if not all(isinstance(node, Handle) for node in inputs):
            raise ModelError.of("compute-inputs")
        nodes = tuple(handle.node for handle in inputs)
        node = Node(
            self._graph,
            checked_name(name),
            Symbol.from_name(name, symbol),
            read_unit(unit),
            Role.COMPUTED,
            Computation(nodes, function, all_draws),
            is_series=series,
            propagates=True,
            draws=draws,
            tolerance=tolerance,
        )
        for code, wrong in (mistakes or {}).items():
            self._mistake(code, node, Calculation(nodes, wrong))
        return Handle(node)

    def sum(self, name: str, series: Any, unit: str | None = None, *, symbol: str | None = None) -> Handle:
        """The sum of a series, or of a formula of series."""
        rows = self._rows(name, series, unit)
        return Handle(statistics.total(rows, checked_name(name), Symbol.from_name(name, symbol)))

    def max(self, name: str, series: Any, unit: str | None = None, *, symbol: str | None = None) -> Handle:
        """The largest value of a series, or of a formula of series such as `abs(e)`."""
        return self._extreme("max", name, series, unit, symbol)

    def min(self, name: str, series: Any, unit: str | None = None, *, symbol: str | None = None) -> Handle:
        return self._extreme("min", name, series, unit, symbol)

    def paired(self, *series: Handle) -> None:
        """These series were read together, row by row: their means are correlated."""
        type_a.pair([node_of(one, "paired") for one in series])

    def z_score(self, name: str, a: Handle, b: Handle, *, symbol: str | None = None) -> Handle:
        """The gap between two values, over the uncertainty of that gap."""
        return Handle(comparison.z_score(checked_name(name), Symbol.from_name(name, symbol), *_compared(a, b)))

    def deviation(self, name: str, value: Handle, reference: Handle, *, symbol: str | None = None) -> Handle:
        """The relative deviation from a reference, in percent."""
        compared = _compared(value, reference)
        return Handle(comparison.relative_deviation(checked_name(name), Symbol.from_name(name, symbol), *compared))

    def reference(self, result: Handle, reference: Handle) -> None:
        """What the class's results are shown beside at the bench, where no z-score or deviation says so."""
        node, known = _compared(result, reference)
        comparison.check_comparable(node, known)
        self._model.references[node] = known

    def correlation(self, a: Handle, b: Handle) -> Handle:
        """The correlation coefficient of the errors of two results."""
        return Handle(comparison.correlation_coefficient(*_compared(a, b)))

    def which(self, name: str, condition: Any, *, symbol: str | None = None) -> Handle:
        """The rank, from 1, of the one value of a series that meets the condition."""
        graph, step = self._graph, Rank(Condition(self._graph, condition))
        return Handle(Node(graph, checked_name(name), Symbol.from_name(name, symbol), ONE, Role.RANK, step))

    def _formula(self, written: Any) -> Expr:
        return as_formula(self._graph, written)

    def _step(self, name: str, expr: Expr, unit: Unit) -> Expression:
        graph = self._graph
        if temperatures.names_a_difference(name) and not any(node.unit.offset for node in graph.nodes_in(expr)):
            unit = unit.difference
        meaning = temperatures.meaning(graph, expr, unit)
        if formulas.converts_percent(graph, expr, unit):
            self._model.warnings.append(Notice("check.percent-twice", line=model_line(), name=name))
        self._model.warnings += formulas.doubts(meaning, name, {node.sympy: node.name for node in graph.nodes_in(expr)})
        return Expression(graph, meaning.expr, meaning.unit)

    def _extreme(
        self, which: Literal["max", "min"], name: str, series: Any, unit: str | None, symbol: str | None
    ) -> Handle:
        rows = self._rows(name, series, unit)
        return Handle(statistics.extreme(rows, which, checked_name(name), Symbol.from_name(name, symbol)))

    def _rows(self, name: str, series: Any, unit: str | None) -> Node:
        """The series itself, or one that the key shows under its own formula."""
        if isinstance(series, Handle) and unit is None:
            return series.node
        graph, expr = self._graph, as_formula(self._graph, series)
        wanted = read_unit(unit) if unit is not None else formulas.natural_unit(graph, expr)
        check_unit(graph, name, expr, wanted)
        own = self._step(name, expr, wanted)
        step = Expression(graph, own.expr, own.unit, absolute=isinstance(expr, sympy.Abs))
        if not step.is_series:
            raise ModelError.of("not-a-series", name=step.typed, what=Notice("model.sum-or-extreme"))
        symbol = Symbol(step.typed, step.latex, step.typed)
        assert own.unit is not None
        return Node(graph, f"rows({name})", symbol, own.unit, Role.DERIVED, step, is_series=True, propagates=True)

    def _mistake(self, code: str, node: Node, step: Step) -> None:
        """One code on several quantities is one mistake, made on all of them at once."""
        mistake = self._mistakes.setdefault(code, Mistake(code))
        mistake.changes = {**mistake.changes, node: _within_reach(node, step)}
        node.mistakes.append(mistake)


def _within_reach(node: Node, step: Step) -> Step:
    """Another method or a mistake is a student's too, and a stored sheet does not keep the true values."""
    if not node.hidden and any(source.hidden for source in step.inputs):
        node.graph.refuse(ModelError.of("asks-true-value", node.line, name=node.name))
    return step


def _compared(a: object, b: object) -> tuple[Node, Node]:
    if not (isinstance(a, Handle) and isinstance(b, Handle)):
        raise ModelError.of("cannot-compare", name=str(b if isinstance(a, Handle) else a))
    return a.node, b.node
