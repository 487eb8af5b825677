"""A fit: its parameters with their uncertainties, and the quantities that tell whether it is good."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
import sympy

from exogen.graph.algebra import Expr, quadrature
from exogen.graph.errors import ModelError
from exogen.graph.formulas import spare_symbol
from exogen.graph.node import Estimator, Evaluation, Node, Role, Scatter, Source, Step
from exogen.graph.steps import Calculation, Expression, Output
from exogen.graph.symbols import Symbol
from exogen.graph.values import Math, Span, Value, slot
from exogen.metrology import least_squares
from exogen.metrology.rounding import at_most, to_decimal
from exogen.metrology.statistics import Array
from exogen.metrology.units import ONE, Unit
from exogen.metrology.writing import Written
from exogen.uncertainty import rows, statistics, type_a
from exogen.uncertainty.combining import add_uncertainty
from exogen.uncertainty.laws import Adjustment, StraightLine
from exogen.uncertainty.propagation import row_uncertainty

# Where the uncertainty of the parameters comes from: the scatter of the points, or what is stated about them.
Basis = Literal["residuals", "points"]


@dataclass(eq=False)
class Fit:
    """Making one adds its parameters to the graph. The rest is added when it is first needed."""

    step: Adjustment
    basis: Basis
    draws: int | None  # the parameters' uncertainties are found by a Monte-Carlo run of that many draws

    def __post_init__(self) -> None:
        law = self.law = self.step.law
        self.x, self.y, self.graph = law.x, law.y, law.x.graph
        self.label = ", ".join(parameter.name for parameter in law.parameters)
        self.node = Node(
            self.graph,
            f"fit({self.label})",
            Symbol("fit", "f", "f"),
            ONE,
            Role.FIT,
            self.step,
            is_series=True,
            propagates=True,
        )
        self._shared = rows.shared_inputs(self.node)
        self.parameters = tuple(self._parameter(rank) for rank in range(len(law.parameters)))
        for code, holds in (("fit-points", self._has_points_to_spare), ("fit-fails", self._converges)):
            self.graph.assume(holds, ModelError.of(code, self.node.line, fit=self.label), code, self.node)

    @property
    def is_line(self) -> bool:
        return isinstance(self.step, StraightLine)

    def formula(self, x: Expr) -> Expr:
        """The fitted law at x."""
        nodes = {p.placeholder: node.sympy for p, node in zip(self.law.parameters, self.parameters, strict=True)}
        at_x: Expr = self.law.formula.xreplace({**nodes, self.x.sympy: x})
        return at_x

    # The parameters.

    def _parameter(self, rank: int) -> Node:
        parameter, y = self.law.parameters[rank], self.y
        if self.basis == "residuals":
            scatter = Scatter(
                lambda solution: self._influence(solution)[rank] / self._root_weights(solution), self._gaps
            )
            estimator = Estimator(y, self._shared, lambda: self._from_residuals(rank), scatter)
        elif self.draws:
            estimator = None
        else:
            independent_rows = rows.is_row_by_row(self.x) and rows.is_row_by_row(y)
            estimator = Estimator(y, self._shared, (lambda: self._from_points(rank)) if independent_rows else None)
        return Node(
            self.graph,
            parameter.name,
            parameter.symbol,
            parameter.unit,
            parameter.role,
            Output(self.node, rank, self._note(parameter.role), {"law": self.law.latex}),
            subject=(self.x, y),
            propagates=self.basis == "points",
            draws=self.draws,
            estimator=estimator,
        )

    def _note(self, role: Role) -> str:
        weighted = "weighted-" if self.step.weights else ""
        if not self.is_line:
            return f"{weighted}curve"
        if len(self.law.parameters) == 1:
            return f"{weighted}through-origin"
        return f"{weighted}slope" if role is Role.SLOPE else f"{weighted}intercept"

    def _from_residuals(self, rank: int) -> tuple[Step, dict[str, Step]]:
        """GUM H.3.2: each point has the deviation of the residuals."""
        spread = self.reduced_chi2 if self.step.weights else self.s

        def function(influence: Array, weights: Array, value: Value) -> Value:
            each = np.sqrt(value / weights) if self.step.weights else value
            return np.float64(np.linalg.norm(influence[rank] * each))

        step = self._on_influence(function, (spread,), lambda solution: self._working(solution, rank, spread))
        step.note = "from-residuals" if self.is_line and not self.step.weights else "scaled-covariance"
        return step, _squared(step)

    def _from_points(self, rank: int) -> tuple[Step, dict[str, Step]]:
        """Each point has its stated uncertainty."""
        step = self._on_influence(
            lambda influence, _, u: np.float64(np.linalg.norm(influence[rank] * u)), (self.point_u,), None
        )
        step.note = "covariance"
        mistakes = _squared(step)
        # What curve_fit gives without absolute_sigma=True, and polyfit without cov="unscaled".
        chi2 = self.reduced_chi2
        rescaled = Calculation((*step.inputs, chi2), lambda *x: step.function(*x[:-1]) * np.sqrt(x[-1]))
        return step, mistakes | {"covariance-rescaled": rescaled}

    def _on_influence(
        self,
        function: Callable[..., Value],
        more: tuple[Node, ...],
        explain: Callable[[Evaluation], list[Math]] | None,
    ) -> Calculation:
        """A step that is given the influence of each point on the parameters, the weights, then the nodes `more`."""
        count = len(self.step.inputs)

        def on_points(parameters: Array, *inputs: Value) -> Value:
            x, _, constants, weights = self.step.split(inputs[:count])
            influence = least_squares.influence(self.law.jacobian(x, parameters, constants), weights)
            return function(influence, weights, *inputs[count:])

        return Calculation((self.node, *self.step.inputs, *more), on_points, explain=explain)

    def _working(self, solution: Evaluation, rank: int, s: Node) -> list[Math]:
        """The textbook's formulas, which hold for an unweighted line."""
        if not self.is_line or self.step.weights:
            return []
        values, x = solution.array(self.x), self.x.symbol
        through_origin = len(self.parameters) == 1
        squares = np.sum(np.square(values if through_origin else values - values.mean()))
        gap = x.latex if through_origin else f"{x.latex} - {x.barred().latex}"
        named = s.symbol.latex, rf"\sum \left({gap}\right)^{{2}}", "n", x.barred().latex
        numbers = (
            solution.written(s),
            _short(squares, self.x.unit**2),
            Written(to_decimal(values.size)),
            _short(values.mean(), self.x.unit.difference),
        )

        def written(s: str, squares: str, n: str, mean: str) -> str:
            if rank == 0:
                return rf"\frac{{{s}}}{{\sqrt{{{squares}}}}}"
            return rf"{s} \times \sqrt{{\frac{{1}}{{{n}}} + \frac{{\left({mean}\right)^{{2}}}}{{{squares}}}}}"

        return [Math(written(*named)), Math(written(*map(slot, range(4))), numbers)]

    def _influence(self, solution: Evaluation) -> Array:
        x, _, constants, weights = self.step.points(solution)
        return least_squares.influence(self.law.jacobian(x, solution.array(self.node), constants), weights)

    def _root_weights(self, solution: Evaluation) -> Array:
        return np.sqrt(self.step.points(solution)[3])

    def _gaps(self, solution: Evaluation) -> Array:
        x, y, constants, _ = self.step.points(solution)
        return y - self.law.curve(x, solution.array(self.node), constants)

    def _has_points_to_spare(self, solution: Evaluation) -> bool:
        size = solution.array(self.y).size
        return solution.array(self.x).size == size and size >= len(self.parameters) + (self.basis == "residuals")

    def _converges(self, solution: Evaluation) -> bool:
        found = solution.array(self.node) if self.is_line else self._influence(solution)
        return bool(np.all(np.isfinite(found)))

    # How well it fits.

    @cached_property
    def residuals(self) -> Node:
        unit, symbol = self.y.unit.difference, spare_symbol(self.graph, "e", "epsilon", "xi")
        step = Expression(self.graph, self.y.sympy - self.formula(self.x.sympy), unit, note="residuals")
        return Node(self.graph, f"residuals({self.label})", symbol, unit, Role.RESIDUALS, step, is_series=True)

    @cached_property
    def point_u(self) -> Node:
        """The uncertainty of each residual: that of y, with that of x brought in by the slope."""
        if not rows.has_stated_rows(self.x, self.y):
            raise ModelError.of("no-point-uncertainty", name=self.y.name)
        terms = [row_uncertainty(self.y).sympy] if rows.has_stated_rows(self.y) else []
        if not rows.has_stated_rows(self.x):
            return row_uncertainty(self.y)
        terms.append(sympy.diff(self.formula(self.x.sympy), self.x.sympy) * row_uncertainty(self.x).sympy)
        step = Expression(self.graph, quadrature(terms), self.y.unit.difference, absolute=True, note="x-errors")
        return add_uncertainty(self.y, f"u(residuals({self.label}))", self.residuals.symbol.inside("u"), step)

    @cached_property
    def normalised_residuals(self) -> Node:
        """Each residual over its uncertainty, or over their deviation if the points have none."""
        e, graph = self.residuals, self.graph
        u = self.point_u if rows.has_stated_rows(self.x, self.y) else self.s
        step = Expression(graph, e.sympy / u.sympy, ONE, note="normalised-residuals")
        name, symbol = f"normalised_residuals({self.label})", Symbol("E_N", r"E_{\mathrm{N}}", "E_N")
        node = Node(graph, name, symbol, ONE, Role.RESIDUALS, step, is_series=True)
        node.can_be_mistaken("not-normalised", Expression(graph, e.sympy, None), self.y)
        return node

    @cached_property
    def s(self) -> Node:
        """The standard deviation of the residuals, with one degree of freedom less for each parameter."""
        count, gap = len(self.parameters), self.residuals.symbol

        def deviation(lost: int) -> Calculation:
            return self._on_residuals(lambda e: np.sqrt(np.sum(e**2) / np.float64(e.size - lost)))

        def explain(solution: Evaluation) -> list[Math]:
            e = solution.array(self.residuals)
            numbers = _short(np.sum(e**2), self.y.unit**2), Written(to_decimal(e.size))
            filled = Math(rf"\sqrt{{\frac{{{slot(0)}}}{{{slot(1)} - {count}}}}}", numbers)
            return [Math(rf"\sqrt{{\frac{{\sum {gap.latex}^{{2}}}}{{n - {count}}}}}"), filled]

        step = deviation(count)
        step.explain = explain
        symbol = Symbol(f"s_{gap.typed}", f"s_{{{gap.latex}}}", f"s_{gap.label}")
        node = add_uncertainty(self.y, f"s({self.label})", symbol, step)
        for lost in range(count)[:2]:
            node.can_be_mistaken("degrees-of-freedom", deviation(lost))
        return node

    @cached_property
    def chi2(self) -> Node:
        step = self._on_residuals(lambda e, u: np.sum((e / u) ** 2), self.point_u)
        gap, u = self.residuals.symbol.latex, self.point_u.symbol.latex
        step.explain = lambda _: [Math(rf"\sum \left(\frac{{{gap}}}{{{u}}}\right)^{{2}}")]
        node = Node(self.graph, f"chi2({self.label})", Symbol("chi2", r"\chi^{2}", "χ²"), ONE, Role.GOODNESS, step)
        node.can_be_mistaken("not-normalised", self._on_residuals(lambda e: np.sum(e**2)), self.y)
        node.can_be_mistaken("chi2-not-squared", self._on_residuals(lambda e, u: np.sum(e**2 / u), self.point_u))
        return node

    @cached_property
    def reduced_chi2(self) -> Node:
        graph, chi2, n = self.graph, self.chi2.sympy, type_a.count(self.y).sympy
        step = Expression(graph, chi2 / (n - len(self.parameters)), ONE, note="reduced-chi2")
        symbol = Symbol("chi2_r", r"\chi^{2}_{\mathrm{r}}", "χ²_r")
        node = Node(graph, f"reduced_chi2({self.label})", symbol, ONE, Role.GOODNESS, step)
        node.can_be_mistaken("chi2-not-reduced", Expression(graph, chi2, ONE))
        for lost in range(len(self.parameters))[:2]:
            node.can_be_mistaken("degrees-of-freedom", Expression(graph, chi2 / (n - lost), ONE))
        return node

    def _on_residuals(self, function: Callable[..., Value], *more: Node) -> Calculation:
        return _OnResiduals(self.residuals, function, more)

    def on_the_line(self, reading: Node) -> Node:
        """A reading of y, or the mean of several, with the deviation of the fit's own points (EURACHEM, E.4)."""
        graph, series = self.graph, reading if reading.is_series else reading.sample
        name, unit = f"{(series or reading).name} on ({self.label})", reading.unit.difference
        if known := graph.find(name):
            return known
        if series is None:
            step = Expression(graph, reading.sympy, reading.unit)
            node = Node(graph, name, reading.symbol, reading.unit, Role.COPY, step, subject=(reading,), propagates=True)
            node.sources.append(Source(self.s, "normal", "series"))
            return node

        def formula() -> tuple[Step, dict[str, Step]]:
            step = Expression(graph, self.s.sympy / sympy.sqrt(type_a.count(series).sympy), unit, note="on-the-line")
            return step, {"forgot-sqrt-n": Expression(graph, self.s.sympy, unit)}

        estimator = statistics.by_scatter(series, formula, statistics.equal_weights(series))
        step = Expression(graph, statistics.mean(series).sympy, reading.unit)
        return statistics.statistic(name, series.symbol.barred(), Role.COPY, step, estimator)


class _OnResiduals(Calculation):
    """A sum of squared residuals. Rounding a parameter moves them all together, and either way adds to the sum."""

    def __init__(self, residuals: Node, function: Callable[..., Value], more: tuple[Node, ...]) -> None:
        super().__init__((residuals, *more), function)
        formula = residuals.step
        assert isinstance(formula, Expression)
        count = len(formula.inputs)
        self._opened = Calculation(
            (*formula.inputs, *more), lambda *inputs: function(formula.function(*inputs[:count]), *inputs[count:])
        )

    def span(self, solution: Evaluation) -> Span:
        return Span.over([self.value(solution), *self._opened.span(solution)])


def _short(value: Value, unit: Unit) -> Written:
    return Written(at_most(to_decimal(float(value)), 5), None, unit)


def _squared(step: Calculation) -> dict[str, Step]:
    """The diagonal of a covariance matrix holds variances."""
    return {"variance-for-deviation": Calculation(step.inputs, lambda *inputs: step.function(*inputs) ** 2)}
