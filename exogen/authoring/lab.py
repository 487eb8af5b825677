"""What an author writes an exercise with."""

import re
from collections.abc import Callable
from typing import Any, TypeVar

from exogen.authoring import instruments
from exogen.authoring.bench import checked_name
from exogen.authoring.fit_handle import FitHandle
from exogen.authoring.fitting import Fitting
from exogen.graph.conditions import Condition
from exogen.graph.errors import ModelError, model_line
from exogen.graph.formulas import check_unit
from exogen.graph.node import Method, Node, Role, Step
from exogen.graph.steps import SameAs
from exogen.questions.base import Question
from exogen.uncertainty.handle import Handle, node_of

_Found = TypeVar("_Found", Handle, FitHandle)


class Lab(Fitting):
    """`build(lab)` runs once for a whole class: what it handles are quantities, not yet numbers.

    A `name` is the quantity's name in the text, in the notebook and in formulas; `symbol` is its LaTeX when
    the name does not give it. Wherever a number is wanted, a pair means "anywhere between".
    """

    def figure(self, name: str, kind: str | Callable[..., Any], *quantities: Handle, **options: Any) -> None:
        """A drawing that the text shows as `{{ name }}`: an instrument by its name, or a function of your own."""
        self._model.drawings[checked_name(name)] = instruments.drawing(kind, quantities, options)

    def require(self, condition: Any) -> None:
        """Draw again until this holds: of every value, for a series."""
        self._model.requirements.append(Condition(self._graph, condition))

    def either(self, first: _Found, second: _Found) -> _Found:
        """Two valid methods for one quantity or one fit. A student may follow either. Returns the first, the key's."""
        keys, others = ((side if isinstance(side, FitHandle) else (side,)) for side in (first, second))
        if len(keys) != len(others):
            raise ModelError.of("either-count")
        changes: dict[Node, Step] = {}
        for key, other in zip(keys, others, strict=True):
            node, instead = node_of(key, "either"), node_of(other, "either")
            check_unit(self._graph, node.name, instead.sympy, node.unit)
            if node in instead.lineage or node.leaf or node.is_series or instead.is_series or instead.hidden:
                raise ModelError.of("either-quantities", first=node.name, second=instead.name)
            changes[node] = SameAs(instead, node.unit)
            if node.is_uncertain and instead.is_uncertain:
                changes[key.u.node] = SameAs(other.u.node, key.u.unit)
        self._graph.methods.append(Method(changes))
        return first

    def ask(self, name: str, question: Question, *, points: float | None = None) -> None:
        """Ask the question that the text calls `name`, in the order of these calls."""
        if not isinstance(name, str) or not re.fullmatch(r"[A-Za-z0-9_-]+", name) or name in self._model.questions:
            raise ModelError.of("bad-question-name", name=name)
        if not isinstance(question, Question):
            raise ModelError.of("question-kind", name=name)
        if points is not None and points < 0:
            raise ModelError.of("negative-points", name=name)
        question.name, question.points = name, question.default_points if points is None else points
        question.line = model_line()
        question.bind(self._graph)
        self._model.questions[name] = question
        symbols = (node for asked in question.nodes for node in asked.lineage if node.role is Role.VARIABLE)
        if variable := next(symbols, None):
            self._graph.refuse(ModelError.of("asks-variable", question.line, question=name, name=variable.name))
