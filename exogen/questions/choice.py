"""One option among several. Which is right follows from the student's own data."""

import itertools
import re
import string
from collections.abc import Mapping
from typing import Any, Self

import sympy

from exogen.graph.conditions import Condition
from exogen.graph.errors import ModelError
from exogen.graph.node import Graph
from exogen.graph.solution import Solution
from exogen.messages import say
from exogen.questions.base import Question, Words

# Two sides that differ by less than this, beyond what rounding may do, are a near tie.
MARGIN = 0.03


class Choice(Question):
    """`Choice("key")` has a fixed answer. `Choice(a=x < y, b=True)` takes the first condition that holds.

    The text lists the options by key, and may add wrong ones.
    """

    kind = "choice"
    takes_options = lists_options = True

    def __init__(self, right: str | None = None, /, **conditions: Any) -> None:
        given = {right: True} if isinstance(right, str) else conditions
        # The text must be able to list each key: a budget's mean(v) becomes mean_v.
        self._given = {"_".join(re.findall(r"[\w-]+", key)): condition for key, condition in given.items()}
        if not self._given or (right is not None and not isinstance(right, str)):
            raise ModelError.of("choice-empty")

    def in_order(self) -> Self:
        """List the options as the text does, and not in another order for each student."""
        self.keeps_order = True
        return self

    def bind(self, graph: Graph) -> None:
        self.conditions = {key: Condition(graph, condition) for key, condition in self._given.items()}
        self.nodes = tuple(dict.fromkeys(node for c in self.conditions.values() for node in c.nodes))
        for node in self.nodes:
            if node.is_series:
                raise ModelError.of("choice-series", name=node.name)
            if node.hidden:
                raise ModelError.of("choice-true-value", name=node.name)

    def keys(self, solution: Solution) -> list[str]:
        return list(self.conditions)

    def right(self, solution: Solution) -> str:
        return next((key for key, condition in self.conditions.items() if condition.holds(solution)), "")

    def possible(self, solution: Solution, margin: float = 0) -> set[str]:
        """The options that a careful student may reach."""
        found = set()
        for key, condition in self.conditions.items():
            always, ever = condition.bounds(solution, margin)
            if ever:
                found.add(key)
            if always:
                return found
        return found if len(found) > 1 else found | {""}

    def is_fair(self, solution: Solution) -> bool:
        return len(self.possible(solution, MARGIN)) == 1

    def tied(self, solution: Solution) -> set[str]:
        """The options of a near tie on the student's own readings, which cannot be drawn again. Else none."""
        near = self.possible(solution, MARGIN) - {""} if solution.simulated and not self.is_fair(solution) else set()
        return near if len(near) > 1 else set()

    def answer(self, solution: Solution, words: Words) -> str:
        return f"{letter(words.options, self.right(solution))})"

    def expected_text(self, solution: Solution, words: Words) -> str:
        key = self.right(solution)
        return f"{letter(words.options, key)}) {words.options[key]}"

    def hint(self, solution: Solution, lang: str) -> str:
        return say(lang, "worksheet.hint-choice")


class Smallest(Choice):
    """The option whose quantity is the smallest: `Smallest(colour=V_col.s, pH=V_pH.s)`."""

    def __init__(self, options: Mapping[str, Any] | None = None, /, **named: Any) -> None:
        values = {key: sympy.sympify(x, strict=True) for key, x in {**(options or {}), **named}.items()}
        if len(values) < 2:
            raise ModelError.of("nothing-to-compare", kind=type(self).__name__)
        pairs = list(itertools.permutations(values, 2))
        beats = {key: [self._beats(values[a], values[b]) for a, b in pairs if a == key] for key in values}
        super().__init__(**{key: sympy.And(*conditions) for key, conditions in beats.items()})

    @staticmethod
    def _beats(a: Any, b: Any) -> Any:
        return sympy.Lt(a, b, evaluate=False)


class Largest(Smallest):
    """The option whose quantity is the largest: `Largest(c.budget)` has one for each input."""

    @staticmethod
    def _beats(a: Any, b: Any) -> Any:
        return sympy.Lt(b, a, evaluate=False)


def letter(options: Mapping[str, object], key: str) -> str:
    return string.ascii_lowercase[list(options).index(key)]
