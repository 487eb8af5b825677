"""A choice is right if the sheet's data lead to it, or the student's own answers do."""

import numpy as np

from exogen.graph.node import Node, Role
from exogen.graph.solution import Solution
from exogen.graph.steps import Fixed
from exogen.graph.values import Span
from exogen.metrology.rounding import to_decimal
from exogen.questions.choice import Choice
from exogen.questions.compatibility import Compatibility
from exogen.questions.which import Which
from grader.marking.asked import Asked
from grader.marking.contexts import Way
from grader.marking.follow_through import Answered, Awaited, Trail
from grader.marking.judgement import Judgement
from grader.notation import Unreadable, read_choice, readings

# A z-score below this, beside a value copied from the statement, compares that value with itself.
_NO_GAP = 0.5
# Past this, a z-score that nothing explains is taken seriously only if another answer has earned something.
_LARGEST_Z = 100
# Two results whose z-score is so many times the threshold differ at a glance.
_FAR_APART = 10


def mark_choice(question: Choice, item: Asked, text: str, trail: Trail) -> Judgement:
    """Here the first series has the smaller s, 0.22 mL against 0.28 mL. The sheet is that of `rules`.

    >>> mark("better", "a"), mark("better", "b", {"s": "0.35 mL"})
    ((1, ''), (1, 'follow-through'))
    """
    chosen = _chosen(item, text)
    if not question.nodes and chosen != question.right(trail.solution):
        _carry_method(item, question.right(trail.solution), chosen, trail)
    return _by_data(question, item, chosen, trail)


def mark_rank(question: Which, item: Asked, text: str, trail: Trail) -> Judgement:
    """The value that stands out may be named by its rank, or by itself. Later steps leave out the one chosen."""
    try:
        chosen = _chosen(item, text)
    except Unreadable:
        if not (chosen := _rank_of_value(question, text, trail.solution)):
            raise
    if chosen != question.right(trail.solution):
        trail.carry(item, [Way({question.rank: Fixed(int(chosen), Span(int(chosen), int(chosen)))})])
    return _by_data(question, item, chosen, trail)


def mark_verdict(question: Compatibility, item: Asked, text: str, trail: Trail) -> Judgement:
    """A verdict must follow the student's own z-score, whenever that is a real attempt.

    >>> mark("agrees", "no", {"z": "12"}), mark("agrees", "yes", {"z": "12"})
    ((1, 'follow-through'), (0, 'choice'))

    With the z-score left blank, the key's verdict is a guess if their own results are far from allowing it.

    >>> mark("agrees", "yes", {"mean": "(19.88 ± 0.14) mL"})
    (0, 'review')
    """
    chosen, own = _chosen(item, text), trail.answer_on(question.z)
    if own is None or own.comparison.value.written is None:
        if chosen == question.right(trail.solution) and _contradicts_own_results(question, chosen, trail):
            return Judgement(item.lang, status="review").tell("verdict-unfounded", "choice")
        return _by_data(question, item, chosen, trail)
    agree, _ = question.conditions
    if chosen == agree and _compares_a_copy(own, trail):
        return Judgement(item.lang).tell("verdict-copied", "repeats-question")
    key = question.right(trail.solution)
    verdicts = _own_verdicts(question, own) if trail.policy.follow_through and _is_real_attempt(own, trail) else set()
    if chosen not in (verdicts or {key}):
        amiss = () if verdicts else question.nodes
        return Judgement(item.lang, amiss=amiss).tell("verdict-own" if verdicts else "choice-wrong", "choice")
    judgement = Judgement(item.lang, 1)
    trail.credit(judgement, [] if chosen == key else [own.item.number])
    return judgement


def _chosen(item: Asked, text: str) -> str:
    return read_choice(text, item.words.options, question=item.wording)


def _by_data(question: Choice, item: Asked, chosen: str, trail: Trail) -> Judgement:
    if chosen == question.right(trail.solution):
        return Judgement(item.lang, 1)
    for context in trail.contexts(question.nodes):
        # One option among a few is no evidence that a wild number was worked with.
        if not context.doubtful and chosen in question.possible(context.solution):
            judgement = Judgement(item.lang, 1)
            trail.credit(judgement, context.follows)
            return judgement
    judgement = Judgement(item.lang, amiss=question.nodes)
    return judgement.tell("choice-wrong" if question.nodes else "choice-other", "choice")


