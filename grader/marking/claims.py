"""What a student's formula says of the quantity asked."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from exogen.graph.node import Node
from exogen.graph.solution import Solution
from exogen.graph.steps import Calculation
from exogen.graph.values import Value
from exogen.metrology.units import BASE_UNITS, Unit
from exogen.questions.formula import Formula
from grader.notation import Equation, Expression

_EXACT, _WITH_DECIMALS = 1e-9, 2e-3  # the second for 3.14 or 1.732
# Unrelated sizes for the base units: a homogeneous formula does not notice a change of units.
_RESCALED = dict(zip(BASE_UNITS, (1.31, 1.73, 0.59, 1.13, 0.83, 1.49, 0.71), strict=True))
# Coefficients and exponents are whole numbers up to this one, or a half. Any other number is a figure.
_LARGEST_COEFFICIENT = 12


@dataclass(frozen=True)
class Claim:
    """A student's equation, as a way to the asked quantity."""

    question: Formula
    left: Expression | None  # None for the quantity alone
    right: Expression

    @classmethod
    def of(cls, question: Formula, equation: Equation) -> "Claim":
        left, right, asked = equation.left, equation.right, question.node.symbol.typed
        if left and asked in right.names and asked not in left.names:
            left, right = right, left
        return cls(question, left if left and asked in left.names else None, right)

    @property
    def asked(self) -> str:
        return self.question.node.symbol.typed

    @property
    def inputs(self) -> dict[str, Node]:
        names = self.right.names | (self.left.names if self.left else frozenset())
        return {name: self.question.symbols[name] for name in sorted(names - {self.asked})}

    def values(self, solution: Solution) -> dict[str, float]:
        return {name: float(solution.in_si(node) - self.question.zero_of(node)) for name, node in self.inputs.items()}

    def gives(self, values: Mapping[str, float], asked: float) -> bool:
        """Whether the equation holds when the asked quantity has that value."""
        left = self.left.evaluate({**values, self.asked: asked}) if self.left else asked
        right = self.right.evaluate(values)
        if self.question.step.absolute:
            left, right = abs(left), abs(right)
        return math.isclose(left, right, rel_tol=_WITH_DECIMALS if self.right.approximate else _EXACT)

    def solve(self, values: Mapping[str, Value]) -> Value:
        """The asked quantity, where the left side is a power of it, as u(y)/y and u(y)² are."""
        right: Value = self.right.evaluate_many(values)
        if self.left:
            one, two = (self.left.evaluate_many({**values, self.asked: x}) for x in (1.0, 2.0))
            with np.errstate(all="ignore"):
                right = (right / one) ** (1 / np.log2(two / one))
        return np.abs(right) if self.question.step.absolute else right

    def equals(self, trials: Sequence[Solution], wanted: Callable[[Solution], float]) -> bool:
        """Whether it gives those values, in SI, on all the trials. `0*u = 0` holds too, and says nothing of u."""
        zero = self.question.zero_of(self.question.node)
        holds = all(self.gives(self.values(trial), wanted(trial) - zero) for trial in trials)
        return holds and not self.gives(self.values(trials[0]), 1.5 * (wanted(trials[0]) - zero))

    def is_homogeneous(self, trial: Solution) -> bool:
        def factor(node: Node) -> float:
            return math.prod(_RESCALED.get(name, 1) ** float(power) for name, power in node.unit.dimension)

        values = self.values(trial)
        before = float(self.solve(values))
        after = float(self.solve({name: value * factor(self.inputs[name]) for name, value in values.items()}))
        # A formula with no value here may be anything: it is not accused.
        return not math.isfinite(before) or math.isclose(after, before * factor(self.question.node), rel_tol=1e-6)

    @property
    def has_figures(self) -> bool:
        """Whether some of its numbers stand for quantities, whose dimension they do not show."""
        numbers = [float(text) for kind, text in self.right.steps if kind in ("number", "rounded")]
        return any(x != 0.5 and not (x.is_integer() and x <= _LARGEST_COEFFICIENT) for x in numbers)

    def as_step(self, unit_of: Callable[[Node], Unit]) -> Calculation:
        """As it is worked out by a student who takes each number, and the result, in that unit."""
        node, inputs = self.question.node, self.inputs
        units, result = [unit_of(source) for source in inputs.values()], unit_of(node)

        def function(*own: Value) -> Value:
            pairs = zip(inputs.items(), own, units, strict=True)
            values = {name: source.unit.convert(x, unit) for (name, source), x, unit in pairs}
            number: Value = result.convert(self.solve(values), node.unit)
            return number

        return Calculation(tuple(inputs.values()), function, function)
