"""The part of `Lab` that fits laws to series."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import sympy

from exogen.authoring import formulas
from exogen.authoring.bench import checked_name
from exogen.authoring.calculations import Calculations
from exogen.authoring.fit_handle import FitHandle, scatters_like_the_points
from exogen.authoring.readings import in_unit, read_unit
from exogen.graph import algebra, temperatures
from exogen.graph.algebra import Expr
from exogen.graph.errors import ModelError, model_line
from exogen.graph.formulas import as_formula, check_unit
from exogen.graph.node import Method, Node, Role
from exogen.graph.steps import Calculation, Expression, SameAs
from exogen.graph.symbols import Symbol
from exogen.metrology import least_squares
from exogen.metrology.conventions import Convention
from exogen.metrology.units import Dimension, Unit
from exogen.notices import Notice
from exogen.uncertainty import rows, statistics
from exogen.uncertainty.fits import Basis, Fit
from exogen.uncertainty.handle import Handle
from exogen.uncertainty.laws import Adjustment, Curve, Law, Parameter, StraightLine
from exogen.uncertainty.monte_carlo import DEFAULT_DRAWS
from exogen.uncertainty.propagation import uncertainty as uncertainty_of


class Fitting(Calculations):
    def __init__(self, convention: Convention, variants: Mapping[str, str], own_readings: bool = False) -> None:
        super().__init__(convention, variants, own_readings)
        self._fits: list[Fit] = []

    def fit(
        self,
        x: Handle,
        y: Handle,
        *,
        names: Sequence[str] = ("a", "b"),
        units: Sequence[str | None] = (None, None),
        draws: int | None = None,
        weighted: bool = False,
        intercept: bool = True,
        uncertainty: Basis | None = None,
    ) -> FitHandle:
        """The slope and intercept of y = a x + b, or the slope alone without `intercept`.

        `weighted` gives each point the weight 1/u(y)². The uncertainty comes from the points where theirs is stated,
        and from the residuals otherwise; `uncertainty` chooses.
        """
        abscissa, ordinate = _series(x), _series(y)
        wanted = [(Role.SLOPE, ordinate.unit / abscissa.unit), (Role.INTERCEPT, ordinate.unit)][: 2 if intercept else 1]
        if isinstance(names, str) or isinstance(units, str) or min(len(names), len(units)) < len(wanted):
            raise ModelError.of("fit-names", count=len(wanted))
        parameters = []
        for name, unit, (role, natural) in zip(names, units, wanted, strict=False):
            parameters.append(parameter := _parameter(name, natural if unit is None else read_unit(unit), role))
            if parameter.unit.dimension != natural.dimension:
                raise ModelError.of("parameter-units", name=name, natural=str(natural), unit=str(parameter.unit))
        # A line goes through the numbers as they are displayed: its intercept is at 0 °C, not at 0 K.
        displayed = abscissa.sympy - abscissa.unit.offset if abscissa.unit.offset else abscissa.sympy
        start = parameters[1].placeholder if intercept else ordinate.unit.offset or 0
        law = Law(parameters[0].placeholder * displayed + start, abscissa, ordinate, parameters)
        step = StraightLine(law, statistics.weights(ordinate) if weighted else None)
        fit = self._add(step, uncertainty, draws or (None if weighted else DEFAULT_DRAWS))
        swapped = least_squares.line if intercept else least_squares.line_through_origin

        def slope(x: Any, y: Any) -> Any:
            return swapped(x, y)[..., 0][()]

        fit.parameters[0].can_be_mistaken("swapped-axes", Calculation((ordinate, abscissa), slope, slope))
        return FitHandle(fit, self._model.warnings)

    def fit_through_origin(
        self,
        name: str,
        x: Handle,
        y: Handle,
        unit: str | None = None,
        *,
        draws: int | None = None,
        weighted: bool = False,
        uncertainty: Basis | None = None,
    ) -> Handle:
        """The slope of y = a x."""
        (slope,) = self.fit(
            x, y, names=[name], units=[unit], draws=draws, weighted=weighted, intercept=False, uncertainty=uncertainty
        )
        return slope

    def fit_curve(
        self,
        x: Handle,
        y: Handle,
        law: Callable[..., Any],
        *,
        start: Sequence[Any],
        units: Sequence[str],
        names: Sequence[str] | None = None,
        draws: int | None = None,
        weighted: bool = False,
        uncertainty: Basis | None = None,
    ) -> FitHandle:
        """The parameters of any law, such as `lambda t, U_0, tau: U_0 * exp(-t / tau)`, which also names them.

        `start` holds a rough value of each, in its unit or as a formula of the readings.
        """
        abscissa, ordinate = _series(x), _series(y)
        if not callable(law):
            raise ModelError.of("law-function")
        names = names or list(inspect.signature(law).parameters)[1:]
        if not names or any(isinstance(given, str) or len(given) != len(names) for given in (start, units)):
            raise ModelError.of("curve-arguments", names=", ".join(names))
        parameters = [
            _parameter(name, read_unit(unit), Role.PARAMETER) for name, unit in zip(names, units, strict=True)
        ]
        formula = sympy.sympify(law(x, *(parameter.placeholder for parameter in parameters)), strict=True)
        if not formula.has(abscissa.sympy):  # the law takes x.degrees or x.kelvins
            copies = (node for node in self._graph.nodes.values() if node.role is Role.COPY and formula.has(node.sympy))
            abscissa = next((node for node in copies if node.subject == (abscissa,)), abscissa)
        _check_law(Law(formula, abscissa, ordinate, parameters))
        found = self._with_temperatures(Law(formula, abscissa, ordinate, parameters))
        guesses = [self._guess(parameter, written) for parameter, written in zip(found.parameters, start, strict=True)]
        weights = statistics.weights(ordinate) if weighted else None
        return FitHandle(self._add(Curve(found, weights, guesses), uncertainty, draws), self._model.warnings)

    def _with_temperatures(self, law: Law) -> Law:
        """In T_a + D·exp(−t/τ), T_a is a point on the Celsius scale and D a number of degrees."""
        known = {node.sympy: node for node in (law.x, *law.constants)}
        parameters = list(law.parameters)
        if law.y.unit.offset:
            in_celsius = [s for s, node in known.items() if node.unit.offset]
            in_celsius += [p.placeholder for p in parameters if p.unit.offset]
            points = temperatures.points_on_the_scale(law.formula, in_celsius) or in_celsius
            parameters = [p if p.placeholder in points else replace(p, unit=p.unit.difference) for p in parameters]
        units = {s: node.unit for s, node in known.items()} | {p.placeholder: p.unit for p in parameters}
        per_degree = [symbol for symbol, unit in units.items() if temperatures.has_degrees(unit)]
        meaning = temperatures.meaning_in(law.formula, units, law.y.unit, per_degree)
        names = {s: node.name for s, node in known.items()} | {p.placeholder: p.name for p in parameters}
        self._model.warnings += formulas.doubts(meaning, law.y.name, names)
        return Law(meaning.expr, law.x, law.y, parameters)

    def _guess(self, parameter: Parameter, written: Any) -> Node:
        """It has no uncertainty: where the search starts does not move where it ends."""
        graph, expr = self._graph, as_formula(self._graph, written)
        if not expr.is_number:
            check_unit(graph, parameter.name, expr, parameter.unit)
        step = Expression(graph, expr, None) if expr.is_number else in_unit(graph, expr, parameter.unit)
        if step.is_series or any(node.hidden for node in step.inputs):
            raise ModelError.of("curve-start", name=parameter.name)
        return Node(graph, f"start({parameter.name})", parameter.symbol, parameter.unit, Role.COPY, step)

    def _add(self, step: Adjustment, basis: Basis | None, draws: int | None) -> Fit:
        law = step.law
        stated = rows.has_stated_rows(law.x, law.y)
        if basis not in (None, "residuals", "points"):
            raise ModelError.of("fit-basis", basis=repr(basis))
        if basis == "points" and not stated:
            raise ModelError.of("no-point-uncertainty", name=law.y.name)
        basis = basis or ("points" if stated else "residuals")
        self._fits.append(fit := Fit(step, basis, draws if basis == "points" else None))
        return fit

    def _formula(self, written: Any) -> Expr:
        """In (mean(A) − b)/a the readings are read back on the line, as `x_at` does; their own scatter passes too."""
        graph, expr = self._graph, super()._formula(written)
        inputs = graph.nodes_in(expr)
        for fit in (fit for fit in self._fits if fit.is_line and set(fit.parameters) <= set(inputs)):
            for reading in (node for node in inputs if _is_read_back(expr, fit, node)):
                if reading.sample:
                    pooled, own = fit.on_the_line(reading), uncertainty_of(reading)
                    graph.methods.append(Method({uncertainty_of(pooled): SameAs(own, own.unit)}))
                    expr = expr.xreplace({reading.sympy: pooled.sympy})
                else:
                    self._model.warnings.append(Notice("check.read-back-exact", line=model_line(), name=reading.name))
        return expr


def _is_read_back(expr: Expr, fit: Fit, reading: Node) -> bool:
    """Whether the formula uses the reading and the line only through the x that they give."""
    if reading.is_series or reading.unit.dimension != fit.y.unit.dimension or reading in fit.parameters:
        return False
    if not scatters_like_the_points(fit, reading) or (reading.sample and rows.share_readings(reading.sample, fit.y)):
        return False
    x = sympy.Dummy()
    rest = sympy.simplify(expr.subs(reading.sympy, fit.formula(x)))
    return rest.free_symbols.isdisjoint(node.sympy for node in fit.parameters)


def _series(quantity: Handle) -> Node:
    if isinstance(quantity, sympy.Expr):
        raise ModelError.of("unnamed-formula", kind="fit")
    if not (isinstance(quantity, Handle) and quantity.node.is_series):
        raise ModelError.of("fit-series")
    return quantity.node


def _parameter(name: str, unit: Unit, role: Role) -> Parameter:
    # Symbols sort by name, and a law reads best with its parameters first.
    return Parameter(checked_name(name), Symbol.from_name(name), unit, role, sympy.Symbol(f"p_{name}", real=True))


def _check_law(law: Law) -> None:
    for parameter in law.parameters:
        if not law.formula.has(parameter.placeholder):
            raise ModelError.of("parameter-unused", name=parameter.name)
    for node in law.constants:
        if node.is_series or node.hidden:
            raise ModelError.of("law-constant", name=node.name)
    dimensions: dict[sympy.Basic, Dimension] = {node.sympy: node.unit.dimension for node in (law.x, *law.constants)}
    dimensions |= {parameter.placeholder: parameter.unit.dimension for parameter in law.parameters}
    found = algebra.dimension_of(law.formula, dimensions)
    if found != law.y.unit.dimension:
        wanted = algebra.describe(law.y.unit.dimension)
        raise ModelError.of("formula-units", name=law.y.name, found=algebra.describe(found), wanted=wanted)
