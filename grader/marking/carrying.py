"""What a numeric answer leaves on the trail: its numbers, and the steps that they betray."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from exogen.graph import roundings
from exogen.graph.bounds import bound_side, half_width
from exogen.graph.node import Evaluation, Mistake, Node, Role, Step
from exogen.graph.steps import Calculation, Expression, Fixed
from exogen.graph.values import Span, Value
from exogen.uncertainty.monte_carlo import Simulation
from grader.marking.asked import Asked
from grader.marking.attempts import UnitSlip
from grader.marking.coincidence import TOO_WELL
from grader.marking.comparing import Comparison, Half
from grader.marking.contexts import Way
from grader.marking.follow_through import Trail
from grader.marking.missteps import is_model_step, stretched, with_consequences
from grader.marking.mistyped import other_series

_MOST_MISTAKES, _MOST_STEPS = 3, 3
# A value closer than this to the right one tells of no factor in a step.
_SMALLEST_FACTOR = 0.05


def carry(item: Asked, comparison: Comparison, trail: Trail) -> None:
    """Put on the trail each way in which the student may go on from this answer.

    After a mean of 8.20 mmol/L for 4.10, they may use 8.20 and nothing else of it, or have doubled the whole column
    of concentrations: then s is twice the key's too. The later answers tell which.
    """
    value, attempt = comparison.value, comparison.attempt
    if any(half.earns for half in comparison.halves):
        trail.confirm(comparison.context)
    if (comparison.is_copied and not value.matches) or _is_another_quantity(comparison):
        return
    halves = [half for half in comparison.halves if half.written]
    departs = bool(comparison.follows) or any(half.standing != "right" for half in halves)
    numbers = _numbers(item, comparison, halves, departs, trail)
    if not departs and any(step.tolerance for step in value.node.reads):
        _narrow(comparison, trail)
    wild = any(not _is_believable(comparison, half, trail) for half in halves)
    # Among invented numbers, one that happens to be plausible is invented too.
    wild = wild or (trail.guesses > 1 and not value.is_explained)

    ways = [Way(numbers, needs_evidence=wild)]
    if wild and value.is_explained:
        # The value stands by itself.
        departs_alone = bool(comparison.follows) or value.standing != "right"
        ways.append(Way(_numbers(item, comparison, [value], departs_alone, trail)))
    for half in halves:
        for match in half.matches[:_MOST_MISTAKES]:
            if match.mistake.changes:
                formulas = {**_same_run(match.mistake), **match.mistake.changes}
                ways.append(Way(numbers, formulas, match.mistake, needs_evidence=wild or match.is_suspect))
    if halved := _halved(comparison, numbers):
        ways.append(Way({**numbers, **halved}, needs_evidence=wild))
    if attempt.follows and attempt.written_unit:
        ways.append(
            Way(_as_written(numbers, attempt.written_unit.scale / attempt.unit.scale, value.node), needs_evidence=wild)
        )
    is_known = any(m.mistake.changes and not m.is_derived and m.chance <= TOO_WELL for m in value.matches)
    if value.standing == "wrong" and not is_known:
        guessed = not (value.is_explained and value.matches[0].meant)
        ways += [Way(numbers, formulas, needs_evidence=guessed) for formulas in _stretched_steps(comparison, trail)]
        ways += [Way(numbers | width, needs_evidence=wild) for width in _own_width(comparison, trail)]
    if value.standing in ("wrong", "slip") and not is_known:
        ways += [Way(numbers, series, needs_evidence=True) for series in _mistyped_series(comparison)]
    trail.carry(item, ways, departs=departs, other_dimension=attempt.unit_state == "own")

    meant = value.matches[0].meant if value.matches else None
    if meant and attempt.written_unit and attempt.unit_state == "right" and trail.policy.follow_through:
        trail.unit_slips.append(UnitSlip(item.number, value.node, attempt.written_unit, meant))


def is_wild(comparison: Comparison, trail: Trail) -> bool:
    return comparison.value.written is not None and not _is_believable(comparison, comparison.value, trail)


def twins(node: Node) -> list[Node]:
    """Uncertainties with the very same formula, as of two readings on one ruler: a student works out only one."""
    if not (node.is_uncertainty and isinstance(node.step, Expression)):
        return []
    alike = (other for other in node.graph.nodes.values() if other.is_uncertainty and other.unit == node.unit)
    return [n for n in alike if n is not node and isinstance(n.step, Expression) and n.step.expr == node.step.expr]


def _is_believable(comparison: Comparison, half: Half, trail: Trail) -> bool:
    """Whether it is carried without evidence: it is explained, or within the settings' factor of the right number."""
    if half.is_explained or half.earns:
        return True
    number, solutions = comparison.in_key_unit(half), (trail.solution, trail.likeliest((half.node,)).solution)
    return number is not None and any(trail.is_plausible(number, one.number(half.node)) for one in solutions)


