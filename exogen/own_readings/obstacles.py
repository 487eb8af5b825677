"""Why a question cannot be marked on a student's own readings. A fair draw would have been made again."""

import warnings
from collections.abc import Iterator

import numpy as np

from exogen.authoring.own_readings import Problem
from exogen.authoring.part import Part
from exogen.graph.node import Node, Role
from exogen.graph.solution import Solution
from exogen.questions.base import Question
from exogen.questions.choice import Choice
from exogen.questions.which import Rank, Which

# A scatter this small beside its values is what binary arithmetic leaves of zero.
_NOISE = 1e-10


def obstacle(part: Part, question: Question) -> Problem | None:
    """None if the key is sound, as it is for any question that takes nothing from the student's readings."""
    needed = _needed(part, question)
    if not needed:
        return None
    for node in needed:
        if problem := part.own[node].problem:
            return problem
    try:
        # What NumPy would say of such readings, the obstacle says better.
        with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"):
            return next(_obstacles(part, question, _names(needed)), None)
    except (ArithmeticError, ValueError, IndexError):
        return Problem("no-answer", {"names": _names(needed)})


def doubt(part: Part, question: Question) -> Problem | None:
    """Why an answer that is not right may be right for the values that the student really worked from."""
    return next((found for node in _needed(part, question) if (found := part.own[node].doubt)), None)


def is_telling(part: Part, question: Question) -> bool:
    """Whether a right answer is this student's alone, as the search for copies takes it to be."""
    needed = _needed(part, question)
    shared = bool(needed) and all(node.own and node.own.shared for node in needed)
    return not (shared or obstacle(part, question) or doubt(part, question))


def _needed(part: Part, question: Question) -> list[Node]:
    if not (part.own and question.needs_readings):
        return []
    return [own for own in part.own if any(own in node.reads for node in question.nodes)]


def _obstacles(part: Part, question: Question, names: str) -> Iterator[Problem]:
    """The causes come before what they lead to."""
    solution, graph = part.solution, part.model.graph
    asked = (question.rank, *question.nodes) if isinstance(question, Which) else question.nodes
    steps = dict.fromkeys(step for node in asked for step in node.lineage)
    for assumption in graph.assumptions:
        if not steps.keys().isdisjoint(assumption.about) and not assumption.holds(solution):
            yield Problem(assumption.code, {"names": names})
    for condition in part.model.requirements:
        own = [node for node in condition.nodes if node.follows_own]
        known = not any(node.hidden or part.lacks(node) for node in condition.nodes)
        if known and not steps.keys().isdisjoint(own) and not np.all(condition.holds(solution)):
            yield Problem("requirement", {"names": _names(own)})
    for node in steps:
        if node.follows_own and (problem := _at_step(node, solution)):
            yield problem
    if isinstance(question, Choice):
        finite = all(np.all(np.isfinite(end)) for node in question.nodes for end in solution.span(node))
        if not (finite and question.right(solution)):
            yield Problem("no-option" if finite else "no-answer", {"names": names})
    elif not question.is_fair(solution):
        yield Problem("no-answer", {"names": names})


def _at_step(node: Node, solution: Solution) -> Problem | None:
    if isinstance(node.step, Rank):
        count = int(np.sum(node.step.condition.holds(solution)))
        values = {"names": _names([one for one in node.inputs if one.is_series]), "count": count}
        return None if count == 1 else Problem("rank-several" if count else "rank-none", values)
    is_residual = node.role is Role.RESIDUALS and all(one.role is not Role.RESIDUALS for one in node.inputs)
    if node.role is Role.DEVIATION or is_residual:
        series = [one for one in node.inputs if one.is_series and one.unit.difference == node.unit]
        size = max((np.abs(solution.array(one)).max() for one in series), default=0)
        if np.abs(solution.array(node)).max() <= _NOISE * size:
            return Problem("exact-fit" if is_residual else "equal", {"names": _names(series)})
    return None


def _names(nodes: list[Node]) -> str:
    return ", ".join(node.name for node in nodes)
