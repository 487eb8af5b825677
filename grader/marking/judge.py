"""One text, judged as the answer to one question."""

import logging
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from exogen.graph.node import Node
from exogen.questions.base import Question
from exogen.questions.base_units import BaseUnits
from exogen.questions.choice import Choice
from exogen.questions.column import Column
from exogen.questions.compatibility import Compatibility
from exogen.questions.formula import Formula
from exogen.questions.function import Function
from exogen.questions.numeric import Numeric
from exogen.questions.significant_figures import SignificantFigures
from exogen.questions.which import Which
from grader.marking.asked import Asked
from grader.marking.carrying import twins
from grader.marking.choices import mark_choice, mark_rank, mark_verdict
from grader.marking.columns import mark_column
from grader.marking.follow_through import Awaited, Trail
from grader.marking.formulas import mark_formula
from grader.marking.judgement import Judgement
from grader.marking.numbers import mark_count, mark_number
from grader.marking.ties import near_tie
from grader.marking.units import mark_unit
from grader.notation import Unreadable

_log = logging.getLogger(__name__)
_GIVES_UP = re.compile(
    r"[-?.…/ ]+|(?:jsp|idk|n/a|todo|à faire|aucune idée|no idea|skipped|(?:je )?(?:ne )?sais pas(?: (?:le )?faire)?"
    r"|(?:j.ai |je n.ai )?(?:pas|rien) (?:eu le temps|le temps|compris|fait|trouvé|réussi|fini)"
    r"|(?:i )?(?:do|did)(?:n.?t| not) (?:know|understand|get it|have time|finish)(?: how)?|(?:ran out of|no) time"
    r"|(?:je n.|j.)(?:y )?arrive pas(?: à [a-zà-ÿ '’]+)?|i (?:can.?t|couldn.?t|cannot) (?:do|get|find) [a-z ]+)"
    r"(?:,? (?:désolée?|sorry))?[.!?… ]*",
    re.IGNORECASE,
)


def _for_teacher(question: Question, item: Asked, text: str, trail: Trail) -> Judgement:
    return Judgement(item.lang, status="review").tell("for-teacher", "text")


@dataclass(frozen=True)
class _Kind:
    mark: Callable[[Any, Asked, str, Trail], Judgement]
    # The quantities that later answers take from this one.
    gives: Callable[[Any], Iterable[Node]] = lambda question: ()
    is_long: bool = False


# A question is marked as the nearest of its classes. One of no known form goes to the teacher.
_KINDS: dict[type, _Kind] = {
    SignificantFigures: _Kind(mark_count),
    Numeric: _Kind(mark_number, lambda question: () if question.form_only else question.nodes),
    Column: _Kind(mark_column, lambda question: question.nodes, is_long=True),
    Formula: _Kind(mark_formula, lambda question: (question.node,)),
    BaseUnits: _Kind(mark_unit),
    Which: _Kind(mark_rank, lambda question: (question.rank,)),
    Compatibility: _Kind(mark_verdict),
    Choice: _Kind(mark_choice),
    Function: _Kind(_for_teacher, lambda question: question.used_for, is_long=True),
    Question: _Kind(_for_teacher, is_long=True),
}


def judge(item: Asked, text: str, trail: Trail) -> Judgement:
    """Answers are judged in the order of the sheet, on one trail for each exercise.

    A later answer may change what an earlier judgement says of its mistakes, so read those last.
    """
    judgement = _judge(item, text, trail)
    judgement = near_tie(item, text, trail, judgement) or trail.waiting(item, judgement) or judgement
    if judgement.is_pending:
        hold(item, trail)
    return judgement


def hold(item: Asked, trail: Trail) -> None:
    """This answer is in review: the later ones that depend on it, and are not right as they stand, wait for it."""
    trail.awaited.append(Awaited(item.number, given_on(item.question), is_formula=item.question.kind == "formula"))


def given_on(question: Question) -> frozenset[Node]:
    """The quantities that later answers may take from the answer to this question."""
    given = list(_kind(question).gives(question))
    # U, or u/x, also tells which u the student went on with.
    given += [node.proportional_to for node in given if node.proportional_to]
    return frozenset(n for node in given for n in (node, *twins(node)))


def _kind(question: Question) -> _Kind:
    return next(_KINDS[form] for form in type(question).__mro__ if form in _KINDS)


def _judge(item: Asked, text: str, trail: Trail) -> Judgement:
    if not text.strip():
        return Judgement(item.lang, status="blank")
    kind = _kind(item.question)
    limit = trail.policy.text_characters if kind.is_long else trail.policy.answer_characters
    if len(text) > limit:
        return Judgement(item.lang, status="unreadable").tell("too-long", "too-long", limit=limit)
    try:
        return kind.mark(item.question, item, text, trail)
    except Unreadable as why:
        if _GIVES_UP.fullmatch(text.strip()):
            return Judgement(item.lang, status="blank")
        return Judgement(item.lang, status="unreadable").tell("unreadable", "unreadable", why=why.reason(item.lang))
    except (ArithmeticError, ValueError):
        # Numbers so far out that they cannot be compared: no mark is guessed.
        _log.exception("question %s (%s) could not be marked on %r", item.number, item.question.name, text)
        return Judgement(item.lang, status="review").tell("out-of-reach", "unreadable")
