"""A choice is right if the sheet's data lead to it, or the student's own answers do."""

from exogen.graph.steps import Fixed
from exogen.graph.values import Span
from exogen.questions.choice import Choice
from exogen.questions.compatibility import Compatibility
from exogen.questions.which import Which
from grader.marking.asked import Asked
from grader.marking.follow_through import Context, Trail
from grader.marking.judgement import Judgement
from grader.notation import read_choice


def mark_choice(question: Choice, item: Asked, text: str, trail: Trail) -> Judgement:
    chosen, judgement = read_choice(text, item.words.options), Judgement(item.lang)
    is_key = chosen == question.right(trail.solution)
    if isinstance(question, Which) and not is_key:
        trail.carry(item, {question.rank: Fixed(int(chosen), Span(int(chosen), int(chosen)))})
    for context in _contexts(question, trail):
        if chosen in question.possible(context.solution) or (is_key and not context.carried):
            judgement.credit = 1
            trail.credit(judgement, [] if is_key else context.follows)
            return judgement
    return judgement.tell("verdict-own" if is_key else "choice-wrong", "choice")


def _contexts(question: Choice, trail: Trail) -> list[Context]:
    """A verdict follows the student's own z-score if that earned marks, and then it must."""
    if not isinstance(question, Compatibility) or not question.z.asked:
        return list(trail.contexts(question.nodes))
    key, judged = Context(trail.solution), trail.judged.get(question.z)
    own = trail.context(tuple(carried for carried in trail.carried if question.z in carried.changes))
    if judged and judged.credit:
        return [own]
    # A z-score spoilt by a known mistake of its own has cost its marks already.
    slipped = judged and any(mistake.code in judged.reasons for mistake in question.z.mistakes)
    return [key, own] if slipped else [key]
