"""A figure that the student draws, and that the teacher marks beside the key's."""

import numpy as np

from exogen.graph.errors import ModelError
from exogen.graph.node import Node, Role
from exogen.graph.solution import Solution
from exogen.messages import say
from exogen.questions.base import Question, Words, need_series
from exogen.uncertainty.handle import Handle, node_of
from exogen.uncertainty.monte_carlo import Simulation
from exogen.uncertainty.propagation import uncertainty


class Plot(Question):
    """`Plot(x, y)` for the points of two series, or `Plot(fit)` for those of a fit with its law.

    `nodes` holds what the key draws. The question's remark in the text says what to look for.
    """

    kind = "plot"
    default_points = 2
    answer_lines = 0
    has_answer_call = False

    def __init__(self, x: Handle | tuple[Handle, ...], y: Handle | None = None, /) -> None:
        if isinstance(x, Handle) and y is not None:
            self.nodes = (need_series(x, "Plot"), need_series(y, "Plot"))
            return
        # `lab.fit_through_origin` gives a lone slope.
        parameter = node_of(x[0] if isinstance(x, tuple) and x else x, "Plot")
        self.nodes = tuple(node for node in parameter.inputs if node.role is Role.FIT)
        if y is not None or not self.nodes:
            raise ModelError.of("plot-arguments")

    def is_fair(self, solution: Solution) -> bool:
        return all(np.all(np.isfinite(solution.value(node))) for node in self.nodes)

    def answer(self, solution: Solution, words: Words) -> str:
        return words.remark or say(words.lang, "figures.as-the-key")

    def hint(self, solution: Solution, lang: str) -> str:
        return say(lang, "figures.hint")

    def printed_hint(self, solution: Solution, lang: str) -> str:
        return say(lang, "figures.hint-paper")


class Histogram(Plot):
    """Of a series, or of the Monte-Carlo draws of a quantity."""

    def __init__(self, quantity: Handle, /) -> None:
        node = node_of(quantity, "Histogram")
        self.nodes = (need_series(quantity, "Histogram") if node.is_series else _simulated_uncertainty(node),)


def _simulated_uncertainty(node: Node) -> Node:
    if not (node.is_uncertain and isinstance(uncertainty(node).step, Simulation)):
        raise ModelError.of("needs-series", kind="Histogram", name=node.name)
    return uncertainty(node)
