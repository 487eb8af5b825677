"""What every kind of question can do."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import ClassVar

from exogen.graph.errors import ModelError
from exogen.graph.node import Graph, Node
from exogen.graph.solution import Solution
from exogen.graph.values import Math
from exogen.metrology.writing import Written
from exogen.uncertainty.handle import Handle, node_of


@dataclass(frozen=True)
class Words:
    """What a question takes from the exercise's text."""

    lang: str
    options: Mapping[str, str] = field(default_factory=dict)  # by key, in the sheet's order, as plain text
    remark: str = ""


class Question(ABC):
    """A kind says what it expects. The grader marks it by the form of its answer: see `grader.marking`."""

    kind: ClassVar[str]
    default_points: ClassVar[float] = 1
    answer_lines = 1  # the room that the printed sheet leaves
    has_answer_call: ClassVar[bool] = True  # whether the notebook takes its answer as a text
    takes_options: ClassVar[bool] = False  # whether the text may label options
    lists_options: ClassVar[bool] = False  # whether the sheet prints them, by letter
    needs_readings: ClassVar[bool] = True  # whether its answer depends on the values of its `nodes`
    keeps_order = False  # whether they stand in the text's order on every sheet

    # Set by `Lab.ask`.
    name: str
    points: float
    line: int | None

    # The quantities that the key works out for this question.
    nodes: tuple[Node, ...] = ()

    def bind(self, graph: Graph) -> None:  # noqa: B027
        """Called once, when the question is asked: check it, and add what it needs to the graph."""

    @abstractmethod
    def answer(self, solution: Solution, words: Words) -> str:
        """A text that earns full marks."""

    def expected_text(self, solution: Solution, words: Words) -> str:
        """The right answer as a teacher reads it in a list."""
        return self.answer(solution, words)

    def unrounded(self, solution: Solution) -> tuple[float | None, float | None, str | None]:
        """The value, the uncertainty and their unit, where the answer has them."""
        return None, None, None

    def keys(self, solution: Solution) -> list[str]:
        """The options that must have a label."""
        return []

    def default_label(self, key: str, lang: str) -> str | None:
        """In Markdown, for a text that lists no options."""
        return None

    def boxed(self, solution: Solution) -> Math | None:
        """The right answer as the key prints it, where that is mathematics."""
        return None

    def other_answers(self, solution: Solution) -> list[Written]:
        """What the other methods that the author accepts give."""
        return []

    def reasoning(self, solution: Solution, lang: str) -> list[str]:
        """Lines of Markdown for the key, beyond the steps of `nodes`."""
        return []

    def option_notes(self, solution: Solution, lang: str) -> dict[str, str]:
        """What the key says of each option, in Markdown."""
        return {}

    def wrong_answers(self, solution: Solution, words: Words) -> list[tuple[str, str]]:
        """The code and the answer of each known mistake that this sheet tells from the right answer."""
        return []

    def mistake_codes(self) -> set[str]:
        """Every known mistake that can be made here."""
        return set()

    def hint(self, solution: Solution, lang: str) -> str:
        """How to write the answer, in Markdown: the sheet prints it under the prompt."""
        return ""

    def printed_hint(self, solution: Solution, lang: str) -> str:
        """The same, for a student who answers on paper."""
        return self.hint(solution, lang)

    def field_hint(self, solution: Solution, lang: str) -> str:
        """The same, beside fields that take bare numbers, after which the unit is printed."""
        return self.printed_hint(solution, lang)

    def is_fair(self, solution: Solution) -> bool:
        """False to have the readings drawn again."""
        return True


def need_quantity(quantity: Handle, kind: str) -> Node:
    """Its node, if a student can work it out from the sheet."""
    node = node_of(quantity, kind)
    if node.is_series:
        raise ModelError.of("asks-series", name=node.name)
    if node.hidden:
        raise ModelError.of("asks-true-value", name=node.name)
    return node


def need_series(series: Handle, kind: str) -> Node:
    node = node_of(series, kind)
    if not node.is_series:
        raise ModelError.of("needs-series", kind=kind, name=node.name)
    if node.hidden:
        raise ModelError.of("asks-true-value", name=node.name)
    return node
