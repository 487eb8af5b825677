"""What an author holds of a fit: its parameters, its residuals, and the values that are read on it."""

from typing import Any, Self

import sympy

from exogen.authoring.bench import checked_name
from exogen.authoring.readings import read_unit
from exogen.graph import temperatures
from exogen.graph.algebra import Expr
from exogen.graph.errors import ModelError, model_line
from exogen.graph.formulas import as_formula, check_unit
from exogen.graph.node import Node, Role
from exogen.graph.steps import Expression
from exogen.graph.symbols import Symbol
from exogen.notices import Notice
from exogen.uncertainty import rows, statistics
from exogen.uncertainty.fits import Fit
from exogen.uncertainty.handle import Handle, node_of


class FitHandle(tuple[Handle, ...]):
    """It unpacks to its parameters: `a, b = lab.fit(x, y)`."""

    _fit: Fit
    _warnings: list[Notice]

    def __new__(cls, fit: Fit, warnings: list[Notice]) -> Self:
        handle = super().__new__(cls, map(Handle, fit.parameters))
        handle._fit, handle._warnings = fit, warnings
        return handle

    @property
    def residuals(self) -> Handle:
        """The series y − f(x)."""
        return Handle(self._fit.residuals)

    @property
    def normalised_residuals(self) -> Handle:
        """Each residual over its uncertainty."""
        return Handle(self._fit.normalised_residuals)

    @property
    def s(self) -> Handle:
        """The standard deviation of the residuals."""
        return Handle(self._fit.s)

    @property
    def chi2(self) -> Handle:
        return Handle(self._fit.chi2)

    @property
    def reduced_chi2(self) -> Handle:
        """χ² over its degrees of freedom."""
        return Handle(self._fit.reduced_chi2)

    def y_at(self, name: str, x: Any, unit: str | None = None, *, symbol: str | None = None) -> Handle:
        """The law's value at x, with the uncertainty of the parameters and of x. A bare number is in the unit of x."""
        fit = self._fit
        at = as_formula(fit.graph, x)
        if at.is_number:
            at = _set_value(name, at, fit.x)
        else:
            check_unit(fit.graph, name, at, fit.x.unit)
        return _read(name, fit.formula(temperatures.on_axis(at, fit.x)), fit.y, unit, symbol)

    def x_at(self, name: str, y: Any, unit: str | None = None, *, symbol: str | None = None) -> Handle:
        """The x that gives a reading y, or the mean of a series of readings.

        Where the fit's uncertainty comes from its residuals, readings that state none have their deviation too.
        A bare number, in the unit of y, and a `nominal` value are no readings: they are exact.
        """
        fit = self._fit
        if (written := as_formula(fit.graph, y)).is_number:
            at = _set_value(name, written, fit.y)
        else:
            check_unit(fit.graph, name, written, fit.y.unit)
            at = self._as_read(node_of(y, "x_at")).sympy
        return _read(name, _inverse(fit, temperatures.on_axis(at, fit.y)), fit.x, unit, symbol)

    def _as_read(self, reading: Node) -> Node:
        fit = self._fit
        if not scatters_like_the_points(fit, reading):
            return statistics.mean(reading) if reading.is_series else reading
        if _is_fixed(reading) and not (reading.is_series or reading.sample or _is_fixed(fit.y)):
            self._warnings.append(Notice("check.read-back-fixed", line=model_line(), name=reading.name))
        return fit.on_the_line(reading)


def scatters_like_the_points(fit: Fit, reading: Node) -> bool:
    """For a fit whose points have no uncertainty but their scatter, and readings that state none either."""
    if fit.basis != "residuals" or fit.step.weights or (reading.role is Role.COPY and not reading.propagates):
        return False
    series = reading if reading.is_series else reading.sample
    return not rows.has_stated_rows(series) if series else not reading.is_uncertain


def _is_fixed(node: Node) -> bool:
    """Whether it is the same on every sheet."""
    return all(not step.own and step.leaf.constant is not None for step in node.lineage if step.leaf)


def _set_value(name: str, number: Expr, axis: Node) -> Expr:
    """It stands in formulas under the symbol of its axis. A zero drops out of them, as in −b/a."""
    graph, unit = axis.graph, temperatures.as_declared(axis).unit
    if number.is_zero and not unit.offset:
        return sympy.S.Zero
    return Node(graph, f"at({name})", axis.symbol, unit, Role.COPY, Expression(graph, number, None)).sympy


def _read(name: str, formula: Expr, axis: Node, wanted: str | None, symbol: str | None) -> Handle:
    """The quantity whose value on that axis is `formula`."""
    graph, declared = axis.graph, temperatures.as_declared(axis)
    unit = declared.unit if wanted is None else read_unit(wanted)
    check_unit(graph, name, axis.sympy, unit)
    if temperatures.is_in_degrees(declared.unit):
        unit = unit.difference
    elif temperatures.is_in_degrees(axis.unit):
        formula += declared.unit.offset
    step = Expression(graph, formula, unit)
    written = Symbol.from_name(checked_name(name), symbol)
    return Handle(Node(graph, name, written, unit, Role.DERIVED, step, is_series=step.is_series, propagates=True))


def _inverse(fit: Fit, y: Expr) -> Expr:
    if fit.is_line:
        a, *b = (node.sympy for node in fit.parameters)
        return sympy.Add((y - (b[0] if b else fit.y.unit.offset or 0)) / a, fit.x.unit.offset or 0)
    x = sympy.Dummy(real=True)
    try:
        roots = sympy.solve(fit.formula(x) - y, x, check=False, rational=False)
    except NotImplementedError:
        roots = []
    if len(roots) != 1 or roots[0].has(sympy.LambertW, sympy.I):
        raise ModelError.of("no-inverse", fit=fit.label)
    root: Expr = roots[0]
    return root
