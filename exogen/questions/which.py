"""Which value of a series stands out."""

import numpy as np

from exogen.graph.conditions import Condition
from exogen.graph.errors import ModelError
from exogen.graph.node import Evaluation, Graph, Step
from exogen.graph.solution import Solution
from exogen.graph.values import Span, Value
from exogen.messages import say
from exogen.questions.base import Words
from exogen.questions.choice import MARGIN, Choice
from exogen.uncertainty.handle import Handle


class Rank(Step):
    """The rank, from 1, of the one value of a series that meets a condition."""

    def __init__(self, condition: Condition) -> None:
        self.condition, self.inputs = condition, condition.nodes
        if not any(node.is_series for node in self.inputs):
            raise ModelError.of("which-series")

    def value(self, solution: Evaluation) -> Value:
        return np.float64(np.argmax(self.condition.holds(solution)) + 1)

    def span(self, solution: Evaluation) -> Span:
        return Span(*[self.value(solution)] * 2)


class Which(Choice):
    """Takes what `lab.which()` returns. Its options are the ranks "1", "2"..., which the sheet does not list.

    A later step on the series without that value follows the student's own choice.
    """

    lists_options = False
    keeps_order = True

    def __init__(self, rank: Handle) -> None:
        if not (isinstance(rank, Handle) and isinstance(rank.node.step, Rank)):
            raise ModelError.of("which-rank")
        self.rank, self.condition = rank.node, rank.node.step.condition

    def bind(self, graph: Graph) -> None:
        self.nodes = self.condition.nodes

    def keys(self, solution: Solution) -> list[str]:
        return [str(i + 1) for i in range(np.size(self.condition.holds(solution)))]

    def default_label(self, key: str, lang: str) -> str:
        return say(lang, "worksheet.rank", rank=key)

    def right(self, solution: Solution) -> str:
        return str(int(solution.value(self.rank)))

    def possible(self, solution: Solution, margin: float = 0) -> set[str]:
        return {str(i + 1) for i in np.flatnonzero(self.condition.bounds(solution, margin)[1])}

    def is_fair(self, solution: Solution) -> bool:
        always, ever = self.condition.bounds(solution, MARGIN / 3)
        return bool(np.sum(always) == np.sum(ever) == 1)

    def answer(self, solution: Solution, words: Words) -> str:
        return self.right(solution)

    def expected_text(self, solution: Solution, words: Words) -> str:
        return words.options[self.right(solution)]

    def reasoning(self, solution: Solution, lang: str) -> list[str]:
        if not self.condition.sides:
            return []
        smaller, larger = (side.latex for side in self.condition.sides)
        return [say(lang, "key.only-rank", rank=self.right(solution), condition=f"{smaller} < {larger}")]

    def hint(self, solution: Solution, lang: str) -> str:
        return say(lang, "worksheet.hint-rank")
