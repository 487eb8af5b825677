"""Answers on paper that disagree with each other, or with a notebook that came after them."""

from collections.abc import Container, Iterator

from exogen.assignment.folder import Assignment
from exogen.assignment.results import Flag
from exogen.assignment.sheet import Sheet
from exogen.messages import say
from grader.submissions.attributing import Work
from grader.submissions.paper_answers import same_answer


def paper_flags(work: Work, assignment: Assignment, sheet: Sheet, marked: Container[str]) -> Iterator[Flag]:
    """`sheet` is any sheet of the class. The questions that the teacher has `marked` need no flag."""
    on_paper = work.read_papers(assignment, sheet).by_question
    latest = max((entry.batch for entry in work.notebooks), default=0)
    in_notebook: dict[str, str] = {}
    if any(entry.batch < latest for entry in work.papers):
        answers = work.read_notebooks(assignment, assignment.sheet(work.sheet))[0].answers
        in_notebook = {id_: answer.text for id_, own in answers.items() for answer in own if answer.text}
    for item in sheet.items:
        if item.id in marked or item.id not in on_paper:
            continue
        *earlier, typed = on_paper[item.id]
        values = {"number": item.number, "file": typed.entry.head.file, "text": typed.text}
        rivals = [other for other in earlier if not same_answer(other.text, typed.text)]
        later = in_notebook.get(item.id) if typed.entry.batch < latest else None
        if len(typed.texts) > 1:
            detail = say(sheet.lang, "review.paper-rows", **values)
        elif rivals:
            detail = say(
                sheet.lang, "review.paper-tables", other=rivals[-1].entry.head.file, was=rivals[-1].text, **values
            )
        elif later and not same_answer(later, typed.text):
            detail = say(sheet.lang, "review.paper-notebook", later=later, **values)
        else:
            continue
        yield Flag(code="paper-disagrees", detail=detail)