def _contradicts_own_results(question: Compatibility, chosen: str, trail: Trail) -> bool:
    agree, _ = question.conditions
    if chosen != agree or not question.z.asked or any(question.z in one.nodes for one in trail.awaited):
        return False
    own = trail.likeliest((question.z,))
    return bool(own.follows) and own.solution.span(question.z).ends[0] > _FAR_APART * question.threshold


def _own_verdicts(question: Compatibility, own: Answered) -> set[str]:
    """Those that the z-score as written leads to: none, if it is the threshold itself and nothing explains it."""
    value = own.comparison.value
    assert value.written is not None
    agree, differ = question.conditions
    gap = value.written.number - to_decimal(question.threshold)
    if abs(gap) > value.written.last_unit / 2:
        return {differ if gap > 0 else agree}
    if value.is_close and not own.comparison.follows:
        return question.possible(own.comparison.solution)
    return {agree, differ} if value.is_explained else set()


def _is_real_attempt(own: Answered, trail: Trail) -> bool:
    """Not a relative deviation, a figure of the statement, a bare 0, or one more among invented numbers."""
    comparison, value = own.comparison, own.comparison.value
    if value.is_explained and not comparison.is_copied:
        return True
    unit = comparison.attempt.written_unit
    if comparison.is_copied or not (value.written and value.written.number) or (unit and str(unit) == "%"):
        return False
    others = [answered for answered in trail.answered if answered is not own]
    if any(answered.judgement.credit for answered in others):
        return True
    return value.written.number < _LARGEST_Z and not any(answered.is_wild for answered in others)


def _compares_a_copy(own: Answered, trail: Trail) -> bool:
    """Whether the z-score is that of a reference with itself, given back as the result."""
    z = own.comparison.value
    copied = (one.comparison.value for one in trail.answered if one.comparison.is_copied)
    if not any(half.node in z.node.subject and not half.node.leaf for half in copied) or z.written is None:
        return False
    return z.written.number < _NO_GAP and not (z.is_close and z.written.number)


def _rank_of_value(question: Which, text: str, solution: Solution) -> str:
    try:
        numbers = {reading.value for reading in readings(text) if reading.uncertainty is None}
    except Unreadable:
        return ""
    series = (solution.array(node) for node in question.nodes if node.is_series)
    ranks = {rank for values in series for rank, x in enumerate(values, 1) if to_decimal(x) in numbers}
    return str(ranks.pop()) if len(ranks) == 1 else ""


def _carry_method(item: Asked, right: str, chosen: str, trail: Trail) -> None:
    """A choice with no data may say which quantity the next question compares: then the one chosen takes its place."""
    questions = list(item.exercise_questions)
    following = questions[questions.index(item.question) + 1 :]
    for node in following[0].nodes if following and following[0].kind == "choice" else ():
        if right != node.name and not (right == "single" and node.role is Role.DEVIATION):
            continue
        if span := _stand_in(node, chosen, trail):
            trail.carry(item, [Way({node: Fixed(sum(span.ends) / 2, span)})])
        else:
            trail.awaited.append(Awaited(item.number, frozenset([node]), "may-follow-choice"))


def _stand_in(node: Node, key: str, trail: Trail) -> Span | None:
    """The quantity that an option's key names: by its name, or as the `mean` or the `range` of the node's series."""
    other = node.graph.named.get(key)
    if other is None and node.role is Role.DEVIATION and node.owner:
        if key == "range":
            width = np.ptp(trail.likeliest((node.owner,)).solution.array(node.owner))
            return Span(width, width)
        means = (mean for mean in node.graph.nodes.values() if key == "mean" and mean.sample is node.owner)
        other = next((mean.known_u for mean in means), None)
    if other is None or other.is_series or other.unit.dimension != node.unit.dimension:
        return None
    ends = trail.likeliest((other,)).solution.used(other).ends
    return Span.over(other.unit.convert(end, node.unit) for end in ends)
