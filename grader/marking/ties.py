"""Real readings cannot be drawn again, so a near tie on them accepts either conclusion."""

from exogen.messages import say
from exogen.questions.choice import Choice
from grader.marking.asked import Asked
from grader.marking.follow_through import Trail
from grader.marking.judgement import Judgement
from grader.notation import Unreadable, read_choice


def near_tie(item: Asked, text: str, trail: Trail, judgement: Judgement) -> Judgement | None:
    """Full marks for an option that the readings leave open. None leaves the judgement as it is."""
    question = item.question
    if not isinstance(question, Choice) or judgement.status or "repeats-question" in judgement.reasons:
        return None
    if not (tied := question.tied(trail.solution)):
        return None
    try:
        chosen = read_choice(text, item.words.options, question=item.wording)
    except Unreadable:
        return None
    if chosen not in tied:
        return None
    return Judgement(item.lang, 1, reasons=["near-tie"], feedback=[say(item.lang, "bench.near-tie")])
