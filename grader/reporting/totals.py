"""From the machine's marks to a student's result: the teacher's decisions, lateness, and the final mark."""

from collections.abc import Mapping, Sequence
from datetime import datetime

from exogen.assignment.names import name_key
from exogen.assignment.results import Flag, Mark, StudentResult
from exogen.assignment.settings import Settings
from exogen.assignment.sheet import Sheet
from exogen.assignment.students import Student
from exogen.messages import say
from exogen.metrology.rounding import round_at, to_decimal
from grader.grading.mark_sheet import status_of
from grader.reporting.decisions import WHOLE, Decision, answer_to
from grader.submissions.models import Sender
from grader.submissions.store import Handed


def handed_in(members: Sequence[Student], sender: Sender | None, times: Mapping[str, Handed]) -> Handed | None:
    """For a team: when the notebook that counts was sent, or else when its first member sent anything."""
    timed = [member for member in members if member.id in times]
    senders = [member for member in timed if sender and name_key(member.name) == name_key(sender.name)]
    return min((times[member.id] for member in senders or timed), key=lambda h: h.at or datetime.max, default=None)


def is_late(settings: Settings, handed: Handed | None, marked_late: bool, team: Sequence[Handed]) -> bool:
    """The teacher's own due date comes before the platform's word, and more time given to a member before both."""
    if handed and handed.at and any(own.extended and handed.at <= own.extended for own in team):
        return False
    if handed and handed.at and settings.due:
        return handed.at > settings.due
    return marked_late or bool(handed and handed.late)


def settle(result: StudentResult, decisions: Mapping[str, Decision], sheet: Sheet) -> None:
    """Complete a result that has its status and the machine's marks. `sheet` is any sheet of the class."""
    settings = sheet.settings
    if result.status != "graded" and any(decisions.get(item.id, Decision()).points is not None for item in sheet.items):
        # Work that the teacher marks by hand: the questions that they have not reached await them.
        result.status = "graded"
        result.questions = {i.id: Mark(given="", points=0, max_points=i.points, status="review") for i in sheet.items}
    for item in sheet.items:
        if item.id in decisions and item.id in result.questions:
            result.questions[item.id] = mark = _decided(result.questions[item.id], decisions[item.id])
            if decisions[item.id].given not in (None, mark.given):
                detail = say(sheet.lang, "review.answer-changed", number=item.number)
                result.flags.append(Flag(code="answer-changed", detail=detail))
    result.points = round(sum(mark.points for mark in result.questions.values()), 4)
    result.provisional = any(mark.awaited for mark in result.questions.values())
    whole = decisions.get(WHOLE, Decision())
    result.comment = whole.comment
    if whole.points is not None:
        result.mark, result.provisional = _hundredths(whole.points), False
        if whole.given is None:
            whole.given = answer_to(result, WHOLE)
        elif whole.given != answer_to(result, WHOLE):
            result.flags.append(Flag(code="work-changed", detail=say(sheet.lang, "review.work-changed")))
    elif result.status == "graded":
        scaled = result.points / result.max_points * settings.out_of if result.max_points else 0
        result.penalty = _hundredths(min(settings.late_penalty, scaled)) if result.late else 0
        result.mark = _hundredths(max(scaled - result.penalty, 0))


def _decided(mark: Mark, decision: Decision) -> Mark:
    if decision.points is None:
        return mark.model_copy(update={"comment": decision.comment})
    if decision.given is None:
        decision.given = mark.given
    credit = decision.points / mark.max_points if mark.max_points else 1
    # The machine's sentences would contradict a mark that the teacher has changed.
    agrees = not mark.pending and decision.points == mark.points
    return Mark(
        given=mark.given,
        points=min(decision.points, mark.max_points),
        max_points=mark.max_points,
        status=status_of(credit),
        reasons=[*(mark.reasons if agrees else []), "teacher"],
        feedback=mark.feedback if agrees else [],
        expected=mark.expected,
        comment=decision.comment,
    )


def _hundredths(number: float) -> float:
    return float(round_at(to_decimal(number), -2))
