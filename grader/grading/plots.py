"""A question answered by a figure: which of a notebook's figures are its own. The teacher marks them."""

import base64
import logging
import re
from collections.abc import Iterator

from exogen.assignment.results import Figures
from exogen.assignment.sheet import Item, Sheet
from exogen.publishing.pictures import picture_asked
from exogen.questions.plot import Plot
from grader.marking.judgement import Judgement
from grader.submissions import Submission
from grader.submissions.figures import LARGEST, NOT_KEPT
from grader.submissions.models import SavedCell
from grader.submissions.placing import is_filled

_log = logging.getLogger(__name__)
_MOST_SHOWN = 4
_DRAWS = re.compile(r"\b(?:plot|scatter|errorbar|hist|bar)\(")
# The label of a question or of an exercise, or the comment that starts a figure's own cell.
_PLACE = re.compile(
    r"^(?:\*\*Question\s|statement\(\d+\) +# Question\s|# Figure )(\d+\.\d+)|^#+ Exerci[cs]e\s(\d+)\.", re.MULTILINE
)


def mark_plot(item: Item, sheet: Sheet, submission: Submission) -> tuple[str, Judgement, Figures]:
    """The words that came with it, if any; its status; and the figures."""
    cells = list(_placed(submission))
    placed = [(number, figure) for number, cell in cells for figure in cell.figures]
    own = [figure for number, figure in placed if number == item.number]
    claimed = {other.number for other in sheet.printed_items if isinstance(other.question, Plot)}
    exercise = item.number.partition(".")[0]
    loose = [one for number, one in placed if number not in claimed and number.partition(".")[0] in (exercise, "")]
    answers = [answer for answer in submission.answers.get(item.id, []) if is_filled(answer)]
    stray = submission.strays.get(item.id)
    shown = [figure for figure in (own or loose) if figure != NOT_KEPT][-_MOST_SHOWN:]

    judgement = Judgement(item.lang, status="review")
    if shown:
        judgement.tell("figure" if own else "figure-elsewhere", "figure" if own else "misplaced")
    elif own or loose:
        judgement.tell("figure-not-kept", "figure-not-kept", size=LARGEST // 2**20)
    elif any(answer.origin == "paper" for given in submission.answers.values() for answer in given):
        judgement.tell("figure-on-paper", "on-paper")
    elif answers or stray or any(number == item.number and _DRAWS.search(cell.text) for number, cell in cells):
        judgement.tell("figure-not-saved", "figure-not-saved")
    else:
        return "", Judgement(item.lang, status="blank"), Figures(given=[], expected="")
    text = answers[-1].text if answers else stray.text if stray and not shown else ""
    return text, judgement, Figures(given=shown, expected=_expected(item))


def _placed(submission: Submission) -> Iterator[tuple[str, SavedCell]]:
    """Each cell, after the number of the question that it stands under: "2." above the first, "" if none is known."""
    number = ""
    for cell in submission.all_cells():
        for question, exercise in _PLACE.findall(cell.text):
            number = question or f"{exercise}."
        # The class notebook shows the statement's own drawings as outputs.
        if not cell.text.startswith("statement("):
            yield number, cell


def _expected(item: Item) -> str:
    assert isinstance(item.question, Plot)
    if item.obstacle:
        return ""
    try:
        svg = picture_asked(item.question).draw(item.part.solution, item.lang)
    except (ArithmeticError, ValueError):
        _log.exception("the key's figure for question %s could not be drawn", item.number)
        return ""
    return f"data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}"
