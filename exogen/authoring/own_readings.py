"""What a part holds at the bench: each of the student's own readings, or why it cannot be used."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal

from exogen.graph.node import Node
from exogen.messages import say

# `typed` in a notebook's source, read from its `saved` output, copied from `paper`, or set by the teacher.
Origin = Literal["typed", "saved", "paper", "corrected", "simulated"]


@dataclass(frozen=True)
class Problem:
    """Something amiss with a student's readings. `code` names its words in templates/messages/bench.*.toml."""

    code: str
    values: Mapping[str, object] = field(default_factory=dict)

    def text(self, lang: str) -> str:
        return say(lang, f"bench.{self.code}", **self.values)


@dataclass(frozen=True)
class OwnReading:
    node: Node
    origin: Origin | None = None  # None if none was given
    given: str = ""  # as it was written, shortened
    numbers: tuple[Decimal, ...] = ()  # in the node's unit, with their zeros. Empty if it has a problem.
    step: float | None = None  # the last digit that was written, in the node's unit, if that is known
    problem: Problem | None = None  # nothing is worked out from it
    doubt: Problem | None = None  # it is used, but the student may have worked from other values
