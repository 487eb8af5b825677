"""The law that a fit adjusts, y = f(x; parameters), and the step that adjusts it."""

from abc import abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import sympy

from exogen.graph import algebra, printing
from exogen.graph.algebra import Expr
from exogen.graph.node import Evaluation, Node, Role
from exogen.graph.steps import Calculation
from exogen.graph.symbols import Symbol
from exogen.graph.values import Value
from exogen.metrology import least_squares
from exogen.metrology.statistics import Array
from exogen.metrology.units import Unit

# Gauss-Newton steps that take a draw from the sheet's own parameters to its least squares.
_REFITS = 4


@dataclass(frozen=True)
class Parameter:
    name: str
    symbol: Symbol
    unit: Unit
    role: Role
    placeholder: Expr  # stands for it in the law, until it has a node


class Law:
    """A formula in SI. Its methods take and give numbers in the units of the sheet, a draw to a row."""

    def __init__(self, formula: Expr, x: Node, y: Node, parameters: Sequence[Parameter]) -> None:
        self.formula, self.x, self.y, self.parameters = formula, x, y, parameters
        known = formula.free_symbols - {x.sympy, *(parameter.placeholder for parameter in parameters)}
        self.constants = tuple(x.graph[symbol] for symbol in sorted(known, key=str))

    @property
    def latex(self) -> str:
        names = {node.sympy: node.symbol.latex for node in (self.x, *self.constants)}
        names |= {parameter.placeholder: parameter.symbol.latex for parameter in self.parameters}
        shown = printing.as_displayed(self.formula, {self.x.sympy: self.x.unit}, self.y.unit)
        return f"{self.y.symbol.latex} = {printing.to_latex(shown, names)}"

    def curve(self, x: Array, parameters: Array, constants: Sequence[Value]) -> Array:
        return (self._at(self._functions[0], x, parameters, constants) - self.y.unit.offset) / self.y.unit.scale

    def slope(self, x: Array, parameters: Array, constants: Sequence[Value]) -> Array:
        """dy/dx, by which an error on x counts as one on y."""
        return self._at(self._functions[1], x, parameters, constants) * self.x.unit.scale / self.y.unit.scale

    def jacobian(self, x: Array, parameters: Array, constants: Sequence[Value]) -> Array:
        columns = [
            self._at(function, x, parameters, constants) * parameter.unit.scale / self.y.unit.scale
            for parameter, function in zip(self.parameters, self._functions[2:], strict=True)
        ]
        return np.stack(np.broadcast_arrays(*columns), axis=-1)

    @cached_property
    def _functions(self) -> list[Callable[..., Array]]:
        """The law, then its derivative with respect to x and to each parameter."""
        variables = [self.x.sympy, *(parameter.placeholder for parameter in self.parameters)]
        formulas = [self.formula, *(sympy.diff(self.formula, variable) for variable in variables)]
        symbols = [*variables, *(node.sympy for node in self.constants)]
        return [algebra.compile_expression(formula, symbols) for formula in formulas]

    def _at(self, function: Callable[..., Array], x: Array, parameters: Array, constants: Sequence[Value]) -> Array:
        units = [self.x.unit, *(parameter.unit for parameter in self.parameters), *(n.unit for n in self.constants)]
        values = [x, *(parameters[..., [rank]] for rank in range(len(self.parameters))), *constants]
        in_si = [value * unit.scale + unit.offset for value, unit in zip(values, units, strict=True)]
        return np.asarray(function(*in_si) + np.zeros(np.shape(x)))


class Adjustment(Calculation):
    """One step with several outputs: the parameters of a law.

    Its inputs are x, y, the law's constants, the weights if there are any, and for a curve the values to start from.
    """

    def __init__(self, law: Law, weights: Node | None, start: Sequence[Node] = ()) -> None:
        self.law, self.weights = law, weights
        inputs = (law.x, law.y, *law.constants, *([weights] if weights else []), *start)
        super().__init__(inputs, self._solve)

    @abstractmethod
    def _solve(self, *inputs: Value) -> Array: ...

    def split(self, inputs: Sequence[Value]) -> tuple[Array, Array, Sequence[Value], Array]:
        """x, y, the constants, and a weight for each point."""
        x, y, count = np.asarray(inputs[0], float), np.asarray(inputs[1], float), len(self.law.constants)
        weights = np.broadcast_to(inputs[2 + count] if self.weights else 1.0, y.shape[-1:])
        return x, y, inputs[2 : 2 + count], weights

    def points(self, solution: Evaluation) -> tuple[Array, Array, Sequence[Value], Array]:
        return self.split([solution.value(node) for node in self.inputs])

    def over_draws(self, solution: Evaluation, inputs: Sequence[Value], count: int, *, linear: bool = False) -> Array:
        """From the sheet's own parameters. To first order, every draw has the sheet's own derivatives too."""
        law, (x, y, constants, weights) = self.law, self.split(inputs)
        parameters = np.asarray(self.value(solution))
        own_x, _, own_constants, _ = self.points(solution)
        jacobian = law.jacobian(own_x, parameters, own_constants)
        for refit in range(1 if linear else _REFITS):
            jacobian = law.jacobian(x, parameters, constants) if refit else jacobian
            gaps = y - law.curve(x, parameters, constants)
            parameters = parameters + np.einsum("...pn,...n->...p", least_squares.influence(jacobian, weights), gaps)
        return np.broadcast_to(parameters, (count, len(law.parameters)))


class StraightLine(Adjustment):
    """y = a x + b, or y = a x for a law with one parameter."""

    def _solve(self, *inputs: Value) -> Array:
        law, (x, y, _, weights) = self.law, self.split(inputs)
        solve = least_squares.line if len(law.parameters) == 2 else least_squares.line_through_origin
        found = solve(x, y, weights if self.weights else None)
        natural = (law.y.unit / law.x.unit, law.y.unit)
        return np.stack([natural[i].convert(found[..., i], p.unit) for i, p in enumerate(law.parameters)], axis=-1)

    def over_draws(self, solution: Evaluation, inputs: Sequence[Value], count: int, *, linear: bool = False) -> Array:
        return super().over_draws(solution, inputs, count, linear=True) if linear else self._solve(*inputs)


class Curve(Adjustment):
    """Any other law, from a rough value of each parameter."""

    def _solve(self, *inputs: Value) -> Array:
        law, (x, y, constants, weights) = self.law, self.split(inputs)
        start = np.array(inputs[-len(law.parameters) :], float)
        root = np.sqrt(weights)
        return least_squares.curve(
            lambda parameters: (law.curve(x, parameters, constants) - y) * root,
            lambda parameters: law.jacobian(x, parameters, constants) * root[:, None],
            start,
        )