def _is_another_quantity(comparison: Comparison) -> bool:
    """A wrong number in the unit of the readings is one of them, and must not pass for the quantity asked."""
    value, attempt = comparison.value, comparison.attempt
    if attempt.unit_state not in ("wrong", "own") or value.is_close or not attempt.written_unit:
        return False
    if attempt.unit_state == "own":
        return not value.matches
    return any(node.leaf and node.unit.dimension == attempt.written_unit.dimension for node in value.node.lineage)


def _numbers(item: Asked, comparison: Comparison, halves: list[Half], departs: bool, trail: Trail) -> dict[Node, Fixed]:
    """The numbers as they were written. Those of a right answer are left out if later steps allow for them anyway."""
    solution, numbers = comparison.solution, dict[Node, Fixed]()
    for half in halves:
        node, number = half.node, comparison.in_key_unit(half)
        assert number is not None
        kept = _kept(comparison, half, number, trail)
        # U, or u/x, also tells which u the student went on with.
        targets = [(node, 1.0)]
        if node.proportional_to and solution.number(node):
            targets.append((node.proportional_to, solution.number(node.proportional_to) / solution.number(node)))
        for target, ratio in targets:
            # A later step allows for its rounding; a later question on the quantity itself does not.
            low, high = (trail.solution.span if _is_asked_again(item, target) else trail.solution.used)(target).ends
            noise = 1e-9 * abs(number * ratio)
            # Once one half departs, the other stays as they wrote it, and no longer follows from the formula.
            if departs or not low - noise <= number * ratio <= high + noise:
                own = _times(Fixed(number, kept), ratio)
                numbers |= dict.fromkeys([target, *twins(target)], own)
                if target is not node and node.owner and node.unit.dimension != target.unit.dimension:
                    numbers[target] = _Share(own.number, own.kept, node.owner, solution.number(node.owner))
    return numbers


def _kept(comparison: Comparison, half: Half, number: float, trail: Trail) -> Span:
    """What the calculator may have held when that number was written."""
    node, written, solution = half.node, half.written, comparison.solution
    assert written is not None
    if half.standing == "right":
        return solution.span(node)
    step = float(written.last_unit / abs(written.number)) * abs(number) if written.number else 0
    if half is comparison.value and not node.is_uncertainty:
        step = _last_unit(comparison)
        # A bare "1" does not stand for everything from 0.5 to 1.5.
        if not comparison.halves[-1].matches and trail.is_plausible(number, solution.number(node)):
            key_step = 10.0 ** comparison.expected.value.places[-1] * comparison.attempt.unit.scale / node.unit.scale
            step = min(step, 10 * key_step)
    below, above = roundings.gaps(step, node.graph.convention.rounding if node.is_uncertainty else "nearest")
    ends = [number - below, number + above]
    for match in half.matches[:1] or [match for match in comparison.value.matches[:1] if match.both_halves]:
        if match.mistake.changes:
            ends += solution.mistaken(match.mistake).span(node).ends
    return Span.over(ends)


def _stretched_steps(comparison: Comparison, trail: Trail) -> Iterator[dict[Node, Step]]:
    """Each step before the answer, that no earlier answer shows, times the factor that would give the number."""
    value, solution = comparison.value, comparison.solution
    node, number, right = value.node, comparison.in_key_unit(value), solution.number(value.node)
    if not (number and right and value.written) or (node.is_uncertainty and node.role is not Role.DEVIATION):
        return
    ratio = number / right
    if not 0 < ratio < math.inf or abs(math.log(ratio)) < _SMALLEST_FACTOR:
        return
    shown = {half.node for answered in trail.answered for half in answered.comparison.halves}
    steps = [step for step in reversed(node.lineage) if is_model_step(step) and step not in shown]
    for step in sorted(steps, key=lambda one: not one.is_series)[:_MOST_STEPS]:
        own = solution.step(step)
        if not isinstance(own, Calculation):
            continue
        # The answer must be a power of the step, as a mean is of its column.
        doubled = solution.changed({step: stretched(own, 2)}).number(node) / right
        power = math.log2(doubled) if 0 < doubled < math.inf else 0
        if any(math.isclose(abs(power), usual) for usual in (0.5, 1, 2, 3)):
            slack = float(value.written.last_unit / abs(value.written.number)) / 2 / abs(power)
            yield with_consequences(step, stretched(own, ratio ** (1 / power), slack))


