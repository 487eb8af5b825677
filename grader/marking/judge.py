"""One text, judged as the answer to one question."""

import logging
import re
from collections.abc import Callable
from typing import Any

from exogen.questions.base_units import BaseUnits
from exogen.questions.choice import Choice
from exogen.questions.formula import Formula
from exogen.questions.numeric import Numeric
from grader.marking.asked import Asked
from grader.marking.choices import mark_choice
from grader.marking.follow_through import Trail
from grader.marking.formulas import mark_formula
from grader.marking.judgement import Judgement
from grader.marking.numbers import mark_number
from grader.marking.units import mark_unit
from grader.notation import Unreadable

_log = logging.getLogger(__name__)

# A kind of question is marked by the form of its answer. One of no known form goes to the teacher.
_RULES: dict[type, Callable[[Any, Asked, str, Trail], Judgement]] = {
    Numeric: mark_number,
    Formula: mark_formula,
    BaseUnits: mark_unit,
    Choice: mark_choice,
}
_GIVES_UP = re.compile(r"[-?.… ]+|(?:jsp|idk|je (?:ne )?sais pas|i do(?:n.t| not) know)[.! ]*", re.IGNORECASE)


def judge(item: Asked, text: str, trail: Trail) -> Judgement:
    if not text.strip():
        return Judgement(item.lang, status="blank")
    policy = trail.policy
    limit = policy.text_characters if item.question.kind in ("text", "function") else policy.answer_characters
    if len(text) > limit:
        return Judgement(item.lang, status="unreadable").tell("too-long", "too-long", limit=limit)
    rule = next((rule for form, rule in _RULES.items() if isinstance(item.question, form)), None)
    if rule is None:
        return Judgement(item.lang, status="review").tell("for-teacher", "text")
    try:
        return rule(item.question, item, text, trail)
    except Unreadable as why:
        if _GIVES_UP.fullmatch(text.strip()):
            return Judgement(item.lang, status="blank")
        return Judgement(item.lang, status="unreadable").tell("unreadable", "unreadable", why=why.reason(item.lang))
    except (ArithmeticError, ValueError):
        # Numbers so far out that they cannot be compared: no mark is guessed.
        _log.exception("question %s (%s) could not be marked on %r", item.number, item.question.name, text)
        return Judgement(item.lang, status="review").tell("out-of-reach", "unreadable")
