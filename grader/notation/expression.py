"""A student's formula, as steps for a stack of floats: evaluating it runs none of the student's text."""

import math
import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from grader.notation.errors import Unreadable

Step = tuple[Literal["number", "rounded", "name", "function", "operator"], str]
Steps = tuple[Step, ...]

FUNCTIONS: dict[str, Callable[[float], float]] = {
    **{"sqrt": math.sqrt, "cbrt": math.cbrt, "abs": math.fabs, "neg": operator.neg},
    **{"exp": math.exp, "ln": math.log, "log10": math.log10, "radians": math.radians},
    **{"sin": math.sin, "cos": math.cos, "tan": math.tan},
    **{"asin": math.asin, "acos": math.acos, "atan": math.atan},
}
_OPERATORS: dict[str, Callable[[float, float], float]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": math.pow,
}
# The same, on arrays.
_NUMPY_NAMES = {"abs": "fabs", "neg": "negative", "ln": "log", "asin": "arcsin", "acos": "arccos", "atan": "arctan"}
_NUMPY_OPERATORS = {"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide, "^": np.power}


@dataclass(frozen=True)
class Expression:
    steps: Steps

    @property
    def names(self) -> frozenset[str]:
        """The symbols of the exercise that it uses."""
        return frozenset(text for kind, text in self.steps if kind == "name")

    @property
    def approximate(self) -> bool:
        """Whether it holds a decimal of three digits or more, which may stand for π or √3."""
        return any(kind == "rounded" for kind, _ in self.steps)

    def evaluate(self, values: Mapping[str, float]) -> float:
        """The value, or nan on an overflow, a domain error or a name that `values` lacks."""
        stack: list[float] = []
        try:
            for kind, text in self.steps:
                if kind == "operator":
                    right = stack.pop()
                    result = _OPERATORS[text](stack.pop(), right)
                elif kind == "function":
                    result = FUNCTIONS[text](stack.pop())
                else:
                    result = float(values[text] if kind == "name" else text)
                if not math.isfinite(result):
                    return math.nan
                stack.append(result)
        except (ArithmeticError, KeyError, TypeError, ValueError):
            return math.nan
        return stack[0]

    def evaluate_many(self, values: Mapping[str, Any]) -> Any:
        """On all the draws of a simulation at once. Where there is no value, it gives nan or inf."""
        stack: list[Any] = []
        with np.errstate(all="ignore"):
            for kind, text in self.steps:
                if kind == "operator":
                    right = stack.pop()
                    stack.append(_NUMPY_OPERATORS[text](stack.pop(), right))
                elif kind == "function":
                    stack.append(getattr(np, _NUMPY_NAMES.get(text, text))(stack.pop()))
                else:
                    stack.append(np.float64(1) * (values.get(text, np.nan) if kind == "name" else float(text)))
        return stack[0]


@dataclass(frozen=True)
class Equation:
    """`left` is None when there is no left side, or when it is only a label."""

    left: Expression | None
    right: Expression
    # Why the text could not be read as it stands. This reading is then a guess, which only a right formula confirms.
    doubt: Unreadable | None = field(default=None, compare=False)
