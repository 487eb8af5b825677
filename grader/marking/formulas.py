"""A formula is right if it equals the model's at seeded points."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

from exogen.graph.node import Mistake, Node
from exogen.graph.steps import Calculation
from exogen.metrology.units import Unit, si_unit
from exogen.questions.formula import Formula
from grader.marking.asked import Asked
from grader.marking.claims import Claim
from grader.marking.contexts import Way
from grader.marking.follow_through import Trail
from grader.marking.judgement import Judgement
from grader.marking.missteps import CONVERSION, missteps, with_consequences
from grader.notation import Unreadable, read_formula

# Figures put into a formula are rounded, so it may be off by this much.
_WITH_FIGURES = 0.02


def mark_formula(question: Formula, item: Asked, text: str, trail: Trail) -> Judgement:
    """A wrong one is named if it is known, and is followed into the numbers. The sheet is that of `rules`.

    >>> mark("formula", "V_th*(u(V_1)/V_1 + u(c_1)/c_1 + u(c_2)/c_2)")
    (0, 'formula linear-sum')
    >>> mark("formula", "10.2*sqrt((0.15/50)^2 + 0.01^2 + 0.01^2)")
    (0, 'review')
    """
    node, trials = question.node, question.trials(trail.solution)
    equations = read_formula(text, tuple(question.symbols), asked=node.symbol.typed)
    claims = [Claim.of(question, equation) for equation in equations]
    claims = [claim for claim in claims if claim.asked not in claim.right.names]
    if not claims and not equations[0].doubt:
        return Judgement(item.lang).tell("formula-itself", "repeats-question")
    if any(claim.equals(trials, lambda trial: trial.in_si(node)) for claim in claims):
        return Judgement(item.lang, 1)

    own = trail.own_formulas(node)
    own_trials = [trial.changed(own.solution.changes) for trial in trials]
    if own.taken and any(claim.equals(own_trials, lambda trial: trial.in_si(node)) for claim in claims):
        judgement = Judgement(item.lang, 1)
        trail.credit(judgement, own.follows)
        return judgement

    # Right on this sheet alone, with 0.01 for u(c)/c: teachers differ on what that earns.
    if any(_is_right_with_figures(claim, trail) for claim in claims):
        return Judgement(item.lang, status="review").tell("formula-figures", "formula")
    if doubt := equations[0].doubt:
        raise Unreadable(doubt.key, doubt.values)
    return _mark_wrong(claims, item, trail)


def _mark_wrong(claims: list[Claim], item: Asked, trail: Trail) -> Judgement:
    question = claims[0].question
    trials = question.trials(trail.solution)
    judgement = Judgement(item.lang, amiss=(question.node,)).tell("formula-wrong", "formula")
    homogeneous = [claim for claim in claims if claim.is_homogeneous(trials[0])]
    if not homogeneous and not any(claim.has_figures for claim in claims):
        judgement.tell("formula-inhomogeneous", "inhomogeneous")
    ways = list(_ways(homogeneous[0] if homogeneous else claims[0], bool(homogeneous), trail))
    if mistake := _known_mistake(claims, trail):
        judgement.name_mistakes(item, [(mistake.code, mistake.about)])
        ways.insert(0, Way(formulas=mistake.changes, mistake=mistake))
        if mistake.code in trail.charged and (part := trail.policy.repeated_mistake):
            judgement.credit = part
            judgement.tell("repeated" if part == 1 else "repeated-partly", "repeated-mistake")
        trail.charged.add(mistake.code)
    trail.carry(item, ways, other_dimension=not homogeneous)
    return judgement


def _known_mistake(claims: list[Claim], trail: Trail) -> Mistake | None:
    """Two formulas that agree on every trial are the same, so what is found here is a fact."""
    question = claims[0].question
    node, trials = question.node, question.trials(trail.solution)
    for mistake, step in question.mistakes:
        if any(claim.equals(trials, step.in_si) for claim in claims):
            return mistake
    for misstep in missteps(node):
        wrong = [trial.changed(misstep.changes) for trial in trials] if misstep.code != CONVERSION else []
        if wrong and any(claim.equals(wrong, lambda trial: trial.in_si(node)) for claim in claims):
            return misstep
    return None


def _is_right_with_figures(claim: Claim, trail: Trail) -> bool:
    """In whichever units the figures are. A number alone is no formula."""
    node = claim.question.node
    if not claim.has_figures or len(claim.right.steps) == 1:
        return False
    for solution in dict.fromkeys([trail.solution, trail.likeliest((node,)).solution]):
        for unit_of in _habits(claim.question, trail):
            found = float(claim.as_step(unit_of).value(solution))
            if math.isclose(found, solution.number(node), rel_tol=_WITH_FIGURES):
                return True
    return False


def _ways(claim: Claim, is_homogeneous: bool, trail: Trail) -> Iterator[Way]:
    """What a formula gives depends on the units that its numbers go in with, unless it is homogeneous."""
    node, found = claim.question.node, set[float]()
    if any(node in source.lineage for source in claim.inputs.values()) or not claim.inputs:
        return
    for unit_of in _habits(claim.question, trail)[: 1 if is_homogeneous else None]:
        step: Calculation = claim.as_step(unit_of)
        number = float(step.value(trail.solution))
        if math.isfinite(number) and number not in found:
            found.add(number)
            plausible = is_homogeneous and trail.is_plausible(number, trail.solution.number(node))
            yield Way(formulas=with_consequences(node, step), needs_evidence=not plausible)


def _habits(question: Formula, trail: Trail) -> list[Callable[[Node], Unit]]:
    """The units that a student may work in: SI, those of the key, or those of their own earlier answers."""
    own = {unit.dimension: unit.difference for unit in trail.units if unit.dimension}
    return [
        lambda node: replace(si_unit(node.unit.dimension), offset=question.zero_of(node)),
        lambda node: node.unit,
        lambda node: node.unit if node.unit.offset else own.get(node.unit.dimension, node.unit),
    ]
