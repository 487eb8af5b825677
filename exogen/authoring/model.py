"""What a model.py builds."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

from exogen.graph.conditions import Condition
from exogen.graph.node import Graph, Mistake, Node
from exogen.graph.solution import Solution
from exogen.notices import Notice
from exogen.questions.base import Question
from exogen.questions.numeric import Numeric
from exogen.uncertainty.monte_carlo import Simulation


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
    references: dict[Node, Node] = field(default_factory=dict)  # for the class's picture, by result
    variants: dict[str, str] = field(default_factory=dict)  # the option that this model was built with
    options: dict[str, tuple[str, ...]] = field(default_factory=dict)
    warnings: list[Notice] = field(default_factory=list)  # what `check` tells the author

    @cached_property
    def own_readings(self) -> list[Node]:
        """Those that the student takes. There are none for homework, where all are simulated."""
        return [node for node in self.graph.leaves if node.own and self.graph.at_bench]

    def read_off_real_instruments(self) -> None:
        """At the bench, an own reading is typed as it was read, even one that homework has read off a drawing."""
        for node in self.own_readings:
            assert node.leaf is not None
            node.leaf.reading_error, node.leaf.in_notebook = None, True

    @cached_property
    def data(self) -> list[Node]:
        """The readings that the notebook holds as variables."""
        return [node for node in self.graph.leaves if node.leaf and node.leaf.in_notebook and not node.is_drawn]

    @cached_property
    def asked_steps(self) -> tuple[Node, ...]:
        """The nodes that lead to some answer, each after its inputs."""
        return tuple(dict.fromkeys(step for q in self.questions.values() for node in q.nodes for step in node.lineage))

    @cached_property
    def watched_mistakes(self) -> list[tuple[Numeric, list[Mistake]]]:
        """Those that a draw should tell apart: each where it first shows, and again in the results that it spoils."""
        watched, seen = [], set[Mistake]()
        for question in self.questions.values():
            if isinstance(question, Numeric):
                of_steps = [m for m in question.mistakes if any(m in node.mistakes for node in m.changes)]
                single = [*of_steps, *question.own_mistakes]
                watched.append((question, [m for m in single if m not in seen or question.uncertainty]))
                seen.update(single)
        return watched

    @cached_property
    def is_slow(self) -> bool:
        return any(isinstance(node.step, Simulation) and node.step.is_slow for node in self.graph.nodes.values())
