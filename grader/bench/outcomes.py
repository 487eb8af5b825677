"""The results that a team's readings lead to, as the key works them out, and the reference of each."""

import math
from collections.abc import Sequence
from enum import IntEnum

from pydantic import BaseModel

from exogen.authoring.part import Part
from exogen.graph.node import Node, Role
from exogen.messages import typeset
from exogen.own_readings.obstacles import obstacle
from exogen.questions.base import Question
from exogen.questions.numeric import Numeric

# Real benches have errors that no budget holds. So a result is far only by its z-score and by its relative gap.
_FAR_Z, _FAR_GAP = 5, 0.1
_FAR_GAP_ALONE = 0.3  # for a result with no uncertainty


class _Source(IntEnum):
    """Who measured a quantity. A single value that the class shares, such as a label's, is as good as given."""

    GIVEN, CLASS, TEAM = range(3)


class Outcome(BaseModel):
    """Uncertainties are standard ones, or 0 for none."""

    exercise: str  # its title
    symbol: str
    unit: str
    value: float
    u: float
    reference: float | None = None
    reference_u: float = 0
    is_simulated: bool = False
    is_shared: bool = False  # whether the class takes all of its readings together
    readings: list[str] = []  # the names of the own readings that it comes from

    @property
    def is_far(self) -> bool:
        if self.reference is None or self.is_simulated:
            return False
        gap = abs(self.value - self.reference)
        if not self.u:
            return bool(self.reference) and gap > max(_FAR_GAP_ALONE * abs(self.reference), _FAR_Z * self.reference_u)
        return gap > _FAR_Z * math.hypot(self.u, self.reference_u) and gap > _FAR_GAP * abs(self.reference)


def outcomes(part: Part, asked: Sequence[Question], lang: str) -> dict[Node, Outcome]:
    """Those that the model compares with a reference, and the results that are no step to another."""
    numbers = [question for question in asked if isinstance(question, Numeric) and is_measured(question.node)]
    references = _references(part)
    results = [question.node for question in numbers if question.uncertainty]
    ends = dict.fromkeys([*results, *references] or _last_quantity(numbers))
    found = {}
    for node in ends:
        is_a_step = any(other is not node and node in other.lineage for other in ends)
        # The question that goes least far beyond it tells whether the readings give it at all.
        leading = (question for question in asked if question.needs_readings and _leads_to(node, question))
        question = min(leading, key=lambda one: sum(len(n.lineage) for n in one.nodes), default=None)
        if question and (node in references or not is_a_step) and not obstacle(part, question):
            outcome = _outcome(part, node, references.get(node), lang)
            if math.isfinite(outcome.value):
                found[node] = outcome
    return found


def is_measured(node: Node) -> bool:
    return _source(node) > _Source.GIVEN


def _source(node: Node) -> _Source:
    own = [step for step in node.lineage if step.own]
    if any(step.own and not step.own.shared for step in own):
        return _Source.TEAM
    return _Source.CLASS if any(step.is_series for step in own) else _Source.GIVEN


def _leads_to(node: Node, question: Question) -> bool:
    return any(node in asked.lineage for asked in question.nodes)


def _last_quantity(numbers: Sequence[Numeric]) -> list[Node]:
    """Where no uncertainty is asked for, as in a first year."""
    roles = (Role.DERIVED, Role.MEAN, Role.SLOPE, Role.PARAMETER)
    return [question.node for question in numbers if question.node.role in roles][-1:]


def _references(part: Part) -> dict[Node, Node]:
    """The author's, then those of z-scores and relative deviations. Of a team's two values, neither is a reference."""
    found = {value: reference for value, reference in part.model.references.items() if is_measured(value)}
    for node in part.model.graph.nodes.values():
        if node.role in (Role.Z_SCORE, Role.RELATIVE_DEVIATION):
            value, reference = sorted(node.subject, key=_source, reverse=True)
            if _source(value) > _source(reference):
                found.setdefault(value, reference)
    return found


def _outcome(part: Part, node: Node, reference: Node | None, lang: str) -> Outcome:
    def u_of(one: Node) -> float:
        u = one.known_u
        if u is None or part.lacks(u):
            return 0
        number = float(u.unit.convert(part.solution.number(u), node.unit.difference))
        return number if math.isfinite(number) else 0

    own = [reading for reading in part.own.values() if reading.node in node.reads]
    outcome = Outcome(
        exercise=typeset(part.statement(lang).title, lang),
        symbol=node.symbol.label,
        unit=str(node.unit),
        value=float(part.solution.number(node)),
        u=u_of(node),
        is_simulated=any(reading.origin == "simulated" for reading in own),
        is_shared=_source(node) is _Source.CLASS,
        readings=[reading.node.name for reading in own],
    )
    if reference and not part.lacks(reference):
        value = float(reference.unit.convert(part.solution.number(reference), node.unit))
        if math.isfinite(value):
            outcome.reference, outcome.reference_u = value, u_of(reference)
    return outcome
