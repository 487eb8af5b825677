"""How many significant figures a number has."""

import numpy as np

from exogen.graph.node import Evaluation, Graph, Node, Role, Step
from exogen.graph.solution import Solution
from exogen.graph.symbols import Symbol
from exogen.graph.values import Math, Span, Value, slot
from exogen.messages import say
from exogen.metrology.ranges import Accepted
from exogen.metrology.rounding import place_of
from exogen.metrology.units import ONE, Unit
from exogen.metrology.writing import Written
from exogen.questions.base import need_quantity
from exogen.questions.numeric import Expected, Numeric
from exogen.uncertainty.handle import Handle


class SignificantFigures(Numeric):
    """Of a given number, as the statement prints it."""

    kind = "quantity"
    form_only = True

    def __init__(self, quantity: Handle) -> None:
        self.given = need_quantity(quantity, "SignificantFigures")

    def bind(self, graph: Graph) -> None:
        symbol = Symbol("N", "N", "N")
        self.node = Node(graph, f"figures({self.given.name})", symbol, ONE, Role.DIGIT_COUNT, _Count(self.given))
        self.nodes = (self.node,)

    def written(self, solution: Solution) -> Written:
        return solution.written(self.node)

    def expected(self, solution: Solution, unit: Unit) -> Expected:
        return Expected(Accepted.rounded_at(solution.span(self.node).ends, range(1)))

    def boxed(self, solution: Solution) -> Math:
        return Math(slot(0), (self.written(solution),))

    def hint(self, solution: Solution, lang: str) -> str:
        return say(lang, "worksheet.hint-count")

    def is_fair(self, solution: Solution) -> bool:
        # The zeros that end a whole number may or may not count.
        shown = solution.written(self.given)
        return bool(shown.value) and (place_of(shown.value) < 0 or bool(shown.power) or shown.value % 10 != 0)


class _Count(Step):
    note = "figures"

    def __init__(self, node: Node) -> None:
        self.inputs = (node,)

    def value(self, solution: Evaluation) -> Value:
        return np.float64(len(solution.root.written(self.inputs[0]).value.as_tuple().digits))

    def span(self, solution: Evaluation) -> Span:
        return Span(*[self.value(solution)] * 2)
