"""What a model.py builds."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

from exogen.graph.conditions import Condition
from exogen.graph.node import Graph, Node
from exogen.graph.solution import Solution
from exogen.questions.base import Question


@dataclass(frozen=True)
class Drawing:
    """A figure of the statement, made from the student's own values."""

    nodes: tuple[Node, ...]
    svg: Callable[[Solution, str], str]
    by_author: bool = False  # drawn by a function of the model, which may show any of its values


@dataclass(eq=False)
class Model:
    graph: Graph
    questions: dict[str, Question] = field(default_factory=dict)
    drawings: dict[str, Drawing] = field(default_factory=dict)
    requirements: list[Condition] = field(default_factory=list)
    variants: dict[str, str] = field(default_factory=dict)  # the option that this model was built with
    options: dict[str, tuple[str, ...]] = field(default_factory=dict)

    @cached_property
    def data(self) -> list[Node]:
        """The readings that the notebook holds as variables."""
        return [node for node in self.graph.leaves if node.leaf and node.leaf.in_notebook and not node.is_drawn]
