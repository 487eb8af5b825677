"""Which text is a student's answer to a question. Of several, the last that is not blank counts."""

from dataclasses import dataclass

from exogen.assignment.sheet import Item
from grader.marking.judgement import Judgement
from grader.marking.runs import Runs, failed
from grader.submissions import Answer, Submission


@dataclass(frozen=True)
class Given:
    text: str = ""
    among: int = 1  # how many different answers there were
    settled: Judgement | None = None  # where there is no text to mark


def given(item: Item, submission: Submission, runs: Runs) -> Given:
    if item.id in submission.garbled:
        judgement = Judgement(item.lang, status="unreadable").tell("garbled", "unreadable")
        return Given(submission.garbled[item.id], settled=judgement)
    found: list[str | Judgement] = []
    by_cell: dict[int, list[Answer]] = {}
    for answer in submission.answers.get(item.id, []):
        by_cell.setdefault(answer.cell, []).append(answer)
    fresh: dict[int, list[str]] = {}
    for answered in runs.outcome.answers if runs.outcome else ():
        if answered.question == item.id:
            fresh.setdefault(answered.cell, []).append(" ".join(answered.text.split()))
    for cell in sorted({*by_cell, *fresh}):
        found += _in_cell(item, by_cell.get(cell), fresh.get(cell, []), cell, runs)
    texts = [text for text in found if isinstance(text, str)]
    last = found[-1] if found else ""
    # An earlier answer stands when the code of a later one fails, but not when that code could not be tried.
    if isinstance(last, Judgement) and (last.status or not texts):
        return Given(settled=last)
    return Given(texts[-1], len(set(texts))) if texts else Given()


def _in_cell(item: Item, read: list[Answer] | None, fresh: list[str], cell: int, runs: Runs) -> list[str | Judgement]:
    if read is None:
        return [text for text in fresh[-1:] if text]
    filled = [answer for answer in read if answer.text.strip() or answer.origin == "unrun"]
    texts: list[str | Judgement] = [answer.text.strip() for answer in filled if answer.origin != "unrun"]
    if not filled or filled[-1].origin in ("typed", "paper"):
        return texts
    if filled[-1].origin == "saved" and (runs.mode != "always" or not runs.outcome or runs.outcome.broken):
        return texts
    if runs.outcome is None:
        return [Judgement(item.lang, status="review").tell(runs.obstacle, "not-run")]
    typed: list[str | Judgement] = [answer.text.strip() for answer in filled if answer.origin == "typed"]
    computed = [text for text in fresh if text and text not in typed]
    failure = runs.outcome.failures.get(cell)
    if computed or not failure:
        return [*typed, *computed[-1:]]
    judgement = failed(item.lang, failure, runs.outcome)
    # What the student saw on their own computer is better than nothing, when the fault is this one's.
    return texts if judgement.status and filled[-1].origin == "saved" else [*typed, judgement]
