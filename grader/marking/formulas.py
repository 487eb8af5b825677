"""A formula is right if it equals the model's at seeded points."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from exogen.graph.node import Node
from exogen.graph.solution import Solution
from exogen.graph.steps import Calculation
from exogen.metrology.units import BASE_UNITS
from exogen.questions.formula import Formula
from grader.marking.asked import Asked
from grader.marking.follow_through import Trail
from grader.marking.judgement import Judgement
from grader.notation import Equation, Expression, read_formula

_EXACT, _WITH_DECIMALS = 1e-9, 2e-3  # the second for 3.14 or 1.732
_FIGURE = re.compile(r"\d[.,]\d\d|\de-\d|/ ?100")
# Unrelated sizes for the base units: a homogeneous formula does not notice a change of units.
_RESCALED = dict(zip(BASE_UNITS, (1.31, 1.73, 0.59, 1.13, 0.83, 1.49, 0.71), strict=True))


@dataclass(frozen=True)
class _Claim:
    """A student's equation, as a way to the asked quantity."""

    question: Formula
    left: Expression | None  # None for the quantity alone
    right: Expression

    @classmethod
    def of(cls, question: Formula, equation: Equation) -> "_Claim":
        left, right, asked = equation.left, equation.right, question.node.symbol.typed
        if left and asked in right.names and asked not in left.names:
            left, right = right, left
        return cls(question, left if left and asked in left.names else None, right)

    @property
    def asked(self) -> str:
        return self.question.node.symbol.typed

    @property
    def inputs(self) -> dict[str, Node]:
        names = self.right.names | (self.left.names if self.left else frozenset())
        return {name: self.question.symbols[name] for name in sorted(names - {self.asked})}

    def values(self, solution: Solution) -> dict[str, float]:
        return {name: float(solution.in_si(node)) for name, node in self.inputs.items()}

    def gives(self, values: Mapping[str, float], asked: float) -> bool:
        """Whether the equation holds when the asked quantity has that value."""
        left = self.left.evaluate({**values, self.asked: asked}) if self.left else asked
        right = self.right.evaluate(values)
        if self.question.step.absolute:
            left, right = abs(left), abs(right)
        return math.isclose(left, right, rel_tol=_WITH_DECIMALS if self.right.approximate else _EXACT)

    def solve(self, values: Mapping[str, float]) -> float:
        """The asked quantity, where the left side is a power of it, as u(y)/y and u(y)² are."""
        right = np.float64(self.right.evaluate(values))
        if self.left:
            one, two = (np.float64(self.left.evaluate({**values, self.asked: x})) for x in (1.0, 2.0))
            with np.errstate(all="ignore"):
                right = (right / one) ** (1 / np.log2(two / one))
        return float(abs(right) if self.question.step.absolute else right)


def mark_formula(question: Formula, item: Asked, text: str, trail: Trail) -> Judgement:
    judgement, trials = Judgement(item.lang), question.trials(trail.solution)
    claims = [_Claim.of(question, equation) for equation in read_formula(text, tuple(question.symbols))]
    claims = [claim for claim in claims if claim.asked not in claim.right.names]
    if not claims:
        return judgement.tell("formula-itself", "repeats-question")
    for claim in claims:
        if all(claim.gives(claim.values(trial), trial.in_si(question.node)) for trial in trials) and _binds(
            claim, trials[0]
        ):
            judgement.credit = 1
            return judgement
    if follows := _follows(claims, trail):
        judgement.credit = 1
        trail.credit(judgement, follows)
        return judgement
    homogeneous = [claim for claim in claims if _is_homogeneous(claim, trials[0])]
    # Right on this sheet alone, with 0.01 for u(c)/c: teachers differ on what that earns.
    own = trail.solution
    if _FIGURE.search(text) and any(claim.gives(claim.values(own), own.in_si(question.node)) for claim in homogeneous):
        return Judgement(item.lang, status="review").tell("formula-figures", "formula")
    judgement.tell("formula-wrong", "formula")
    if not homogeneous:
        judgement.tell("formula-inhomogeneous", "inhomogeneous")
    for mistake, step in question.mistakes:
        if any(all(c.gives(c.values(trial), step.in_si(trial)) for trial in trials) for c in claims):
            trail.carry(item, mistake.changes)
            return judgement.name_mistakes(item, [(mistake.code, mistake.about)])
    if homogeneous:
        _carry(homogeneous[0], item, trail)
    return judgement


def _binds(claim: _Claim, trial: Solution) -> bool:
    """`0*u = 0` holds too, and says nothing of u."""
    return not claim.gives(claim.values(trial), 1.5 * trial.in_si(claim.question.node))


def _follows(claims: list[_Claim], trail: Trail) -> list[str]:
    """The earlier wrong formulas that this one rests on, if it is right with them."""
    question = claims[0].question
    formulas = tuple(c for c in trail.reaching((question.node,)) if isinstance(c.item.question, Formula))
    context = trail.context(formulas)
    trials = [trial.changed(context.solution.changes) for trial in question.trials(trail.solution)] if formulas else []
    right = trials and any(all(c.gives(c.values(t), t.in_si(question.node)) for t in trials) for c in claims)
    return context.follows if right else []


def _is_homogeneous(claim: _Claim, trial: Solution) -> bool:
    def factor(node: Node) -> float:
        return math.prod(_RESCALED.get(name, 1) ** float(power) for name, power in node.unit.dimension)

    values = claim.values(trial)
    before = claim.solve(values)
    after = claim.solve({name: value * factor(claim.inputs[name]) for name, value in values.items()})
    # A formula with no value here may be anything: it is not accused.
    return not math.isfinite(before) or math.isclose(after, before * factor(claim.question.node), rel_tol=1e-6)


def _carry(claim: _Claim, item: Asked, trail: Trail) -> None:
    """A number worked out from the student's own formula earns its marks, if that formula is plausible."""
    node, inputs = claim.question.node, claim.inputs

    def function(*own: float) -> np.float64:
        pairs = zip(inputs.items(), own, strict=True)
        values = {name: float(x * source.unit.scale + source.unit.offset) for (name, source), x in pairs}
        return np.float64((claim.solve(values) - node.unit.offset) / node.unit.scale)

    step = Calculation(tuple(inputs.values()), function)
    circular = any(node in source.lineage for source in step.inputs)
    if not circular and trail.is_plausible(float(step.value(trail.solution)), trail.solution.number(node)):
        trail.carry(item, {node: step})
