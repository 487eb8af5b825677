"""The rubric of a number: value, uncertainty, unit and digits, each with its share and its sentence."""

from exogen.graph.node import Node, Step
from exogen.graph.steps import Fixed
from exogen.graph.values import Span
from exogen.metrology.units import Unit
from exogen.policy import Policy
from exogen.questions.numeric import POWER_OF_TEN, Expected, Numeric
from exogen.questions.quantity import digits_phrase
from exogen.questions.significant_figures import SignificantFigures
from grader.marking.asked import Asked
from grader.marking.attempts import Attempt, Number, attempts
from grader.marking.comparing import Comparison, Finding
from grader.marking.copied_back import is_copied_back
from grader.marking.follow_through import Context, Trail, same_run, twins
from grader.marking.judgement import Judgement
from grader.notation import readings
from grader.notation.counts import bare_count


def mark_number(question: Numeric, item: Asked, text: str, trail: Trail) -> Judgement:
    if isinstance(question, SignificantFigures):
        text = bare_count(text)
    ways = attempts(readings(text, expect=str(question.node.unit)), question.node, trail.solution.number(question.node))
    comparison, context = _best(question, ways, trail)
    judgement = Judgement(item.lang, _credit(comparison, trail.policy))
    _give_feedback(judgement, item, comparison)
    if not question.form_only:
        anyway = 0.0
        if context.follows and trail.policy.follow_through < 1:
            anyway = _credit(_best(question, ways, Trail(trail.solution, trail.policy))[0], trail.policy)
        trail.credit(judgement, context.follows, anyway)
        _carry(item, comparison, context, trail)
    trail.judged[question.node] = judgement
    value, uncertainty = (
        comparison.in_key_unit(node, written) if node and written and finding.state != "right" else None
        for node, written, finding in _halves(comparison)
    )
    judgement.unexplained = value, uncertainty
    return judgement


def _best(question: Numeric, ways: list[Attempt], trail: Trail) -> tuple[Comparison, Context]:
    """Where a text has two fair readings, or follows from two sets of answers, the student gets the better."""
    policy = trail.policy
    found, keys = [], dict[Unit, Expected]()
    for context in trail.contexts(() if question.form_only else question.nodes):
        if context.carried and not (question.is_finite(context.solution) and question.is_fair(context.solution)):
            continue
        expected = {} if context.carried else keys
        for attempt in ways:
            if attempt.unit not in expected:
                expected[attempt.unit] = question.expected(context.solution, attempt.unit)
            comparison = Comparison(question, attempt, context.solution, expected[attempt.unit])
            for one in (comparison, *comparison.half_from(keys[attempt.unit])):
                if _credit(one, policy) == 1 and not _slips(one):
                    return one, context
            found.append((comparison, context))

    def worth(candidate: tuple[Comparison, Context]) -> tuple[float, int]:
        comparison, _ = candidate
        credit = _credit(comparison, policy)
        # A known mistake and a wrong unit at once are less likely than a plain error.
        far_fetched = not credit and comparison.attempt.unit_state == "wrong"
        return credit, 0 if far_fetched else comparison.value.is_explained + comparison.uncertainty.is_explained

    # Mistakes are costly to look for: try the key, the student's whole trail, and whatever earns most.
    whole = trail.reaching(question.nodes)
    most = max(worth(candidate)[0] for candidate in found)
    kept = [c for c in found if c[1].carried in ((), whole) or (most and worth(c)[0] == most)]
    for comparison, _ in kept:
        comparison.explain()
    return max(kept, key=worth)


def _credit(comparison: Comparison, policy: Policy) -> float:
    question = comparison.question
    weights = policy.result if question.uncertainty else policy.quantity
    value, uncertainty = _value_counts(comparison), _uncertainty_counts(comparison)
    # Unit and digits earn nothing unless the value or the uncertainty is right.
    if not (value or uncertainty):
        return 0
    earned = [(weights.value, value)]
    if question.uncertainty:
        earned.append((weights.uncertainty, uncertainty))
    if question.node.unit.factors:
        earned.append((weights.unit, comparison.attempt.unit_state == "right"))
    earned.append((weights.digits, not (comparison.digits_fault() or _slips(comparison))))
    if all(got for _, got in earned):
        return 1
    return 0 if question.form_only else sum(weight for weight, got in earned if got) / sum(w for w, _ in earned)


def _value_counts(comparison: Comparison) -> bool:
    return comparison.value.earns and not is_copied_back(comparison)


def _uncertainty_counts(comparison: Comparison) -> bool:
    """Beside a value that nothing explains, a near miss, a rough figure or a fit in another unit is only luck."""
    if comparison.value.is_explained or comparison.value.state == "missing" or not comparison.uncertainty.earns:
        return comparison.uncertainty.earns
    written = comparison.attempt.percent or comparison.attempt.uncertainty
    rough = written is not None and written.digits < comparison.question.wanted_digits()[0]
    return comparison.uncertainty.state == "right" and comparison.attempt.unit_state != "wrong" and not rough


def _slips(comparison: Comparison) -> bool:
    return "slip" in (comparison.value.state, comparison.uncertainty.state)


def _halves(comparison: Comparison) -> list[tuple[Node | None, Number | None, Finding]]:
    question, attempt = comparison.question, comparison.attempt
    return [
        (question.node, attempt.value, comparison.value),
        (question.uncertainty, attempt.uncertainty, comparison.uncertainty),
    ]


