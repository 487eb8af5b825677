"""Marking one sheet, question by question."""

from pydantic import BaseModel

from exogen.assignment.results import Figures, Mark, MistakeInfo, Status
from exogen.assignment.sheet import Item, Sheet
from exogen.authoring.own_readings import Problem
from exogen.messages import say
from exogen.questions.function import Function
from exogen.questions.plot import Plot
from grader.grading.functions import miscomputes
from grader.grading.plots import mark_plot
from grader.grading.runs import Runs, WrittenFunctions
from grader.grading.select_answer import select_answer
from grader.grading.wrong_model import after_wrong_formula
from grader.marking.follow_through import Trail
from grader.marking.judge import hold, judge
from grader.marking.judgement import Judgement
from grader.submissions import Submission


class Marked(BaseModel):
    """The machine's marks for one sheet, before the teacher has a say."""

    marks: dict[str, Mark] = {}
    mistakes: dict[str, MistakeInfo] = {}
    # For the search of copies, by question: the numbers that nothing explains.
    unexplained: dict[str, tuple[float | None, float | None]] = {}
    figures: dict[str, Figures] = {}


def mark_sheet(sheet: Sheet, submission: Submission, runs: Runs, secret: str) -> Marked:
    marked, functions = Marked(), WrittenFunctions(sheet, submission, secret)
    policy = sheet.settings.policy
    trails = {part: Trail(part.solution, policy) for part in sheet.parts}
    miscomputing: set[str] = set()  # the functions that run, and return wrong numbers
    texts, judgements = dict[Item, str](), dict[Item, Judgement]()
    # A question dropped after the hand-out is still read, as later answers may follow from it.
    for item in sheet.printed_items:
        trail = trails[item.part]
        if item in functions.written:
            text, judgement, follows = functions.mark(item, runs)
            judgement = after_wrong_formula(item, judgement, judgements, trail)
            trail.credit(judgement, follows)
            if isinstance(item.question, Function) and (miscomputes(judgement) or miscomputing & set(follows)):
                miscomputing.add(item.number)
                trail.spoilt |= dict.fromkeys(item.question.used_for, item.number)
        elif isinstance(item.question, Plot):
            text, judgement, figures = mark_plot(item, sheet, submission)
            if judgement.is_pending:
                marked.figures[item.id] = figures
        elif item in functions.inert:
            text, judgement = functions.inert[item], Judgement(item.lang, status="review").tell("inert", "not-code")
        elif item.obstacle:
            text = select_answer(item, submission, runs, policy).text
            judgement = _for_teacher(item, item.obstacle, "for-teacher")
        else:
            answer = select_answer(item, submission, runs, policy)
            text, judgement = answer.text, answer.settled or judge(item, answer.text, trail)
            if judgement.credit < 1:
                judgement = answer.doubt or trail.doubt(item, judgement) or judgement
            if judgement.credit < 1 and not judgement.status and item.doubt:
                judgement = _for_teacher(item, item.doubt, "may-be-right")
            answer.annotate(judgement)
        if judgement.is_pending:
            hold(item, trail)
        texts[item], judgements[item] = text, judgement
    # Only now, as a later answer may confirm or weaken what an earlier one is told.
    for item, judgement in judgements.items():
        if item.counts:
            marked.marks[item.id] = _mark(item, texts[item], judgement)
            if judgement.unexplained != (None, None) and item.is_telling:
                marked.unexplained[item.id] = judgement.unexplained
            for code in judgement.mistakes:
                title, advice = item.describe_mistake(code)
                marked.mistakes[code] = MistakeInfo(title=title, advice=advice)
    return marked


def _for_teacher(item: Item, problem: Problem, outcome: str) -> Judgement:
    """An answer that the student's own readings keep from being marked."""
    feedback = [problem.text(item.lang), say(item.lang, f"bench.{outcome}")]
    return Judgement(item.lang, status="review", reasons=["readings", f"readings-{problem.code}"], feedback=feedback)


def status_of(credit: float) -> Status:
    return "correct" if credit >= 1 else "partial" if credit > 0 else "wrong"


def _mark(item: Item, text: str, judgement: Judgement) -> Mark:
    longest = 10_000 if item.question.kind in ("text", "function", "column") else 1000
    return Mark(
        given=text if len(text) <= longest else text[:longest] + "…",
        points=round(item.points * judgement.credit, 4),
        max_points=item.points,
        status=judgement.status or status_of(judgement.credit),
        reasons=judgement.reasons,
        feedback=judgement.feedback,
        expected="" if item.obstacle else item.question.expected_text(item.part.solution, item.words),
    )
