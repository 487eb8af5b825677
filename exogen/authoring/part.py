"""One exercise as one student has it."""

import hashlib
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from exogen.authoring.exercise import Exercise
from exogen.authoring.model import Model
from exogen.authoring.option_order import Lettering
from exogen.authoring.own_readings import OwnReading
from exogen.authoring.statement import Statement, fill_in
from exogen.graph.node import Node
from exogen.graph.solution import Solution
from exogen.graph.values import Value
from exogen.uncertainty.handle import Handle


@dataclass(eq=False)
class Part:
    exercise: Exercise
    model: Model
    solution: Solution
    lettering: Lettering = field(default_factory=Lettering)
    # At the bench: the student's own readings, and the part with the simulated ones that they replace.
    own: Mapping[Node, OwnReading] = field(default_factory=dict)
    drawn: "Part | None" = None
    _statements: dict[str, Statement] = field(default_factory=dict)

    def __del__(self) -> None:
        self.solution.forget()

    def statement(self, lang: str) -> Statement:
        if lang not in self._statements:
            text = self.exercise.text(lang)
            self._statements[lang] = fill_in(text, self.model, self.solution, lang, self.lettering, self.lacking)
        return self._statements[lang]

    @cached_property
    def lacking(self) -> frozenset[Node]:
        """The own readings that cannot be used. Their values in the solution are only stand-ins."""
        return frozenset(node for node, reading in self.own.items() if reading.problem)

    def own_in_order(self, lang: str) -> list[Node]:
        """As the protocol takes them."""
        return sorted(self.own, key=self.statement(lang).ranks.__getitem__)

    def lacks(self, node: Node) -> bool:
        return not self.lacking.isdisjoint(node.reads)

    def __getitem__(self, name: str) -> Value:
        """The exact value of a quantity, such as "V", "u(V)", "mean(V)", "s(V)" or "u(mean(V))", in its unit."""
        return self.solution.value(self.node(name))

    def node(self, name: str) -> Node:
        call = re.fullmatch(r"(u|mean|s|sigma|relative_u|half_width)\((.*)\)", name)
        if call is None or name in self.model.graph.named:
            return self.model.graph.named[name]
        found: Handle = getattr(Handle(self.node(call[2])), call[1])
        return found.node

    @property
    def data(self) -> dict[str, Value]:
        """The readings that the student is shown, by name."""
        nodes = [node for node in self.model.graph.leaves if node.leaf and node.leaf.in_notebook]
        return {node.name: self.solution.value(node) for node in nodes if node not in self.lacking}

    def only_pictured(self, lang: str) -> list[Node]:
        """The readings that a question asks for, and that nothing but one of the author's figures shows."""
        drawn = {node for drawing in self.model.drawings.values() if drawing.by_author for node in drawing.nodes}
        statement = self.statement(lang)
        return [n for n in self.model.data if n.asked and n in (drawn & statement.pictured) - statement.written]

    def variables(self, lang: str) -> list[Node]:
        """The readings that the notebook holds: none that the student is to read off a figure."""
        withheld = self.only_pictured(lang)
        return [node for node in self.model.data if node not in withheld]

    @property
    def signature(self) -> str:
        """The same for two students only if they have the same readings."""
        values = (np.asarray(value, float).tobytes() for value in self.data.values())
        return hashlib.sha256(repr(self.model.variants).encode() + b"".join(values)).hexdigest()[:16]
