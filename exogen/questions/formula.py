"""A formula, right if it is equivalent to the model's."""

from collections.abc import Sequence
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np

from exogen.graph.errors import ModelError
from exogen.graph.node import Graph, Mistake, Node, Role, Step
from exogen.graph.solution import Solution
from exogen.graph.steps import Expression
from exogen.graph.values import Math, Value
from exogen.messages import say
from exogen.questions.base import Question, Words, need_quantity
from exogen.uncertainty import propagation
from exogen.uncertainty.handle import Handle, node_of
from exogen.uncertainty.monte_carlo import Simulation

_TRIALS = 4


class Formula(Question):
    """The formula of a derived quantity or of its uncertainty. `using` allows further symbols."""

    kind = "formula"
    needs_readings = False
    answer_lines = 2

    def __init__(self, quantity: Handle, *, using: Sequence[Handle] = ()) -> None:
        self.node = need_quantity(quantity, "Formula")
        self.using = tuple(node_of(symbol, "Formula") for symbol in using)
        self._trials = WeakKeyDictionary[Solution, list[Solution]]()

    def bind(self, graph: Graph) -> None:
        if not isinstance(self.node.step, Expression):
            raise ModelError.of("no-formula", name=self.node.name)
        self.step = _in_one_line(self.node.graph, self.node.step)

    @cached_property
    def symbols(self) -> dict[str, Node]:
        """What a student may write, by spelling. Where two share one, the nearer to the answer has it."""
        owner = [self.node.owner] if self.node.owner else []
        near = [*self.step.inputs, *self.using, *owner]
        far = [step for node in near for step in reversed(node.lineage)]
        earlier = [n for n in self.node.graph.nodes.values() if n.asked and str(n.sympy) < str(self.node.sympy)]
        symbols = {self.node.symbol.typed: self.node}
        for node in (*near, *far, *earlier):
            if not node.is_series and (node is self.node or self.node not in node.lineage):
                symbols.setdefault(node.symbol.typed, node)
        deviations = [name for name, node in symbols.items() if node.owner and name == f"s({node.owner.symbol.typed})"]
        if len(deviations) == 1:
            symbols.setdefault("s", symbols[deviations[0]])
        return symbols

    def zero_of(self, node: Node) -> float:
        """Where a symbol counts from, in SI: temperatures are kelvins, but in the equation of a line fitted to °C."""
        return node.unit.offset if self.step.counts_in_degrees else 0

    def trials(self, solution: Solution) -> list[Solution]:
        """The graph on readings shaken at seeded random, so that no two formulas agree by chance."""
        solution = solution.simulated or solution  # a student's own readings may hold a zero, or be missing
        if solution not in self._trials:
            rng = np.random.default_rng(0)
            self._trials[solution] = [self._shaken(solution, rng) for _ in range(_TRIALS)]
        return self._trials[solution]

    @cached_property
    def mistakes(self) -> list[tuple[Mistake, Expression]]:
        steps = [(mistake, mistake.changes[self.node]) for mistake in self.node.mistakes]
        return [
            (mistake, _in_one_line(self.node.graph, step)) for mistake, step in steps if isinstance(step, Expression)
        ]

    def mistake_codes(self) -> set[str]:
        return {mistake.code for mistake, _ in self.mistakes}

    def answer(self, solution: Solution, words: Words) -> str:
        return f"{self.node.symbol.typed} = {self.step.typed}"

    def wrong_answers(self, solution: Solution, words: Words) -> list[tuple[str, str]]:
        return [(mistake.code, f"{self.node.symbol.typed} = {step.typed}") for mistake, step in self.mistakes]

    def boxed(self, solution: Solution) -> Math:
        return Math(f"{self.node.symbol.latex} = {self.step.latex}")

    @cached_property
    def offered(self) -> list[Node]:
        """The symbols that the sheet lists: every input with its uncertainty, so that the list gives nothing away."""
        listed = dict.fromkeys([*self.step.inputs, *self.using])
        for node in list(listed):
            if node.owner and node.owner.known_u is node and self.node.is_uncertainty:
                listed[node.owner] = None
        return sorted((n for n in listed if not n.is_series), key=lambda n: (n.is_uncertainty, str(n.sympy)))

    def hint(self, solution: Solution, lang: str) -> str:
        return say(lang, "worksheet.hint-formula", symbols=", ".join(f"`{n.symbol.typed}`" for n in self.offered))

    @cached_property
    def _first_order(self) -> dict[Node, Step]:
        """An identity between formulas cannot be checked through the noise of a simulation."""
        steps: dict[Node, Step] = {}
        for node in self.symbols.values():
            if isinstance(node.step, Simulation) and (step := propagation.first_order_step(node.step.target)):
                steps[node] = step
        return steps

    def _shaken(self, solution: Solution, rng: np.random.Generator) -> Solution:
        steps = [node.step for node in self.node.graph.nodes.values() if node.step]
        # A whole number that goes into a Python function, such as the width of a window, must stay whole.
        passed = {node for step in steps if not isinstance(step, Expression) for node in step.inputs}
        for spread in (0.3, 0.1, 0.03, 0.01, 0.001):
            readings: dict[Node, Value] = {
                node: x
                if isinstance(x, int) and node in passed
                else x * rng.uniform(1 - spread, 1 + spread, np.shape(x))
                for node, x in sorted(solution.readings.items(), key=lambda item: item[0].name)
                if not node.hidden
            }
            trial = Solution(readings, rough=True).changed(self._first_order)
            if np.isfinite(trial.value(self.node)):
                break
        return trial


def _in_one_line(graph: Graph, step: Expression) -> Expression:
    """With each term of a long uncertainty written out: a student has no name for those."""
    terms = {n.sympy: n.step.expr for n in step.inputs if n.role is Role.TERM and isinstance(n.step, Expression)}
    return (
        Expression(graph, step.expr.xreplace(terms), step.unit, absolute=step.absolute, note=step.note)
        if terms
        else step
    )