def _give_feedback(judgement: Judgement, item: Asked, comparison: Comparison) -> None:
    question, attempt = comparison.question, comparison.attempt
    if judgement.credit == 1 and attempt.unit_state == "right" and not _slips(comparison):
        return
    for half, (node, _, finding) in zip(("value", "uncertainty"), _halves(comparison), strict=True):
        if node is None:
            continue
        if half == "uncertainty" and finding.earns and not _uncertainty_counts(comparison):
            judgement.tell("uncertainty-wrong", half)
        elif half == "value" and finding.earns and is_copied_back(comparison):
            judgement.tell("value-printed", "repeats-question")
        elif finding.state == "slip":
            kind = "uncertainty" if node.is_uncertainty else half
            asked = digits_phrase(question.wanted_digits() or (1,), node.graph.convention.rounding, item.lang)
            judgement.tell(f"{kind}-{finding.manner or 'slip'}", "digits", digits=asked).reasons.append("rounding")
        else:
            judgement.tell(f"{half}-{finding.manner or finding.state}", "" if finding.earns else half)
        named = [(mistake.code, mistake.about) for mistake in finding.mistakes]
        judgement.name_mistakes(item, named, otherwise=finding.manner == "nearest")
        if finding.power_of_ten:
            judgement.name_mistakes(item, [(POWER_OF_TEN, "")])
    if not (_value_counts(comparison) or _uncertainty_counts(comparison)):
        return
    if attempt.unit_state != "right":
        unit = attempt.unit if question.node.unit.factors and attempt.unit.factors else question.node.unit
        judgement.tell(f"unit-{attempt.unit_state}" if unit.factors else "unit-none", "unit", unit=unit)
    if fault := comparison.digits_fault():
        digits = digits_phrase(question.wanted_digits(), "nearest", item.lang)
        judgement.tell(f"digits-{fault}", "digits", digits=digits)
    if question.form_only and not judgement.credit:
        judgement.tell("form-only")


def _carry(item: Asked, comparison: Comparison, context: Context, trail: Trail) -> None:
    """Only a plausible answer is carried: a known mistake, or one within the settings' factor."""
    solution = context.solution
    whole = trail.context(trail.reaching(comparison.question.nodes)).solution
    halves = [(node, written, finding) for node, written, finding in _halves(comparison) if node and written]
    numbers = {node: comparison.in_key_unit(node, written) for node, written, _ in halves}
    numbers = {node: abs(x) if getattr(node.step, "absolute", False) else x for node, x in numbers.items()}
    invented = {
        node
        for node, _, finding in halves
        if not (
            finding.is_explained or any(trail.is_plausible(numbers[node], s.number(node)) for s in (solution, whole))
        )
    }
    # One invented half makes the other worthless too, unless that is a value which stands by itself.
    if (invented and not comparison.value.is_explained) or (
        is_copied_back(comparison) and not comparison.value.mistakes
    ):
        return
    changes: dict[Node, Step] = {}
    departs = bool(context.follows) or any(f.state != "right" for node, _, f in halves if node not in invented)
    for node, written, finding in halves:
        if node in invented:
            continue
        number = numbers[node]
        kept = solution.span(node) if finding.state == "right" else _rounded_from(comparison, node, written, number)
        if finding.mistakes:
            for mistake in reversed(finding.mistakes):
                changes |= same_run(mistake)
            changes |= finding.mistakes[0].changes
            kept = Span.over([*kept, *solution.mistaken(finding.mistakes[0]).span(node)])
        # U, or u/x, also tells which u the student went on with.
        targets = [(node, 1.0)]
        if node.proportional_to and solution.number(node):
            targets.append((node.proportional_to, solution.number(node.proportional_to) / solution.number(node)))
        for target, ratio in targets:
            # A later step allows for its rounding; a later question on the quantity itself does not.
            low, high = (trail.solution.span if _is_asked_again(item, target) else trail.solution.used)(target)
            noise = 1e-9 * abs(number * ratio)
            # Once one half departs, the other stays as they wrote it, and no longer follows from the formula.
            if departs or not low - noise <= number * ratio <= high + noise:
                own = Fixed(number * ratio, Span(kept.low * ratio, kept.high * ratio))
                changes |= dict.fromkeys([target, *twins(target)], own)
    trail.carry(item, changes, departs, otherwise=_halved(comparison, changes))


def _halved(comparison: Comparison, changes: dict[Node, Step]) -> dict[Node, Step]:
    """Whoever gives U for u may go on with U/k, from the U that they wrote."""
    u, solution = comparison.question.uncertainty, comparison.solution
    for mistake in comparison.uncertainty.mistakes:
        if u and mistake.code == "expanded-for-standard" and isinstance(own := changes.get(u), Fixed):
            factor = solution.mistaken(mistake).number(u) / solution.number(u)
            return {u: Fixed(own.number / factor, Span(*(end / factor for end in own.kept)))}
    return {}


def _is_asked_again(item: Asked, node: Node) -> bool:
    others = (question for question in item.exercise_questions if question is not item.question)
    return any(isinstance(question, Numeric) and node in question.nodes for question in others)


def _rounded_from(comparison: Comparison, node: Node, written: Number, number: float) -> Span:
    """What the calculator may have held. A bare "1" does not stand for everything from 0.5 to 1.5."""
    place = written.place
    if node is comparison.question.node and not node.is_uncertainty and not comparison.uncertainty.mistakes:
        place = min(place, comparison.expected.value.places[-1] + 1)
    unit = 10.0**place * comparison.attempt.unit.scale / node.unit.scale
    if node is comparison.question.uncertainty and (percent := comparison.attempt.percent):
        unit = 10.0**percent.place * number / float(percent.number)
    mode = node.graph.convention.rounding if node.is_uncertainty else "nearest"
    return Span(number - unit * (0.9 if mode == "up" else 0.5), number + unit * (1 if mode == "truncate" else 0.5))