def _narrow(comparison: Comparison, trail: Trail) -> None:
    """Within the author's tolerance, the student goes on with the value that they wrote, or with the key's."""
    value, number = comparison.value, comparison.in_key_unit(comparison.value)
    if number is not None and value.written and not value.node.is_series:
        key, half = trail.key.number(value.node), _last_unit(comparison) / 2
        trail.narrow(value.node, Fixed(key, Span(number - half, number + half)))


def _own_width(comparison: Comparison, trail: Trail) -> Iterator[dict[Node, Fixed]]:
    """A wrong bound, x − U, tells which U the student will put into the other."""
    node, number, solution = comparison.value.node, comparison.in_key_unit(comparison.value), comparison.solution
    if (width := half_width(node)) and width.unit == node.unit.difference:
        right, last = solution.number(width), _last_unit(comparison)
        own = right + bound_side(node) * ((number or 0) - solution.number(node))
        if trail.is_plausible(own, right):
            yield {width: Fixed(own, Span(own - last, own + last))}


def _last_unit(comparison: Comparison) -> float:
    """Of the value, in the key's unit."""
    value = comparison.value
    return (
        float(value.written.last_unit) * comparison.attempt.unit.scale / value.node.unit.scale if value.written else 0
    )


def _mistyped_series(comparison: Comparison) -> Iterator[dict[Node, Step]]:
    value, number = comparison.value, comparison.in_key_unit(comparison.value)
    if number:
        yield from other_series(value.node, number, _last_unit(comparison) / 2, comparison.solution)


def _as_written(numbers: dict[Node, Fixed], factor: float, asked: Node) -> dict[Node, Fixed]:
    """An answer that repeats a slip of unit was marked as it was meant, but may be gone on with as it stands."""
    scaled = {node: own for node, own in numbers.items() if node.unit.dimension == asked.unit.dimension}
    return {node: _times(own, factor) for node, own in scaled.items()}


def _times(own: Fixed, factor: float) -> Fixed:
    return replace(own, number=own.number * factor, kept=Span(*(end * factor for end in own.kept)))


@dataclass(eq=False)
class _Share(Fixed):
    """An uncertainty that was written as a percentage: 3 % stays 3 % of whatever value the student goes on with."""

    owner: Node
    size: float  # of the owner, when the percentage was turned into this number

    def __post_init__(self) -> None:
        self.inputs = (self.owner,)

    def value(self, solution: Evaluation) -> Value:
        return self._factor(solution) * super().value(solution)

    def span(self, solution: Evaluation) -> Span:
        return Span.over(self._factor(solution) * end for end in super().span(solution))

    def _factor(self, solution: Evaluation) -> float:
        return abs(solution.number(self.owner) / self.size) if self.size else 1


def _halved(comparison: Comparison, numbers: dict[Node, Fixed]) -> dict[Node, Fixed]:
    """Whoever gives U for u may go on with U/k, from the U that they wrote."""
    half, solution = comparison.uncertainty, comparison.solution
    for match in half.matches if half else ():
        if half and match.mistake.code == "expanded-for-standard" and half.node in numbers:
            factor = solution.mistaken(match.mistake).number(half.node) / solution.number(half.node)
            return {half.node: _times(numbers[half.node], 1 / factor)}
    return {}


def _same_run(mistake: Mistake) -> dict[Node, Step]:
    """One Monte-Carlo run gives several results, and a mistake in its draws spoils the others too."""
    changes: dict[Node, Step] = {}
    for node in mistake.changes:
        if not isinstance(node.step, Simulation) or mistake not in node.mistakes:
            continue
        target = node.step.target
        for other in node.graph.nodes.values():
            # A result computed from this one gets the error through it.
            if not isinstance(other.step, Simulation) or node in other.reads or other in node.reads:
                continue
            about = other.step.target.symbol.typed if mistake.about == target.symbol.typed else mistake.about
            for same in other.mistakes:
                if (same.code, same.about) == (mistake.code, about) and other.step.target.origins & target.origins:
                    changes |= same.changes
    return changes


def _is_asked_again(item: Asked, node: Node) -> bool:
    others = (question for question in item.exercise_questions if question is not item.question)
    return any(question.kind in ("quantity", "result") and node in question.nodes for question in others)
