"""The rubric of a number: value, uncertainty, unit and digits, each with its share and its sentence."""

from exogen.assignment.settings import Shares
from exogen.assignment.sheet import Item
from exogen.graph.node import Node
from exogen.graph.steps import Fixed, Span, Step
from exogen.metrology.units import Unit
from exogen.questions.numeric import POWER_OF_TEN, Expected, Numeric
from exogen.questions.quantity import digits_phrase
from grader.marking.attempts import Number, attempts
from grader.marking.comparing import Comparison, Finding
from grader.marking.follow_through import Context, Trail
from grader.marking.judgement import Judgement
from grader.notation import readings


def mark_number(question: Numeric, item: Item, text: str, trail: Trail) -> Judgement:
    comparison, context = _best(question, text, trail)
    judgement = Judgement(item.lang, _credit(comparison, trail.settings.shares))
    _give_feedback(judgement, item, comparison)
    if not question.form_only:
        trail.credit(judgement, context.follows)
        _carry(item, comparison, context, trail)
    trail.judged[question.node] = judgement
    value, uncertainty = (
        comparison.in_key_unit(node, written) if node and written and not finding.is_explained else None
        for node, written, finding in _halves(comparison)
    )
    judgement.unexplained = value, uncertainty
    return judgement


def _best(question: Numeric, text: str, trail: Trail) -> tuple[Comparison, Context]:
    """Where a text has two fair readings, or follows from two sets of answers, the student gets the better."""
    node, settings = question.node, trail.settings
    ways = attempts(readings(text, expect=str(node.unit)), node, trail.solution.value(node))
    found = []
    for context in trail.contexts(() if question.form_only else question.nodes):
        if context.carried and not (question.is_finite(context.solution) and question.is_fair(context.solution)):
            continue
        expected: dict[Unit, Expected] = {}
        for attempt in ways:
            if attempt.unit not in expected:
                expected[attempt.unit] = question.expected(context.solution, attempt.unit)
            comparison = Comparison(question, attempt, context.solution, expected[attempt.unit])
            if _credit(comparison, settings.shares) == 1 and not _slips(comparison):
                return comparison, context
            found.append((comparison, context))

    def worth(candidate: tuple[Comparison, Context]) -> tuple[float, int]:
        comparison, context = candidate
        credit = _credit(comparison, settings.shares) * (settings.marking.follow_through if context.follows else 1)
        return credit, comparison.value.is_explained + comparison.uncertainty.is_explained

    # Mistakes are costly to look for: try the key, the student's whole trail, and whatever earns most.
    whole = trail.reaching(question.nodes)
    most = max(worth(candidate)[0] for candidate in found)
    kept = [c for c in found if c[1].carried in ((), whole) or (most and worth(c)[0] == most)]
    for comparison, _ in kept:
        comparison.explain()
    return max(kept, key=worth)


def _credit(comparison: Comparison, shares: Shares) -> float:
    question = comparison.question
    weights = shares.result if question.uncertainty else shares.quantity
    value, uncertainty = comparison.value.earns and _value_counts(comparison), comparison.uncertainty.earns
    # Unit and digits earn nothing unless the value or the uncertainty is right.
    if not (value or uncertainty):
        return 0
    earned = [(weights.value, value)]
    if question.uncertainty:
        earned.append((shares.result.uncertainty, uncertainty))
    if question.node.unit.factors:
        earned.append((weights.unit, comparison.attempt.unit_state == "right"))
    earned.append((weights.digits, not (comparison.digits_fault() or _slips(comparison))))
    if all(got for _, got in earned):
        return 1
    return 0 if question.form_only else sum(weight for weight, got in earned if got) / sum(w for w, _ in earned)


def _value_counts(comparison: Comparison) -> bool:
    """A value that the sheet prints is the question copied back, unless an uncertainty was worked out for it."""
    node = comparison.question.node
    printed = comparison.question.uncertainty and node.leaf and not node.is_drawn
    return not printed or comparison.uncertainty.is_explained


def _slips(comparison: Comparison) -> bool:
    return "slip" in (comparison.value.state, comparison.uncertainty.state)


def _halves(comparison: Comparison) -> list[tuple[Node | None, Number | None, Finding]]:
    question, attempt = comparison.question, comparison.attempt
    return [
        (question.node, attempt.value, comparison.value),
        (question.uncertainty, attempt.uncertainty, comparison.uncertainty),
    ]


def _give_feedback(judgement: Judgement, item: Item, comparison: Comparison) -> None:
    question, attempt = comparison.question, comparison.attempt
    if judgement.credit == 1 and attempt.unit_state == "right" and not _slips(comparison):
        return
    for half, (node, _, finding) in zip(("value", "uncertainty"), _halves(comparison), strict=True):
        if node is None:
            continue
        if finding.state == "slip":
            judgement.tell(f"{half}-slip", "digits").reasons.append("rounding")
        else:
            judgement.tell(f"{half}-{finding.state}", "" if finding.earns else half)
        judgement.name_mistakes(item, [(mistake.code, mistake.about) for mistake in finding.mistakes])
        if finding.power_of_ten:
            judgement.name_mistakes(item, [(POWER_OF_TEN, "")])
    if not (comparison.value.earns or comparison.uncertainty.earns):
        return
    if not _value_counts(comparison):
        judgement.tell("value-given")
        return
    if attempt.unit_state != "right":
        unit = question.node.unit
        judgement.tell(f"unit-{attempt.unit_state}" if unit.factors else "unit-none", "unit", unit=unit)
    if fault := comparison.digits_fault():
        digits = digits_phrase(question.wanted_digits(), "nearest", item.lang)
        judgement.tell(f"digits-{fault}", "digits", digits=digits)
    if question.form_only and not judgement.credit:
        judgement.tell("form-only")


def _carry(item: Item, comparison: Comparison, context: Context, trail: Trail) -> None:
    """Only a plausible answer is carried: a known mistake, or one within the settings' factor."""
    changes: dict[Node, Step] = {}
    solution, departs = context.solution, bool(context.follows)
    whole = trail.context(trail.reaching(comparison.question.nodes)).solution
    for node, written, finding in _halves(comparison):
        if node is None or written is None:
            continue
        number = comparison.in_key_unit(node, written)
        if getattr(node.step, "absolute", False):
            number = abs(number)
        if not finding.is_explained and not any(trail.is_plausible(number, s.value(node)) for s in (solution, whole)):
            if node is comparison.question.node:
                return  # an invented value makes its uncertainty worthless too
            continue
        if finding.mistakes:
            changes |= finding.mistakes[0].changes
            kept = solution.mistaken(finding.mistakes[0]).span(node)
        elif finding.state == "right":
            kept = solution.span(node) if context.carried else Span(number, number)
        else:
            unit = 10.0**written.place * comparison.attempt.unit.scale / node.unit.scale
            rounded_up = node.is_uncertainty and node.graph.convention.rounding == "up"
            kept = Span(number - unit * (0.9 if rounded_up else 0.5), number + unit / 2)
        departs |= finding.state != "right"
        # U, or u/x, also tells which u the student went on with.
        targets = [(node, 1.0)]
        if node.proportional_to and solution.value(node):
            targets.append((node.proportional_to, solution.value(node.proportional_to) / solution.value(node)))
        for target, ratio in targets:
            low, high = trail.solution.used(target)
            noise = 1e-9 * abs(number * ratio)
            if not low - noise <= number * ratio <= high + noise or (context.follows and target not in changes):
                changes[target] = Fixed(number * ratio, Span(kept.low * ratio, kept.high * ratio))
    trail.carry(item, changes, departs)
