"""Whether two values agree, by their z-score."""

from exogen.graph.errors import ModelError
from exogen.graph.node import Graph, Node, Role
from exogen.graph.solution import Solution
from exogen.graph.symbols import Symbol
from exogen.messages import say
from exogen.metrology.writing import write_number
from exogen.questions.base import Words, need_quantity
from exogen.questions.choice import Choice
from exogen.uncertainty import comparison
from exogen.uncertainty.handle import Handle


class Compatibility(Choice):
    """`Compatibility(z)`, or `Compatibility(a, b)`. Its options are "yes" and "no".

    With `inverted=True` the question is whether they differ, as in "is it biased?".
    """

    def __init__(self, first: Handle, second: Handle | None = None, /, *, inverted: bool = False) -> None:
        self.compared = tuple(need_quantity(node, "Compatibility") for node in (first, second) if node is not None)
        self.inverted = inverted

    def bind(self, graph: Graph) -> None:
        self.z, self.threshold = self._z_score(graph), graph.convention.threshold
        agree, differ = ("no", "yes") if self.inverted else ("yes", "no")
        self._given = {agree: self.z.sympy < self.threshold, differ: True}
        super().bind(graph)

    def keys(self, solution: Solution) -> list[str]:
        return ["yes", "no"]

    def default_label(self, key: str, lang: str) -> str:
        return say(lang, f"worksheet.{'differ' if self.inverted else 'agree'}-{key}")

    def answer(self, solution: Solution, words: Words) -> str:
        return say(words.lang, f"worksheet.{self.right(solution)}")

    def hint(self, solution: Solution, lang: str) -> str:
        return say(lang, "worksheet.hint-verdict", threshold=write_number(self.threshold, lang))

    def reasoning(self, solution: Solution, lang: str) -> list[str]:
        name = "below-threshold" if solution.number(self.z) < self.threshold else "above-threshold"
        return [say(lang, f"key.{name}", z=self.z.symbol.latex, threshold=write_number(self.threshold, lang))]

    def _z_score(self, graph: Graph) -> Node:
        if len(self.compared) == 1:
            z = self.compared[0]
            if z.role is not Role.Z_SCORE:
                raise ModelError.of("not-a-z-score", name=z.name)
            return z
        for node in graph.nodes.values():
            if node.role is Role.Z_SCORE and set(node.subject) == set(self.compared):
                return node
        a, b = self.compared
        return comparison.z_score(f"z({a.name}, {b.name})", Symbol("z", "z", "z"), a, b)
