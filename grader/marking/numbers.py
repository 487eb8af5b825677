"""A numeric answer: of all that it may mean and may follow from, the comparison that earns most gives the mark."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from exogen.metrology.ranges import Accepted
from exogen.metrology.units import Unit
from exogen.policy import Policy
from exogen.questions.numeric import Expected, Numeric
from grader.marking.asked import Asked
from grader.marking.attempts import Attempt, attempts
from grader.marking.carrying import carry, is_wild
from grader.marking.comparing import Comparison, Half
from grader.marking.diagnosis import diagnose
from grader.marking.feedback import give_feedback
from grader.marking.follow_through import Answered, Trail
from grader.marking.judgement import Judgement
from grader.marking.rules import RULES
from grader.notation import Sought, readings
from grader.notation.counts import bare_count


def mark_count(question: Numeric, item: Asked, text: str, trail: Trail) -> Judgement:
    return mark_number(question, item, bare_count(text), trail)


def mark_number(question: Numeric, item: Asked, text: str, trail: Trail) -> Judgement:
    node = question.node
    spread = question.uncertainty
    sought = Sought(node.symbol.typed, is_result=spread is not None, expanded=bool(spread and spread.proportional_to))
    read = readings(text, expect=str(node.unit), sought=sought)
    ways = attempts(read, node, trail.solution.number(node), trail.unit_slips, trail.units)
    best = _best(question, ways, trail)
    judgement = Judgement(item.lang, credit(best, trail.policy))
    give_feedback(judgement, item, best, trail.policy)
    trail.credit(judgement, best.follows, _unaided_credit(best, ways, trail))

    wrong = [half for half in best.halves if half.standing != "right"]
    value, uncertainty = (best.in_key_unit(h) if h and h in wrong else None for h in (best.value, best.uncertainty))
    judgement.unexplained = value, uncertainty
    judgement.amiss = tuple(half.node for half in wrong if half.written and not best.is_guess)
    if not question.form_only:
        carry(item, best, trail)
    trail.answered.append(Answered(item, best, judgement, is_wild(best, trail)))
    trail.charged.update(code for half in best.halves if not half.earns for code in half.likely_mistakes[:2])
    diagnose(trail)
    return judgement


def credit(comparison: Comparison, policy: Policy) -> float:
    earned = _sum_of_shares(comparison, policy, lambda half: half.earns)
    if not policy.repeated_mistake:
        return earned
    forgiven = _sum_of_shares(comparison, policy, lambda half: half.earns or half.is_repeated)
    return earned + policy.repeated_mistake * (forgiven - earned)


def _sum_of_shares(comparison: Comparison, policy: Policy, counts: Callable[[Half], bool]) -> float:
    # Unit and digits earn nothing unless the value or the uncertainty does.
    if not (comparison.keeps_form or any(map(counts, comparison.halves))):
        return 0
    weights = policy.result if comparison.uncertainty else policy.quantity
    slipped = any(half.standing == "slip" for half in comparison.halves)
    shares = [(weights.value, counts(comparison.value)), (weights.digits, not (comparison.digits_fault or slipped))]
    if comparison.uncertainty:
        shares.append((weights.uncertainty, counts(comparison.uncertainty)))
    if comparison.question.node.unit.factors:
        shares.append((weights.unit, comparison.unit_fault in ("", "other")))
    if all(got for _, got in shares):
        return comparison.part
    return comparison.part * sum(weight for weight, got in shares if got) / sum(weight for weight, _ in shares)


def _best(question: Numeric, ways: list[Attempt], trail: Trail) -> Comparison:
    """Where a text has two fair readings, or follows from two sets of answers, the student gets the better."""
    policy, tried = trail.policy, []
    for comparison, *mixed in _comparisons(question, ways, trail):
        for one in (comparison, *mixed):
            if credit(apply_rules(one, trail), policy) == 1 and all(h.standing == "right" for h in one.halves):
                return one
        tried.append(comparison)

    # Mistakes are costly to look for: try the key, the student's whole trail, and whatever earns most.
    usual = (trail.key, trail.likeliest(question.nodes).solution)
    most = max(credit(one, policy) for one in tried)
    kept = [one for one in tried if one.solution in usual or (most and credit(one, policy) == most)]
    # Another method is assumed only where it earns more: the key's is the one that the student was taught.
    by_key = [one for one in kept if not one.context.by_other_method]
    kept = by_key if any(credit(one, policy) == most for one in by_key) else kept
    thorough = [Comparison(question, one.attempt, one.context, one.expected, thorough=True) for one in kept]
    return max((apply_rules(one, trail) for one in thorough), key=lambda one: (credit(one, policy), _likelihood(one)))


def _comparisons(question: Numeric, ways: list[Attempt], trail: Trail) -> Iterator[list[Comparison]]:
    """Each attempt in each context, with the same where only one half follows from earlier answers."""
    keys: dict[Unit, Expected] = {}
    for context in trail.contexts(() if question.form_only else question.nodes):
        if context.taken and not (question.is_finite(context.solution) and question.is_fair(context.solution)):
            continue
        by_unit = keys if context.solution is trail.key else {}
        for attempt in ways:
            if attempt.unit not in by_unit:
                by_unit[attempt.unit] = question.expected(context.solution, attempt.unit)
            own, key = by_unit[attempt.unit], keys[attempt.unit]
            yield [Comparison(question, attempt, context, expected) for expected in (own, *_mixed(own, key))]


def _mixed(own: Expected, key: Expected) -> list[Expected]:
    """The value may follow from earlier answers and the uncertainty from the readings, or the reverse."""
    if own is key or own.uncertainty is None or key.uncertainty is None:
        return []
    pairs = ((own.value, key.uncertainty), (key.value, own.uncertainty))
    return [Expected(Accepted.rounded_at(value.exact, spread.places), spread) for value, spread in pairs]


def apply_rules(comparison: Comparison, trail: Trail) -> Comparison:
    for rule in RULES:
        rule(comparison, trail)
        if comparison.is_void:
            break
    return comparison


def _likelihood(comparison: Comparison) -> tuple[int, bool, float]:
    """Of comparisons that earn the same: what explains most, then the usual reading, then the least coincidence.

    So a wrong "1,291" stays 1.291 on a French sheet, unless 1291 explains it better.
    """
    halves, is_usual = comparison.halves, comparison.attempt.is_first
    # A known mistake and a wrong unit at once are less likely than a plain error.
    if comparison.attempt.unit_state == "wrong" and not any(half.earns for half in halves):
        return 0, is_usual, 0
    matches = [half.matches[0] for half in halves if half.matches]
    explained = sum(half.is_close for half in halves) + sum(not match.is_suspect for match in matches)
    return explained, is_usual, -sum(match.chance for match in matches)


def _unaided_credit(best: Comparison, ways: list[Attempt], trail: Trail) -> float:
    """What the answer would earn with no follow-through, where the teacher scales what that gives."""
    if not best.follows or trail.policy.follow_through == 1:
        return 0
    plain = [attempt for attempt in ways if not attempt.follows]
    return credit(_best(best.question, plain, replace(trail, carried=[])), trail.policy)
